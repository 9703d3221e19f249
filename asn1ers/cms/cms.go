// Package cms finds, adds and removes evidence records in CMS signatures and
// enveloped messages (RFC 4998 Appendix A).
//
// A record covers its container's existing coding, so edits splice bytes and
// adapt lengths, and nothing is re-encoded. The content is never held in
// memory. Nothing here judges a record or a signature: see
// verify.Verifier.VerifyCMS, and package archive for edits that are checked.
package cms

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/cmstype"
)

var (
	oidInternal = ber.MustOID("1.2.840.113549.1.9.16.2.49")
	oidExternal = ber.MustOID("1.2.840.113549.1.9.16.2.50")
)

// attributesTag is that of unsignedAttrs and of unprotectedAttrs.
var attributesTag = ber.Context(1)

// ErrNoRecord reports a container that embeds no record.
var ErrNoRecord = errors.New("the CMS container holds no evidence record")

var errOtherType = errors.New("records are read only in CMS SignedData and EnvelopedData")

// Container is a SignedData or an EnvelopedData. It is never changed: an edit
// returns another, which reads from the same source.
type Container struct {
	root      *node // the ContentInfo
	enveloped bool
	detached  bool
	records   []Embedded
	armor     *armor.Envelope // nil unless it is text
	release   func() error
}

// Embedded is a record in a container.
type Embedded struct {
	Record *ers.Record
	// External marks id-aa-er-external: the record covers the content too.
	External bool
	// Signer counts from 1. An enveloped message counts as one signer.
	Signer int
	// Layer counts from 1, in time order. Parallel records share a layer; each
	// layer covers those before it.
	Layer int

	attribute, value int // indexes within the signer
	container        *Container
}

// Parse reads a container in DER, BER, PEM or base64.
func Parse(data []byte) (*Container, error) {
	var decoded bytes.Buffer
	form, err := unarmor(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), &decoded)
	if err != nil {
		return nil, err
	}
	if form != nil {
		data = decoded.Bytes()
	}
	return open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), form)
}

func open(source *io.SectionReader, form *armor.Envelope) (*Container, error) {
	c := &Container{armor: form}
	s := ber.NewScanner(source, 0)
	root, err := nextNode(s)
	if err == nil && s.Left() > 0 {
		err = fmt.Errorf("%d bytes follow the end of the encoding", s.Left())
	}
	if err == nil {
		err = c.load(root)
	}
	switch {
	case errors.Is(err, errOtherType):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("%w CMS container: %w", damage.ErrMalformed, err)
	}
	return c, nil
}

// fields opens n, which must have the tag and at least count children.
func fields(n *node, tag ber.Tag, count int) (*node, error) {
	n, err := n.opened(tag)
	if err == nil && len(n.children) < count {
		err = fmt.Errorf("a %s lacks a field", tag)
	}
	return n, err
}

func oidOf(n *node) ber.OID {
	if n.tag != ber.ObjectID || n.size > 64 {
		return ""
	}
	value, _ := n.bytes() // a failure gives no identifier
	return ber.NewReader(value).OID()
}

// load opens root as far as the attributes, and reads the records.
func (c *Container) load(root *node) (err error) {
	if root, err = fields(root, ber.Sequence, 2); err != nil {
		return err
	}
	kind := oidOf(root.children[0])
	c.enveloped = kind == cmstype.EnvelopedData
	if !c.enveloped && kind != cmstype.SignedData {
		return fmt.Errorf("it is %s, and %w", cmstype.Name(kind), errOtherType)
	}
	explicit, err := fields(root.children[1], ber.Context(0), 1)
	if err != nil {
		return err
	}
	minimum := 4
	if c.enveloped {
		minimum = 3
	}
	data, err := fields(explicit.children[0], ber.Sequence, minimum)
	if err != nil {
		return err
	}
	c.root = root.replacing(1, explicit.replacing(0, data))
	if c.contentIndex() < 0 {
		return errors.New("it has no content information")
	}
	content, err := fields(data.children[c.contentIndex()], ber.Sequence, 1)
	if err != nil {
		return err
	}
	c.detached = content.last().tag&^ber.Constructed != ber.Primitive(0)
	c.root = c.withData(data.replacing(c.contentIndex(), content))
	return c.loadRecords()
}

// data returns the SignedData or EnvelopedData.
func (c *Container) data() *node { return c.root.children[1].children[0] }

func (c *Container) withData(data *node) *node {
	return c.root.replacing(1, c.root.children[1].replacing(0, data))
}

// contentIndex finds the (Encapsulated or Encrypted) ContentInfo, the first SEQUENCE.
func (c *Container) contentIndex() int {
	return slices.IndexFunc(c.data().children, func(n *node) bool { return n.tag == ber.Sequence })
}

// holders returns the values that end in an optional field of attributes.
func (c *Container) holders() []*node {
	if c.enveloped {
		return []*node{c.data()}
	}
	return slices.Clone(c.data().last().children)
}

func (c *Container) withHolders(holders []*node) *node {
	data := c.data()
	if c.enveloped {
		return c.withData(holders[0])
	}
	return c.withData(data.replacing(len(data.children)-1, data.last().with(holders...)))
}

// withAttributes returns holder with another field of attributes, or none.
func withAttributes(holder *node, attributes ...*node) *node {
	return holder.replacing(len(holder.children)-1, attributes...)
}

// Records returns the embedded records, oldest first.
func (c *Container) Records() []Embedded { return slices.Clone(c.records) }

// Enveloped reports whether the container is an EnvelopedData.
func (c *Container) Enveloped() bool { return c.enveloped }

// Detached reports whether the content is kept elsewhere.
func (c *Container) Detached() bool { return c.detached }

// Signers returns the number of signers; 1 for an enveloped message.
func (c *Container) Signers() int { return len(c.holders()) }
