// Package pipeline is the one way in which evidence is written: open, verify,
// plan, one time-stamp for the batch, verify the result, guard, publish.
//
// A Planner says what is to be made, and a Target where it goes. A single file is
// a batch of one.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// Job is the work on one holder.
type Job struct {
	// Name is the file that the Outcome is about.
	Name string
	// Open is called again after the time-stamp, unless the holder could stay open.
	Open    holder.Opener
	Planner Planner
	Target  Target
}

// Pipeline is one run. It is safe for concurrent use, and must not be copied.
type Pipeline struct {
	// Verifier judges each source and each result; verify.Integrity() if nil.
	Verifier *verify.Verifier
	TSA      ers.Stamper
	// Blind keeps each record free of the other jobs' digests.
	Blind bool
	// DryRun asks no authority. A job that needs a time-stamp ends with its plan.
	DryRun bool

	mu   sync.Mutex
	held []*holder.Holder
}

// Task is a job as far as it has come.
type Task = batch.Task[Outcome]

// Start takes a job as far as it can go without a time-stamp. A caller that
// runs the task itself calls Close when its batch has ended.
func (p *Pipeline) Start(ctx context.Context, job Job) Task {
	w := &work{Job: job, pipeline: p}
	h, err := job.Open(ctx, job.Planner.Expect)
	if err != nil {
		return w.failed(err)
	}
	task, err := w.begin(ctx, h)
	if err != nil {
		task = w.failed(err)
	}
	if w.held == nil {
		h.Close()
	}
	return task
}

// holdersKept is how many holders stay open while they wait for their time-stamp,
// which spares a large container a second hashing.
const holdersKept = 16

func (p *Pipeline) hold(h *holder.Holder) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	hasRoom := len(p.held) < holdersKept
	if hasRoom {
		p.held = append(p.held, h)
	}
	return hasRoom
}

// Close releases the holders whose time-stamp never came.
func (p *Pipeline) Close() {
	for _, h := range p.held {
		h.Close()
	}
	p.held = nil
}

// work is a job under way. While it waits it holds little, as there may be many.
type work struct {
	Job
	pipeline *Pipeline
	plan     *Plan
	// due is when the source must be renewed.
	due  time.Time
	held *holder.Holder
	// authorities gave the new time-stamps.
	authorities []string
}

func (w *work) verifier() *verify.Verifier { return cmp.Or(w.pipeline.Verifier, verify.Integrity()) }

func (w *work) begin(ctx context.Context, opened *holder.Holder) (Task, error) {
	if opened.Fixed != nil && !w.Planner.TakesFixed() {
		return Task{}, opened.Fixed
	}
	if err := w.Target.Check(opened); err != nil {
		return Task{}, err
	}
	if task, done := w.atOnce(ctx, opened); done {
		return task, nil
	}
	h, before, err := w.verify(ctx, opened)
	if err == nil && h != opened { // there are more inputs now
		err = w.Target.Check(h)
	}
	if err != nil {
		return Task{}, err
	}
	defer h.Contents().Watch(ctx)()
	if w.plan, err = w.Planner.Plan(ctx, h, before); err != nil {
		return Task{}, w.ifStranded(ctx, h, before, err)
	}
	drafts := w.plan.drafts
	w.plan.drafts = nil
	if err := w.Target.Allow(ctx, h, w.plan); err != nil {
		return Task{}, w.ifStranded(ctx, h, before, err)
	}
	if before != nil && w.plan.Method != method.NotDue {
		w.due, _ = before.Due()
		w.plan.noteDues(before)
		w.plan.Findings = slices.Concat(remark.IfLapsed(before), w.plan.Findings, h.Remarks)
	}

	switch {
	case w.plan.IsEmpty():
		return w.stage(ctx, Result{Source: h, Holder: h, Report: before})
	case len(drafts) == 0:
		return w.finish(ctx, h, nil)
	case w.pipeline.DryRun:
		foreseen := w.foreseen(before)
		return Task{Drafts: drafts, Finish: func(*ers.Batch) Task { return foreseen }}, nil
	case w.pipeline.hold(h):
		w.held = h
	case h.Info != nil:
		w.Open = h.Reopener()
	}
	return Task{Drafts: drafts, Finish: func(stamped *ers.Batch) Task { return w.resume(ctx, stamped) }}, nil
}

// atOnce spares a source its own verification where the result will hold it whole,
// so that verifying the result judges both. If anything is amiss it is not done, and
// the longer way then explains that.
func (w *work) atOnce(ctx context.Context, h *holder.Holder) (_ Task, done bool) {
	if !w.Planner.Encloses(h) || h.MayLackMembers() {
		return Task{}, false
	}
	w.Planner.Expect(h)
	defer h.Contents().Watch(ctx)()
	plan, err := w.Planner.Plan(ctx, h, &verify.Report{})
	if err != nil || plan.IsEmpty() || plan.drafts != nil || w.Target.Allow(ctx, h, plan) != nil {
		return Task{}, false
	}
	w.plan = plan
	result, err := w.make(ctx, h, nil)
	if err != nil {
		return Task{}, false
	}
	plan.Findings = slices.Concat(remark.IfLapsed(result.Report), plan.Findings, h.Remarks)
	task, err := w.stage(ctx, result)
	if err != nil {
		task = w.failed(err)
	}
	return task, true
}

