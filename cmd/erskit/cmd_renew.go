package main

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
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
		Flags: append(append(authorityFlags(), trustFlags()...), forceFlag(), jsonFlag(), digestFlag(), mapFlag(),
			outputFlag("write the renewed record to `FILE`, and leave the old one"),
			hashFlag("renew the hash tree with `ALG`; needs the data", ""),
			&cli.StringFlag{Name: "due", Usage: "renew only what must be renewed within `PERIOD`, such as 90d, 12w or 1y"},
			&cli.StringFlag{Name: "data-root", Usage: "look for the data under `DIR`, and not beside the records", TakesFile: true}),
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
	if o.Hash, err = chosenHash(ctx); err != nil {
		return o, err
	}
	if o.Verifier, err = checker(ctx); err != nil {
		return o, err
	}
	o.TSA, err = authority(ctx)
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
	if !ctx.IsSet("output") && args[0] != stdio {
		b := c.bulk()
		entries := slices.Values([]archive.Entry{{Record: args[0], Data: data}})
		return b.finish(archive.RenewFiles(ctx.Context, entries, options, b.eachInFull))
	}
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	result, err := archive.Renew(ctx.Context, in.record, data, options)
	return c.deliver(args[0], out, result, err)
}

func (c *console) renewDirectory(ctx *cli.Context, options archive.RenewOptions) error {
	entries, stop, err := c.directoryEntries(ctx, "renewing")
	if err != nil {
		return err
	}
	b := c.bulk()
	err = archive.RenewFiles(ctx.Context, entries, options, b.each)
	if stop(); err == nil && b.total == 0 {
		return noRecords(ctx.Args().First())
	}
	return b.finish(err)
}
