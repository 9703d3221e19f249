package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// trustFlags are those of every command that checks a record.
func trustFlags() []cli.Flag {
	const category = "Trust"
	files := func(name, usage string) cli.Flag {
		return &cli.StringSliceFlag{Name: name, Usage: usage, Category: category, TakesFile: true, KeepSpace: true}
	}
	return []cli.Flag{
		files("trust", "trust anchors: a PEM, DER or PKCS #7 `FILE`, or a directory of them"),
		files("cert", "more certificates, not trusted by themselves, in `FILE`"),
		files("crl", "revocation lists in `FILE`"),
		files("ocsp", "OCSP responses in `FILE`"),
		&cli.BoolFlag{Name: "online", Usage: "fetch revocation data over HTTP for certificates that chain to an anchor", Category: category},
		&cli.StringFlag{Name: "profile", Usage: "rules to apply: `compatible`, strict or tr-esor", Category: category},
		&cli.StringFlag{Name: "policy", Usage: "an RFC 5698 algorithm policy in `FILE`, in place of the built-in one", Category: category, TakesFile: true},
	}
}

func atFlag() cli.Flag {
	return &cli.StringFlag{Name: "at", Usage: "judge trust at `TIME`, a date or an RFC 3339 time (default: now)", Category: "Trust"}
}

// verifyFlags are those of the commands whose result is a verdict.
func verifyFlags() []cli.Flag {
	return append(trustFlags(), atFlag(), digestFlag(), jsonFlag(), forceFlag(),
		&cli.BoolFlag{Name: "integrity-only", Usage: "check data, links and signatures, but not trust"},
		&cli.BoolFlag{Name: "group", Usage: "demand that the record covers exactly this data"},
		&cli.StringFlag{Name: "html", Usage: "also write a report for an auditor to `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "data-root", Usage: "look for the data under `DIR`, and not beside the records", TakesFile: true})
}

func parseTime(flag, text string) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, time.RFC3339} {
		if t, err := time.Parse(layout, text); err == nil && !t.IsZero() {
			return t, nil
		}
	}
	return time.Time{}, fmt.Errorf("--%s %q is not a time; write a date such as 2031-05-17, or an RFC 3339 time such as 2031-05-17T12:00:00Z", flag, text)
}

// trustGiven reports whether the flags name any source of anchors.
func trustGiven(ctx *cli.Context) bool { return ctx.IsSet("trust") }

// checker returns the Verifier of a command that judges trust only if --trust is given.
func checker(ctx *cli.Context) (*verify.Verifier, error) {
	if !trustGiven(ctx) && ctx.IsSet("at") {
		return nil, usageError(ctx, "--at needs --trust, since trust is not judged without")
	}
	return newVerifier(ctx, verify.Options{IntegrityOnly: !trustGiven(ctx)})
}

// newVerifier completes options from the flags.
func newVerifier(ctx *cli.Context, options verify.Options) (_ *verify.Verifier, err error) {
	options.Profile = verify.Profile(ctx.String("profile"))
	if ctx.IsSet("at") {
		if options.At, err = parseTime("at", ctx.String("at")); err != nil {
			return nil, err
		}
	}
	if ctx.Bool("online") {
		if !trustGiven(ctx) {
			return nil, usageError(ctx, "--online needs --trust: only certificates that chain to an anchor are looked up")
		}
		options.Online = &http.Client{}
	}
	if options.Anchors, err = readAll(ctx, "trust", verify.ReadCertificates); err != nil {
		return nil, err
	}
	if options.Validation, err = readValidation(ctx); err != nil {
		return nil, err
	}
	if path := ctx.String("policy"); path != "" {
		if options.Policy, err = parseFile(path, verify.ParsePolicy); err != nil {
			return nil, fmt.Errorf("--policy: %w", err)
		}
	}
	return verify.New(options)
}

func readValidation(ctx *cli.Context) (all []ers.Attribute, err error) {
	for _, flag := range []struct {
		name string
		kind ers.Kind
	}{{"cert", ers.KindCertificate}, {"crl", ers.KindCRL}, {"ocsp", ers.KindOCSP}} {
		items, err := readAll(ctx, flag.name, func(content []byte) ([]ers.Attribute, error) {
			items, err := verify.ReadValidation(content)
			if err == nil && !slices.ContainsFunc(items, func(a ers.Attribute) bool { return a.Kind == flag.kind }) {
				err = fmt.Errorf("it holds no %s, but a %s", flag.kind, items[0].Kind)
			}
			return items, err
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

// readAll parses the files that a flag names. In a directory, files of other
// kinds are passed over.
func readAll[T any](ctx *cli.Context, flag string, parse func([]byte) ([]T, error)) (all []T, err error) {
	for _, path := range ctx.StringSlice(flag) {
		var found []T
		if !isDirectory(path) {
			found, err = parseFile(path, parse)
		} else if found = readDirectory(path, parse); len(found) == 0 {
			err = fmt.Errorf("%s: no file in the directory holds one", path)
		}
		if err != nil {
			return nil, withCode{fmt.Errorf("--%s: %w; it takes PEM, DER or PKCS #7 files", flag, err), exitUsage}
		}
		all = append(all, found...)
	}
	return all, nil
}

func readDirectory[T any](dir string, parse func([]byte) ([]T, error)) (all []T) {
	entries, _ := os.ReadDir(dir) // the caller reports that nothing was found
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if found, err := parseFile(path, parse); err == nil {
				all = append(all, found...)
			}
		}
	}
	return all
}
