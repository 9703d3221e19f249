package xmlers

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// A record is extended by inserting text into its file, because its hashes
// cover its white space, comments and prefixes.

// writerIn returns a writer for new children of parent, in the record's style.
func (c *coding) writerIn(parent *etree.Element) writer {
	space, ok := c.sequence.Child[0].(*etree.CharData)
	return newWriter(parent.Space, ok && strings.Contains(space.Data, "\n"))
}

// insert returns the record with the elements at the offset, each after before.
func (c *coding) insert(w writer, offset int, before string, elements ...*etree.Element) (*ers.Record, error) {
	out := make([]byte, 0, w.estimate())
	for _, e := range elements {
		out = w.appendElement(append(out, before...), e)
	}
	addition := string(out)
	if bytes.Contains(c.document.Text(), []byte("\r\n")) {
		addition = strings.ReplaceAll(addition, "\n", "\r\n")
	}
	data, err := c.document.Insert(xmlread.Insertion{At: offset, Text: addition})
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

func (c *coding) latest() (codedChain, codedStamp) {
	chain := c.chains[len(c.chains)-1]
	return chain, chain.stamps[len(chain.stamps)-1]
}

// WithValidation adds CryptographicInformation (RFC 6283 §4.2.1, step 1).
func (c *coding) WithValidation(items []ers.Attribute) (*ers.Record, error) {
	_, stamp := c.latest()
	parent := stamp.timeStamp
	last := 0
	if stamp.lastValidation != nil {
		parent = stamp.lastValidation.Parent()
		last = order(stamp.lastValidation)
	}
	w := c.writerIn(parent)
	held := slices.Clip(c.record.Latest().Attributes)
	var added []*etree.Element
	for _, a := range items {
		isHeld := slices.ContainsFunc(held, func(h ers.Attribute) bool { return bytes.Equal(h.Value, a.Value) })
		if _, isValidation := validationTypes[a.Kind]; !isValidation || isHeld {
			continue
		}
		e, err := w.item(a, cryptographic)
		if err != nil {
			return nil, err
		}
		held = append(held, a)
		added = append(added, ordered(e, last+len(added)+1))
	}
	switch {
	case len(added) == 0:
		return c.record, nil
	case stamp.lastValidation != nil:
		return c.insert(w, c.document.Span(stamp.lastValidation).End, w.lineBreak(validationDepth+1), added...)
	}
	list := w.parent(validationDepth, "CryptographicInformationList", added...)
	return c.insert(w, c.document.Span(stamp.token).End, w.lineBreak(validationDepth), list)
}

func (c *coding) WithStamp(s ers.Stamp) (*ers.Record, error) {
	chain, last := c.latest()
	w := c.writerIn(chain.element)
	stamp, err := w.stamp(s, order(last.element)+1)
	if err != nil {
		return nil, err
	}
	return c.insert(w, c.document.Span(last.element).End, w.lineBreak(stampDepth), stamp)
}

// FirstChains returns the record less the chains after the first n, which undoes WithChain.
func (c *coding) FirstChains(n int) (*ers.Record, error) {
	if n < 1 || n > len(c.chains) {
		return nil, fmt.Errorf("the record has %d chains, and cannot be cut to %d", len(c.chains), n)
	}
	var cuts []xmlread.Insertion
	for _, chain := range c.chains[n:] {
		span := c.document.Span(chain.element)
		cuts = append(cuts, xmlread.Insertion{At: span.Start, Cut: span.End - span.Start})
	}
	data, err := c.document.Insert(cuts...)
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

// WithChain adds no white space around the chain: that would become part of
// the sequence that this and all earlier renewals have hashed.
func (c *coding) WithChain(s ers.Stamp, method ers.Canonicalization) (*ers.Record, error) {
	last, _ := c.latest()
	w := c.writerIn(c.sequence)
	chain, err := w.chain(ers.Chain{Canonicalization: method, Stamps: []ers.Stamp{s}}, order(last.element)+1)
	if err != nil {
		return nil, err
	}
	return c.insert(w, c.document.Span(last.element).End, "", chain)
}
