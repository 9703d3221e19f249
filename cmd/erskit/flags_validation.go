package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

func readTrustedLists(ctx *cli.Context) (*verify.TrustedLists, error) {
	if !ctx.IsSet("trust-lists") {
		return nil, nil
	}
	signers, err := readAll(ctx, "list-signer", verify.ReadCertificates)
	if err != nil {
		return nil, err
	}
	lists, err := verify.LoadTrustedLists(ctx.StringSlice("trust-lists"), signers)
	if err != nil {
		return nil, withCode{fmt.Errorf("--trust-lists: %w", err), exitUsage}
	}
	return lists, nil
}

// errOtherKind marks a file that is sound, but for another flag.
var errOtherKind = errors.New("it holds no")

func readValidation(ctx *cli.Context) (all []ers.Attribute, err error) {
	for _, flag := range []struct {
		name string
		kind ers.Kind
	}{{"cert", ers.KindCertificate}, {"crl", ers.KindCRL}, {"ocsp", ers.KindOCSP}} {
		items, err := scanAll(ctx, flag.name, func(content []byte) ([]ers.Attribute, []error, error) {
			items, unreadable, err := verify.ScanValidation(content)
			if err == nil && !slices.ContainsFunc(items, func(a ers.Attribute) bool { return a.Kind == flag.kind }) {
				err = fmt.Errorf("%w %s, but a %s", errOtherKind, flag.kind, items[0].Kind)
			}
			return items, unreadable, err
		})
		if err != nil {
			return nil, err
		}
		all = append(all, items...)
	}
	return all, nil
}

func parseFile[T any](path string, parse func([]byte) (T, error)) (parsed T, err error) {
	content, err := limits.ReadFile(path, limits.ValidationBytes)
	if err == nil {
		parsed, err = parse(content)
	}
	return parsed, named(path, err)
}

// readAll parses the files that a flag names.
func readAll[T any](ctx *cli.Context, flag string, parse func([]byte) ([]T, error)) ([]T, error) {
	return scanAll(ctx, flag, func(content []byte) ([]T, []error, error) {
		found, err := parse(content)
		return found, nil, err
	})
}

// scanAll is readAll for a parser that may pass over parts of a file. It warns
// of those, and of the files in a directory that cannot be read.
func scanAll[T any](ctx *cli.Context, flag string, scan func([]byte) ([]T, []error, error)) (all []T, err error) {
	warn := func(err error) {
		_, _ = fmt.Fprintln(ctx.App.ErrWriter, escaped(fmt.Sprintf("warning: --%s: passed over something unreadable: %v", flag, err)))
	}
	readFile := func(path string) ([]T, error) {
		return parseFile(path, func(content []byte) ([]T, error) {
			found, unreadable, err := scan(content)
			if len(unreadable) > 0 && (err == nil || errors.Is(err, errOtherKind)) {
				warn(named(path, fmt.Errorf("%w%s", unreadable[0], andMore(len(unreadable)-1))))
			}
			return found, err
		})
	}
	for _, path := range ctx.StringSlice(flag) {
		var found []T
		if isDirectory(path) {
			found, err = readDirectory(path, readFile, warn)
		} else {
			found, err = readFile(path)
		}
		if errors.Is(err, verify.ErrTrustedList) {
			return nil, withCode{fmt.Errorf("--%s: %w", flag, err), exitUsage}
		}
		if err != nil {
			return nil, withCode{fmt.Errorf("--%s: %w; it takes PEM, DER or PKCS #7 files", flag, err), exitUsage}
		}
		all = append(all, found...)
	}
	return all, nil
}

func andMore(count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", count)
}

func readDirectory[T any](dir string, readFile func(string) ([]T, error), warn func(error)) (all []T, _ error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var failures []error
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			continue
		}
		if found, err := readFile(path); err == nil {
			all = append(all, found...)
		} else if !errors.Is(err, errOtherKind) {
			failures = append(failures, err)
		}
	}
	if len(all) == 0 {
		if i := slices.IndexFunc(failures, func(err error) bool { return errors.Is(err, verify.ErrTrustedList) }); i >= 0 {
			return nil, failures[i]
		}
		return nil, fmt.Errorf("%s: no file in the directory holds one", dir)
	}
	for _, failure := range failures {
		warn(failure)
	}
	return all, nil
}
