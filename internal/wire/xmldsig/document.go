// Package xmldsig reads XML signatures and processes their references (XML
// Signature 1.1 §4.4.3). It knows no keys, and fetches nothing.
package xmldsig

import (
	"errors"
	"fmt"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
)

// Namespace is that of XML Signature.
const Namespace = "http://www.w3.org/2000/09/xmldsig#"

var (
	// ErrUnsupported marks a transform, method or kind of URI that is not
	// implemented, so that the signature is neither confirmed nor refuted.
	ErrUnsupported = errors.New("unsupported")
	// ErrDuplicateID marks a document in which two elements have one Id.
	ErrDuplicateID = errors.New("two elements have the same Id")
	// ErrNoTarget marks a reference to an Id that no element has.
	ErrNoTarget = errors.New("no element has the Id")
	// ErrExternal marks a reference to a file where there is no Resolver.
	ErrExternal = errors.New("it refers to something outside the document")
	// ErrDigest marks a reference whose output has another digest than it states.
	ErrDigest = errors.New("the signed content has changed")
)

// Document is a tree that may hold signatures. The tree must not change, and a
// Document is not safe for concurrent use.
type Document struct {
	// Signatures are the ds:Signature elements at any depth, in document order.
	Signatures []*etree.Element

	root, top  *etree.Element            // top is the nameless parent of root
	ids        map[string]*etree.Element // nil for a value that several elements have
	references int
	work       *budget
	// parsedBy is the reference whose transforms made this document of octets, or nil.
	parsedBy *Reference
}

// NewDocument indexes the document whose root element xmlread parsed. It refuses
// two equal Id attributes. The spellings ID and id also serve as targets, but as
// they are common in signed content, they may repeat unless they are referred to.
func NewDocument(root *etree.Element) (*Document, error) {
	d := &Document{root: root, top: root.Parent(), ids: map[string]*etree.Element{}, work: newBudget()}
	x := indexer{Document: d, strict: map[string]bool{}}
	if d.top == nil || d.top.Tag != "" {
		return nil, fmt.Errorf("<%s> is not the root of a document", root.FullTag())
	}
	if err := x.visit(d.top, 0); err != nil {
		return nil, err
	}
	d.work.earn(x.size)
	return d, nil
}

type indexer struct {
	*Document
	strict map[string]bool // the values of attributes spelled Id
	size   int64
}

func (x *indexer) visit(e *etree.Element, ancestry int) error {
	// Each look-up of a namespace goes through all of these.
	ancestry += 1 + len(e.Attr)
	if ancestry > limits.SignatureAncestry {
		return limits.Exceeded("ancestors and their attributes for an element of a signed document", limits.SignatureAncestry)
	}
	x.size += int64(len(e.Tag)) + nodeCost
	for i := range e.Attr {
		x.size += int64(len(e.Attr[i].Value))
		if err := x.noteID(e, &e.Attr[i]); err != nil {
			return err
		}
	}
	if Is(e, Namespace, "Signature") {
		x.Signatures = append(x.Signatures, e)
		if len(x.Signatures) > limits.Signatures {
			return limits.Exceeded("signatures in a document", limits.Signatures)
		}
	}
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.CharData:
			x.size += int64(len(child.Data))
		case *etree.Element:
			if err := x.visit(child, ancestry); err != nil {
				return err
			}
		}
	}
	return nil
}

func (x *indexer) noteID(e *etree.Element, a *etree.Attr) error {
	if a.Space == "xmlns" || a.Key != "Id" && a.Key != "ID" && a.Key != "id" {
		return nil
	}
	if a.Space == "" && a.Key == "Id" {
		if x.strict[a.Value] {
			return fmt.Errorf("%w, %.100q", ErrDuplicateID, a.Value)
		}
		x.strict[a.Value] = true
	}
	if other, taken := x.ids[a.Value]; taken && other != e {
		e = nil
	}
	x.ids[a.Value] = e
	return nil
}

func (d *Document) byID(id string) (*etree.Element, error) {
	e, found := d.ids[id]
	switch {
	case !found:
		return nil, fmt.Errorf("%w %.100q", ErrNoTarget, id)
	case e == nil:
		return nil, fmt.Errorf("%w, %.100q", ErrDuplicateID, id)
	}
	return e, nil
}
