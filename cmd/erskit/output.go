package main

import (
	"bufio"
	"context"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/archiving/guard"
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

// output is a file that holds no evidence, such as a report.
type output struct {
	path  string
	force bool
	// inputs, if set, keep the file as private as they are.
	inputs []string
}

const sharedStdout = "--json and the output cannot share standard output"

// outputAt refuses, before any work is done, what could not be written after it.
func outputAt(ctx *cli.Context, path string, inputs []string) (output, error) {
	o := output{path: path, force: ctx.Bool("force")}
	switch {
	case path != stdio:
		return o, (&guard.Guard{Force: o.force}).CheckFree(path, inputs)
	case ctx.Bool("json"):
		return o, usageError(ctx, sharedStdout)
	}
	return o, nil
}

// outputOf is outputAt for the path that a flag must give.
func outputOf(ctx *cli.Context, flag string, inputs []string) (output, error) {
	path, err := needFlag(ctx, flag)
	if err != nil {
		return output{}, err
	}
	return outputAt(ctx, path, inputs)
}

// neededOutput is the -o of a file that is made of the inputs.
func neededOutput(ctx *cli.Context, inputs []string) (output, error) {
	o, err := outputOf(ctx, "output", inputs)
	o.inputs = inputs
	return o, err
}

// copyOf returns the function that writes what r holds.
func copyOf(r io.Reader) func(io.Writer) error { return guard.ContentOf(bufio.NewReader(r)) }

// write writes a file, and tells the user of an old one that is kept.
func (c *console) write(o output, write func(io.Writer) error) error {
	if o.path == stdio {
		return write(c.out)
	}
	kept, err := (&guard.Guard{Force: o.force}).Write(context.Background(), guard.Write{Path: o.path, Content: write, Inputs: o.inputs})
	c.warn(o.path, kept)
	return err
}

// refuseSameFile keeps the file of a flag from replacing that of one of the others.
func refuseSameFile(ctx *cli.Context, flag string, others ...string) error {
	for _, other := range others {
		if ctx.IsSet(flag) && ctx.IsSet(other) && samePlace(ctx.String(other), ctx.String(flag)) {
			return usageError(ctx, "--"+other+" and --"+flag+" name the same file")
		}
	}
	return nil
}

func samePlace(a, b string) bool {
	a, _ = filepath.Abs(a) // if that fails, so will the writing
	b, _ = filepath.Abs(b)
	return a == b
}
