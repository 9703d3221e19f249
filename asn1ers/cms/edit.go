package cms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Placement says where a new record goes. The zero value adds a further
// record, which covers all that the container holds.
type Placement struct {
	// Signer counts from 1. By default it is the signer of the latest record,
	// or else the first.
	Signer int
	// Parallel puts the record beside the latest, over the same bytes.
	Parallel bool
}

// edited returns the container with the root.
func (c *Container) edited(root *node) (*Container, error) {
	next := &Container{armor: c.armor}
	return next, next.load(root)
}

// resolve fills in the signer, and returns the latest record for a parallel one.
func (c *Container) resolve(p *Placement) (latest Embedded, err error) {
	if len(c.records) > 0 {
		latest = c.records[len(c.records)-1]
	}
	switch p.Signer = cmp.Or(p.Signer, latest.Signer, 1); {
	case p.Signer < 1 || p.Signer > c.Signers():
		err = fmt.Errorf("there is no signer %d: the container has %d", p.Signer, c.Signers())
	case p.Parallel && latest.Record == nil:
		err = fmt.Errorf("a parallel record needs another: %w", ErrNoRecord)
	case p.Parallel && p.Signer != latest.Signer:
		err = fmt.Errorf("a parallel record goes beside the latest, which is on signer %d", latest.Signer)
	}
	return latest, err
}

// Subject returns the bytes that a new record must cover, to go where p says.
func (c *Container) Subject(p Placement) (*ers.Object, error) {
	latest, err := c.resolve(&p)
	if err != nil {
		return nil, err
	}
	if p.Parallel {
		return latest.Codings()[0].Object, nil
	}
	return objectOf(func() (*node, error) { return c.root, nil }), nil
}

// Embed returns the container with record added: as id-aa-er-external if the
// content is detached, and otherwise as id-aa-er-internal.
func (c *Container) Embed(record *ers.Record, p Placement) (*Container, error) {
	latest, err := c.resolve(&p)
	if err != nil {
		return nil, err
	}
	if record.Syntax != ers.ASN1 {
		return nil, errors.New("only an ASN.1 record can be embedded")
	}
	value := literal(record.Bytes())
	if p.Parallel {
		return c.editValues(latest, func(values *node) *node { return values.appending(value) })
	}
	kind := oidInternal
	if c.detached {
		kind = oidExternal
	}
	attribute := constructed(ber.Sequence, literal(kind.DER()), constructed(ber.Set, value))
	holders := c.holders()
	holder := holders[p.Signer-1]
	if holder.last().tag == attributesTag {
		holder = withAttributes(holder, holder.last().appending(attribute))
	} else if holder = holder.appending(constructed(attributesTag, attribute)); c.enveloped && hasVersion(holder, 0) {
		holder = withVersion(holder, 2) // RFC 5652 §6.1
	}
	holders[p.Signer-1] = holder
	return c.edited(c.withHolders(holders))
}

// Latest returns the records that no other covers: the last, and those parallel to it.
func (c *Container) Latest() []Embedded {
	return slices.DeleteFunc(c.Records(), func(e Embedded) bool { return e.Layer < c.records[len(c.records)-1].Layer })
}

// ReplaceLatest returns the container with records in place of Latest, one for
// each. No earlier record can be replaced, since later ones cover it.
func (c *Container) ReplaceLatest(records ...*ers.Record) (*Container, error) {
	latest := c.Latest()
	if len(latest) == 0 {
		return nil, ErrNoRecord
	}
	if len(records) != len(latest) {
		return nil, fmt.Errorf("%d records cannot replace the latest %d", len(records), len(latest))
	}
	return c.editValues(latest[0], func(values *node) *node {
		for i, e := range latest {
			values = values.replacing(e.value, literal(records[i].Bytes()))
		}
		return values
	})
}

func (c *Container) editValues(e Embedded, edit func(values *node) *node) (*Container, error) {
	holders := c.holders()
	field := holders[e.Signer-1].last()
	attribute := field.children[e.attribute]
	attribute = attribute.replacing(1, edit(attribute.children[1]))
	// RFC 4998 Appendix A wants chronological order. The latest attribute is the
	// one that no record covers, so it may move behind those that DER put after it.
	if slices.ContainsFunc(c.records, func(r Embedded) bool { return r.Signer == e.Signer && r.attribute > e.attribute }) {
		field = field.replacing(e.attribute).appending(attribute)
	} else {
		field = field.replacing(e.attribute, attribute)
	}
	holders[e.Signer-1] = withAttributes(holders[e.Signer-1], field)
	return c.edited(c.withHolders(holders))
}

// Strip returns the container as it was before any record. Where removal could
// give more than one coding, it is the one that the oldest record covers.
func (c *Container) Strip() (*Container, error) {
	if len(c.records) == 0 {
		return nil, ErrNoRecord
	}
	oldest := c.records[0]
	codings := oldest.spliced()
	chosen, err := oldest.choose(codings)
	if err != nil {
		return nil, err
	}
	root, err := chosen.root()
	if err != nil {
		return nil, err
	}
	return c.edited(root)
}

func hasVersion(n *node, version int64) bool {
	if first := n.children[0]; first.size == 3 {
		value, err := first.bytes()
		return err == nil && string(value) == string(ber.EncodeInt(version))
	}
	return false
}

func withVersion(n *node, version int64) *node {
	return n.replacing(0, literal(ber.EncodeInt(version)))
}

// needsVersion2 reports whether anything but attributes raises an
// EnvelopedData's version above 0 (RFC 5652 §6.1).
func needsVersion2(data *node) bool {
	recipients, err := data.children[1].opened(ber.Set) // or else originatorInfo stands there
	return err != nil || slices.ContainsFunc(recipients.children, func(recipient *node) bool {
		recipient, err := fields(recipient, ber.Sequence, 1)
		return err != nil || !hasVersion(recipient, 0)
	})
}
