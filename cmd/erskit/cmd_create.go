package main

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/wire/armor"
)

func createCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "create",
		Usage:     "make records for files, a group or a directory, under one time-stamp",
		ArgsUsage: "DATA...|DIR",
		Description: examples("The record of FILE is written to FILE.ers, or for XML to FILE.ers.xml.",
			"erskit create contract.txt --tsa dev --to both", "erskit create contract.txt annex.txt --group -o deal.ers --tsa dev"),
		Flags: append(append(authorityFlags(), trustFlags()...), forceFlag(), jsonFlag(), digestFlag(),
			outputFlag("write the one record to `FILE`"), hashFlag("the hash `ALG`", "sha256"),
			&cli.StringFlag{Name: "to", Value: "asn1", Usage: "the `SYNTAX` to write: asn1, xml or both"},
			&cli.BoolFlag{Name: "group", Usage: "make one record for all the data; needs -o"},
			&cli.BoolFlag{Name: "skip-existing", Usage: "pass over data that has a record already"},
			&cli.StringFlag{Name: "from-token", Usage: "use the time-stamp in `FILE` (.tsr), and ask no authority", TakesFile: true}),
		Action: c.create,
	}
}

func createOptions(ctx *cli.Context) (o archive.CreateOptions, err error) {
	o.Force, o.Syntaxes = ctx.Bool("force"), []ers.Syntax{ers.Syntax(ctx.String("to"))}
	if ctx.String("to") == "both" {
		o.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
	}
	if o.Hash, err = chosenHash(ctx); err != nil {
		return o, err
	}
	if o.Verifier, err = checker(ctx); err != nil {
		return o, err
	}
	if o.Validation, err = readValidation(ctx); err != nil {
		return o, err
	}
	if !ctx.IsSet("from-token") {
		o.TSA, err = authority(ctx)
		return o, err
	}
	if err := refuseFlags(ctx, "--from-token", "tsa"); err != nil {
		return o, err
	}
	existing, err := parseFile(ctx.String("from-token"), readToken)
	if err != nil {
		return o, err
	}
	if o.TSA = existing; o.Hash == "" {
		o.Hash = existing.Hash()
	}
	return o, nil
}

func readToken(content []byte) (*tsa.Existing, error) {
	blocks, err := armor.Blocks(content)
	if err != nil {
		return nil, err
	}
	return tsa.ParseExisting(blocks[0])
}

// newEntries returns the records to make.
func newEntries(ctx *cli.Context, args []string) (iter.Seq[archive.Entry], error) {
	var entries []archive.Entry
	files := slices.DeleteFunc(slices.Clone(args), isDirectory)
	data, err := dataObjects(ctx, files)
	if err != nil {
		return nil, err
	}
	for _, object := range data {
		entries = append(entries, archive.Entry{Data: []*ers.Object{object}})
	}
	for _, dir := range args {
		if isDirectory(dir) {
			entries = slices.AppendSeq(entries, archive.DataFiles(dir))
		}
	}
	switch single := ctx.Bool("group") || len(entries) == 1; {
	case len(entries) == 0:
		return nil, usageError(ctx, "there is no data file to make a record for")
	case !ctx.IsSet("output") && (ctx.Bool("group") || ctx.IsSet("digest") || slices.Contains(args, stdio)):
		return nil, usageError(ctx, "-o is needed, since no file gives the record its name")
	case !ctx.IsSet("output"):
		return slices.Values(entries), nil
	case !single:
		return nil, usageError(ctx, "-o names one record; add --group, or leave it out to get a record for each file")
	}
	whole := archive.Entry{Record: ctx.String("output")}
	for _, e := range entries {
		whole.Data, whole.Err = append(whole.Data, e.Data...), errors.Join(whole.Err, e.Err)
	}
	return slices.Values([]archive.Entry{whole}), nil
}

func (c *console) create(ctx *cli.Context) error {
	args, err := arguments(ctx, 0, unlimited)
	if err != nil {
		return err
	}
	entries, err := newEntries(ctx, args)
	if err != nil {
		return err
	}
	options, err := createOptions(ctx)
	if err != nil {
		return err
	}
	if ctx.String("output") == stdio {
		return c.createToStdout(ctx, slices.Collect(entries)[0], options)
	}
	b, many := c.bulk(), slices.ContainsFunc(args, isDirectory) && !ctx.Bool("group")
	stop := func() {}
	if many {
		stop = c.startProgress("creating", func() int { return count(entries) * len(options.Syntaxes) })
	}
	err = archive.CreateFiles(ctx.Context, entries, options, func(o convert.Outcome) {
		switch {
		case errors.Is(o.Err, fs.ErrExist) && ctx.Bool("skip-existing"):
			c.advance()
		case many:
			b.each(o)
		default:
			b.eachInFull(o)
		}
	})
	if stop(); errors.Is(err, tsa.ErrOtherData) && slices.Contains(options.Syntaxes, ers.XML) {
		err = fmt.Errorf("%w (an XML record hashes XML data in canonical form; --to asn1 hashes it as it is)", err)
	}
	return b.finish(err)
}

func (c *console) createToStdout(ctx *cli.Context, entry archive.Entry, options archive.CreateOptions) error {
	if len(options.Syntaxes) > 1 {
		return usageError(ctx, "two records cannot share standard output")
	}
	out, err := neededOutput(ctx, nil)
	if err = errors.Join(err, entry.Err); err != nil {
		return err
	}
	result, err := archive.Create(ctx.Context, entry.Data, options)
	return c.deliver(stdio, out, result, err)
}
