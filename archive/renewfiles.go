package archive

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// ErrChanged reports a record that others kept changing while it was renewed.
var ErrChanged = guard.ErrChanged

// ErrWrapped reports a file that holds more than the bare record.
var ErrWrapped = errors.New("the record is in armour or a wrapper, which replacing it would lose")

// rounds bounds the attempts at a record that other runs are renewing too.
const rounds = 16

// RenewFiles renews the entries in place, with one request to the authority for
// each hash algorithm and every 50,000 records, and calls each for every one. A
// record that another run replaces meanwhile is renewed on top of that run's result.
//
// An entry whose File is of KindContainer is renewed as by RenewContainer.
// A hash-tree renewal or a seal takes in the Members of an entry. For an entry
// that is not from a walk it looks for them beside the data.
func RenewFiles(ctx context.Context, entries iter.Seq[Entry], options RenewOptions, each func(convert.Outcome)) error {
	options.Verifier = options.verifier()
	r := &renewer{RenewOptions: options, guard: &guard.Guard{Force: options.Force, Root: options.Root}}
	for round := 1; ; round++ {
		var overtaken []Entry
		loop := batch.Loop[renewed]{TSA: options.TSA, DryRun: options.DryRun, Done: func(t renewTask) error {
			switch {
			case errors.Is(t.Err, ErrChanged) && round < rounds:
				overtaken = append(overtaken, t.Result.Entry)
			case errors.Is(t.Err, container.ErrFrozen) && options.Root != "":
				each(frozen(t.Result.Record, t.Err.Error()))
			case t.Err != nil:
				each(convert.NewOutcome(t.Result.Record, "", nil, t.Err))
			default:
				each(t.Result.outcome)
			}
			return nil
		}}
		_, err := batch.Run(ctx, loop, entries, func(e Entry) renewTask { return r.start(ctx, e) })
		if err != nil || len(overtaken) == 0 {
			return err
		}
		entries = slices.Values(overtaken)
	}
}

type renewer struct {
	RenewOptions
	guard *guard.Guard
	// held counts the containers that have waited for their time-stamp in an open state.
	held atomic.Int64
}

func (r *renewer) start(ctx context.Context, e Entry) renewTask {
	switch {
	case e.Err != nil:
		return e.failed(e.Err)
	case e.File.Kind == KindContainer && e.File.Reason != "":
		return renewTask{Result: renewed{e, frozen(e.Record, e.File.Reason)}}
	case e.File.Kind == KindContainer:
		return r.startContainer(ctx, e)
	}
	return r.startRecord(ctx, e)
}

// ifCovered returns the task of an entry whose file another record covers, and so
// cannot be renewed. In a tree that is no failure, unless only a renewal would keep
// the entry's data protected.
func (r *renewer) ifCovered(ctx context.Context, e Entry, record *ers.Record, dataAtStake bool) (_ renewTask, covered bool) {
	if r.Force {
		return renewTask{}, false
	}
	err := r.guard.CheckUncovered(ctx, e.Record, record, e.File.Records...)
	if errors.Is(err, guard.ErrCovered) && r.Root != "" && !dataAtStake {
		return renewTask{Result: renewed{e, frozen(e.Record, errors.Unwrap(err).Error())}}, true
	}
	return e.failed(err), err != nil
}

// stage hands the guard what is to replace the entry's file.
func (r *renewer) stage(ctx context.Context, e Entry, w guard.Write, result *convert.Result) renewTask {
	w.Path = e.Record
	file, err := staged(ctx, r.guard, w, result)
	if err != nil {
		return e.failed(err)
	}
	return renewTask{Result: renewed{e, convert.NewOutcome(e.Record, e.Record, result, nil)}, Files: []*guard.Staged{file}}
}

type renewed struct {
	Entry
	outcome convert.Outcome
}

type renewTask = batch.Task[renewed]

func (e Entry) failed(err error) renewTask {
	if errors.Is(err, ers.ErrNotInBatch) { // it is not what was drafted
		err = ErrChanged
	}
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		refused.Report.Detach()
	}
	return renewTask{Result: renewed{Entry: e}, Err: err}
}

// unchanged returns the task of an entry that is left as it is, though method may be due.
func (e Entry) unchanged(method convert.Method, report *verify.Report) renewTask {
	outcome := convert.NewOutcome(e.Record, e.Record, &convert.Result{Method: method, Report: report}, nil)
	outcome.Unchanged = true
	report.Detach()
	return renewTask{Result: renewed{e, outcome}}
}

func frozen(path, why string) convert.Outcome {
	finding := renewal.Remark(rule.LeftFrozen, "", "it was not renewed, since "+why)
	return convert.Outcome{Record: path, Output: path, Method: Frozen, Unchanged: true, Findings: []verify.Finding{finding}}
}
