package pipeline

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// Target is where a result goes.
type Target interface {
	// Name is the output in the Outcome. It is empty for a result that stays in memory.
	Name() string
	// Check refuses, before any work is done, what could not be written after it.
	Check(h *holder.Holder) error
	// Allow refuses a plan before a time-stamp is asked for.
	Allow(ctx context.Context, h *holder.Holder, plan *Plan) error
	// Stage hands the result to the guard, and returns the files to be published.
	Stage(ctx context.Context, result Result) ([]*guard.Staged, error)
}

// Result is what a plan has made of a holder, verified.
type Result struct {
	Plan *Plan
	// Holder is the Source itself if the plan has no steps.
	Source, Holder *holder.Holder
	// Record is the last that was made, or else the last of the Source.
	Record *ers.Record
	Report *verify.Report
	// SourceDue is when the Source must be renewed.
	SourceDue time.Time
}

// Write returns the result as the guard takes it.
func (r Result) Write(path string) guard.Write {
	return guard.Write{Path: path, Holder: r.Holder, Report: r.Report, Doubt: r.Plan.Doubt}
}

// Unchecked is embedded in a Target that refuses nothing beforehand.
type Unchecked struct{}

// Check refuses nothing.
func (Unchecked) Check(*holder.Holder) error { return nil }

// Allow refuses nothing.
func (Unchecked) Allow(context.Context, *holder.Holder, *Plan) error { return nil }

// Memory keeps the Result for the caller, and writes it to Writer if that is set.
type Memory struct {
	Unchecked
	Writer io.Writer
	// Output names the Writer.
	Output string
	Result
}

// Name implements Target.
func (m *Memory) Name() string { return m.Output }

// Stage implements Target.
func (m *Memory) Stage(_ context.Context, result Result) ([]*guard.Staged, error) {
	m.Result = result
	if m.Writer == nil {
		return nil, nil
	}
	_, err := result.Holder.WriteTo(m.Writer)
	return nil, err
}

// File is a file other than the source. It gets no permission that an input lacks.
type File struct {
	Unchecked
	Guard *guard.Guard
	Path  string
}

// Name implements Target.
func (f File) Name() string { return f.Path }

// Check implements Target.
func (f File) Check(h *holder.Holder) error {
	if err := h.CheckName(f.Path); err != nil {
		return &atomicfile.WriteError{Path: f.Path, Err: err}
	}
	return f.Guard.CheckFree(f.Path, h.Inputs())
}

// Stage implements Target.
func (f File) Stage(ctx context.Context, result Result) ([]*guard.Staged, error) {
	w := result.Write(f.Path)
	w.Inputs = result.Source.Inputs()
	staged, err := f.Guard.Stage(ctx, w)
	return []*guard.Staged{staged}, err
}

// InPlace replaces the source. If the Guard has a Root, a file that another record
// covers is Frozen, unless only this run could keep its data protected.
type InPlace struct {
	Guard *guard.Guard
	Path  string
	// Paired are the records that a walk pairs with the file.
	Paired []string
}

// Name implements Target.
func (t InPlace) Name() string { return t.Path }

// Check implements Target.
func (t InPlace) Check(*holder.Holder) error { return nil }

// Allow implements Target.
func (t InPlace) Allow(ctx context.Context, h *holder.Holder, plan *Plan) error {
	switch {
	case plan.IsEmpty():
		return nil
	case t.Guard.Force:
		return h.Lossy
	}
	// A record that covers this one takes over from its time-stamps, but never hashes its data anew.
	dataAtStake := plan.Method == method.HashTreeRenewal && len(h.Inputs()) > 1
	err := t.Guard.CheckUncovered(ctx, t.Path, h.File(), t.Paired...)
	if errors.Is(err, guard.ErrCovered) && t.Guard.Root != "" && !dataAtStake {
		return Frozen(errors.Unwrap(err).Error())
	}
	if err != nil {
		return err
	}
	if why := h.FrozenBy(ctx, t.Paired); why != "" {
		return Frozen(why)
	}
	return h.Lossy
}

// Stage implements Target.
func (t InPlace) Stage(ctx context.Context, result Result) ([]*guard.Staged, error) {
	if result.Plan.IsEmpty() {
		return nil, nil
	}
	w := result.Write(t.Path)
	w.Over = result.Source
	w.OverDue = result.SourceDue
	staged, err := t.Guard.Stage(ctx, w)
	return []*guard.Staged{staged}, err
}
