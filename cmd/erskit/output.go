package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true}
}

func forceFlag() cli.Flag {
	return &cli.BoolFlag{Name: "force", Usage: "replace files that exist; any that is evidence is kept under .erskit/superseded"}
}

func jsonFlag() cli.Flag {
	return &cli.BoolFlag{Name: "json", Usage: "print one JSON object for each record"}
}

// output is a file that a command will write.
type output struct {
	path  string
	force bool
	// withheld are the permissions that an input lacks, and so the file does not get.
	withheld fs.FileMode
	// over is set if the file is edited in place, under the lock on its directory.
	over *guard.Present
}

// inPlace returns the output that replaces the input at path. The caller holds the
// lock on its directory, and has yet to read it.
func inPlace(ctx *cli.Context, path string) (output, error) {
	present, err := guard.Look(path)
	return output{path: path, force: ctx.Bool("force"), over: present}, err
}

// outputAt refuses, before any work is done, what could not be written after it.
// Not even --force replaces one of the inputs.
func outputAt(ctx *cli.Context, path string, inputs []string) (output, error) {
	o := output{path: path, force: ctx.Bool("force")}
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
	case err == nil && !o.force:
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
	o, err := outputAt(ctx, path, inputs)
	o.withheld = withheldBy(inputs)
	return o, err
}

// withheldBy keeps what is made of private files private.
func withheldBy(inputs []string) (withheld fs.FileMode) {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if err != nil {
			continue
		}
		if info.Mode()&0o040 == 0 {
			withheld |= 0o070
		}
		if info.Mode()&0o004 == 0 {
			withheld |= 0o007
		}
	}
	return withheld
}

// write writes a file, and tells the user of an old one that is kept.
func (c *console) write(o output, write func(io.Writer) error) error {
	kept, err := c.writeQuietly(o, write)
	c.warn(o.path, kept)
	return err
}

// writeQuietly is write for a caller that shows the findings with others.
func (c *console) writeQuietly(o output, write func(io.Writer) error) ([]verify.Finding, error) {
	if o.path == stdio {
		return nil, write(c.out)
	}
	g := guard.Guard{Force: o.force, Locked: o.over != nil}
	return g.Write(context.Background(), guard.Write{Path: o.path, Content: write, Over: o.over, Withheld: o.withheld})
}

type newFile struct {
	path  string
	write func(io.Writer) error
}

// writeAll writes the files in dir, and none unless all can be written.
func writeAll(ctx *cli.Context, dir string, files []newFile, inputs []string) error {
	withheld := withheldBy(inputs)
	if err := os.MkdirAll(dir, 0o777&^withheld); err != nil {
		return &atomicfile.WriteError{Path: dir, Err: errors.Unwrap(err)}
	}
	g := guard.Guard{Force: ctx.Bool("force")}
	var staged []*guard.Staged
	defer func() { guard.Discard(staged...) }()
	for _, file := range files {
		if _, err := outputAt(ctx, file.path, inputs); err != nil {
			return err
		}
		s, err := g.Stage(ctx.Context, guard.Write{Path: file.path, Content: file.write, Withheld: withheld})
		if err != nil {
			return err
		}
		staged = append(staged, s)
	}
	if err := guard.Commit(staged...); err != nil {
		return err
	}
	for i, s := range staged {
		for _, f := range s.Findings {
			fmt.Fprintln(os.Stderr, escaped(fmt.Sprintf("%s: %s: %s", f.Severity, files[i].path, f)))
		}
	}
	return nil
}
