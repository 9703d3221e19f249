package unpack

import (
	"cmp"
	"context"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Unwrapping writes out the source that a record holds, or the record as it once stood.
type Unwrapping struct {
	// Chains, if set, is how many the record is cut back to.
	Chains int
	// Unchecked lets a source out of a record that is invalid.
	Unchecked bool
}

// Run keeps a wrapper that labels the record.
func (u Unwrapping) Run(ctx context.Context, source holder.Source, target pipeline.Target) pipeline.Outcome {
	report, err := u.write(ctx, source, target)
	if err != nil {
		return pipeline.Failed(source.Path, err)
	}
	return pipeline.Done(source.Path, target.Name(), method.Unwrapped, report)
}

func (u Unwrapping) write(ctx context.Context, source holder.Source, target pipeline.Target) (*verify.Report, error) {
	h, err := source.Open()
	if err != nil {
		return nil, err
	}
	defer h.Close()
	proof, err := h.Sole()
	if err = cmp.Or(err, target.Check(h)); err != nil {
		return nil, err
	}
	inner, report, err := u.unwrapped(ctx, proof.Record)
	if err != nil {
		return nil, err
	}
	made, err := h.Splice(container.Edit{Record: inner})
	if err != nil {
		return nil, err
	}
	staged, err := target.Stage(ctx, pipeline.Result{Plan: &pipeline.Plan{}, Source: h, Holder: made, Record: inner, Report: report})
	if err != nil {
		return nil, err
	}
	for _, file := range staged {
		report.Findings = append(report.Findings, file.Findings...)
	}
	return report, guard.Commit(staged...)
}

// unwrapped judges a source within the record around it. An earlier state is judged
// by itself, so that damage to a later chain does not keep it in.
func (u Unwrapping) unwrapped(ctx context.Context, record *ers.Record) (_ *ers.Record, report *verify.Report, err error) {
	if u.Chains != 0 {
		if record, err = asItStood(record, u.Chains); err != nil {
			return nil, nil, err
		}
	}
	if report, err = verify.Integrity().Verify(ctx, record); err != nil {
		return nil, nil, err
	}
	report.Findings = slices.DeleteFunc(report.Findings, func(f verify.Finding) bool { return f.Code == rule.DataNotChecked.Code })
	if report.Verdict == verify.Invalid && !u.Unchecked {
		return nil, nil, &verify.RefusedError{Report: report}
	}
	if u.Chains == 0 {
		record, err = anyers.Source(record)
	}
	return record, report, err
}

// asItStood cuts back the outermost record, of record and its sources, that has
// more chains than that.
func asItStood(record *ers.Record, chains int) (*ers.Record, error) {
	for _, inner := range history.Of(record) {
		if len(inner.Chains) > chains {
			return inner.FirstChains(chains)
		}
	}
	return record.FirstChains(chains)
}
