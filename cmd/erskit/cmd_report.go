package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/disk/files"
)

func reportCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "merge the --json output of several runs into one report",
		ArgsUsage: "JSONL...",
		Description: examples("Each file is the output of verify DIR, migrate, pull or compare SRC DST, or of one shard of it. It exits as\n"+
			"one run over all would, and with 3 for a dry run, a run that did not end, or a shard that is missing.",
			"erskit report compare-*.jsonl --html report.html --csv report.csv"),
		Flags:  withReportFlags([]cli.Flag{forceFlag()}),
		Action: c.mergeReports,
	}
}

func (c *console) mergeReports(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	report, err := openReport(ctx, args)
	if err != nil {
		return err
	}
	defer report.close()
	report.takeStdout(c)
	report.AllFiles = true // if the runs listed them
	phase, stop := c.startProgress("merging", len(args))
	defer stop()
	merger := audit.Merger{Report: report.Report, Essentials: withoutIncidentalFlags}
	for i, path := range args {
		if slices.ContainsFunc(args[:i], func(other string) bool { return files.Disk.Same(other, path) }) {
			return usageError(ctx, path+" is named twice")
		}
		if err := readResults(&merger, path); err != nil {
			return err
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
			c.note("warning: " + path + " is empty: either its shard has no record or its run died; --all-files tells them apart")
		}
		phase.Step()
	}
	stop()
	merger.Finish()
	if !slices.ContainsFunc(report.Totals(), func(total audit.Total) bool { return total.Rows > 0 }) {
		return errors.New("the results hold no record; give the output of verify DIR, migrate or compare SRC DST with --json")
	}
	if err := report.write(c); err != nil {
		return err
	}
	return c.merged(report.Report)
}

func readResults(merger *audit.Merger, path string) error {
	f, err := openInput(path)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // only read
	if path == stdio {
		path = stdinName
	}
	return merger.Read(path, f)
}

func (c *console) merged(report *audit.Report) exitCode {
	code := gradeCode(report.Worst())
	for _, gap := range report.Gaps() {
		c.note("warning: " + gap)
		code = code.worse(exitIndeterminate)
	}
	for _, total := range report.Totals() {
		var parts []string
		for _, count := range slices.Backward(total.Outcomes) {
			parts = append(parts, fmt.Sprint(count.Rows, " ", count.Outcome))
		}
		c.say(fmt.Sprintf("%s in %s: %s", plural(total.Rows, total.Activity.Noun()), total.Activity, strings.Join(parts, ", ")))
	}
	word, meaning := report.Verdict()
	c.say(word + ": " + meaning)
	return code
}
