package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

func unwrapCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "unwrap",
		Usage:     "write out the source that a carried or sealed record holds",
		ArgsUsage: "RECORD",
		Description: examples("The bytes come out as they went in. If the record is invalid, nothing is written\nunless --unchecked is given.",
			"erskit unwrap contract.txt.ers.xml -o original.ers"),
		Flags: []cli.Flag{
			outputFlag("write the source to `FILE`"), forceFlag(), jsonFlag(),
			&cli.BoolFlag{Name: "unchecked", Usage: "write the source even if the record around it is invalid"},
		},
		Action: c.unwrap,
	}
}

const methodUnwrapped convert.Method = "unwrapped"

func (c *console) unwrap(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	record, err := readRecord(args...)
	if err != nil {
		return err
	}
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	report, err := verify.Integrity().Verify(ctx.Context, record)
	if err != nil {
		return named(args[0], err)
	}
	result := &convert.Result{Method: methodUnwrapped, Report: report}
	if report.Verdict == verify.Invalid && !ctx.Bool("unchecked") {
		err = &verify.RefusedError{Report: report}
	} else {
		result.Record, err = anyers.Source(record)
	}
	report.Findings = slices.DeleteFunc(report.Findings, func(f verify.Finding) bool { return f.Code == rule.DataNotChecked.Code })
	return c.deliver(args[0], out, result, err)
}
