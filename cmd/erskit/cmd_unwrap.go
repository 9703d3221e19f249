package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

func unwrapCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "unwrap",
		Usage:     "write out the source that a record holds, or the record as it once stood",
		ArgsUsage: "RECORD",
		Description: examples("The bytes come out as they went in. If the record is invalid, nothing is written\nunless --unchecked is given.",
			"erskit unwrap contract.txt.ers.xml -o original.ers", "erskit unwrap deal.ers --chains 1 -o deal-2006.ers"),
		Flags: []cli.Flag{
			outputFlag("write the source to `FILE`"), forceFlag(), jsonFlag(),
			&cli.UintFlag{Name: "chains", Usage: "write the record as it stood with its first `N` chains, before a hash-tree renewal", DefaultText: "write the source"},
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
	result, err := unwrapped(ctx, record)
	var file []byte
	if err == nil {
		file, err = detached.WrapperAt(args[0]).Around(result.Record)
	}
	return c.deliverFile(args[0], out, file, result, err)
}

// unwrapped judges a source within the record around it. An earlier state is judged
// by itself, so that damage to a later chain does not keep it in.
func unwrapped(ctx *cli.Context, record *ers.Record) (_ *convert.Result, err error) {
	result := &convert.Result{Method: methodUnwrapped}
	if ctx.IsSet("chains") {
		if record, err = asItStood(record, int(ctx.Uint("chains"))); err != nil {
			return nil, err
		}
		result.Record = record
	}
	if result.Report, err = verify.Integrity().Verify(ctx.Context, record); err != nil {
		return nil, err
	}
	result.Report.Findings = slices.DeleteFunc(result.Report.Findings, func(f verify.Finding) bool { return f.Code == rule.DataNotChecked.Code })
	if result.Report.Verdict == verify.Invalid && !ctx.Bool("unchecked") {
		return nil, &verify.RefusedError{Report: result.Report}
	}
	if result.Record == nil {
		result.Record, err = anyers.Source(record)
	}
	return result, err
}

// asItStood cuts back the outermost record, of record and its sources, that has
// more chains than that.
func asItStood(record *ers.Record, chains int) (*ers.Record, error) {
	inner := record
	for depth := 0; depth < limits.CarriedDepth && len(inner.Chains) <= chains; depth++ {
		source, err := anyers.Source(inner)
		if err != nil {
			break
		}
		inner = source
	}
	if len(inner.Chains) <= chains {
		inner = record
	}
	return inner.FirstChains(chains)
}
