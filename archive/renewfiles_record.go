package archive

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

// look reads the entry's record, and notes the state of its file.
func (e Entry) look() (present *guard.Present, err error) {
	if present, err = guard.Look(e.Record); err == nil {
		present.Record, err = e.read()
	}
	return present, err
}

// wrapper refuses a file that is longer than its record, unless that is for the
// wrapper of a XAIP's record, which can be written again.
func (e Entry) wrapper(present *guard.Present) (*detached.Wrapper, error) {
	if bareRecord(present) != nil {
		return nil, nil
	}
	if wrapper := detached.WrapperAt(e.Record); wrapper != nil {
		return wrapper, nil
	}
	if again, err := guard.Look(e.Record); err == nil && again.Size() == present.Size() {
		return nil, ErrWrapped
	}
	return nil, ErrChanged
}

// bareRecord returns the record if it is all of its file.
func bareRecord(present *guard.Present) *ers.Record {
	if present.Size() != int64(len(present.Record.Bytes())) {
		return nil
	}
	return present.Record
}

// subject is a record that has been verified, with all that its renewal must cover.
type subject struct {
	report  *verify.Report
	data    []*ers.Object
	members []*ers.Object // those of data that nobody named
	// inPackage tells that data lies in a XAIP, which done closes.
	inPackage bool
	done      func()
}

func (r *renewer) examine(ctx context.Context, e Entry, record *ers.Record) (s subject, err error) {
	s.data = e.Data
	s.done = func() {}
	if len(s.data) == 0 {
		s.data = e.Members
	}
	if s.report, err = r.check(ctx, record, s.data); err != nil {
		s.inPackage = true
		s.data, s.done, err = detached.Pair{Record: record, Path: e.Record, Data: e.Data}.Objects(ctx, r.Verifier, err)
		if err == nil {
			s.report, err = r.check(ctx, record, s.data)
		}
		return s, err
	}
	if !r.choices().AllMembers(record, s.report) {
		return s, nil
	}
	s.members = e.Members
	if e.File.Kind == "" && len(s.members) == 0 {
		s.members, err = renewal.Members(ctx, record, e.Record, filepath.Dir(e.Record), e.Data)
	}
	if err == nil && len(s.members) > 0 {
		s.data = slices.Concat(e.Data, s.members)
		s.report, err = r.check(ctx, record, s.data)
	}
	return s, err
}

func (r *renewer) startRecord(ctx context.Context, e Entry) renewTask {
	present, err := e.look()
	if err != nil {
		return e.failed(err)
	}
	s, err := r.examine(ctx, e, present.Record)
	defer s.done()
	if err != nil {
		return e.failed(err)
	}
	plan, err := renewal.Plan(ctx, present.Record, s.data, s.report, r.choices())
	switch {
	case err != nil:
		return e.failed(err)
	case plan.Draft == nil:
		return e.unchanged(NotDue, s.report)
	}
	// A record that covers this one takes over from its time-stamps, but never hashes its data anew.
	if task, covered := r.ifCovered(ctx, e, bareRecord(present), plan.Kind == renewal.HashTree); covered {
		return task
	}
	if _, err := e.wrapper(present); err != nil {
		return e.failed(err)
	}
	plan.Findings = append(plan.Findings, renewal.MembersFound(present.Record.Syntax, s.members)...)
	if r.DryRun {
		s.report.Findings = append(s.report.Findings, plan.Findings...)
		return e.unchanged(convert.Method(plan.Kind), s.report)
	}
	// The record is read again: keeping it would make memory grow with the archive.
	// The data is not, as it remembers its digests.
	draft := plan.Draft
	waiting := &waitingRecord{Entry: e, plan: plan, inPackage: s.inPackage}
	waiting.due, _ = s.report.Due()
	if !s.inPackage {
		waiting.data = s.data
	}
	plan.Draft = nil
	return renewTask{Drafts: []*ers.Draft{draft}, Finish: func(stamped *ers.Batch) renewTask { return r.finishRecord(ctx, waiting, stamped) }}
}

type waitingRecord struct {
	Entry
	plan      *renewal.Renewal
	data      []*ers.Object
	inPackage bool
	due       time.Time
}

func (r *renewer) finishRecord(ctx context.Context, w *waitingRecord, stamped *ers.Batch) renewTask {
	present, err := w.look()
	var wrapper *detached.Wrapper
	if err == nil {
		wrapper, err = w.wrapper(present)
	}
	data := w.data
	if err == nil && w.inPackage {
		var s subject
		s, err = r.examine(ctx, w.Entry, present.Record)
		defer s.done()
		data = s.data
	}
	if err != nil {
		return w.failed(err)
	}
	draft, err := w.plan.Redraft(present.Record, data)
	if err != nil { // it could be drafted before
		return w.failed(ErrChanged)
	}
	result, err := r.finish(ctx, w.plan, draft, stamped, data)
	if err != nil {
		return w.failed(err)
	}
	output := detached.Output{Path: w.Record, Record: result.Record, Wrapper: wrapper, InPackage: w.inPackage}
	content, findings, err := detached.Pair{Data: w.Data}.File(ctx, r.Verifier, output)
	if err != nil {
		return w.failed(err)
	}
	present.Due = w.due
	result.Report.Findings = append(result.Report.Findings, findings...)
	write := guard.Write{Record: result.Record, Over: present, Doubt: w.plan.Doubt}
	if wrapper != nil { // the guard then weighs the files, and keeps the old one for what else it may hold
		write.Record = nil
		write.Content = atomicfile.Content(content)
		present.Record = nil
	}
	return r.stage(ctx, w.Entry, write, result)
}
