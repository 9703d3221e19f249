package archive

import (
	"context"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// RenewOptions configures renewal. Only TSA is needed.
type RenewOptions struct {
	TSA ers.Stamper
	// Hash, if set, asks for a hash-tree renewal, which needs the data.
	Hash ers.Hash
	// DueBy, if set, renews only a record whose RenewBy is no later, and in the
	// way that is due: a hash-tree renewal goes to SHA-512 unless Hash is set.
	DueBy time.Time
	// Canonicalization is the method that a new XML chain names. If it is zero,
	// see ers.Form.Create.
	Canonicalization ers.Canonicalization
	// Verifier checks each record before and after, and supplies the validation
	// data that goes in first; verify.Integrity() if nil.
	Verifier *verify.Verifier

	// The rest concerns RenewFiles alone.

	// Root, if set, is the tree of the entries. A file that any record in it
	// covers is left as Frozen, or fails with ErrWeakens if its data needs a new
	// hash. Without Root only the records beside a file are asked, and it always fails.
	Root string
	// Force renews a file although that weakens a proof, and keeps the old one
	// under .erskit/superseded.
	Force bool
	// DryRun says what would be done, and neither asks the authority nor writes.
	DryRun bool
}

func (o RenewOptions) verifier() *verify.Verifier {
	if o.Verifier == nil {
		return verify.Integrity()
	}
	return o.Verifier
}

func (o RenewOptions) choices() renewal.Options {
	return renewal.Options{Verifier: o.verifier(), Form: ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization}, DueBy: o.DueBy}
}

// Renew returns record with a new time-stamp. A carried record is sealed, since
// a renewal would not cover its history. A record that does not verify gives a
// *verify.RefusedError.
func Renew(ctx context.Context, record *ers.Record, data []*ers.Object, options RenewOptions) (*convert.Result, error) {
	before, err := options.check(ctx, record, data)
	if err != nil {
		return nil, err
	}
	r, err := renewal.Plan(ctx, record, data, before, options.choices())
	if err != nil {
		return nil, err
	}
	if r.Draft == nil {
		return &convert.Result{Record: record, Method: NotDue, Report: before}, nil
	}
	stamped, err := batch.Stamp(ctx, options.TSA, r.Draft)
	if err != nil {
		return nil, err
	}
	return options.finish(ctx, r, r.Draft, stamped, data)
}

func (o RenewOptions) check(ctx context.Context, record *ers.Record, data []*ers.Object) (*verify.Report, error) {
	o.choices().Expect(record, data)
	return o.verifier().Check(ctx, record, data...)
}

func (o RenewOptions) finish(ctx context.Context, r *renewal.Renewal, draft *ers.Draft, stamped *ers.Batch, data []*ers.Object) (*convert.Result, error) {
	record, err := stamped.Finish(draft)
	if err != nil {
		return nil, err
	}
	result, err := checked(ctx, o.verifier(), record, convert.Method(r.Kind), data)
	if err == nil {
		result.Report.Findings = append(result.Report.Findings, r.Findings...)
	}
	return result, err
}
