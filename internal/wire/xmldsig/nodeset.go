package xmldsig

import (
	"fmt"
	"io"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
)

// nodeSet is whole subtrees, less whole subtrees within them.
type nodeSet struct {
	doc      *Document
	roots    []*etree.Element // in document order; none lies within another
	removed  map[*etree.Element]bool
	comments bool
}

func (d *Document) subtree(e *etree.Element, comments bool) *nodeSet {
	return &nodeSet{doc: d, roots: []*etree.Element{e}, comments: comments}
}

func (n *nodeSet) contains(e *etree.Element) bool {
	for ; e != nil && !n.removed[e]; e = e.Parent() {
		if slices.Contains(n.roots, e) {
			return true
		}
	}
	return false
}

// children returns those of e that are in the set.
func (n *nodeSet) children(e *etree.Element) []etree.Token {
	isRemoved := func(t etree.Token) bool {
		child, ok := t.(*etree.Element)
		return ok && n.removed[child]
	}
	if !slices.ContainsFunc(e.Child, isRemoved) {
		return e.Child
	}
	return slices.DeleteFunc(slices.Clone(e.Child), isRemoved)
}

func (n *nodeSet) canonical(w io.Writer, method c14n.Method) error {
	extent := n.extent(method)
	n.noteDropped(extent)
	for _, root := range n.roots {
		// Comments that are left out and ancestors cost time, but give no output.
		visited := 0
		for a := root; a != nil; a = a.Parent() {
			visited += 1 + len(a.Attr)
		}
		err := extent.Method.Subtree(metered{w, n.doc.work}, root, func(e *etree.Element) []etree.Token {
			visited += len(e.Child) + len(e.Attr)
			return n.children(e)
		})
		if err == nil {
			err = n.doc.work.spend(visited * nodeCost)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// text writes the text nodes, for the Base64 transform (§6.6.2).
func (n *nodeSet) text(w io.Writer, elements ...*etree.Element) error {
	for _, e := range elements {
		if err := n.doc.work.spend(len(e.Child) * nodeCost); err != nil {
			return err
		}
		for _, child := range n.children(e) {
			var err error
			switch child := child.(type) {
			case *etree.CharData:
				_, err = io.WriteString(metered{w, n.doc.work}, child.Data)
			case *etree.Element:
				err = n.text(w, child)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// operation is one of XPath Filter 2.0.
type operation string

const (
	intersect operation = "intersect"
	subtract  operation = "subtract"
	union     operation = "union"
)

// filter is an operation with the subtrees of some elements.
type filter struct {
	operation operation
	selected  map[*etree.Element]bool
}

// filtered applies the filters in turn to the whole document, and keeps those
// nodes of n that are in the result (XPath Filter 2.0 §3.4).
func (n *nodeSet) filtered(filters ...filter) (*nodeSet, error) {
	s := sieve{input: n, filters: filters, inputRoots: setOf(n.roots),
		output: &nodeSet{doc: n.doc, removed: map[*etree.Element]bool{}, comments: n.comments}}
	return s.output, s.visit(n.doc.top, position{})
}

func setOf(elements []*etree.Element) map[*etree.Element]bool {
	set := make(map[*etree.Element]bool, len(elements))
	for _, e := range elements {
		set[e] = true
	}
	return set
}

type sieve struct {
	input, output *nodeSet
	inputRoots    map[*etree.Element]bool
	filters       []filter
}

// position is what an element inherits from its parent.
type position struct {
	selected                 uint // a bit for each filter
	inInput, kept, belowKept bool
}

func (s *sieve) visit(e *etree.Element, parent position) error {
	if err := s.input.doc.work.spend(nodeCost + len(e.Child)); err != nil {
		return err
	}
	own := parent
	passes := true
	own.inInput = (parent.inInput || s.inputRoots[e]) && !s.input.removed[e]
	for i, f := range s.filters {
		if f.selected[e] {
			own.selected |= 1 << i
		}
		selected := own.selected&(1<<i) != 0
		switch f.operation {
		case intersect:
			passes = passes && selected
		case subtract:
			passes = passes && !selected
		case union:
			passes = passes || selected
		}
	}
	own.kept = own.inInput && passes
	own.belowKept = parent.belowKept || parent.kept
	switch {
	case own.kept == parent.kept:
	case !own.kept:
		s.output.removed[e] = true
	case own.belowKept:
		return fmt.Errorf("%w filter: it keeps <%s> and an ancestor, but not the parent", ErrUnsupported, e.FullTag())
	default:
		s.output.roots = append(s.output.roots, e)
	}
	for _, child := range e.Child {
		if child, ok := child.(*etree.Element); ok {
			if err := s.visit(child, own); err != nil {
				return err
			}
		}
	}
	return nil
}
