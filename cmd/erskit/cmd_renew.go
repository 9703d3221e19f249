package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
)

func renewCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "renew",
		Usage:     "add a time-stamp to a record, to a CMS file's latest record, or to a directory of records",
		ArgsUsage: "RECORD|CMS [DATA...] | DIR",
		Description: examples("The record is verified first, and replaced atomically unless -o is given. What --cert,\n"+
			"--crl, --ocsp and --online supply goes in before it is covered.",
			"erskit renew contract.txt.ers --tsa dev", "erskit renew archive/ --tsa dev --due 90d"),
		Flags: withDirectoryFlags(append(append(authorityFlags(), trustFlags()...), forceFlag(), jsonFlag(), digestFlag(), c14nFlag(),
			outputFlag("write the renewed record to `FILE`, and leave the old one"),
			hashFlag("renew the hash tree with `ALG`; needs the data", ""),
			&cli.StringFlag{Name: "due", Usage: "renew only what must be renewed within `PERIOD`, such as 90d, 12w or 1y"},
			&cli.BoolFlag{Name: "dry-run", Usage: "only say what would be renewed; needs no --tsa"})),
		Action: c.renew,
	}
}

// parsePeriod reads days, weeks or years, or what time.ParseDuration reads. It
// returns the moment that far from now.
func parsePeriod(flag, text string) (time.Time, error) {
	if len(text) > 1 {
		days := map[byte]int{'d': 1, 'w': 7, 'y': 365}[text[len(text)-1]]
		if n, err := strconv.ParseUint(text[:len(text)-1], 10, 20); err == nil && days > 0 {
			return time.Now().AddDate(0, 0, int(n)*days), nil
		}
	}
	if d, err := time.ParseDuration(text); err == nil && d >= 0 {
		return time.Now().Add(d), nil
	}
	return time.Time{}, fmt.Errorf("--%s %q is not a period; write one such as 90d, 12w or 1y", flag, text)
}

func renewOptions(ctx *cli.Context) (o archive.RenewOptions, err error) {
	if ctx.IsSet("due") {
		if o.DueBy, err = parsePeriod("due", ctx.String("due")); err != nil {
			return o, err
		}
	}
	if o.Hash, o.Canonicalization, err = chosenForm(ctx); err != nil {
		return o, err
	}
	if o.Verifier, err = checker(ctx); err != nil {
		return o, err
	}
	if o.Force, o.DryRun = ctx.Bool("force"), ctx.Bool("dry-run"); !o.DryRun || ctx.IsSet("tsa") {
		o.TSA, err = authority(ctx)
	}
	return o, err
}

func (c *console) renew(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	options, err := renewOptions(ctx)
	if err != nil {
		return err
	}
	if isDirectory(args[0]) {
		return c.renewDirectory(ctx, options)
	}
	if err := refuseFlags(ctx, "one record", "exclude", "shard", "all-files"); err != nil {
		return err
	}
	in, err := readInput(args...)
	if err != nil {
		return err
	}
	defer in.close()
	if in.container != nil {
		return c.editContainer(ctx, in.container, args, args[1:], func(container *cms.Container, detached []*ers.Object) (*archive.CMSResult, error) {
			return archive.RenewCMS(ctx.Context, container, detached, options)
		})
	}
	data, err := dataOrBeside(ctx, args[0], args[1:])
	if err != nil {
		return err
	}
	replaces := !ctx.IsSet("output") && args[0] != stdio
	if options.DryRun && !replaces {
		return usageError(ctx, "--dry-run writes nothing, so name the record's file, and no -o")
	}
	if replaces && len(data) > 0 {
		return c.renewFile(ctx, archive.Entry{Record: args[0], Data: data}, options)
	}
	var members []*ers.Object
	if options.Hash != "" || !options.DueBy.IsZero() || in.record.Carried() {
		if members, err = unnamedMembers(ctx, in.record, args[0], data); err != nil {
			return err
		}
	}
	if replaces {
		return c.renewFile(ctx, archive.Entry{Record: args[0], Members: members}, options)
	}
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	result, err := archive.Renew(ctx.Context, in.record, append(data, members...), options)
	noteMembers(result, members)
	return c.deliver(args[0], out, result, err)
}

func (c *console) renewFile(ctx *cli.Context, e archive.Entry, options archive.RenewOptions) error {
	b := c.bulk()
	return b.finishWith(archive.RenewFiles(ctx.Context, slices.Values([]archive.Entry{e}), options, b.eachInFull), dryRunNote(options)...)
}

func dryRunNote(options archive.RenewOptions) []string {
	if options.DryRun {
		return []string{"dry run: nothing was written"}
	}
	return nil
}

func (c *console) renewDirectory(ctx *cli.Context, options archive.RenewOptions) error {
	dir, err := c.soleDirectory(ctx)
	if err != nil {
		return err
	}
	b, err := c.directoryBulk(ctx, "renewing")
	if err != nil {
		return err
	}
	defer b.close()
	entries, err := dir.ToRenew(ctx.Context, options)
	if err != nil {
		return err
	}
	options.Root = dir.Path
	err = archive.RenewFiles(ctx.Context, b.only(entries, archive.KindRecord), options, func(o convert.Outcome) {
		if b.each(o); options.DryRun && !c.json && o.Err == nil && o.Method != archive.NotDue && o.Method != archive.Frozen {
			c.say(fmt.Sprintf("would get a %s: %s (renew by %s)", strings.Replace(string(o.Method), "sealed", "seal", 1), o.Record, o.RenewBy.Format(time.DateOnly)))
		}
	})
	if err == nil && b.empty(dir) {
		return noRecords(dir.Path)
	}
	code := b.finish(err)
	for _, line := range dryRunNote(options) {
		c.summarise(line)
	}
	return code
}
