package archive

import (
	"context"
	"errors"
	"iter"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/batch"
	"github.com/erskit/erskit/internal/custody/guard"
	"github.com/erskit/erskit/internal/custody/renewal"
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
// each hash algorithm and every 100,000 records, and calls each for every one. A
// record that another run replaces meanwhile is renewed on top of that run's result.
//
// A hash-tree renewal or a seal takes in the Members of an entry. For an entry
// that is not from a walk it looks for them beside the data.
func RenewFiles(ctx context.Context, entries iter.Seq[Entry], options RenewOptions, each func(convert.Outcome)) error {
	options.Verifier = options.verifier()
	r := &renewer{options, &guard.Guard{Force: options.Force, Root: options.Root}}
	for round := 1; ; round++ {
		var overtaken []Entry
		loop := batch.Loop[renewed]{TSA: options.TSA, DryRun: options.DryRun, Done: func(t renewTask) error {
			switch {
			case errors.Is(t.Err, ErrChanged) && round < rounds:
				overtaken = append(overtaken, t.Result.Entry)
			case errors.Is(t.Err, guard.ErrCovered) && options.Root != "":
				each(frozen(t.Result.Record, errors.Unwrap(t.Err).Error()))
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
}

type renewed struct {
	Entry
	outcome convert.Outcome
}

type renewTask = batch.Task[renewed]

func (e Entry) failed(err error) renewTask { return renewTask{Result: renewed{Entry: e}, Err: err} }

// unchanged returns the task of an entry that is left as it is, though method may be due.
func (e Entry) unchanged(method convert.Method, report *verify.Report) renewTask {
	outcome := convert.NewOutcome(e.Record, e.Record, &convert.Result{Method: method, Report: report}, nil)
	outcome.Unchanged = true
	return renewTask{Result: renewed{e, outcome}}
}

func frozen(path, why string) convert.Outcome {
	finding := renewal.Remark(rule.LeftFrozen, "", "it was not renewed, since "+why)
	return convert.Outcome{Record: path, Output: path, Method: Frozen, Unchanged: true, Findings: []verify.Finding{finding}}
}

// look reads the entry's record, and notes the state of its file.
func (e Entry) look() (present *guard.Present, err error) {
	if e.Err != nil {
		return nil, e.Err
	}
	if present, err = guard.Look(e.Record); err == nil {
		present.Record, err = e.read()
	}
	return present, err
}

// checkBare refuses a file that is longer than its record.
func (e Entry) checkBare(present *guard.Present) error {
	if present.Size() == int64(len(present.Record.Bytes())) {
		return nil
	}
	if again, err := guard.Look(e.Record); err == nil && again.Size() == present.Size() {
		return ErrWrapped
	}
	return ErrChanged
}

func (r *renewer) start(ctx context.Context, e Entry) renewTask {
	present, err := e.look()
	if err != nil {
		return e.failed(err)
	}
	record, data := present.Record, e.Data
	if len(data) == 0 {
		data = e.Members
	}
	report, err := r.check(ctx, record, data)
	if err != nil {
		return e.failed(err)
	}
	var members []*ers.Object
	if r.choices().AllMembers(record, report) {
		if members, err = e.members(ctx, record); err == nil && len(members) > 0 {
			data = slices.Concat(e.Data, members)
			report, err = r.check(ctx, record, data)
		}
		if err != nil {
			return e.failed(err)
		}
	}
	plan, err := renewal.Plan(ctx, record, data, report, r.choices())
	switch {
	case err != nil:
		return e.failed(err)
	case plan.Draft == nil:
		report.Findings = append(report.Findings, renewal.IfLapsed(report)...)
		return e.unchanged(NotDue, report)
	case len(e.File.Records) > 0 && !r.Force:
		return renewTask{Result: renewed{e, frozen(e.Record, e.File.Records[0]+" covers it as it is")}}
	}
	if err := e.checkBare(present); err != nil {
		return e.failed(err)
	}
	if plan.Findings = append(plan.Findings, renewal.MembersFound(record.Syntax, members)...); r.DryRun {
		report.Findings = append(report.Findings, plan.Findings...)
		return e.unchanged(convert.Method(plan.Kind), report)
	}
	// The record is read again: keeping it would make memory grow with the archive.
	draft := plan.Draft
	due, _ := report.Due()
	plan.Draft = nil
	return renewTask{Drafts: []*ers.Draft{draft}, Finish: func(stamped *ers.Batch) renewTask { return r.replace(ctx, e, plan, data, due, stamped) }}
}

// members returns the unnamed members of the entry's group.
func (e Entry) members(ctx context.Context, record *ers.Record) ([]*ers.Object, error) {
	if e.File.Kind != "" || len(e.Members) > 0 {
		return e.Members, nil
	}
	return renewal.Members(ctx, record, e.Record, filepath.Dir(e.Record), e.Data)
}

func (r *renewer) replace(ctx context.Context, e Entry, plan *renewal.Renewal, data []*ers.Object, due time.Time, stamped *ers.Batch) renewTask {
	present, err := e.look()
	if err == nil {
		err = e.checkBare(present)
	}
	if err != nil {
		return e.failed(err)
	}
	draft, err := plan.Redraft(present.Record, data)
	if err != nil { // it could be drafted before
		return e.failed(ErrChanged)
	}
	result, err := r.finish(ctx, plan, draft, stamped, data)
	if errors.Is(err, ers.ErrNotInBatch) {
		err = ErrChanged
	}
	if err != nil {
		return e.failed(err)
	}
	present.Due = due
	file, err := staged(ctx, r.guard, guard.Write{Path: e.Record, Record: result.Record, Over: present, Doubt: plan.Doubt}, result)
	if err != nil {
		return e.failed(err)
	}
	return renewTask{Result: renewed{e, convert.NewOutcome(e.Record, e.Record, result, nil)}, Files: []*guard.Staged{file}}
}
