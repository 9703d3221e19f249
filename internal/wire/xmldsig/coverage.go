package xmldsig

import (
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
)

// selection is the part of its own document that a reference takes.
type selection struct {
	nodes *nodeSet         // nil if the data is outside, or cannot be made out
	rest  []*etree.Element // the transforms after the leading filters
}

func (r *Reference) selection() selection {
	if r.External {
		return selection{}
	}
	if r.selected == nil {
		nodes, err := r.doc.sameDocument(r.URI)
		rest := r.transforms
		for ; err == nil && len(rest) > 0 && isFilter(rest[0]); rest = rest[1:] {
			nodes, err = r.filter(rest[0], nodes)
		}
		r.selected = (&selection{})
		if err == nil {
			r.selected = &selection{nodes, rest}
		}
	}
	return *r.selected
}

// Transformed reports whether the reference has transforms.
func (r *Reference) Transformed() bool { return len(r.transforms) > 0 }

// Target returns the element that the URI names, or nil. The whole document
// counts as its root element.
func (r *Reference) Target() *etree.Element {
	if r.External {
		return nil
	}
	nodes, err := r.doc.sameDocument(r.URI)
	if err != nil {
		return nil
	}
	if target := nodes.roots[0]; target != r.doc.top {
		return target
	}
	return r.doc.root
}

// Covers reports whether the digest depends on all of e: its name, attributes,
// text and descendants. Only comments and, if e encloses it, the reference's own
// signature may be left out. A reader must take nothing from those.
func (r *Reference) Covers(e *etree.Element) bool {
	s := r.selection()
	if s.nodes == nil || !s.nodes.contains(e) {
		return false
	}
	for _, transform := range s.rest {
		if _, canonicalises := canonicalizationOf(transform); !canonicalises {
			return false
		}
	}
	own := r.signature()
	for removed := range s.nodes.removed {
		if removed != own && Within(removed, e) {
			return false
		}
	}
	return true
}

// Reaches reports whether a change within e may change the output. In doubt it does.
func (r *Reference) Reaches(e *etree.Element) bool {
	nodes := r.selection().nodes
	if nodes == nil {
		target := r.Target()
		return !r.External && (target == nil || Within(e, target) || Within(target, e))
	}
	if r.doc.work.spend(len(nodes.roots)*nodeCost*nodeCost) != nil {
		return true
	}
	return nodes.contains(e) || slices.ContainsFunc(nodes.roots, func(root *etree.Element) bool { return Within(root, e) })
}

// Extent returns what the output keeps of the reference's own document, where
// nodeSets makes octets of a node set. It is empty if the data is outside.
func (r *Reference) Extent(nodeSets c14n.Method) Extent {
	s := r.selection()
	switch {
	case s.nodes == nil:
		return Extent{}
	case len(s.rest) == 0:
		return s.nodes.extent(nodeSets)
	case Attribute(s.rest[0], "Algorithm") == base64Transform:
		return s.nodes.textExtent()
	}
	if method, canonicalises := canonicalizationOf(s.rest[0]); canonicalises {
		return s.nodes.extent(method)
	}
	return Extent{}
}

// DropsOctets reports whether Write has left out a part of XML that came as octets:
// of a file, or of what an earlier transform gave.
func (r *Reference) DropsOctets() bool { return r.dropsOctets }
