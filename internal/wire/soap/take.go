package soap

import (
	"bytes"
	"cmp"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// taker follows the tokens of an element, and notes what it needs from outside itself.
type taker struct {
	*Element
	byPrefix map[string]*Inherited
	// own has a mark for each prefix that the open elements within it declare.
	own      xmlread.Scope
	marks    []int
	mentions c14n.LoosePrefixes
	// includeDepth is that of the xop:Include which is being passed over, or 0.
	includeDepth int
}

// Take ends the present element, and returns it.
func (r *Reader) Take() *Element {
	e := &Element{Tag: r.open[len(r.open)-1], Context: contextOf(r.open), reader: r}
	t := &taker{Element: e, byPrefix: map[string]*Inherited{}}
	for i := range e.Context {
		if prefix, declares := e.Context[i].Declares(); declares {
			t.byPrefix[prefix] = &e.Context[i]
		}
	}
	t.mentions = c14n.LoosePrefixes{InScope: r.tokens.Namespace, Found: func(prefix string) { t.note(prefix, Mentioned) }}
	t.enter(e.Name, e.attrs)
	r.rest(t.take)
	_, e.endsAt = r.tokens.TagSpan()
	return e
}

func (t *taker) take(token *xmlread.Token, depth int) {
	switch {
	case t.includeDepth > 0:
		if depth < t.includeDepth {
			_, t.includes[len(t.includes)-1].end = t.reader.tokens.TagSpan()
			t.includeDepth = 0
		}
	case token.Kind == xmlread.StartElement && t.include(token):
		t.includeDepth = depth
	case token.Kind == xmlread.StartElement:
		t.hasOther = true
		t.enter(token.Name, token.Attrs)
	case token.Kind == xmlread.EndElement:
		t.mentions.End()
		t.own.Truncate(t.marks[len(t.marks)-1])
		t.marks = t.marks[:len(t.marks)-1]
	case token.Kind == xmlread.Text:
		t.hasOther = t.hasOther || len(bytes.TrimLeft(token.Data, xmlread.Space)) > 0
		t.mentions.Text(token.Data)
	}
}

func (t *taker) enter(name xmlread.Name, attrs []xmlread.Attr) {
	t.marks = append(t.marks, t.own.Len())
	for _, a := range attrs {
		if prefix, declares := a.Declares(); declares {
			t.own.Bind(prefix, "declared")
		}
	}
	t.note(name.Prefix, Needed)
	for _, a := range attrs {
		if a.Prefix != "" {
			t.note(a.Prefix, Needed)
		}
	}
	t.mentions.Start(name, attrs, false)
}

func (t *taker) note(prefix string, use Use) {
	if inherited := t.byPrefix[prefix]; inherited != nil && t.own.Lookup(prefix) == "" {
		inherited.Use = max(inherited.Use, use)
	}
}

// include notes an xop:Include. One whose part is not in the message stays as it is.
func (t *taker) include(token *xmlread.Token) bool {
	r := t.reader
	if token.Name.Local != "Include" || r.tokens.Namespace(token.Name.Prefix) != xopNamespace {
		return false
	}
	tag := r.tagOf(token)
	found := r.attachment(tag.Attribute("href"))
	if found == nil {
		t.Lacks = cmp.Or(tag.Attribute("href"), "cid:")
		return false
	}
	found.isUsed = true
	t.includes = append(t.includes, include{start: tag.start, part: found})
	r.includes++
	r.included += found.content.Size()
	switch {
	case r.includes > limits.MIMEParts:
		r.Fail(limits.Exceeded("parts in a MIME message", limits.MIMEParts))
	case r.included > limits.RecordBytes+limits.MTOMRepeats*r.size:
		r.Fail(limits.Exceeded("times that an MTOM message may grow by naming its parts again", limits.MTOMRepeats))
	}
	return true
}
