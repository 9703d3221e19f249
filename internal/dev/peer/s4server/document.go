package s4server

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
)

// A document is XML with the place of each element. It is read by encoding/xml,
// so that the server does not share a mistake with erskit's own reader.
type document struct {
	source   []byte
	elements []*element // in the order of their start tags
}

type element struct {
	xml.StartElement // its names have prefixes where encoding/xml would have namespaces
	parent           *element

	start, contentStart, contentEnd, end int
}

type declaration struct{ prefix, uri string }

// An edit replaces the bytes from start to end.
type edit struct {
	start, end int
	text       string
}

func parse(source []byte) (*document, error) {
	parsed := &document{source: source}
	decoder := xml.NewDecoder(bytes.NewReader(source))
	var open *element
	for {
		before := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil, errors.New("the XML has no complete root element")
		}
		if err != nil {
			return nil, err
		}
		after := int(decoder.InputOffset())
		switch token := token.(type) {
		case xml.StartElement:
			open = &element{StartElement: token.Copy(), parent: open, start: before, contentStart: after}
			parsed.elements = append(parsed.elements, open)
		case xml.EndElement:
			if open == nil || open.Name != token.Name {
				return nil, errors.New("the XML has a stray end tag")
			}
			open.contentEnd = before
			open.end = after
			open = open.parent
			if open == nil {
				return parsed, nil
			}
		}
	}
}

func (d *document) root() *element { return d.elements[0] }

func (d *document) content(e *element) []byte { return d.source[e.contentStart:e.contentEnd] }

// named returns the elements that have one of the local names.
func (d *document) named(names ...string) (found []*element) {
	for _, e := range d.elements {
		if slices.Contains(names, e.Name.Local) {
			found = append(found, e)
		}
	}
	return found
}

// edited returns the bytes of an element, with edits that lie within it and do not overlap.
func (d *document) edited(e *element, edits ...edit) []byte {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	out := make([]byte, 0, e.end-e.start)
	from := e.start
	for _, change := range edits {
		out = append(out, d.source[from:change.start]...)
		out = append(out, change.text...)
		from = change.end
	}
	return append(out, d.source[from:e.end]...)
}

func insertion(at int, text string) edit { return edit{start: at, end: at, text: text} }

func (e *element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name == (xml.Name{Local: name}) {
			return a.Value
		}
	}
	return ""
}

// declarations returns those in the element's own start tag. The default namespace has an empty prefix.
func (e *element) declarations() (found []declaration) {
	for _, a := range e.Attr {
		switch {
		case a.Name.Space == "xmlns":
			found = append(found, declaration{prefix: a.Name.Local, uri: a.Value})
		case a.Name == xml.Name{Local: "xmlns"}:
			found = append(found, declaration{uri: a.Value})
		}
	}
	return found
}

// namespace returns the URI that the element's prefix stands for.
func (e *element) namespace() string {
	for holder := e; holder != nil; holder = holder.parent {
		uri, bound := lookUp(holder.declarations(), e.Name.Space)
		if bound {
			return uri
		}
	}
	return ""
}

// qualify gives a local name the element's prefix.
func (e *element) qualify(local string) string {
	if e.Name.Space == "" {
		return local
	}
	return e.Name.Space + ":" + local
}

func (e *element) liesIn(ancestor *element) bool {
	return ancestor.start < e.start && e.end <= ancestor.end
}

func lookUp(declarations []declaration, prefix string) (uri string, bound bool) {
	for _, d := range declarations {
		if d.prefix == prefix {
			return d.uri, true
		}
	}
	return "", false
}
