package pipeline

import (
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
