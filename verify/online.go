package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/trust/validity"
)

// ErrFetch reports that ValidationData could not get what Options.Online asks for.
var ErrFetch = errors.New("revocation data could not be fetched")

// ValidationData returns what should go into record before it is renewed
// (RFC 6283 §4.2.1): Options.Validation and, with Options.Online, the path of
// the latest time-stamp with fresh revocation data for it. Under TRESOR it has
// the path in any case. With ErrFetch it still returns Options.Validation.
func (v *Verifier) ValidationData(ctx context.Context, record *ers.Record) ([]ers.Attribute, error) {
	items := slices.Clone(v.options.Validation)
	needsPath := v.options.Profile == TRESOR && !v.options.IntegrityOnly
	if v.options.Online == nil && !needsPath {
		return items, nil
	}
	n, err := unnest(record)
	if err != nil {
		return nil, err
	}
	j := &job{Verifier: v, ctx: ctx, nest: n}
	for n.source != nil && tieOf(n.record, n.source.record) == carried {
		n = n.source
	}
	t, err := token.Parse(n.record.Latest().Token)
	if err != nil {
		return nil, err
	}
	signer, err := t.Check(j.certificatesAtHand)
	if err != nil {
		return nil, err
	}
	now, clock := j.moments()
	found, err := j.inquire().Collect(validity.Stamp{Token: t, Signer: signer, Own: validity.Span{From: t.Time, Until: now}, Now: now, Clock: clock})
	if err != nil {
		return items, fmt.Errorf("%w for %v", ErrFetch, err)
	}
	return append(items, attributes(token.Lacking(found, t.Material))...), nil
}
