package xmlers

import (
	"bytes"
	"io"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
)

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

// decodeBase64 reads all the text in e, also around comments, unless e holds an element.
func decodeBase64(e *etree.Element) (value []byte, ok bool) {
	var decoder b64.Decoder
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.CharData:
			value = b64.Append(&decoder, value, child.Data)
		case *etree.Element:
			return nil, false
		}
	}
	return slices.Clip(value), decoder.Err() == nil
}

func (p *parser) binary(e *etree.Element) []byte {
	if p.err != nil {
		return nil
	}
	decoded, ok := decodeBase64(e)
	if !ok {
		p.failAt(e, "does not hold base64 text")
	}
	p.noteValue(e)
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
	p.chargeInherited(e.Parent()) // also what is shadowed, and so not written
	// It is measured first, since a buffer that grows leaves garbage several times its size.
	before := p.copied
	p.fail(write(charger{p}, e))
	if p.err != nil {
		return nil
	}
	out := bytes.NewBuffer(make([]byte, 0, p.copied-before))
	p.fail(write(out, e))
	return out.Bytes()
}

// charger is a writer that only charges, and fails once the limit is passed.
type charger struct{ p *parser }

func (c charger) Write(piece []byte) (int, error) {
	c.p.charge(len(piece))
	return len(piece), c.p.err
}

// charge counts bytes of canonical subtrees. Each repeats what it inherits, so
// together they can far outgrow the record.
func (p *parser) charge(size int) {
	p.copied += size
	if p.copied > limits.RecordBytes {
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
