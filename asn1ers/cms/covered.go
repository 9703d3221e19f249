package cms

import (
	"bytes"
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
		err = root.writeBuffered(w)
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
		go func() { w.CloseWithError(n.writeBuffered(w)) }()
		return r, nil
	})
}

// Content returns what a SignedData signs, or nil if it is detached or encrypted.
func (c *Container) Content() *ers.Object {
	content := c.signedString()
	if content == nil {
		return nil
	}
	return objectOf(func() (*node, error) { return &node{stream: content.writeString}, nil })
}

// signedString returns the OCTET STRING that holds the Content, or nil.
func (c *Container) signedString() *node {
	if c.detached || c.enveloped {
		return nil
	}
	explicit, err := fields(c.data().children[c.contentIndex()].last(), ber.Context(0), 1)
	if err != nil || len(explicit.children) > 1 || explicit.children[0].tag&^ber.Constructed != ber.OctetString {
		return nil
	}
	return explicit.children[0]
}

// wholeSegment is the most content that EU DSS encodes again as one segment.
const wholeSegment = 1000

// Segmented reports whether the content is a constructed string, as a streamed
// signature has it, and long enough for another encoder to cut it otherwise.
func (c *Container) Segmented() bool {
	content := c.signedString()
	return content != nil && content.tag&ber.Constructed != 0 && content.size > wholeSegment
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
			der, err := e.container.recoder(sortTagged).contentInfo(root)
			if err != nil && !limits.WasExceeded(err) {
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
	emptied := c.holders()
	trimmed := c.holders()
	leftEmpty := false
	type place struct{ signer, attribute int }
	goes := map[place]bool{}
	for _, r := range c.records {
		goes[place{r.Signer - 1, r.attribute}] = r.Layer >= e.Layer
	}
	for signer, holder := range emptied {
		var kept []*node
		field := holder.last()
		for i, attribute := range field.children {
			if !goes[place{signer, i}] {
				kept = append(kept, attribute)
			}
		}
		if len(kept) == len(field.children) {
			continue
		}
		emptied[signer] = withAttributes(holder, field.with(kept...))
		trimmed[signer] = emptied[signer]
		if len(kept) == 0 {
			trimmed[signer] = withAttributes(holder)
			leftEmpty = true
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
	codings = append(codings, coding("", trimmed...))
	if leftEmpty {
		codings = append(codings, coding(dialect.CMSEmptyAttributes, emptied...))
	}
	return codings
}
