package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
)

func createCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "create",
		Usage:     "make records for files, a group or a directory, under one time-stamp",
		ArgsUsage: "DATA...|DIR",
		Description: examples("The record of FILE is written to FILE.ers, or for XML to FILE.ers.xml.",
			"erskit create contract.txt --tsa dev --to both", "erskit create contract.txt annex.txt --group -o deal.ers --tsa dev"),
		Flags: withDirectoryFlags(append(append(authorityFlags(), trustFlags()...), c14nFlag(), forceFlag(), jsonFlag(), digestFlag(),
			outputFlag("write the one record to `PATH`, or the records of DIR into that tree"), hashFlag("the hash `ALG`", "sha256"),
			&cli.StringFlag{Name: "to", Value: "asn1", Usage: "the `SYNTAX` to write: asn1, xml or both"},
			&cli.BoolFlag{Name: "adopt", Usage: "make records of the time-stamps (.tsr) beside the data, with their dates; with --tsa, other files get new ones"},
			&cli.BoolFlag{Name: "group", Usage: "make one record for all the data; needs -o"},
			&cli.BoolFlag{Name: "skip-existing", Usage: "pass over data that has a record already; with --to both, convert it if a syntax is lacking"},
			&cli.StringFlag{Name: "from-token", Usage: "use the time-stamp in `FILE` (.tsr), and ask no authority", TakesFile: true})),
		Action: c.create,
	}
}

func (c *console) create(ctx *cli.Context) error {
	args, err := arguments(ctx, 0, unlimited)
	if err != nil {
		return err
	}
	options, err := c.writingOptions(ctx, !ctx.Bool("adopt"))
	if err != nil {
		return err
	}
	dirs := slices.DeleteFunc(slices.Clone(args), func(path string) bool { return !isDirectory(path) })
	in, err := c.input(ctx, "", args...)
	if err = cmp.Or(err, refuseCreationFlags(ctx, args, dirs)); err != nil {
		return err
	}
	if len(dirs) == 1 && len(args) == 1 {
		in.Path = in.Data[0]
		in.Data = in.Data[1:]
	}
	b := c.bulk()
	if len(dirs) > 0 {
		if b, err = c.directoryBulk(ctx, "creating"); err != nil {
			return err
		}
	}
	defer b.close()
	for _, dir := range dirs {
		c.announceStoredMap(ctx, dir)
	}
	show := b.inFull
	if len(dirs) > 0 && !namesOneRecord(ctx) {
		show = b.result
	}
	summary, err := erskit.Create(ctx.Context, in, options, func(r erskit.Result) {
		if r.Outcome != nil && errors.Is(r.Outcome.Err, fs.ErrExist) {
			r.Outcome.Err = hasRecord{r.Outcome.Err}
		}
		isOnlyRecord := options.Output != "" && r.Outcome != nil && r.Outcome.Record == options.Output
		if isOnlyRecord {
			b.inFull(r)
		} else {
			show(r)
		}
	})
	if n := summary.OtherSyntax; n > 0 {
		c.note(fmt.Sprintf("warning: passed over for having only a record of the other syntax: %s; --to both converts those records", plural(n, "file")))
	}
	b.inventory = summary.Inventory
	return b.finish(err)
}

func refuseCreationFlags(ctx *cli.Context, args, dirs []string) error {
	switch {
	case len(dirs) == 0:
		return cmp.Or(refuseDirectoryFlags(ctx, "files that are named"), refuseFlags(ctx, "files that are named", "data-root"))
	case namesOneRecord(ctx):
		return refuseFlags(ctx, "one record", "inventory", "shard", "data-root")
	case ctx.IsSet("output"):
		return refuseFlags(ctx, "-o", "data-root")
	case len(args) > 1:
		return refuseFlags(ctx, "more than a directory", "inventory", "map", "data-root", "shard")
	}
	return nil
}

// namesOneRecord reports whether -o cannot be a tree, whatever the directory holds.
func namesOneRecord(ctx *cli.Context) bool {
	return ctx.IsSet("output") && (ctx.Bool("group") || ctx.NArg() > 1 || ctx.IsSet("digest") || ctx.String("output") == stdio)
}

// errHasRecord stands for fs.ErrExist, whose usual remedy would cost a proof here.
var errHasRecord = errors.New("it exists already")

// hasRecord is an error that also is errHasRecord.
type hasRecord struct{ error }

func (e hasRecord) Unwrap() []error { return []error{errHasRecord, e.error} }
