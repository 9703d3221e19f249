package c14n

import (
	"io"
	"slices"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

// ElementWriter is Subtree for an element that comes as tokens, and so may be of any size.
type ElementWriter struct {
	out       *renderer
	kind      Kind
	inherited []xmlread.Attr
}

// NewElementWriter returns an ElementWriter to w. Inherited is the attributes of
// the element's ancestors, the outermost one's first.
func (m Method) NewElementWriter(w io.Writer, inherited []xmlread.Attr) (*ElementWriter, error) {
	out, err := newRenderer(Output{Method: m, W: w})
	return &ElementWriter{out, m.Kind, inherited}, err
}

// Token takes the next token. With the element's end tag all is written.
func (e *ElementWriter) Token(t *xmlread.Token) error {
	if len(e.out.marks) == 0 {
		attrs, err := e.out.inherit(e.kind, slices.Clone(t.Attrs), e.inherited)
		if err != nil {
			return err
		}
		return e.out.startElement(t.Name, attrs)
	}
	if err := e.out.token(t); err != nil || len(e.out.marks) > 0 {
		return err
	}
	return e.out.finish()
}
