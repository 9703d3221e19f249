package xmlread

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
)

// Input up to this size has too few nodes to pass limits.XMLNodes, and a tree
// that is cheap to throw away. Anything larger is checked before it is built.
const smallDocumentBytes = 512 << 10

// usualElements is enough for a record with one time-stamp.
const usualElements = 48

// Parse reads a whole document into a tree, with adjacent text and CDATA as one
// node. It refuses any DOCTYPE with ErrDoctype. The Document refers to data,
// which must not change afterwards.
func Parse(data []byte) (*Document, error) {
	return ParseScreened(data, func(_, _ string) error { return nil })
}

// ParseScreened is Parse, but first shows each element of a large document to
// screen, which can so refuse it before the tree takes its memory.
func ParseScreened(data []byte, screen func(namespace, local string) error) (*Document, error) {
	if len(data) > smallDocumentBytes {
		if err := precheck(data, screen); err != nil {
			return nil, err
		}
	}
	r := &Reader{in: input{window: data, srcErr: io.EOF}}
	b := builder{parent: &etree.NewDocument().Element, doc: &Document{original: data, spans: make([]located, 0, usualElements)}}
	for {
		token, err := r.Next()
		if err == io.EOF {
			b.doc.in = r.in
			return b.doc, nil
		}
		if err != nil {
			return nil, err
		}
		b.add(token, int(r.tagStart), r.pos)
	}
}

// precheck finds every reason to refuse data, in constant memory.
func precheck(data []byte, screen func(namespace, local string) error) error {
	r := &Reader{in: input{src: bytes.NewReader(data)}, checkOnly: true}
	for nodes := 0; nodes <= limits.XMLNodes; {
		token, err := r.Next()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case token.Kind == StartElement:
			nodes += 1 + len(token.Attrs)
			if err := screen(r.scope.Lookup(token.Name.Prefix), token.Name.Local); err != nil {
				return r.located(err)
			}
		case (token.Kind == Comment || token.Kind == ProcInst) && token.Last:
			nodes++
		}
	}
	return r.exceeded("XML nodes", limits.XMLNodes)
}

// builder turns tokens into a tree.
type builder struct {
	doc    *Document
	parent *etree.Element
	open   []int           // indexes into doc.spans
	chunks strings.Builder // of the node that is not finished yet
}

// add takes the next token. For a tag, start and end are its offsets.
func (b *builder) add(token *Token, start, end int) {
	continues := token.Kind == Text || (token.Kind == Comment || token.Kind == ProcInst) && !token.First
	if !continues && b.chunks.Len() > 0 {
		b.parent.CreateText("").SetData(b.takeChunks()) // SetData also marks white space
	}
	switch token.Kind {
	case StartElement:
		b.openElement(token, Span{Start: start, ContentStart: end})
	case EndElement:
		last := len(b.open) - 1
		span := &b.doc.spans[b.open[last]]
		span.ContentEnd, span.End = start, end
		b.parent, b.open = b.parent.Parent(), b.open[:last]
	case Text:
		b.chunks.Write(token.Data)
	case Comment:
		if b.chunks.Write(token.Data); token.Last {
			b.parent.CreateComment(b.takeChunks())
		}
	case ProcInst:
		if b.chunks.Write(token.Data); token.Last {
			b.parent.CreateProcInst(token.Name.Local, b.takeChunks())
		}
	}
}

func (b *builder) takeChunks() string {
	joined := b.chunks.String()
	b.chunks.Reset()
	return joined
}

func (b *builder) openElement(token *Token, span Span) {
	if len(b.parent.Child) == 1 { // an indented parent goes on with this element and more white space
		b.parent.Child = slices.Grow(b.parent.Child, 2)
	}
	e := b.parent.CreateElement("")
	e.Space, e.Tag = token.Name.Prefix, token.Name.Local
	attrs := make([]etree.Attr, len(token.Attrs))
	for i, a := range token.Attrs {
		// Only CreateAttr links an attribute to its element. It searches the
		// list first, so it is shown an empty one.
		e.Attr = attrs[i:i]
		attrs[i] = *e.CreateAttr("", a.Value)
		attrs[i].Space, attrs[i].Key = a.Prefix, a.Local
	}
	e.Attr = attrs
	if b.doc.Root == nil {
		b.doc.Root = e
	}
	b.parent, b.open = e, append(b.open, len(b.doc.spans))
	b.doc.spans = append(b.doc.spans, located{span, e})
}
