package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/verify"
)

// WithValidation stores certificates and revocation data with the record's latest
// time-stamp, in the form that the profile demands.
func WithValidation(record *ers.Record, items []ers.Attribute, profile verify.Profile) (*ers.Record, error) {
	if len(items) == 0 {
		return record, nil
	}
	if profile == verify.TRESOR && record.Syntax == ers.ASN1 {
		items = slices.Clone(items)
		for i, item := range items {
			items[i].Value = history.BareValue(item) // annex ERS, A3.4-7
		}
	}
	return record.WithValidation(items)
}

// completed returns a record that was just stamped, with the validation data for
// its new token: what was given, and what can be fetched.
func (w *work) completed(ctx context.Context, record *ers.Record) (*ers.Record, error) {
	items, err := w.verifier().ValidationData(ctx, record)
	if err != nil && !errors.Is(err, verify.ErrFetch) { // verifying the result tells what is lacking
		return nil, err
	}
	return WithValidation(record, append(items, w.plan.Validation...), w.verifier().Profile())
}
