package c14n

import (
	"errors"
	"io"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Subtree writes apex and its descendants as a document subset, which inherits
// namespaces and xml:* attributes from the ancestors of apex as m prescribes.
// The nameless parent of a root element stands for the whole document.
//
// If children is not nil it supplies each element's child list in place of
// e.Child. Subtree only reads the tree, so calls may run concurrently.
func (m Method) Subtree(w io.Writer, apex *etree.Element, children func(*etree.Element) []etree.Token) error {
	return m.subtree(Output{Method: m, W: w}, apex, children)
}

// AsDeclared writes apex as Canonical XML 1.0 with comments does, but its
// descendants keep the namespace declarations that repeat an outer one. Each can
// so still be taken out as the document that it once was.
func AsDeclared(w io.Writer, apex *etree.Element) error {
	m := Method{Kind: Inclusive10, Comments: true}
	return m.subtree(Output{Method: m, W: w, repeats: true}, apex, nil)
}

func (m Method) subtree(to Output, apex *etree.Element, children func(*etree.Element) []etree.Token) error {
	if apex == nil {
		return errors.New("no element to canonicalise")
	}
	out, err := newRenderer(to)
	if err != nil {
		return err
	}
	if children == nil {
		children = func(e *etree.Element) []etree.Token { return e.Child }
	}
	walk := walker{out: out, children: children}
	if apex.Tag == "" {
		err = walk.content(apex)
	} else {
		err = walk.apex(apex, m.Kind)
	}
	if err != nil {
		return err
	}
	return out.finish()
}

// walker feeds a tree to a renderer.
type walker struct {
	out      *renderer
	children func(*etree.Element) []etree.Token
	attrs    []xmlread.Attr
}

func (w *walker) apex(e *etree.Element, kind Kind) error {
	var ancestors []*etree.Element // nearest first
	for a := e.Parent(); a != nil; a = a.Parent() {
		ancestors = append(ancestors, a)
	}
	var inherited []xmlread.Attr
	for _, ancestor := range slices.Backward(ancestors) {
		inherited = append(inherited, w.attributes(ancestor)...)
	}
	attrs, err := w.out.inherit(kind, w.attributes(e), inherited)
	if err != nil {
		return err
	}
	return w.element(e, attrs)
}

func attrOf(a *etree.Attr) xmlread.Attr {
	return xmlread.Attr{Name: xmlread.Name{Prefix: a.Space, Local: a.Key}, Value: a.Value}
}

// attributes returns a copy that is valid until the next call.
func (w *walker) attributes(e *etree.Element) []xmlread.Attr {
	w.attrs = w.attrs[:0]
	for i := range e.Attr {
		w.attrs = append(w.attrs, attrOf(&e.Attr[i]))
	}
	return w.attrs
}

func (w *walker) element(e *etree.Element, attrs []xmlread.Attr) error {
	name := xmlread.Name{Prefix: e.Space, Local: e.Tag}
	if err := w.out.startElement(name, attrs); err != nil {
		return err
	}
	if err := w.content(e); err != nil {
		return err
	}
	w.out.endElement(name)
	return w.out.writeError()
}

func (w *walker) content(e *etree.Element) error {
	for _, child := range w.children(e) {
		switch child := child.(type) {
		case *etree.Element:
			if err := w.element(child, w.attributes(child)); err != nil {
				return err
			}
		case *etree.CharData:
			if e.Tag != "" { // white space around the root element is not a node
				renderText(w.out, child.Data)
			}
		case *etree.Comment:
			renderAside(w.out, aside{comment: true, first: true, last: true}, child.Data)
		case *etree.ProcInst:
			if child.Target != "xml" { // etree's form of the XML declaration
				renderAside(w.out, aside{target: child.Target, first: true, last: true}, child.Inst)
			}
		}
	}
	return nil
}
