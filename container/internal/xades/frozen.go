package xades

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/beevik/etree"
)

// freeze notes what covers each record: other records, signatures, and archive
// time-stamps. Each would break if the record changed.
func (f *file) freeze() {
	for _, p := range f.properties {
		var coveredBy, renewedBy []int
		frozen := cmp.Or(f.signedBy(p), stampedBy(p))
		enclosing := map[*etree.Element]bool{}
		for e := p.element; e != nil; e = e.Parent() {
			enclosing[e] = true
		}
		for _, other := range f.properties {
			holds := slices.ContainsFunc(other.elements, func(e *etree.Element) bool { return enclosing[e] })
			if other == p || !holds && (other.signature == p.signature || !other.signature.reaches(p)) {
				continue
			}
			coveredBy = append(coveredBy, other.records...)
			if holds && other.coversDataOf(p.signature) {
				renewedBy = append(renewedBy, other.records...)
			}
		}
		if len(coveredBy) > 0 {
			frozen = f.contents.Records[coveredBy[0]].Name + " covers it"
		}
		for _, i := range p.records {
			r := &f.contents.Records[i]
			r.Frozen = frozen
			r.CoveredBy = coveredBy
			r.RenewedBy = renewedBy
		}
	}
}

func (s *signature) reaches(p *property) bool {
	if s.reached == nil {
		s.reached = map[*property]bool{}
	}
	if _, known := s.reached[p]; !known {
		s.reached[p] = slices.ContainsFunc(s.references, func(r *reference) bool { return r.Reaches(p.element) })
	}
	return s.reached[p]
}

func (f *file) signedBy(p *property) string {
	for _, s := range f.signatures {
		switch {
		case s == p.signature:
		case s.problem != nil:
			return fmt.Sprintf("%s cannot be read in full, and may cover it", s)
		case s.reaches(p):
			return fmt.Sprintf("%s covers it", s)
		}
	}
	return ""
}

// stampedBy looks for what covers the unsigned properties before it, in the
// signature of p and in those around that.
func stampedBy(p *property) string {
	for e := p.element; e != nil; e = e.Parent() {
		if !isXAdES(e.Parent(), "UnsignedSignatureProperties") {
			continue
		}
		unsigned := e.Parent().ChildElements()
		for _, later := range unsigned[slices.Index(unsigned, e)+1:] {
			if isXAdES(later, "ArchiveTimeStamp") || isXAdES(later, "ArchiveTimeStampV2") || later.Tag == propertyName {
				return "a later " + later.Tag + " covers it"
			}
		}
	}
	return ""
}

// coversDataOf reports whether p covers what s signs. A counter-signature
// usually signs only a part of the signature around it.
func (p *property) coversDataOf(s *signature) bool {
	if s == p.signature {
		return true
	}
	members := map[*etree.Element]bool{}
	for _, e := range p.elements {
		members[e] = true
	}
	return !slices.ContainsFunc(s.references, func(r *reference) bool {
		e := r.Target()
		for e != nil && !members[e] {
			e = e.Parent()
		}
		return e == nil
	})
}
