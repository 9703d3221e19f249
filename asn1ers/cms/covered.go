package cms

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Coding is bytes that an embedded record may cover.
type Coding struct {
	// Dialect is empty where RFC 4998 Appendix A gives these bytes.
	Dialect string
	Object  *ers.Object
	root    func() (*node, error)
}

func newCoding(dialect string, root func() (*node, error)) Coding {
	root = sync.OnceValues(root)
	return Coding{dialect, objectOf(root), root}
}

// WriteTo writes the bytes.
func (c Coding) WriteTo(w io.Writer) (int64, error) {
	root, err := c.root()
	if err == nil {
		err = root.write(w)
	}
	if err != nil {
		return 0, err
	}
	return root.size, nil
}

func objectOf(root func() (*node, error)) *ers.Object {
	return ers.Open("the CMS container", func() (io.ReadCloser, error) {
		n, err := root()
		if err != nil {
			return nil, err
		}
		r, w := io.Pipe()
		go func() { w.CloseWithError(n.write(w)) }()
		return r, nil
	})
}

// Content returns what a SignedData signs, or nil if it is detached or encrypted.
func (c *Container) Content() *ers.Object {
	if c.detached || c.enveloped {
		return nil
	}
	explicit, err := fields(c.data().children[c.contentIndex()].last(), ber.Context(0), 1)
	if err != nil || explicit.children[0].tag&^ber.Constructed != ber.OctetString {
		return nil
	}
	return objectOf(func() (*node, error) { return &node{stream: explicit.children[0].writeString}, nil })
}

// Codings returns the container less this record's attribute and all later
// ones, in each coding that producers hash, the standard one first.
func (e Embedded) Codings() []Coding {
	codings := e.spliced()
	standard := codings[0].root
	// ETSI TS 119 122-3 hashes the DER. Implementations differ in whether they
	// know which tagged fields are sets.
	for _, sortTagged := range []bool{true, false} {
		codings = append(codings, newCoding(dialect.CMSDER, func() (*node, error) {
			root, _ := standard()
			der, err := e.container.toDER(root, sortTagged)
			if err != nil && !errors.As(err, new(*limits.Error)) {
				return root, nil // what has no DER cannot have been hashed as DER
			}
			return der, err
		}))
	}
	return codings
}

// Covered returns the one of Codings that the initial time-stamp lists, or else
// the standard one.
func (e Embedded) Covered() (Coding, error) { return e.choose(e.Codings()) }

func (e Embedded) choose(codings []Coding) (Coding, error) {
	initial := e.Record.Initial()
	if !initial.Hash.Known() || len(codings) == 1 {
		return codings[0], nil
	}
	for _, coding := range codings {
		digest, err := coding.Object.Digest(ers.Form{Hash: initial.Hash})
		if err != nil || slices.ContainsFunc(initial.Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) }) {
			return coding, err
		}
	}
	return codings[0], nil
}

// spliced returns the codings that removal alone gives.
func (e Embedded) spliced() []Coding {
	c := e.container
	emptied, trimmed := c.holders(), c.holders()
	leftEmpty := false
	for signer, holder := range emptied {
		var kept []*node
		field := holder.last()
		for i, attribute := range field.children {
			goes := func(r Embedded) bool { return r.Signer == signer+1 && r.attribute == i && r.Layer >= e.Layer }
			if !slices.ContainsFunc(c.records, goes) {
				kept = append(kept, attribute)
			}
		}
		if len(kept) == len(field.children) {
			continue
		}
		emptied[signer] = withAttributes(holder, field.with(kept...))
		if trimmed[signer] = emptied[signer]; len(kept) == 0 {
			trimmed[signer], leftEmpty = withAttributes(holder), true
		}
	}
	coding := func(dialect string, holders ...*node) Coding {
		return newCoding(dialect, func() (*node, error) { return c.withHolders(holders), nil })
	}
	var codings []Coding
	// Adding the attribute may have raised the version, which is then undone.
	if c.enveloped && leftEmpty && hasVersion(trimmed[0], 2) && !needsVersion2(trimmed[0]) {
		codings = append(codings, coding("", withVersion(trimmed[0], 0)))
	}
	if codings = append(codings, coding("", trimmed...)); leftEmpty {
		codings = append(codings, coding(dialect.CMSEmptyAttributes, emptied...))
	}
	return codings
}

// toDER re-encodes root. The content is streamed; the rest is held in memory.
func (c *Container) toDER(root *node, sortTagged bool) (*node, error) {
	data := root.children[1].children[0]
	if content := data.children[c.contentIndex()]; root.size-content.last().size > limits.RecordBytes {
		return nil, limits.Exceeded("bytes beside the content of a container", limits.RecordBytes)
	}
	var parts []*node
	for i, field := range data.children {
		var err error
		switch {
		case i == c.contentIndex() && !c.detached:
			field, err = c.contentToDER(field)
		case i == len(data.children)-1 && !c.enveloped:
			field, err = smallToDER(field, sortTagged, 2) // signerInfos, with their attributes
		default:
			field, err = smallToDER(field, sortTagged && (!c.enveloped || i > 1), 0)
		}
		if err != nil {
			return nil, err
		}
		parts = append(parts, field)
	}
	return constructed(ber.Sequence, root.children[0], constructed(ber.Context(0), constructed(ber.Sequence, parts...))), nil
}

func (c *Container) contentToDER(info *node) (_ *node, err error) {
	parts := slices.Clone(info.children)
	last := len(parts) - 1
	for i := range parts[:last] {
		if parts[i], err = smallToDER(parts[i], false, 0); err != nil {
			return nil, err
		}
	}
	content := parts[last]
	if !c.enveloped { // its tag is explicit
		if content, err = fields(content, ber.Context(0), 1); err != nil {
			return nil, err
		}
		content = content.children[0]
	}
	if parts[last], err = content.joined(); err == nil && !c.enveloped {
		parts[last] = constructed(ber.Context(0), parts[last])
	}
	return constructed(ber.Sequence, parts...), err
}

// smallToDER re-encodes n. With sortTagged, tagged values at the depth are sets.
func smallToDER(n *node, sortTagged bool, depth int) (*node, error) {
	value, err := n.bytes()
	if err != nil {
		return nil, err
	}
	e, err := ber.Parse(value)
	if err != nil {
		return nil, err
	}
	if value, err = ber.ToDER(e); err != nil {
		return nil, err
	}
	if sortTagged {
		value = sortTaggedAt(value, depth)
	}
	return literal(value), nil
}

func sortTaggedAt(der []byte, depth int) []byte {
	e, err := ber.Parse(der)
	isTagged := e.Tag == ber.Context(0) || e.Tag == ber.Context(1)
	if err != nil || e.Tag&ber.Constructed == 0 || depth == 0 && !isTagged {
		return der
	}
	var children [][]byte
	for r := ber.NewReader(e.Body); r.More(); {
		if children = append(children, r.Any().Full); depth > 0 {
			children[len(children)-1] = sortTaggedAt(children[len(children)-1], depth-1)
		}
	}
	if e.Tag == ber.Sequence {
		return ber.EncodeSequence(children...)
	}
	return ber.EncodeSet(e.Tag, children...)
}
