package c14n

import (
	"io"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Output is a destination for the canonical form under one method.
type Output struct {
	Method Method
	W      io.Writer
	Notes  *Notes // filled in, unless nil

	repeats bool // see AsDeclared
}

// Doctype says what Stream does at a DOCTYPE.
type Doctype bool

const (
	// RefuseDoctype fails with xmlread.ErrDoctype.
	RefuseDoctype Doctype = false
	// ApplyDoctype takes default attributes, attribute types and entities from
	// the internal subset. An external subset is not read, and a reference to
	// an external or undeclared entity is an error.
	ApplyDoctype Doctype = true
)

// Stream reads a whole document from r and writes it to every output, in one
// pass and in memory that grows only with its longest tag. After an error the
// outputs may hold part of it.
func Stream(r io.Reader, doctype Doctype, outs ...Output) error {
	return StreamTokens(xmlread.NewReader(r, doctype == ApplyDoctype), outs...)
}

// StreamTokens is Stream for a Reader that has given no token yet.
func StreamTokens(tokens *xmlread.Reader, outs ...Output) error {
	out, err := newRenderer(outs...)
	if err != nil {
		return err
	}
	tokens.AllowLongTags()
	for {
		token, err := tokens.Next()
		if err == io.EOF {
			for _, o := range outs {
				if o.Notes != nil {
					o.Notes.LongTag = tokens.SawLongTag()
					o.Notes.TablesMatter = tokens.TablesMatter()
				}
			}
			return out.finish()
		}
		if err != nil {
			return err
		}
		if err := out.token(token); err != nil {
			return err
		}
	}
}

func (r *renderer) token(t *xmlread.Token) error {
	switch t.Kind {
	case xmlread.StartElement:
		if err := r.startElement(t.Name, t.Attrs); err != nil {
			return err
		}
	case xmlread.EndElement:
		r.endElement(t.Name)
	case xmlread.Text:
		renderText(r, t.Data)
	case xmlread.Comment:
		renderAside(r, aside{comment: true, first: t.First, last: t.Last}, t.Data)
	case xmlread.ProcInst:
		renderAside(r, aside{target: t.Name.Local, first: t.First, last: t.Last}, t.Data)
	}
	return r.writeError()
}
