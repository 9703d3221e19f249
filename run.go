package erskit

import (
	"cmp"
	"context"
	"errors"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
)

var (
	errNoOutput    = errors.New("an output is needed")
	errNoDirectory = errors.New("the output must be a directory, and is written at once")
	errDryRun      = errors.New("a dry run is only for a renewal in place, or for a migration")
)

// unnamed is the output of a Writer that has no name.
const unnamed = "-"

func (o Options) hasOutput() bool { return o.Output != "" || o.Writer != nil }

func (o Options) form() ers.Form { return ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization} }

func (o Options) creation() creation.Planner {
	return creation.Planner{Form: o.form(), Validation: o.Validation}
}

func (o Options) conversion() conversion.Options {
	return conversion.Options{
		To: o.To, Method: o.Method, TSA: o.TSA, Hash: o.Hash, Canonicalization: o.Canonicalization,
		EmbedValidation: o.EmbedValidation, Verifier: o.Verifier,
	}
}

func (o Options) pipeline() *pipeline.Pipeline {
	return &pipeline.Pipeline{Verifier: o.Verifier, TSA: o.TSA, DryRun: o.DryRun}
}

// target returns where the one file goes that is made of source.
func (o Options) target(source holder.Source, mayReplace bool) (pipeline.Target, error) {
	g := &guard.Guard{Force: o.Force}
	switch {
	case o.DryRun && (o.hasOutput() || source.AsCMS):
		return nil, errDryRun
	case o.Writer != nil:
		return &pipeline.Memory{Writer: o.Writer, Output: cmp.Or(o.Output, unnamed)}, nil
	case o.Output != "":
		return pipeline.File{Guard: g, Path: o.Output}, nil
	case !mayReplace || !source.Files.IsDisk(source.Path):
		return nil, errNoOutput
	}
	return pipeline.InPlace{Guard: g, Path: source.Path}, nil
}

// only takes one file through the pipeline, and returns its failure as the error too.
func (o Options) only(ctx context.Context, source holder.Source, planner pipeline.Planner, mayReplace bool) (outcome convert.Outcome, err error) {
	r := &run{Options: o, each: func(result Result) { outcome = *result.Outcome }}
	if _, err := r.one(ctx, source, planner, mayReplace); err != nil {
		outcome = convert.Outcome(pipeline.Failed(source.Path, err))
	}
	return outcome, outcome.Err
}

// run counts the results of one call, and hands them on.
type run struct {
	Options
	each    func(Result)
	summary Summary

	// notaries keep inventories current, by their places. That of the run's own tree is under "".
	notaries   map[string]*inventory.Notary
	lastDir    string
	lastNotary *inventory.Notary
	unnoted    error
}

// one takes one file through the pipeline.
func (r *run) one(ctx context.Context, source holder.Source, planner pipeline.Planner, mayReplace bool) (Summary, error) {
	target, err := r.target(source, mayReplace)
	if err != nil {
		return Summary{}, err
	}
	job := pipeline.Job{Name: source.Path, Open: source.OpenToVerify, Planner: planner, Target: target}
	outcomes, requests, err := r.pipeline().Together(ctx, job)
	r.tellOf(archive.File{}, outcomes)
	r.summary.Requests = requests
	for _, outcome := range outcomes {
		r.noteOutput(ctx, outcome, r.hasOutput() || source.AsCMS, nil)
	}
	return r.end(ctx, err)
}

// tellOf reports a file with the outcome of its job, if it had one.
func (r *run) tellOf(file archive.File, outcomes []pipeline.Outcome) {
	switch {
	case len(outcomes) > 0:
		r.tell(Result{file, new(convert.Outcome(outcomes[0]))})
	case file.Kind != "":
		r.tell(Result{File: file})
	}
}

func (r *run) tell(result Result) {
	switch {
	case result.Outcome == nil:
	case result.Outcome.Err != nil, remark.IsStillDue(result.Outcome.Findings):
		r.summary.Failed++
	case result.Outcome.Unchanged:
		r.summary.Unchanged++
	}
	if r.each != nil {
		r.each(result)
	}
}
