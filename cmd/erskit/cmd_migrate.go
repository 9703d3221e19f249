package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
)

func migrateCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "migrate",
		Usage:     "convert every record under a directory, with a journal",
		ArgsUsage: "SRC DST --to SYNTAX",
		Description: examples("SRC is never written to. After an interruption, the same command finishes the job.",
			"erskit migrate archive/ migrated/ --to xml --copy-data"),
		Flags: withReportFlags(withDirectoryFlags(append(conversionFlags(""), replaceFlag(),
			&cli.BoolFlag{Name: "dry-run", Usage: "write nothing; count the methods, and the requests to the authority"},
			&cli.BoolFlag{Name: "copy-data", Usage: "copy every other file too, so that DST is complete by itself"}))),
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
	source, err := c.directoryAt(ctx, args[0])
	if err != nil {
		return err
	}
	options, err := c.writingOptions(ctx, false)
	if err != nil {
		return err
	}
	options.Output = args[1]
	b, err := c.directoryBulk(ctx, "migrating")
	if err != nil {
		return err
	}
	defer b.close()
	b.verifier = options.Verifier
	summary, err := erskit.Convert(ctx.Context, source, options, b.result)
	b.inventory = summary.Inventory
	if err == nil && b.empty(source) {
		return b.finishEmpty(source)
	}
	if err != nil && codeOf(err) == exitFailed && b.account.Total()+summary.Requests > 0 {
		err = fmt.Errorf("%w; the same command finishes the job later", err)
	}
	code := b.finish(err)
	switch {
	case err != nil:
	case options.DryRun:
		c.summarise(fmt.Sprintf("dry run: nothing was written; %d done already; it would take %s", summary.Unchanged, plural(summary.Requests, "TSA request")))
	default:
		c.summarise(fmt.Sprintf("%d done by earlier runs; %s", summary.Unchanged, plural(summary.Requests, "TSA request")))
	}
	return code
}
