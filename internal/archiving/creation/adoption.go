package creation

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// stampOf is a bare time-stamp of a file, as a record.
type stampOf struct {
	path   string
	record *ers.Record
	// report is its verification, if it holds.
	report *verify.Report
	err    error
}

func (s stampOf) time() time.Time {
	if s.err != nil {
		return time.Time{}
	}
	return s.record.Initial().Time()
}

// earliestGood returns the earliest time-stamp that holds for the item's data, or
// else why the first does not.
func (f Files) earliestGood(ctx context.Context, v *verify.Verifier, item Item) stampOf {
	var all []stampOf
	for _, path := range item.Stamps {
		s := stampOf{path: path}
		s.record, s.err = holder.ReadTimeStamp(f.From, path)
		all = append(all, s)
	}
	slices.SortStableFunc(all, func(a, b stampOf) int { return a.time().Compare(b.time()) })
	for i, s := range all {
		if s.err == nil {
			all[i].report, all[i].err = v.Check(ctx, s.record, item.Data...)
		}
		if all[i].err == nil {
			return all[i]
		}
	}
	first := all[0]
	first.err = fmt.Errorf("%s: %w", first.path, first.err)
	return first
}

// PassingBy returns f with a warning if the item's data has a time-stamp that the new record leaves out.
func (f Files) PassingBy(ctx context.Context, item Item) Files {
	if len(item.Stamps) == 0 || len(item.Data) != 1 {
		return f
	}
	f.form().Expect(cmp.Or(f.Syntaxes[0], ers.ASN1), item.Data...)
	if s := f.earliestGood(ctx, verify.Integrity(), item); s.err == nil {
		f.Findings = []verify.Finding{remark.New(rule.EarlierDate, "",
			fmt.Sprintf("%s shows that the data existed on %s, which the new record does not", s.path, s.time().Format(time.DateOnly)))}
	}
	return f
}

// Adopting returns the jobs that make records of the item's earliest good time-stamp.
// If it has none, and there is an authority, it gets new records.
func (f Files) Adopting(ctx context.Context, item Item, o conversion.Options) []pipeline.Job {
	isProtected := len(item.File.Records) > 0
	mayBeNew := o.TSA != nil && !isProtected
	if len(item.Stamps) == 0 {
		if mayBeNew {
			return f.Jobs(item.Item)
		}
		return nil
	}
	s := f.earliestGood(ctx, cmp.Or(o.Verifier, verify.Integrity()), item)
	switch {
	case s.err != nil && isProtected:
		return nil
	case s.err != nil && mayBeNew:
		f.Findings = []verify.Finding{remark.New(rule.StampNotAdopted, "", "the record is dated today, since its time-stamp does not hold: "+s.err.Error())}
		return f.Jobs(item.Item)
	}
	jobs := f.Jobs(item.Item)
	var wanted []pipeline.Job
	for i, job := range jobs {
		o.To = f.Syntaxes[i]
		if s.err == nil && f.hasAsEarly(item, o.To, s.time()) {
			continue
		}
		job.Planner = adoption{conversion.Planner{Options: o}, f.Validation, s.report}
		job.Open = holder.AtHand(nil, cmp.Or(item.Err, s.err))
		if s.err == nil && f.Fault(item.Item) == nil {
			job.Open = holder.AtHand(holder.Adopted(f.From, s.path, s.record, item.Data), nil)
		}
		wanted = append(wanted, job)
	}
	return wanted
}

// hasAsEarly reports whether the item has a record of the syntax that is no later than the time.
func (f Files) hasAsEarly(item Item, syntax ers.Syntax, at time.Time) bool {
	return slices.ContainsFunc(item.File.Records, func(path string) bool {
		record, err := anyers.ReadFS(f.From, path)
		return err == nil && record.Syntax == syntax && !history.Of(record).Origin().Time().After(at)
	})
}

// adoption plans the record of a time-stamp. That is a conversion, since the time-stamp
// covers plain bytes, and an XML record may have to seal it.
type adoption struct {
	conversion.Planner
	validation []ers.Attribute
	// stamp is the verification that chose the time-stamp.
	stamp *verify.Report
}

// Encloses implements pipeline.Planner. The record holds the token whole.
func (adoption) Encloses(*holder.Holder) bool { return true }

// Plan implements pipeline.Planner.
func (a adoption) Plan(ctx context.Context, h *holder.Holder, _ *verify.Report) (*pipeline.Plan, error) {
	plan, err := a.Planner.Plan(ctx, h, a.stamp)
	if err != nil {
		return nil, err
	}
	plan.Validation = a.validation
	if plan.Method == method.Direct {
		plan.Method = method.Adopted
	}
	return plan, nil
}
