package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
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
		Flags: withDirectoryFlags(append(append(authorityFlags(), trustFlags()...), c14nFlag(), forceFlag(), jsonFlag(), digestFlag(),
			outputFlag("write the one record to `FILE`"), hashFlag("the hash `ALG`", "sha256"),
			&cli.StringFlag{Name: "to", Value: "asn1", Usage: "the `SYNTAX` to write: asn1, xml or both"},
			&cli.BoolFlag{Name: "group", Usage: "make one record for all the data; needs -o"},
			&cli.BoolFlag{Name: "skip-existing", Usage: "pass over data that has a record already"},
			&cli.StringFlag{Name: "from-token", Usage: "use the time-stamp in `FILE` (.tsr), and ask no authority", TakesFile: true})),
		Action: c.create,
	}
}

func createOptions(ctx *cli.Context) (o archive.CreateOptions, err error) {
	o.Force = ctx.Bool("force")
	o.Syntaxes = []ers.Syntax{ers.Syntax(ctx.String("to"))}
	if ctx.String("to") == "both" {
		o.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
	}
	if o.Hash, o.Canonicalization, err = chosenForm(ctx); err != nil {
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
	o.TSA = existing
	if o.Hash == "" {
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

// errHasRecord stands for fs.ErrExist, whose usual remedy would cost a proof here.
var errHasRecord = errors.New("it exists already")

func (c *console) create(ctx *cli.Context) error {
	args, err := arguments(ctx, 0, unlimited)
	if err != nil {
		return err
	}
	options, err := createOptions(ctx)
	if err != nil {
		return err
	}
	job, err := c.newCreation(ctx, args, options)
	if err != nil {
		return err
	}
	defer job.close()
	entries := job.entries
	if ctx.Bool("group") || ctx.IsSet("output") {
		whole, err := job.single(ctx)
		if err != nil {
			return err
		}
		if whole.Record == stdio {
			return c.createToStdout(ctx, whole, options)
		}
		entries = slices.Values([]archive.Entry{whole})
	}
	if len(args) == 1 && isDirectory(args[0]) {
		options.Root = args[0]
	}
	err = archive.CreateFiles(ctx.Context, entries, options, job.outcome)
	if errors.Is(err, tsa.ErrOtherData) && slices.Contains(options.Syntaxes, ers.XML) {
		err = fmt.Errorf("%w (an XML record hashes XML data in canonical form; see --c14n, or use --to asn1, which hashes it as it is)", err)
	}
	if err == nil && job.found == 0 && !job.skip && !ctx.IsSet("shard") {
		return usageError(ctx, noDataFile)
	}
	return job.finish(err)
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
