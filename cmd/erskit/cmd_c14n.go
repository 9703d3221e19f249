package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/disk/atomicfile"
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
	kind, known := map[string]c14n.Kind{"1.0": c14n.Inclusive10, "1.1": c14n.Inclusive11, "exclusive": c14n.Exclusive}[ctx.String("method")]
	if !known {
		return usageError(ctx, fmt.Sprintf("unknown method %q: use 1.0, 1.1 or exclusive", ctx.String("method")))
	}
	out := output{path: stdio}
	if ctx.IsSet("output") {
		if out, err = neededOutput(ctx, args); err != nil {
			return err
		}
	}
	in := os.Stdin
	if args[0] != stdio {
		if in, err = os.Open(args[0]); err != nil {
			return err
		}
		defer in.Close() //nolint:errcheck // only read
	}
	// The result is held back, so that a fault late in the input leaves no partial output.
	held, err := atomicfile.NewSpool()
	if err != nil {
		return err
	}
	defer held.Remove()
	method := c14n.Method{Kind: kind, Comments: ctx.Bool("comments")}
	if err := c14n.Stream(in, c14n.ApplyDoctype, c14n.Output{Method: method, W: held}); err != nil {
		return named(args[0], err)
	}
	return c.write(out, func(w io.Writer) error {
		_, seekErr := held.Seek(0, io.SeekStart)
		_, err := io.Copy(w, held)
		return errors.Join(seekErr, err)
	})
}
