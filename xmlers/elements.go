package xmlers

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// parser holds a record to the schema of RFC 6283 §8, so that no element can
// be hashed that was not judged. The first failure sticks, and after it all
// methods return zero values.
type parser struct {
	record       *ers.Record
	coding       *coding
	tally        limits.Tally
	laterVersion bool
	spare        []*etree.Element // for fields
	copied       int              // see charge
	err          error
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *parser) failAt(e *etree.Element, problem string) {
	if p.err == nil {
		document := p.coding.document
		line := 1 + bytes.Count(document.Text()[:document.Span(e).Start], []byte("\n"))
		p.err = fmt.Errorf("line %d: <%s> %s", line, e.Tag, problem)
	}
}

// schema has the elements of version 1.0, each with its attributes.
var schema = map[string][]string{
	"EvidenceRecord": {"Version"}, "EncryptionInformation": nil, "EncryptionInformationType": nil, "EncryptionInformationValue": nil,
	"SupportingInformationList": nil, supporting: {"Type"}, "ArchiveTimeStampSequence": nil, "ArchiveTimeStampChain": {"Order"},
	"DigestMethod": {"Algorithm"}, "CanonicalizationMethod": {"Algorithm"}, "ArchiveTimeStamp": {"Order"},
	"HashTree": nil, "Sequence": {"Order"}, "DigestValue": nil, "TimeStamp": nil, "TimeStampToken": {"Type"},
	"CryptographicInformationList": nil, cryptographic: {"Order", "Type"}, "Attributes": nil, general: {"Order", "Type"},
}

// fields is the child elements of parent that are still to be read.
type fields struct {
	p      *parser
	parent *etree.Element
	rest   []*etree.Element
}

func (p *parser) fields(parent *etree.Element) fields {
	f := fields{p: p, parent: parent}
	if p.err != nil {
		return f
	}
	p.noteAttributes(parent)
	if cap(p.spare)-len(p.spare) < len(parent.Child) {
		p.spare = make([]*etree.Element, 0, max(len(parent.Child), 64))
	}
	first := len(p.spare)
	for _, child := range parent.Child {
		switch child := child.(type) {
		case *etree.CharData:
			if !child.IsWhitespace() {
				p.failAt(parent, "holds text")
			}
		case *etree.ProcInst:
			p.noteInstruction(child)
		case *etree.Element:
			_, known := schema[child.Tag]
			switch {
			case known && p.inNamespace(child, parent):
				p.spare = append(p.spare, child)
			case p.laterVersion:
				p.record.Extended = true
			default:
				p.failAt(child, "is not an element of version 1.0")
			}
		}
	}
	f.rest = slices.Clip(p.spare[first:])
	return f
}

// inNamespace reports whether child is in the namespace of records, as its parent is.
func (p *parser) inNamespace(child, parent *etree.Element) bool {
	for _, a := range child.Attr {
		if prefix, ok := (xmlread.Name{Prefix: a.Space, Local: a.Key}).Declares(); ok && prefix == child.Space {
			return a.Value == Namespace
		}
	}
	if child.Space == parent.Space {
		return true
	}
	p.chargeInherited(parent) // which the search goes through
	return p.err == nil && xmlread.Namespace(child) == Namespace
}

func (f *fields) optional(tag string) *etree.Element {
	if f.p.err != nil || len(f.rest) == 0 || f.rest[0].Tag != tag {
		return nil
	}
	e := f.rest[0]
	f.rest = f.rest[1:]
	return e
}

func (f *fields) one(tag string) *etree.Element {
	e := f.optional(tag)
	if e == nil {
		f.p.failAt(f.parent, "lacks <"+tag+">, or has it in the wrong place")
	}
	return e
}

func (f *fields) many(tag string) []*etree.Element {
	all := f.rest
	n := 0
	for e := f.one(tag); e != nil; e = f.optional(tag) {
		n++
	}
	return all[:n]
}

func (f *fields) end() {
	if len(f.rest) > 0 {
		f.p.failAt(f.rest[0], "is repeated or in the wrong place")
	}
}

// only returns the children of parent, which may be nil; all must have the tag.
func (p *parser) only(parent *etree.Element, tag string) []*etree.Element {
	if parent == nil {
		return nil
	}
	f := p.fields(parent)
	all := f.many(tag)
	f.end()
	return all
}

// attribute is unlike etree's SelectAttr, which also matches prefixed names.
func attribute(e *etree.Element, name string) (string, bool) {
	for _, a := range e.Attr {
		if a.Space == "" && a.Key == name {
			return a.Value, true
		}
	}
	return "", false
}

func (p *parser) required(e *etree.Element, name string) string {
	if p.err != nil {
		return ""
	}
	value, ok := attribute(e, name)
	if !ok || value == "" {
		p.failAt(e, "lacks its "+name)
	}
	return value
}

// order returns the Order of e, or zero if it has no valid one.
func order(e *etree.Element) int {
	text, _ := attribute(e, "Order")
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	if err != nil {
		return 0
	}
	return int(max(n, 0))
}

// inOrder sorts siblings by their Order, which must be unique (RFC 6283 §2.1).
func (p *parser) inOrder(siblings []*etree.Element) []*etree.Element {
	type numbered struct {
		order int
		*etree.Element
	}
	sorted := make([]numbered, 0, 32)
	for _, e := range siblings {
		sorted = append(sorted, numbered{order(e), e})
	}
	slices.SortFunc(sorted, func(a, b numbered) int { return cmp.Compare(a.order, b.order) })
	previous := 0
	for i, e := range sorted {
		switch e.order {
		case 0:
			p.failAt(e.Element, "needs an Order of 1 or more")
		case previous:
			p.failAt(e.Element, "has the same Order as a sibling")
		}
		siblings[i] = e.Element
		previous = e.order
	}
	if p.err != nil {
		return nil
	}
	return siblings
}
