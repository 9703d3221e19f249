package asic

import (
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
			wholeEntries := at.signature != nil || at.entriesAsObjects() == len(r.Objects)
			r.CoveredBy = append(r.CoveredBy, j)
			if wholeEntries && includes(other.covers, at.covers) {
				r.RenewedBy = append(r.RenewedBy, j)
			}
		}
		if referrer := p.referrers[at.entry]; referrer != nil {
			r.Frozen = referrer.Name + " states its digest"
		}
		if at.signature != nil || r.Record == nil {
			continue
		}
		r.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
		r.Beside = p.contents.Kind == extended && len(at.manifests) == 1
	}
}

func includes(all, some map[*zipfile.Entry]bool) bool {
	for e := range some {
		if !all[e] {
			return false
		}
	}
	return true
}

// listUncovered names every file but the records, their manifests and a recognised media type.
func (p *opened) listUncovered() {
	accounted := map[*zipfile.Entry]bool{p.entries[mimetype]: p.typeOnly}
	for _, at := range p.places {
		accounted[at.entry] = true
		for _, m := range at.manifests {
			accounted[m.entry] = true
		}
		for e := range at.covers {
			accounted[e] = true
		}
	}
	for _, e := range p.archive.Entries {
		switch into := p.packages[e]; {
		case accounted[e] || e.IsDir():
		case into == nil || into.err != nil:
			p.contents.Uncovered = append(p.contents.Uncovered, e.Name)
		default:
			p.contents.Uncovered = append(p.contents.Uncovered, e.Name+" (outside the parts that a manifest points to)")
			for _, id := range into.Unselected() {
				p.contents.Uncovered = append(p.contents.Uncovered, e.Name+"#"+id)
			}
		}
	}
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
