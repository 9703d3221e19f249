package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
)

func packCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "pack",
		Usage:     "put a record and its data into a new ASiC-E container",
		ArgsUsage: "RECORD [DATA...]",
		Description: examples("This is how to hand a proof to someone who has only the EU's validator. With no DATA,\nthe data of FILE.ers or FILE.ers.xml is FILE.",
			"erskit pack contract.txt.ers -o contract.asice"),
		Flags:  append(trustFlags(), atFlag(), forceFlag(), jsonFlag(), dataRootFlag(), outputFlag("write the container to `FILE`, such as proof.asice")),
		Action: c.pack,
	}
}

func (c *console) pack(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	verifier, err := checker(ctx)
	if err != nil {
		return err
	}
	record, err := readRecord(args...)
	if err != nil {
		return err
	}
	data, err := dataOrBeside(ctx, args[0], args[1:])
	if err != nil {
		return err
	}
	result, _, err := onData(ctx, pair(ctx, args[0], record, data), nil, verifier, func(data []*ers.Object) (result *convert.Result, _ error) {
		var refusal error // which is no failure to write
		err := c.write(out, func(w io.Writer) error {
			result, refusal = archive.Pack(ctx.Context, w, record, data, verifier)
			return refusal
		})
		if result == nil && refusal != nil {
			return nil, refusal
		}
		return result, err
	})
	c.yieldStdout(out)
	return c.outcome(convert.NewOutcome(args[0], out.path, result, err))
}
