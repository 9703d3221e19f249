package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
)

func renewCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "renew",
		Usage:     "add a time-stamp to a record, to those in a container, or to those in a directory",
		ArgsUsage: "RECORD|CONTAINER [DATA...] | DIR",
		Description: examples("The record is verified first, and replaced atomically unless -o is given. What --cert,\n"+
			"--crl, --ocsp and --online supply goes in before it is covered.",
			"erskit renew contract.txt.ers --tsa dev", "erskit renew archive/ --tsa dev --due 90d"),
		Flags: withDirectoryFlags(append(append(authorityFlags(), trustFlags()...), forceFlag(), jsonFlag(), digestFlag(), c14nFlag(),
			outputFlag("write the renewed record to `FILE`, and leave the old one"),
			hashFlag("renew the hash tree with `ALG`; needs the data", ""),
			&cli.StringFlag{Name: "due", Usage: "renew only what must be renewed within `PERIOD`, such as 90d, 12w or 1y"},
			&cli.BoolFlag{Name: "containers", Usage: "in a directory, rewrite the containers too"},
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
	o.Force = ctx.Bool("force")
	o.DryRun = ctx.Bool("dry-run")
	if !o.DryRun || ctx.IsSet("tsa") {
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
	in, err := readSource(ctx, args)
	if err = cmp.Or(err, in.token); err != nil {
		return err
	}
	defer in.close()
	replaces := !ctx.IsSet("output") && args[0] != stdio
	switch {
	case options.DryRun && !replaces:
		return usageError(ctx, "--dry-run writes nothing, so name the record's file, and no -o")
	case in.container != nil && replaces:
		return c.renewContainerFile(ctx, in, args, options)
	case in.container != nil:
		return c.renewContainer(ctx, in.container, args, options)
	}
	data, err := dataOrBeside(ctx, args[0], args[1:])
	if err != nil {
		return err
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
	return c.rework(ctx, args[0], in, data, members, out, options.Verifier, func(data []*ers.Object) (*convert.Result, error) {
		return archive.Renew(ctx.Context, in.record, data, options)
	})
}

func (c *console) renewFile(ctx *cli.Context, e archive.Entry, options archive.RenewOptions) error {
	b := c.bulk()
	return b.finishWith(archive.RenewFiles(ctx.Context, slices.Values([]archive.Entry{e}), options, b.eachInFull), dryRunNote(options)...)
}

func (c *console) renewContainerFile(ctx *cli.Context, in source, args []string, options archive.RenewOptions) error {
	paths := args[1:]
	if ctx.IsSet("data-root") {
		paths = outsideFiles(in.container, args)[1:]
	}
	in.close() // Windows does not replace a file that is open
	data, err := dataObjects(ctx, paths)
	if err != nil {
		return err
	}
	return c.renewFile(ctx, archive.Entry{Record: args[0], Data: data, File: archive.File{Kind: archive.KindContainer}}, options)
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
	kinds := []archive.Kind{archive.KindRecord}
	options.Root = dir.Path
	if ctx.Bool("containers") {
		kinds = append(kinds, archive.KindContainer)
	}
	err = archive.RenewFiles(ctx.Context, b.only(entries, kinds...), options, func(o convert.Outcome) {
		b.each(o)
		if options.DryRun && !c.json && o.Err == nil && o.Method != archive.NotDue && o.Method != archive.Frozen {
			c.say(fmt.Sprintf("would get a %s: %s (renew by %s)", strings.Replace(string(o.Method), "sealed", "seal", 1), o.Record, o.RenewBy.Format(time.DateOnly)))
		}
	})
	if err == nil && b.empty(dir) {
		return b.finishEmpty(dir)
	}
	if left := b.account.Containers; left > 0 && !ctx.Bool("containers") {
		c.note(fmt.Sprintf("warning: the records in %s were not renewed; give --containers to rewrite those files too", plural(left, "container")))
	}
	code := b.finish(err)
	for _, line := range dryRunNote(options) {
		c.summarise(line)
	}
	return code
}
