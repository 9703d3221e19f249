package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
)

func convertCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a record in the other syntax",
		ArgsUsage: "RECORD|CONTAINER [DATA...] -o FILE",
		Description: examples("The source is checked first and the result afterwards. A record that was renewed is\n"+
			"carried inside the new one, or sealed if --tsa is given. With no DATA, the data of\nFILE.ers is FILE.",
			"erskit convert contract.txt.ers contract.txt -o contract.txt.ers.xml"),
		Flags:  append(conversionFlags("the other"), outputFlag("write the new record to `FILE`"), digestFlag(), replaceFlag(), dataRootFlag()),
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

func conversionOptions(ctx *cli.Context) (o convert.Options, err error) {
	o.To = ers.Syntax(ctx.String("to"))
	o.Method = convert.Method(ctx.String("method"))
	o.EmbedValidation = ctx.Bool("embed-validation")
	if o.Hash, o.Canonicalization, err = chosenForm(ctx); err != nil {
		return o, err
	}
	if o.Verifier, err = checker(ctx); err != nil {
		return o, err
	}
	if ctx.IsSet("tsa") || o.Method == convert.Sealed {
		o.TSA, err = authority(ctx)
	}
	return o, err
}

func (c *console) convert(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	options, err := conversionOptions(ctx)
	if err != nil {
		return err
	}
	in, err := readSource(ctx, args)
	if err = cmp.Or(err, in.token); err != nil {
		return err
	}
	defer in.close()
	if in.container != nil {
		return c.convertContainer(ctx, in.container, args, options)
	}
	source := in.record
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	data, err := dataOrBeside(ctx, args[0], args[1:])
	var members []*ers.Object
	if err == nil && (options.TSA != nil || len(data) > 0) {
		members, err = unnamedMembers(ctx, source, args[0], data)
	}
	if err != nil {
		return err
	}
	return c.rework(ctx, args[0], in, data, members, out, options.Verifier, func(data []*ers.Object) (*convert.Result, error) {
		return convert.Convert(ctx.Context, source, data, options)
	})
}