// verify judges the source, with the whole of its group if the plan needs that.
func (w *work) verify(ctx context.Context, h *holder.Holder) (*holder.Holder, *verify.Report, error) {
	w.Planner.Expect(h)
	if h.IsBlank() {
		return h, nil, nil
	}
	report, err := h.Check(ctx, w.verifier())
	if err != nil || !w.Planner.NeedsGroup(h, report) {
		return h, report, err
	}
	whole, err := h.WithGroup(ctx)
	if err != nil || whole == h {
		return h, report, err
	}
	w.Planner.Expect(whole)
	report, err = whole.Check(ctx, w.verifier())
	return whole, report, err
}

// resume goes on once the time-stamp is there. The source is not verified again
// by itself, since the result holds it.
func (w *work) resume(ctx context.Context, stamped *ers.Batch) Task {
	h := w.held
	if h == nil {
		var err error
		if h, err = w.Open(ctx, nil); err != nil {
			return w.failed(err)
		}
	}
	defer h.Close()
	defer h.Contents().Watch(ctx)()

	task, err := w.finish(ctx, h, stamped)
	if err != nil {
		return w.failed(err)
	}
	return task
}

func (w *work) finish(ctx context.Context, h *holder.Holder, stamped *ers.Batch) (Task, error) {
	result, err := w.make(ctx, h, stamped)
	if err == nil && !w.deadline().IsZero() {
		result, err = w.keepGains(ctx, result, stamped)
	}
	if err != nil {
		return Task{}, err
	}
	return w.stage(ctx, result)
}

// make builds the result, and verifies it.
func (w *work) make(ctx context.Context, h *holder.Holder, stamped *ers.Batch) (Result, error) {
	edits, err := w.edits(ctx, h, stamped)
	if err != nil {
		return Result{}, err
	}
	made, err := w.plan.build(h, edits)
	if err != nil {
		return Result{}, err
	}
	report, err := made.Check(ctx, w.verifier())
	if refusal, ok := errors.AsType[*verify.RefusedError](err); ok {
		err = &UnsoundError{w.plan.Method, refusal}
	}
	if err != nil {
		made.Close()
		return Result{}, err
	}
	if stamped != nil {
		w.authorities = w.pipeline.authoritiesOf(edits)
	}
	last := edits[len(edits)-1]
	if stamped != nil && !last.Beside { // or else what is overdue may be the record beside it
		w.plan.Findings = append(w.plan.Findings, remark.IfOverdue(report)...)
	}
	return Result{Source: h, Holder: made, Record: last.Record, Report: report}, nil
}

func (w *work) stage(ctx context.Context, result Result) (Task, error) {
	if result.Holder != result.Source {
		defer result.Holder.Close()
	}
	report := result.Report
	if !w.plan.IsEmpty() {
		warnings, err := w.consultPeers(result.Holder, report)
		if err != nil {
			return Task{}, err
		}
		w.plan.Findings = append(w.plan.Findings, warnings...)
	}
	report.Findings = slices.Insert(report.Findings, 0, w.plan.Findings...)
	if result.Record == nil {
		proofs := result.Source.Proofs()
		result.Record = proofs[len(proofs)-1].Record
	}
	result.Plan = w.plan
	result.SourceDue = w.due
	staged, err := w.Target.Stage(ctx, result)
	if err != nil {
		return Task{}, err
	}
	for _, file := range staged {
		report.Findings = append(report.Findings, file.Findings...)
	}
	outcome := w.done(report)
	outcome.Unchanged = outcome.Output == w.Name && len(staged) == 0
	if !outcome.Unchanged {
		outcome.Authorities = w.authorities
	}
	return Task{Result: outcome, Files: staged}, nil
}

// foreseen returns what a dry run says of a plan.
func (w *work) foreseen(before *verify.Report) Task {
	report := cmp.Or(before, &verify.Report{Findings: []verify.Finding{}})
	report.Findings = slices.Insert(report.Findings, 0, w.plan.Findings...)
	outcome := w.done(report)
	outcome.Unchanged = outcome.Output == w.Name
	return Task{Result: outcome}
}

func (w *work) done(report *verify.Report) Outcome {
	w.detach(report)
	return Done(w.Name, w.Target.Name(), w.plan.Method, report)
}

func (w *work) failed(err error) Task {
	outcome := Failed(w.Name, w.Planner.Explain(err))
	w.detach(outcome.Report)
	return Task{Result: outcome, Err: outcome.Err}
}

// detach lets go of the records of a result that is not wanted in memory.
func (w *work) detach(report *verify.Report) {
	if w.Target.Name() != "" {
		report.Detach()
	}
}
