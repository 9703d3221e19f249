package xades

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/wire/c14n"
)

// tryWithoutID reads the record as earlier releases renewed it, if only that fits.
// They left out the xml:id of an ancestor, which Canonical XML 1.0 hands down.
func (f *file) tryWithoutID(p *place, r *model.Record) {
	inherited := inheritedBy(p.element, false)
	if inherited == p.inherited || firstInclusiveLinkHolds(r.Record) {
		return
	}
	record, err := f.parseWith(p.element, inherited)
	if err == nil && firstInclusiveLinkHolds(record) {
		p.inherited = inherited
		r.Record = record
		r.Dialects = []string{dialect.XAdESIDLeftOut}
	}
}

// firstInclusiveLinkHolds reports whether the first renewal under Canonical XML 1.0,
// if there is one, lists what it renews. That chooses a reading, and judges nothing.
func firstInclusiveLinkHolds(record *ers.Record) bool {
	for i, chain := range record.Chains {
		method, known := c14n.ByURI(chain.Canonicalization.URI)
		switch {
		case !known || method.Kind != c14n.Inclusive10:
		case i > 0:
			links, err := record.ChainLinks(i, chain.Form())
			return err == nil && slices.ContainsFunc(links, func(link ers.ChainLink) bool { return lists(chain.Stamps[0], link.Sequence) })
		case len(chain.Stamps) > 1:
			digests, err := record.StampDigests(0, 0, chain.Stamps[1].Hash)
			return err == nil && lists(chain.Stamps[1], digests[0])
		}
	}
	return true
}

func lists(s ers.Stamp, digest []byte) bool {
	return slices.ContainsFunc(s.Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) })
}
