package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/internal/disk/files"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/wire/c14n"
)

func c14nCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "c14n",
		Usage:     "print the canonical form of an XML document",
		ArgsUsage: "FILE",
		Description: examples("This is what an XML record hashes in place of an XML document. No external entity\nor DTD is loaded.",
			"erskit c14n invoice.xml --method exclusive"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "method", Value: "1.0", Usage: "the `METHOD`: 1.0, 1.1 or exclusive"},
			&cli.BoolFlag{Name: "comments", Usage: "keep comments"},
			outputFlag("write to `FILE` and not to standard output"), forceFlag(),
		},
		Action: c.c14n,
	}
}

func (c *console) c14n(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	kind := slices.Index(methodNames[:], ctx.String("method"))
	if kind < 0 {
		return usageError(ctx, fmt.Sprintf("unknown method %q: use 1.0, 1.1 or exclusive", ctx.String("method")))
	}
	out := output{path: stdio}
	if ctx.IsSet("output") {
		if out, err = neededOutput(ctx, args); err != nil {
			return err
		}
	}
	in, err := openInput(args[0])
	if err != nil {
		return err
	}
	defer in.Close() //nolint:errcheck // only read
	method := c14n.Method{Kind: c14n.Kind(kind), Comments: ctx.Bool("comments")}
	// The result is held back, so that a fault late in the input leaves no partial output.
	held, err := files.Spooled(func(w io.Writer) error { return c14n.Stream(in, c14n.ApplyDoctype, c14n.Output{Method: method, W: w}) })
	if err != nil {
		return named(args[0], err)
	}
	defer held.Close() //nolint:errcheck // only read
	return c.write(out, copyOf(held))
}
