package xmlread

import (
	"bytes"
	"slices"
	"strings"
	"unsafe"

	"github.com/beevik/etree"
)

// slab hands out values that were allocated together.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.free = make([]T, max(n, s.size))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// push is append with doubling, which leaves a quarter of the garbage.
func push[T any](list []T, value T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list)+1)
	}
	return append(list, value)
}

// builder turns tokens into a tree.
type builder struct {
	doc      *Document
	open     []openNode
	children []etree.Token // of all open elements, which get theirs when they end

	lone   string          // the only chunk so far of the node that is not finished yet
	chunks strings.Builder // or all of them

	elements slab[etree.Element]
	texts    slab[etree.CharData]
	attrs    slab[etree.Attr]
	lists    slab[etree.Token]
}

type openNode struct{ span, firstChild int } // indexes into doc.spans and children

func newBuilder(data []byte) *builder {
	const mostInASlab = 256
	elements := min(bytes.Count(data[:min(len(data), smallDocumentBytes)], []byte("<"))/2+2, mostInASlab)
	return &builder{
		doc:      &Document{original: data, spans: make([]located, 0, elements)},
		open:     make([]openNode, 0, 8),
		children: make([]etree.Token, 0, elements),
		elements: slab[etree.Element]{size: elements},
		texts:    slab[etree.CharData]{size: 2 * elements},
		attrs:    slab[etree.Attr]{size: elements/2 + 2},
		lists:    slab[etree.Token]{size: 3 * elements},
	}
}

// add takes the token that r has just returned.
func (b *builder) add(token *Token, r *Reader) {
	continues := token.Kind == Text || (token.Kind == Comment || token.Kind == ProcInst) && !token.First
	if !continues && (b.lone != "" || b.chunks.Len() > 0) {
		text := &b.texts.take(1)[0]
		text.SetData(b.takeChunks()) // which also marks white space
		b.children = push(b.children, etree.Token(text))
	}
	switch token.Kind {
	case StartElement:
		b.openElement(token, Span{Start: int(r.tagStart), ContentStart: r.pos})
	case EndElement:
		closed := b.open[len(b.open)-1]
		at := &b.doc.spans[closed.span]
		at.ContentEnd = int(r.tagStart)
		at.End = r.pos
		b.adopt(at.element, closed.firstChild)
		b.open = b.open[:len(b.open)-1]
	case Text:
		b.addChunk(token.Data, r)
	case Comment:
		b.addChunk(token.Data, r)
		if token.Last {
			b.addAside(etree.NewComment(b.takeChunks()))
		}
	case ProcInst:
		b.addChunk(token.Data, r)
		if token.Last {
			b.addAside(etree.NewProcInst(token.Name.Local, b.takeChunks()))
		}
	}
}

func (b *builder) addAside(t etree.Token) {
	b.children = push(b.children, t)
	b.doc.nodes++
}

// addChunk does not copy a text that stands in the document as it is, which is
// most of a record. Parse's caller has promised not to change those bytes.
func (b *builder) addChunk(data []byte, r *Reader) {
	inDocument := len(data) > 0 && len(data) <= r.pos && &data[0] == &r.buf[r.pos-len(data)]
	if inDocument && b.lone == "" && b.chunks.Len() == 0 {
		b.lone = unsafe.String(&data[0], len(data))
		return
	}
	if b.chunks.Len() == 0 && r.token.Kind == Text { // the text goes on at least to the next markup
		b.chunks.Grow(len(b.lone) + len(data) + max(bytes.IndexByte(r.buf[r.pos:], '<'), 0))
	}
	b.chunks.WriteString(b.lone)
	b.chunks.Write(data)
	b.lone = ""
}

func (b *builder) takeChunks() string {
	joined := b.lone
	b.lone = ""
	if joined == "" {
		joined = b.chunks.String()
		b.chunks.Reset()
	}
	return joined
}

func (b *builder) openElement(token *Token, span Span) {
	e := &b.elements.take(1)[0]
	e.Space = token.Name.Prefix
	e.Tag = token.Name.Local
	attrs := b.attrs.take(len(token.Attrs))
	for i, a := range token.Attrs {
		// Only CreateAttr links an attribute to its element. It first searches
		// e.Attr for the name, so e.Attr is kept empty to make that search free.
		e.Attr = attrs[i:i]
		attrs[i] = *e.CreateAttr("", a.Value)
		attrs[i].Space = a.Prefix
		attrs[i].Key = a.Local
	}
	e.Attr = attrs
	if b.doc.Root == nil {
		b.doc.Root = e
	}
	b.children = push(b.children, etree.Token(e))
	b.doc.nodes += 1 + len(attrs)
	b.open = append(b.open, openNode{len(b.doc.spans), len(b.children)})
	b.doc.spans = push(b.doc.spans, located{span, e})
}

// adopt gives parent the children from first on.
func (b *builder) adopt(parent *etree.Element, first int) {
	parent.Child = b.lists.take(len(b.children) - first)[:0]
	for _, child := range b.children[first:] {
		parent.AddChild(child)
	}
	b.children = b.children[:first]
}

func (b *builder) finish(in input) *Document {
	b.adopt(&etree.NewDocument().Element, 0)
	b.doc.in = in
	return b.doc
}
