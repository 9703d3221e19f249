package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
)

func packCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "pack",
		Usage:     "put a record and its data into a new ASiC-E container",
		ArgsUsage: "RECORD [DATA...]",
		Description: examples("This is how to hand a proof to someone who has only the EU's validator. With no DATA,\nthe data of FILE.ers or FILE.ers.xml is FILE.",
			"erskit pack contract.txt.ers -o contract.asice"),
		Flags:  append(trustFlags(), atFlag(), forceFlag(), jsonFlag(), dataRootFlag(), excludeFlag(), outputFlag("write the container to `FILE`, such as proof.asice")),
		Action: c.pack,
	}
}

func (c *console) pack(ctx *cli.Context) error {
	in, options, err := c.oneFile(ctx, unlimited)
	if err = cmp.Or(err, refuseIdleExclude(ctx, "files that are named")); err != nil {
		return err
	}
	return c.only(erskit.Pack(ctx.Context, in, options))
}
