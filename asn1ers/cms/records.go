package cms

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

func (c *Container) loadRecords() error {
	if !c.enveloped {
		data := c.data()
		signers, err := data.last().opened(ber.Set)
		if err != nil {
			return err
		}
		c.root = c.withData(data.replacing(len(data.children)-1, signers))
	}
	holders := c.holders()
	budget := allowance{limits.RecordBytes, limits.CMSRecords, limits.CMSItems}
	fieldsLeft := limits.CMSFields
	for i, holder := range holders {
		holder, err := fields(holder, ber.Sequence, 3)
		if err != nil {
			return err
		}
		fieldsLeft -= len(holder.children)
		if fieldsLeft < 0 {
			return limits.Exceeded("fields in all signers", limits.CMSFields)
		}
		holders[i] = holder
		if holder.last().tag != attributesTag {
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
	left.attributes -= int64(len(field.children))
	if left.attributes < 0 {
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
	left.bytes -= value.size
	if left.bytes < 0 {
		return nil, limits.Exceeded("bytes in a record", limits.RecordBytes)
	}
	left.records--
	if left.records < 0 {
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
		at := e.Record.Initial().Time()
		key := place{e.Signer, e.attribute}
		if known, ok := earliest[key]; !ok || at.Before(known) {
			earliest[key] = at
		}
	}
	slices.SortStableFunc(c.records, func(a, b Embedded) int {
		return cmp.Or(earliest[place{a.Signer, a.attribute}].Compare(earliest[place{b.Signer, b.attribute}]),
			cmp.Compare(a.Signer, b.Signer), cmp.Compare(a.attribute, b.attribute),
			a.Record.Initial().Time().Compare(b.Record.Initial().Time()))
	})
	layer := 0
	previous := place{}
	for i, e := range c.records {
		if key := (place{e.Signer, e.attribute}); key != previous {
			layer++
			previous = key
		}
		c.records[i].Layer = layer
	}
}
