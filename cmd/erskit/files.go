package main

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/renewal"
)

// stdio is the file name that stands for standard input or output.
const stdio = "-"

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// readRecord reads the record at args[0]. The others are looked at only to
// tell the user that the arguments are swapped.
func readRecord(args ...string) (*ers.Record, error) {
	if args[0] == stdio {
		record, err := anyers.Read(os.Stdin)
		return record, named("standard input", err)
	}
	record, err := anyers.ReadFile(args[0])
	if kind, ok := errors.AsType[*anyers.NotRecordError](err); ok && !kind.CMS {
		err = cmp.Or(swapped(args, kind), err)
	}
	return record, err
}

// swapped returns the error for a record that was named after its data, if one was.
func swapped(args []string, first *anyers.NotRecordError) error {
	for _, other := range args[1:] {
		if info, err := os.Stat(other); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if _, err := anyers.ReadFile(other); err == nil {
			return fmt.Errorf("%s: %v; %s is one, so the arguments seem swapped: name the record first", args[0], first, other)
		}
	}
	return nil
}

// relabelled is an error that speaks of a file by another name.
type relabelled struct {
	error
	from, to string
}

func (e relabelled) Error() string { return strings.ReplaceAll(e.error.Error(), e.from, e.to) }
func (e relabelled) Unwrap() error { return e.error }

// named puts the file's name before err, unless that is nil or has it.
func named(file string, err error) error {
	if err == nil || is[exitCode](err) || strings.Contains(err.Error(), file+":") {
		return err
	}
	return fmt.Errorf("%s: %w", file, err)
}

func digestFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "digest", Usage: "a data file's `DIGESTS` in place of the file, as ALG:HEX[,ALG:HEX...]"}
}

// dataObjects returns the objects that the paths and --digest name.
func dataObjects(ctx *cli.Context, paths []string) (data []*ers.Object, err error) {
	named := map[string]bool{} // a file that is named twice is still one object
	for _, path := range paths {
		full, _ := filepath.Abs(path)
		if named[full] {
			continue
		}
		named[full] = true
		if path == stdio {
			data = append(data, standardInput())
			continue
		}
		if info, err := os.Stat(path); err != nil {
			return nil, err
		} else if info.IsDir() {
			return nil, fmt.Errorf("%s is a directory; name the data files themselves", path)
		}
		data = append(data, ers.File(path))
	}
	for i, text := range ctx.StringSlice("digest") {
		object, err := parseDigests(fmt.Sprintf("digest %d", i+1), text)
		if err != nil {
			return nil, fmt.Errorf("--digest %.200s: %w", text, err)
		}
		data = append(data, object)
	}
	return data, nil
}

func standardInput() *ers.Object {
	read := false
	return ers.Open("standard input", func() (io.ReadCloser, error) {
		if read {
			return nil, errors.New("standard input would have to be read twice; name a file")
		}
		read = true
		return io.NopCloser(os.Stdin), nil
	})
}

func parseDigests(name, text string) (*ers.Object, error) {
	digests := map[ers.Hash][]byte{}
	for part := range strings.SplitSeq(text, ",") {
		algorithm, value, found := strings.Cut(strings.TrimSpace(part), ":")
		digest, err := hex.DecodeString(value)
		if !found || err != nil {
			return nil, errors.New("write ALG:HEX, such as sha256:9f86d081…")
		}
		h, err := ers.ParseHash(algorithm)
		if err != nil {
			return nil, err
		}
		if digests[h] != nil {
			return nil, fmt.Errorf("%s appears twice; give each object a --digest of its own", h)
		}
		digests[h] = digest
	}
	return ers.Digests(name, digests)
}

// dataOrBeside is dataObjects, or else what a migration's map gives, or else
// the FILE of a record called FILE.ers.
func dataOrBeside(ctx *cli.Context, record string, paths []string) ([]*ers.Object, error) {
	if len(paths) > 0 || ctx.IsSet("digest") || record == stdio {
		return dataObjects(ctx, paths)
	}
	paths, err := layout.StoredData(record, ctx.String("data-root"))
	if err == nil && paths == nil {
		paths, err = layout.DataBeside(record, cmp.Or(ctx.String("data-root"), filepath.Dir(record)))
	}
	if err != nil {
		return nil, named(record, err)
	}
	// The user did not name these, so outputAt could not protect them.
	for _, flag := range []string{"output", "html"} {
		if path := ctx.String(flag); path != "" {
			if _, err := outputAt(ctx, path, paths); err != nil {
				return nil, err
			}
		}
	}
	return dataObjects(ctx, paths)
}

// unnamedMembers returns the files beside the data that record covers as a group with it.
func unnamedMembers(ctx *cli.Context, record *ers.Record, path string, data []*ers.Object) ([]*ers.Object, error) {
	if path == stdio && len(data) == 0 {
		return nil, nil
	}
	return renewal.Members(ctx.Context, record, path, cmp.Or(ctx.String("data-root"), filepath.Dir(path)), data)
}
