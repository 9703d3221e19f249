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
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

var (
	oidEnvelopedData = ber.MustOID("1.2.840.113549.1.7.3")
	oidInternal      = ber.MustOID("1.2.840.113549.1.9.16.2.49")
	oidExternal      = ber.MustOID("1.2.840.113549.1.9.16.2.50")
)

// attributesTag is that of unsignedAttrs and of unprotectedAttrs.
var attributesTag = ber.Context(1)

// ErrNoRecord reports a container that embeds no record.
var ErrNoRecord = errors.New("the CMS container holds no evidence record")

// Container is a SignedData or an EnvelopedData. It is never changed: an edit
// returns another, which reads from the same source.
type Container struct {
	root      *node // the ContentInfo
	enveloped bool
	detached  bool
	records   []Embedded
	armor     armor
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
	form, err := unarmor(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), func() (io.Writer, error) { return &decoded, nil })
	if err != nil {
		return nil, err
	}
	if form.text {
		data = decoded.Bytes()
	}
	return open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), form)
}

func open(source *io.SectionReader, form armor) (*Container, error) {
	c := &Container{armor: form}
	s := scan(source)
	root, err := s.next()
	if err == nil && s.offset < source.Size() {
		err = fmt.Errorf("%d bytes follow the end of the encoding", source.Size()-s.offset)
	}
	if err == nil {
		err = c.load(root)
	}
	if err != nil {
		return nil, fmt.Errorf("malformed CMS container: %w", err)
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
	if c.enveloped = kind == oidEnvelopedData; !c.enveloped && kind != pki.OIDSignedData {
		return fmt.Errorf("its type is %s, and only SignedData and EnvelopedData can hold a record", kind)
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

func (c *Container) loadRecords() error {
	if data := c.data(); !c.enveloped {
		signers, err := data.last().opened(ber.Set)
		if err != nil {
			return err
		}
		c.root = c.withData(data.replacing(len(data.children)-1, signers))
	}
	holders, budget := c.holders(), allowance{limits.RecordBytes, limits.CMSRecords, limits.CMSItems}
	for i, holder := range holders {
		holder, err := fields(holder, ber.Sequence, 3)
		if err != nil {
			return err
		}
		if holders[i] = holder; holder.last().tag != attributesTag {
			continue
		}
		attributes, err := c.loadAttributes(holder.last(), i+1, &budget)
		if err != nil {
			return err
		}
		holders[i] = withAttributes(holder, attributes)
	}
	c.root = c.withHolders(holders)
	c.orderRecords()
	return nil
}

// allowance is what is left of the limits that hold for a whole container.
type allowance struct{ bytes, records, attributes int64 }

func (c *Container) loadAttributes(field *node, signer int, left *allowance) (*node, error) {
	field, err := field.opened(attributesTag)
	if err != nil {
		return nil, err
	}
	if left.attributes -= int64(len(field.children)); left.attributes < 0 {
		return nil, limits.Exceeded("items in one CMS field", limits.CMSItems)
	}
	attributes := slices.Clone(field.children)
	for i, attribute := range attributes {
		if attribute, err = fields(attribute, ber.Sequence, 2); err != nil {
			return nil, err
		}
		kind := oidOf(attribute.children[0])
		if kind != oidInternal && kind != oidExternal {
			continue
		}
		// The attribute is left out of the hash, so nothing may hide in it.
		if len(attribute.children) != 2 {
			return nil, errors.New("an evidence record attribute has a field too many")
		}
		values, err := fields(attribute.children[1], ber.Set, 1)
		if err != nil {
			return nil, err
		}
		attributes[i] = attribute.replacing(1, values)
		for j, value := range values.children {
			record, err := readRecord(value, left)
			if err != nil {
				return nil, err
			}
			c.records = append(c.records, Embedded{Record: record, External: kind == oidExternal, Signer: signer, attribute: i, value: j, container: c})
		}
	}
	return field.with(attributes...), nil
}

func readRecord(value *node, left *allowance) (*ers.Record, error) {
	if left.bytes -= value.size; left.bytes < 0 {
		return nil, limits.Exceeded("bytes in a record", limits.RecordBytes)
	}
	if left.records--; left.records < 0 {
		return nil, limits.Exceeded("records in a container", limits.CMSRecords)
	}
	data, err := value.bytes()
	if err != nil {
		return nil, err
	}
	return asn1ers.Parse(data)
}

// orderRecords sorts the attributes by their earliest time-stamp. Their places
// cannot be relied on, since DER sorts a SET by its bytes.
func (c *Container) orderRecords() {
	type place struct{ signer, attribute int }
	earliest := map[place]time.Time{}
	for _, e := range c.records {
		at, key := e.Record.Initial().Time(), place{e.Signer, e.attribute}
		if known, ok := earliest[key]; !ok || at.Before(known) {
			earliest[key] = at
		}
	}
	slices.SortStableFunc(c.records, func(a, b Embedded) int {
		return cmp.Or(earliest[place{a.Signer, a.attribute}].Compare(earliest[place{b.Signer, b.attribute}]),
			cmp.Compare(a.Signer, b.Signer), cmp.Compare(a.attribute, b.attribute),
			a.Record.Initial().Time().Compare(b.Record.Initial().Time()))
	})
	layer, previous := 0, place{}
	for i, e := range c.records {
		if key := (place{e.Signer, e.attribute}); key != previous {
			layer, previous = layer+1, key
		}
		c.records[i].Layer = layer
	}
}

// Records returns the embedded records, oldest first.
func (c *Container) Records() []Embedded { return slices.Clone(c.records) }

// Enveloped reports whether the container is an EnvelopedData.
func (c *Container) Enveloped() bool { return c.enveloped }

// Detached reports whether the content is kept elsewhere.
func (c *Container) Detached() bool { return c.detached }

// Signers returns the number of signers; 1 for an enveloped message.
func (c *Container) Signers() int { return len(c.holders()) }
