package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
)

func convertCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a record in the other syntax",
		ArgsUsage: "RECORD|CONTAINER [DATA...] -o FILE",
		Description: examples("The source is checked first and the result afterwards. A record that was renewed is\n"+
			"carried inside the new one, or sealed if --tsa is given. With no DATA, the data of\nFILE.ers is FILE.",
			"erskit convert contract.txt.ers contract.txt -o contract.txt.ers.xml"),
		Flags:  append(conversionFlags("the other"), outputFlag("write the new record to `FILE`"), digestFlag(), replaceFlag(), dataRootFlag(), excludeFlag()),
		Action: c.convert,
	}
}

func conversionFlags(defaultSyntax string) []cli.Flag {
	return append(append(trustFlags(), authorityFlags()...), atFlag(), forceFlag(), jsonFlag(),
		&cli.StringFlag{Name: "to", Usage: "the `SYNTAX` to write: asn1 or xml", DefaultText: defaultSyntax},
		&cli.StringFlag{Name: "method", Usage: "the `METHOD`: auto, direct, carried or sealed", DefaultText: "auto"},
		&cli.BoolFlag{Name: "embed-validation", Usage: "in a direct conversion, put certificates and revocation data where other verifiers look for them"},
		c14nFlag(),
		hashFlag("the hash `ALG` of a seal", "sha512"))
}

func replaceFlag() cli.Flag {
	return &cli.BoolFlag{Name: "replace", Usage: "in a container, put each new record in place of the old one, and not beside it"}
}

func (c *console) convert(ctx *cli.Context) error {
	in, options, err := c.oneFile(ctx, unlimited)
	if err = cmp.Or(err, refuseIdleExclude(ctx, "files that are named")); err != nil {
		return err
	}
	b := c.bulk()
	_, err = erskit.Convert(ctx.Context, in, options, b.inFull)
	return b.finishWith(err)
}
