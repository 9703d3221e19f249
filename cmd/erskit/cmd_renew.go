package main

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/remark"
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
			outputFlag("write the renewed record to `PATH`, and leave the old one; for DIR, another tree"),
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

func (c *console) renew(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	options, err := c.writingOptions(ctx, !ctx.Bool("dry-run"))
	if err != nil {
		return err
	}
	if isDirectory(args[0]) {
		return c.renewDirectory(ctx, options)
	}
	if err := cmp.Or(refuseIdleExclude(ctx, "one record"), refuseFlags(ctx, "one record", "shard", "all-files", "inventory", "require-records", "metrics")); err != nil {
		return err
	}
	if options.DryRun && (options.Output != "" || args[0] == stdio) {
		return usageError(ctx, "--dry-run writes nothing, so name the record's file, and no -o")
	}
	in, err := c.input(ctx, args[0], args[1:]...)
	if err != nil {
		return err
	}
	b := c.bulk()
	_, err = erskit.Renew(ctx.Context, in, options, func(r erskit.Result) {
		b.inFull(r)
		b.failIfStillDue(r)
	})
	return b.finishWith(err, dryRunNote(options)...)
}

// failIfStillDue keeps a run from succeeding while a proof runs out. The warning has been printed.
func (b *bulk) failIfStillDue(r erskit.Result) {
	if r.Outcome != nil && remark.IsStillDue(r.Outcome.Findings) {
		b.code = b.code.worse(exitFailed)
	}
}

func dryRunNote(options erskit.Options) []string {
	if options.DryRun {
		return []string{"dry run: nothing was written"}
	}
	return nil
}

func (c *console) renewDirectory(ctx *cli.Context, options erskit.Options) error {
	dir, err := c.soleDirectory(ctx)
	if err != nil {
		return err
	}
	b, err := c.directoryBulk(ctx, "renewing")
	if err != nil {
		return err
	}
	defer b.close()
	left := 0
	summary, err := erskit.Renew(ctx.Context, dir, options, func(r erskit.Result) {
		if r.File.Kind == archive.KindContainer && r.Outcome == nil {
			left++
		}
		b.result(r)
		b.failIfStillDue(r)
		if options.DryRun && !c.json && r.Outcome != nil {
			c.foresee(*r.Outcome)
		}
	})
	b.inventory = summary.Inventory
	if err == nil && b.empty(dir) {
		return b.finishEmpty(dir)
	}
	if left > 0 {
		c.note(fmt.Sprintf("warning: the records in %s were not renewed; give --containers to rewrite those files too", plural(left, "container")))
	}
	code := b.finish(err)
	for _, line := range dryRunNote(options) {
		c.summarise(line)
	}
	return code
}

// foresee says what a dry run would do to a file, if anything.
func (c *console) foresee(o convert.Outcome) {
	noun := string(o.Method)
	switch o.Method {
	case "", archive.NotDue, archive.Frozen:
		return
	case convert.Sealed:
		noun = "seal"
	}
	c.say(fmt.Sprintf("would get a %s: %s (renew by %s)", noun, o.Record, o.RenewBy.Format(time.DateOnly)))
}
