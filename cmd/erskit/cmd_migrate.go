package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
)

func migrateCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "migrate",
		Usage:     "convert every record under a directory, with a journal",
		ArgsUsage: "SRC DST",
		Description: examples("SRC is never written to. After an interruption, the same command finishes the job.",
			"erskit migrate archive/ migrated/ --to xml --copy-data"),
		Flags: append(conversionFlags(""), mapFlag(),
			&cli.BoolFlag{Name: "dry-run", Usage: "only count what each method would take, and the requests to the authority"},
			&cli.BoolFlag{Name: "copy-data", Usage: "copy the data too, so that DST is complete by itself"},
			&cli.StringFlag{Name: "shard", Usage: "do only part `I/N` of the archive; I runs from 0 to N-1, or from 1 to N"}),
		Action: c.migrate,
	}
}

func (c *console) migrate(ctx *cli.Context) error {
	args, err := arguments(ctx, 2, 2)
	if err != nil {
		return err
	}
	if _, err := needFlag(ctx, "to"); err != nil {
		return err
	}
	m := convert.Migration{
		Source: args[0], Destination: args[1], Map: ctx.String("map"),
		CopyData: ctx.Bool("copy-data"), Force: ctx.Bool("force"), DryRun: ctx.Bool("dry-run"),
	}
	if m.Options, err = conversionOptions(ctx); err != nil {
		return err
	}
	if ctx.IsSet("shard") {
		if m.Shard, err = convert.ParseShard(ctx.String("shard")); err != nil {
			return err
		}
	}
	stop := c.startProgress("migrating", func() int {
		entries, err := archive.Directory{Path: m.Source, Map: m.Map}.Entries()
		if err != nil || m.Shard.Count > 1 {
			return -1
		}
		return count(entries)
	})
	b := c.bulk()
	summary, err := m.Run(ctx.Context, b.each)
	if stop(); err == nil && summary.Records == 0 && m.Shard.Count <= 1 {
		return noRecords(m.Source)
	}
	if err != nil && codeOf(err) == exitFailed && summary.Records+summary.Requests > 0 {
		err = fmt.Errorf("%w; the same command finishes the job later", err)
	}
	code := b.finish(err)
	switch {
	case err != nil:
	case m.DryRun:
		c.summarise(fmt.Sprintf("dry run: nothing was written; %d done already; it would take %s", summary.Unchanged, plural(summary.Requests, "TSA request")))
	default:
		c.summarise(fmt.Sprintf("%d done by earlier runs; %s", summary.Unchanged, plural(summary.Requests, "TSA request")))
	}
	return code
}
