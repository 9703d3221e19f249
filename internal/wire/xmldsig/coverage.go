package xmldsig

import (
	"maps"
	"slices"

	"github.com/beevik/etree"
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

// Extent returns the subtrees of the document that the reference takes, and
// those within them that it leaves out. The nameless parent of the root stands
// for the whole document.
func (r *Reference) Extent() (taken, leftOut []*etree.Element) {
	if nodes := r.selection().nodes; nodes != nil {
		return nodes.roots, slices.Collect(maps.Keys(nodes.removed))
	}
	return nil, nil
}
