package xaip

import (
	"bytes"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// BSI's verifier for XAIP 1.2 parsed an element, wrote it out again, and hashed
// the result. That dropped indentation, so a package of that time may have been
// indented after it was hashed.

// style is one guess at what such writing made of an element.
type style struct {
	// rewritten gives the prefixes of that verifier, and Base64 without white space.
	rewritten bool
	// keepsForeign leaves the white space in others' content, which it held as a tree.
	keepsForeign bool
}

var styles = []style{{}, {rewritten: true}, {rewritten: true, keepsForeign: true}}

var usualPrefixes = map[string]string{namespace12: "esor", ds: "ds", dss: "dss"}

// notePrefixes finds out whether the usual prefixes are free to be used.
func (p *Package) notePrefixes(attrs []xmlread.Attr) {
	for _, a := range attrs {
		isUsual := a.Local == "esor" || a.Local == "ds" || a.Local == "dss"
		if a.Prefix == "xmlns" && isUsual && usualPrefixes[a.Value] != a.Local {
			p.usualPrefixes = false
		}
	}
}

// longestIndentation bounds the white space that is held back. More is content.
const longestIndentation = 4 << 10

// reserialiser passes tokens on without the white space between elements.
type reserialiser struct {
	style
	out   *c14n.ElementWriter
	scope xmlread.Scope
	open  []openElement

	held     []byte // white space since the last tag
	inText   bool   // something else has come since
	afterEnd bool   // the last tag was an end tag
}

type openElement struct {
	name            xmlread.Name // as it is written
	bindings        int          // in scope before it
	foreign, base64 bool
}

func newReserialiser(s style, inherited []xmlread.Attr, out *c14n.ElementWriter) *reserialiser {
	r := &reserialiser{style: s, out: out}
	r.bind(inherited)
	return r
}

func (r *reserialiser) bind(attrs []xmlread.Attr) {
	for _, a := range attrs {
		if prefix, ok := a.Declares(); ok {
			r.scope.Bind(prefix, a.Value)
		}
	}
}

func (r *reserialiser) take(t *xmlread.Token) error {
	if t.Kind == xmlread.Text {
		return r.text(t.Data)
	}
	if t.Kind != xmlread.StartElement && t.Kind != xmlread.EndElement {
		return r.out.Token(t)
	}
	if isContent := t.Kind == xmlread.EndElement && !r.afterEnd; isContent {
		if err := r.release(nil); err != nil {
			return err
		}
	}
	r.held = r.held[:0]
	r.inText = false
	r.afterEnd = t.Kind == xmlread.EndElement
	if t.Kind == xmlread.StartElement {
		return r.start(*t)
	}
	closed := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	r.scope.Truncate(closed.bindings)
	return r.out.Token(&xmlread.Token{Kind: xmlread.EndElement, Name: closed.name})
}

func (r *reserialiser) start(t xmlread.Token) error {
	e := openElement{bindings: r.scope.Len()}
	r.bind(t.Attrs)
	namespace := r.scope.Lookup(t.Name.Prefix)
	prefix, usual := usualPrefixes[namespace]
	e.foreign = !usual && namespace != xades && namespace != ecard
	e.base64 = !e.foreign && isBase64Element(t.Name.Local)
	if r.rewritten && usual {
		t.Name.Prefix = prefix
		t.Attrs = append(slices.Clip(t.Attrs), xmlread.Attr{Name: xmlread.Name{Prefix: "xmlns", Local: prefix}, Value: namespace})
	}
	e.name = t.Name
	r.open = append(r.open, e)
	return r.out.Token(&t)
}

var base64Elements = []string{"Base64Signature", "RFC3161TimeStampToken", "asn1EvidenceRecord"}

func isBase64Element(local string) bool {
	return slices.Contains(base64Elements, local) || strings.HasPrefix(local, "Encapsulated")
}

func (r *reserialiser) text(data []byte) error {
	switch within := r.open[len(r.open)-1]; {
	case r.rewritten && within.base64:
		return r.release(bytes.Join(bytes.FieldsFunc(data, func(c rune) bool { return c <= ' ' }), nil))
	case r.inText, r.keepsForeign && within.foreign, len(r.held)+len(data) > longestIndentation, len(bytes.TrimLeft(data, xmlread.Space)) > 0:
		return r.release(data)
	}
	r.held = append(r.held, data...)
	return nil
}

// release writes the white space that has turned out to be content, and then data.
func (r *reserialiser) release(data []byte) error {
	r.inText = true
	text := append(r.held, data...) //nolint:gocritic // held is given up
	r.held = text[:0]
	return r.out.Token(&xmlread.Token{Kind: xmlread.Text, Data: text})
}
