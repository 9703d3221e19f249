package main

import (
	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
)

func convertCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a record in the other syntax",
		ArgsUsage: "RECORD [DATA...]",
		Description: examples("The source is checked first and the result afterwards. A record that was renewed is\n"+
			"carried inside the new one, or sealed if --tsa is given.",
			"erskit convert contract.txt.ers contract.txt -o contract.txt.ers.xml"),
		Flags:  append(conversionFlags("the other"), outputFlag("write the new record to `FILE`"), digestFlag()),
		Action: c.convert,
	}
}

func conversionFlags(defaultSyntax string) []cli.Flag {
	return append(append(trustFlags(), authorityFlags()...), atFlag(), forceFlag(), jsonFlag(),
		&cli.StringFlag{Name: "to", Usage: "the `SYNTAX` to write: asn1 or xml", DefaultText: defaultSyntax},
		&cli.StringFlag{Name: "method", Usage: "`auto`, direct, carried or sealed"},
		hashFlag("the hash `ALG` of a seal", "sha512"))
}

func hashFlag(usage, defaultText string) cli.Flag {
	return &cli.StringFlag{Name: "hash", Usage: usage, DefaultText: defaultText}
}

// chosenHash returns the algorithm of --hash, or none.
func chosenHash(ctx *cli.Context) (ers.Hash, error) {
	if !ctx.IsSet("hash") {
		return "", nil
	}
	return ers.ParseHash(ctx.String("hash"))
}

func conversionOptions(ctx *cli.Context) (o convert.Options, err error) {
	o.To, o.Method = ers.Syntax(ctx.String("to")), convert.Method(ctx.String("method"))
	if o.Hash, err = chosenHash(ctx); err != nil {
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
	source, err := readRecord(args...)
	if err != nil {
		return err
	}
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	data, err := dataObjects(ctx, args[1:])
	if options.TSA != nil { // a seal cannot do without
		data, err = dataOrBeside(ctx, args[0], args[1:])
	}
	if err != nil {
		return err
	}
	result, err := convert.Convert(ctx.Context, source, data, options)
	return c.deliver(args[0], out, result, err)
}
