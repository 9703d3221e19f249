package main

import (
	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
)

func unwrapCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "unwrap",
		Usage:     "write out the source that a record holds, or the record as it once stood",
		ArgsUsage: "RECORD",
		Description: examples("The bytes come out as they went in. If the record is invalid, nothing is written\nunless --unchecked is given.",
			"erskit unwrap contract.txt.ers.xml -o original.ers", "erskit unwrap deal.ers --chains 1 -o deal-2006.ers"),
		Flags: []cli.Flag{
			outputFlag("write the source to `FILE`"), forceFlag(), jsonFlag(),
			&cli.UintFlag{Name: "chains", Usage: "write the record as it stood with its first `N` chains, before a hash-tree renewal", DefaultText: "write the source"},
			&cli.BoolFlag{Name: "unchecked", Usage: "write the source even if the record around it is invalid"},
		},
		Action: c.unwrap,
	}
}

func (c *console) unwrap(ctx *cli.Context) error {
	in, options, err := c.oneFile(ctx, 1)
	if err != nil {
		return err
	}
	return c.only(erskit.Unwrap(ctx.Context, in, options))
}
