package main

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true}
}

func forceFlag() cli.Flag { return &cli.BoolFlag{Name: "force", Usage: "replace files that exist"} }

func jsonFlag() cli.Flag {
	return &cli.BoolFlag{Name: "json", Usage: "print one JSON object for each record"}
}

// output is a file that a command will write.
type output struct {
	path string
	mode atomicfile.Mode
}

// outputAt refuses, before any work is done, what could not be written after it.
// Not even --force replaces one of the inputs.
func outputAt(ctx *cli.Context, path string, inputs []string) (output, error) {
	o := output{path, atomicfile.New}
	if ctx.Bool("force") {
		o.mode = atomicfile.Replace
	}
	_, err := os.Lstat(path)
	switch {
	case path == stdio && ctx.Bool("json"):
		return o, usageError(ctx, "--json and the output cannot share standard output")
	case path == stdio:
		return o, nil
	case slices.ContainsFunc(inputs, func(input string) bool { return layout.SameFile(input, path) }):
		err = errors.New("it is also an input; choose another name")
	case isDirectory(path):
		err = errors.New("it is a directory; name a file")
	case err == nil && o.mode == atomicfile.New:
		err = fs.ErrExist
	default:
		_, err = os.Stat(filepath.Dir(path))
	}
	if err != nil {
		return o, &atomicfile.WriteError{Path: path, Err: err}
	}
	return o, nil
}

// neededOutput is outputAt for the -o that a command must have.
func neededOutput(ctx *cli.Context, inputs []string) (output, error) {
	path, err := needFlag(ctx, "output")
	if err != nil {
		return output{}, err
	}
	return outputAt(ctx, path, inputs)
}

func (c *console) write(o output, write func(io.Writer) error) error {
	if o.path == stdio {
		return write(c.out)
	}
	return atomicfile.WriteFrom(o.path, o.mode, write)
}

type newFile struct {
	path  string
	write func(io.Writer) error
}

// writeAll writes the files in dir, and none unless all can be written.
func writeAll(ctx *cli.Context, dir string, files []newFile, inputs []string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return &atomicfile.WriteError{Path: dir, Err: errors.Unwrap(err)}
	}
	var staged []*atomicfile.Staged
	for _, file := range files {
		out, err := outputAt(ctx, file.path, inputs)
		if err != nil {
			return err
		}
		s, err := atomicfile.Stage(out.path, out.mode, file.write)
		if err != nil {
			return err
		}
		defer s.Discard()
		staged = append(staged, s)
	}
	err := atomicfile.Sync(staged...)
	for _, s := range staged {
		if err == nil {
			err = s.Publish()
		}
	}
	return cmp.Or(err, atomicfile.SyncNames(staged...))
}
