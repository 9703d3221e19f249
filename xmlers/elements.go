package xmlers

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/c14n"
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
	copied       int // see charge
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

var knownElements = strings.Fields(`EvidenceRecord EncryptionInformation EncryptionInformationType
	EncryptionInformationValue SupportingInformationList SupportingInformation ArchiveTimeStampSequence
	ArchiveTimeStampChain DigestMethod CanonicalizationMethod ArchiveTimeStamp HashTree Sequence DigestValue
	TimeStamp TimeStampToken CryptographicInformationList CryptographicInformation Attributes Attribute`)

// fields is the child elements of parent that are still to be read.
type fields struct {
	p      *parser
	parent *etree.Element
	rest   []*etree.Element
}

func (p *parser) fields(parent *etree.Element) *fields {
	f := &fields{p: p, parent: parent}
	if p.err != nil {
		return f
	}
	for _, child := range parent.Child {
		switch child := child.(type) {
		case *etree.CharData:
			if strings.Trim(child.Data, " \t\r\n") != "" {
				p.failAt(parent, "holds text")
			}
		case *etree.Element:
			switch {
			case xmlread.Namespace(child) == Namespace && slices.Contains(knownElements, child.Tag):
				f.rest = append(f.rest, child)
			case p.laterVersion:
				p.record.Extended = true
			default:
				p.failAt(child, "is not an element of version 1.0")
			}
		}
	}
	return f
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

func (f *fields) many(tag string) (all []*etree.Element) {
	for e := f.one(tag); e != nil; e = f.optional(tag) {
		all = append(all, e)
	}
	return all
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
	defer f.end()
	return f.many(tag)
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
	slices.SortFunc(siblings, func(a, b *etree.Element) int { return cmp.Compare(order(a), order(b)) })
	previous := 0
	for _, e := range siblings {
		switch order(e) {
		case 0:
			p.failAt(e, "needs an Order of 1 or more")
		case previous:
			p.failAt(e, "has the same Order as a sibling")
		}
		previous = order(e)
	}
	if p.err != nil {
		return nil
	}
	return siblings
}

// text returns all the text in e, also around comments, unless e holds an element.
func text(e *etree.Element) (content []byte, ok bool) {
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.CharData:
			content = append(content, child.Data...)
		case *etree.Element:
			return nil, false
		}
	}
	return content, true
}

func decodeBase64(e *etree.Element) ([]byte, bool) {
	content, ok := text(e)
	decoded, err := armor.Base64(content)
	return decoded, ok && err == nil
}

func (p *parser) binary(e *etree.Element) []byte {
	if p.err != nil {
		return nil
	}
	decoded, ok := decodeBase64(e)
	if !ok {
		p.failAt(e, "does not hold base64 text")
	}
	return decoded
}

// verbatim returns e as a document of its own, with every namespace in scope.
func (p *parser) verbatim(e *etree.Element) []byte {
	return p.copyOf(e, func(w io.Writer, e *etree.Element) error {
		return c14n.Method{Kind: c14n.Inclusive10, Comments: true}.Subtree(w, e, nil)
	})
}

func (p *parser) copyOf(e *etree.Element, write func(io.Writer, *etree.Element) error) []byte {
	if p.err != nil {
		return nil
	}
	var out bytes.Buffer
	p.fail(write(&out, e))
	p.charge(out.Len())
	return out.Bytes()
}

// charge counts bytes of canonical subtrees. Each repeats what it inherits, so
// together they can far outgrow the record.
func (p *parser) charge(size int) {
	if p.copied += size; p.copied > limits.RecordBytes {
		p.fail(limits.Exceeded("bytes of foreign content and inherited namespaces", limits.RecordBytes))
	}
}

// chargeInherited counts the attributes that the canonical form of e may repeat.
func (p *parser) chargeInherited(e *etree.Element) {
	for ; e != nil && p.err == nil; e = e.Parent() {
		for _, a := range e.Attr {
			p.charge(len(` :=""`) + len(a.Space) + len(a.Key) + len(a.Value))
		}
	}
}
