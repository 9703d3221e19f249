package asic

import (
	"slices"

	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
)

// relate works out which records cover which, and what may be done with each.
func (p *opened) relate() {
	for i, at := range p.places {
		r := &p.contents.Records[i]
		for j, other := range p.places {
			if j == i || !other.covers[at.entry] {
				continue
			}
			// If an object is only a part of an entry, we cannot tell whether the other record covers it too.
			wholeEntries := at.signature != nil || at.entriesAsObjects() == len(r.Objects)+len(r.Listed)
			r.CoveredBy = append(r.CoveredBy, j)
			lacksExcerpt := slices.ContainsFunc(at.excerpts, func(e *zipfile.Entry) bool { return !other.covers[e] })
			if wholeEntries && other.includes(at) && !lacksExcerpt {
				r.RenewedBy = append(r.RenewedBy, j)
			}
		}
		if referrer := p.referrers[at.entry]; referrer != nil {
			r.Frozen = referrer.Name + " states its digest"
		}
		if at.signature != nil || r.Record == nil || p.contents.OnlyStamps {
			continue
		}
		r.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
		r.Beside = p.contents.Kind == extended && len(at.manifests) == 1
	}
}

// includes reports whether the record covers each entry that an earlier one does.
// The source of a seal need not be listed again, since the seal holds its bytes.
func (at place) includes(earlier place) bool {
	for e := range earlier.covers {
		if !at.covers[e] && e != earlier.source {
			return false
		}
	}
	return true
}

// entriesAsObjects counts the entries that are objects of the record, each as a whole.
func (at place) entriesAsObjects() int {
	if at.source != nil {
		return len(at.covers) - 1
	}
	return len(at.covers)
}

// objectsOutside returns the files that no manifest lists for the record.
func (p *opened) objectsOutside(at place) (objects []*ers.Object) {
	for _, e := range p.archive.Entries {
		if !e.IsDir() && !at.covers[e] && e != at.entry {
			objects = append(objects, p.object(e))
		}
	}
	return objects
}
