package archive

import (
	"context"
	"errors"
	"fmt"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// The values of Method in the results of this package, besides convert.Sealed.
const (
	Created          convert.Method = "created"
	TimeStampRenewal                = convert.Method(renewal.TimeStamp)
	HashTreeRenewal                 = convert.Method(renewal.HashTree)
	NotDue                          = convert.Method(renewal.NotDue)
	// Frozen is that of a record which was left as it is, because another covers its bytes.
	Frozen convert.Method = "frozen"
)

// ErrUnsound reports a new or renewed record that would not verify, and so was
// not written. An authority whose clock is behind is one cause.
var ErrUnsound = errors.New("the result would not verify")

// ErrWeakens reports a file that was not replaced, because less would be provable
// afterwards. With Force it is replaced, and kept under .erskit/superseded.
var ErrWeakens = guard.ErrWeakens

// unsound turns the refusal of our own result into ErrUnsound.
func unsound(err error) error {
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		return fmt.Errorf("%w: %v", ErrUnsound, refused.Report.Obstacle())
	}
	return err
}

// checked verifies a record that is about to be written.
func checked(ctx context.Context, v *verify.Verifier, record *ers.Record, method convert.Method, data []*ers.Object) (*convert.Result, error) {
	report, err := v.Check(ctx, record, data...)
	if err != nil {
		return nil, unsound(err)
	}
	report.Findings = append(report.Findings, renewal.IfOverdue(report)...)
	return &convert.Result{Record: record, Method: method, Report: report}, nil
}

// staged hands the file that holds result to the guard.
func staged(ctx context.Context, g *guard.Guard, w guard.Write, result *convert.Result) (*guard.Staged, error) {
	w.Report = result.Report
	file, err := g.Stage(ctx, w)
	result.Report.Detach()
	if err == nil {
		result.Report.Findings = append(result.Report.Findings, file.Findings...)
	}
	return file, err
}
