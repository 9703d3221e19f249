package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/remark"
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
	// Verifier checks each record before and after, and supplies the validation
	// data that goes in first; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

// Renew returns record with a new time-stamp. A carried record is sealed, since
// a renewal would not cover its history. A record that does not verify gives a
// *verify.RefusedError.
func Renew(ctx context.Context, record *ers.Record, data []*ers.Object, options RenewOptions) (*convert.Result, error) {
	r, err := options.prepare(ctx, record, data)
	if err != nil {
		return nil, err
	}
	var batch ers.Batch
	if r.draft != nil {
		batch.Add(r.draft)
	}
	if err := batch.Stamp(ctx, options.TSA); err != nil {
		return nil, err
	}
	return r.finish(ctx, &batch)
}

// renewal is a renewal that lacks its time-stamp.
type renewal struct {
	before   convert.Result // with the method to come
	draft    *ers.Draft     // nil if none is due
	data     []*ers.Object
	verifier *verify.Verifier
}

func (o RenewOptions) prepare(ctx context.Context, record *ers.Record, data []*ers.Object) (*renewal, error) {
	r := &renewal{data: data, verifier: cmp.Or(o.Verifier, verify.Integrity())}
	codec, err := anyers.Codec(record.Syntax)
	if err != nil {
		return nil, err
	}
	isCarried, newHash := record.Source() != nil && !record.Sealed(), cmp.Or(o.Hash, ers.SHA512)
	for _, object := range data {
		if isCarried {
			object.Expect(ers.Form{Hash: newHash, Canonicalization: codec.Canonicalization()})
		} else if o.Hash != "" {
			object.Expect(ers.Form{Hash: newHash, Canonicalization: record.Chains[len(record.Chains)-1].Canonicalization})
		}
	}
	report, err := r.verifier.Check(ctx, record, data...)
	if err != nil {
		return nil, err
	}
	r.before = convert.Result{Record: record, Method: NotDue, Report: report}
	if !o.DueBy.IsZero() && report.RenewBy.After(o.DueBy) {
		return r, nil
	}
	validation, err := r.verifier.ValidationData(ctx, record)
	if err != nil {
		return nil, err
	}
	if len(validation) > 0 && !isCarried && !record.Draft {
		if record, err = record.WithValidation(validation); err != nil {
			return nil, err
		}
	}
	switch {
	case isCarried && newHash.WeakerThan(convert.Original(record).Latest().Hash):
		err = ers.ErrWeaker
	case isCarried:
		r.before.Method = convert.Sealed
		r.draft, err = ers.Seal(codec, newHash, convert.Original(record), validation, data...)
	case o.Hash != "" || !o.DueBy.IsZero() && report.RenewKind == verify.HashTreeRenewal:
		r.before.Method = HashTreeRenewal
		r.draft, err = ers.RenewHashTree(record, newHash, data...)
	default:
		r.before.Method = TimeStampRenewal
		r.draft, err = ers.RenewTimeStamp(record)
	}
	switch {
	case errors.Is(err, ers.ErrNoData) && isCarried:
		err = fmt.Errorf("a carried record is renewed by sealing it, for which %w", err)
	case errors.Is(err, ers.ErrNoData):
		err = fmt.Errorf("for a hash-tree renewal %w", err)
	}
	return r, err
}

func (r *renewal) finish(ctx context.Context, batch *ers.Batch) (*convert.Result, error) {
	if r.draft == nil {
		return &r.before, nil
	}
	record, err := batch.Finish(r.draft)
	if err != nil {
		return nil, err
	}
	result, err := checked(ctx, r.verifier, record, r.before.Method, r.data)
	if err != nil || r.before.Method == TimeStampRenewal {
		return result, err
	}
	result.Report.Findings = append(result.Report.Findings, remark.IfMembersLeft(convert.Original(r.before.Record), len(r.data))...)
	return result, nil
}
