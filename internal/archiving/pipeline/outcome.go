package pipeline

import (
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Outcome is what became of one file. It converts to convert.Outcome, which explains the fields.
type Outcome struct {
	Record      string
	Output      string
	Method      method.Method
	ExistedAt   *time.Time
	RenewBy     time.Time
	Findings    []verify.Finding
	Report      *verify.Report
	Unchanged   bool
	Message     string
	Err         error
	Authorities []string
}

// Done returns the Outcome of work on record whose result has the report.
func Done(record, output string, m method.Method, report *verify.Report) Outcome {
	return Outcome{
		Record: record, Output: output, Method: m,
		ExistedAt: report.ExistedAt, RenewBy: report.RenewBy, Findings: report.Findings, Report: report,
	}
}

// Failed returns the Outcome of work on record that ended with err.
func Failed(record string, err error) Outcome {
	if frozen, ok := errors.AsType[Frozen](err); ok {
		findings := []verify.Finding{remark.New(rule.LeftFrozen, "", frozen.Error())}
		if due, isDue := errors.AsType[frozenAndDue](err); isDue {
			findings = append(findings, due.finding)
		}
		return Outcome{Record: record, Output: record, Method: method.Frozen, Unchanged: true, Findings: findings}
	}
	failed := Outcome{Record: record, Findings: []verify.Finding{}, Message: err.Error(), Err: err}
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		failed.Findings = refused.Report.Findings
		failed.Report = refused.Report
	}
	return failed
}

// Frozen ends the work on a file of a tree that must keep its bytes, for the reason
// that it gives. That is no failure: whatever covers the file is renewed in its place.
type Frozen string

func (why Frozen) Error() string { return "it was not renewed, since " + string(why) }

// ErrUnsound reports a result that would not verify, and so was not written.
var ErrUnsound = errors.New("the result would not verify")

// UnsoundError is ErrUnsound with its cause. It does not unwrap to the Refusal,
// which would blame the user's record.
type UnsoundError struct {
	Method  method.Method
	Refusal *verify.RefusedError
}

func (e *UnsoundError) Error() string {
	return fmt.Sprintf("%v: %v", ErrUnsound, e.Refusal.Report.Obstacle())
}

// Unwrap returns ErrUnsound.
func (e *UnsoundError) Unwrap() error { return ErrUnsound }
