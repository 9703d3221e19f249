package main

import (
	"cmp"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/verify"
)

func compareCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "say whether a second record or container, or the migration of an archive, proves all that the first does",
		ArgsUsage: "FILE FILE [DATA...] | SRC DST",
		Description: examples("Exits 0 if it does, and 1 if not. Trust is judged only with --trust or --trust-lists.",
			"erskit compare contract.txt.ers contract.txt.ers.xml contract.txt", "erskit compare archive/ migrated/ --html report.html"),
		Flags: withDirectoryFlags(withReportFlags(append(verifyFlags(),
			&cli.BoolFlag{Name: "with-data", Usage: "demand that DST holds a copy of every other file too"}))),
		Action: c.compare,
	}
}

func (c *console) compare(ctx *cli.Context) error {
	args, err := arguments(ctx, 2, unlimited)
	if err != nil {
		return err
	}
	verifier, err := c.judge(ctx, ctx.Bool("integrity-only") || !trustGiven(ctx))
	if err != nil {
		return err
	}
	if isDirectory(args[0]) || isDirectory(args[1]) {
		return c.compareDirectories(ctx, verifier)
	}
	if err := cmp.Or(refuseDirectoryFlags(ctx, "two records"), refuseFlags(ctx, "two records", "with-data")); err != nil {
		return err
	}
	page, err := flaggedOutput(ctx, "html", args)
	if err != nil {
		return err
	}
	in, err := c.input(ctx, args[0], args[2:]...)
	if err != nil {
		return err
	}
	other, err := c.rereadable(&in, args[1])
	if err != nil {
		return err
	}
	result, err := erskit.Compare(ctx.Context, in, other, erskit.Options{Verifier: verifier})
	if err != nil {
		return err
	}
	if _, err := flaggedOutput(ctx, "html", result.First.Data); err != nil {
		return err
	}
	result.First.Record = args[0]
	result.Second.Record = args[1]
	advise(result.First)
	advise(result.Second)
	if err := c.writePage(ctx, page, verifier, func(run verify.Run, w io.Writer) error { return run.WriteComparison(w, result) }); err != nil {
		return err
	}
	c.comparison(result)
	if !result.Equivalent {
		return exitInvalid
	}
	return nil
}

func (c *console) comparison(result *verify.Comparison) {
	if c.json {
		sayJSON(c, result)
		return
	}
	if result.Equivalent {
		c.say("same: both records are for the same data, from " + result.First.ExistedAt.Format(time.RFC3339))
	} else {
		c.say("different: " + result.Reason)
	}
	for _, item := range result.OnlyInFirst {
		c.say("  only in " + result.First.Record + ": " + item)
	}
	for _, item := range result.OnlyInSecond {
		c.say("  only in " + result.Second.Record + ": " + item)
	}
	c.report(result.First)
	c.report(result.Second)
}
