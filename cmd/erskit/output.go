package main

import (
	"context"
	"io"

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

// neededOutput is outputAt for the -o that a command must have.
func neededOutput(ctx *cli.Context, inputs []string) (output, error) {
	path, err := needFlag(ctx, "output")
	if err != nil {
		return output{}, err
	}
	o, err := outputAt(ctx, path, inputs)
	o.inputs = inputs
	return o, err
}

// write writes a file, and tells the user of an old one that is kept.
func (c *console) write(o output, write func(io.Writer) error) error {
	if o.path == stdio {
		return write(c.out)
	}
	kept, err := (&guard.Guard{Force: o.force}).Write(context.Background(), guard.Write{Path: o.path, Content: write, Inputs: o.inputs})
	c.warn(o.path, kept)
	return err
}
