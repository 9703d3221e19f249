package pipeline

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// Timely is a Planner whose aim may be to make records hold beyond a time. A
// time-stamp that gains no time is then left out, and what falls short is still due.
type Timely interface {
	// Deadline is zero if there is no such aim.
	Deadline() time.Time
}

func (w *work) deadline() time.Time {
	if planner, isTimely := w.Planner.(Timely); isTimely {
		return planner.Deadline()
	}
	return time.Time{}
}

// noteDues remembers when the record of each step is due, for keepGains.
func (p *Plan) noteDues(before *verify.Report) {
	for i, step := range p.steps {
		p.steps[i].due, _ = holder.ReportOn(before, step.Index).Due()
	}
}

// keepGains returns the result without the new time-stamps that make no record hold
// longer. Only a token shows how long it holds, so that could not be planned.
func (w *work) keepGains(ctx context.Context, result Result, stamped *ers.Batch) (_ Result, err error) {
	h := result.Source
	planned := len(w.plan.steps)
	var findings []verify.Finding
	w.plan.steps = slices.DeleteFunc(w.plan.steps, func(s step) bool {
		after := holder.ReportOn(result.Report, s.Index)
		due, _ := after.Due()
		switch {
		case due.IsZero(): // nothing shows that it ends
			return false
		case !due.After(s.due):
			findings = append(findings, remark.NoGain(s.due, after))
			return true
		case !due.After(w.deadline()):
			findings = append(findings, remark.SmallGain(after))
		}
		return false
	})
	if len(w.plan.steps) < planned {
		result.Holder.Close()
		result, err = w.remake(ctx, h, stamped)
	}
	w.plan.Findings = append(w.plan.Findings, findings...)
	return result, err
}

// remake is make for a plan that has lost steps, or all of them.
func (w *work) remake(ctx context.Context, h *holder.Holder, stamped *ers.Batch) (Result, error) {
	if !w.plan.IsEmpty() {
		return w.make(ctx, h, stamped)
	}
	report, err := h.Check(ctx, w.verifier())
	if err != nil {
		return Result{}, err
	}
	w.plan.Method = method.NoGain
	w.plan.Findings = remark.IfLapsed(report)
	return Result{Source: h, Holder: h, Report: report}, nil
}

// frozenAndDue is Frozen for a file whose proof will end all the same.
type frozenAndDue struct {
	Frozen
	finding verify.Finding
}

func (f frozenAndDue) Unwrap() error { return f.Frozen }

// ifStranded returns err, marked if it leaves a holder frozen that is due, and
// that no renewal of another record will carry on.
func (w *work) ifStranded(ctx context.Context, h *holder.Holder, before *verify.Report, err error) error {
	frozen, isFrozen := errors.AsType[Frozen](err)
	if !isFrozen || before == nil {
		return err
	}
	due, _ := before.Due()
	if due.IsZero() || due.After(w.deadline()) {
		return err
	}
	if due.After(time.Now()) && h.IsTakenOver(ctx, w.verifier()) {
		return err
	}
	return frozenAndDue{frozen, remark.Stranded(before)}
}

// needsNewTree reports whether a time-stamp renewal in place has shown the hashes to be due too.
func needsNewTree(o Outcome) bool {
	if o.Method != method.TimeStampRenewal || o.Output != o.Record || !remark.IsStillDue(o.Findings) {
		return false
	}
	_, kind := o.Report.Due()
	return kind == verify.HashTreeRenewal
}
