package xaip

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/xmlers"
)

// <xmlEvidenceRecord> is the root of RFC 6283 under another name, which no hash covers.

// readXMLRecord returns the record in holder as a document of its own, with
// the hashes that it has in its place.
func (p *Package) readXMLRecord(holder *node) (*ers.Record, error) {
	top := holder
	prefix := holder.children[0].name.Prefix
	switch only := holder.lone(); {
	case only != nil && only.role == nestedRecord:
		top = only
	case holder.children[0].role != recordField:
		return nil, errors.New("<xmlEvidenceRecord> does not hold a record of " + xmlers.Namespace)
	}
	content := make([]byte, top.contentEnd-top.contentStart)
	if _, err := io.ReadFull(p.section(top.contentStart, top.contentEnd), content); err != nil {
		return nil, err
	}
	parse := func(attrs []xmlread.Attr) (*ers.Record, error) {
		name := xmlread.Name{Prefix: prefix, Local: "EvidenceRecord"}
		out := bytes.NewBufferString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")
		writeElement(out, name, withAttribute(attrs, declaration(prefix, xmlers.Namespace)), content)
		out.WriteByte('\n')
		return xmlers.Parse(out.Bytes())
	}
	inScope := inScopeAt(top)
	// What the exclusive method does not use is left behind, so that a record comes out as it went in.
	alone := slices.DeleteFunc(slices.Clone(top.attrs), func(a xmlread.Attr) bool {
		return top == holder && top.name.Prefix != "" && a.Name == declaration(top.name.Prefix, "").Name
	})
	if defaultNamespace(alone) == defaultNamespace(inScope) {
		if record, err := parse(alone); err == nil && !slices.ContainsFunc(record.Chains, hashesItsContext) {
			return record, nil
		}
	}
	return parse(inScope)
}

func hashesItsContext(c ers.Chain) bool {
	return !strings.HasPrefix(c.Canonicalization.URI, exclusive) || c.Canonicalization.Prefixes != ""
}

// inScopeAt returns n's attributes, with the declarations and xml:* attributes that it inherits.
func inScopeAt(n *node) []xmlread.Attr {
	attrs := slices.Clone(n.attrs)
	seen := map[xmlread.Name]bool{}
	for _, a := range attrs {
		seen[a.Name] = true
	}
	for _, a := range slices.Backward(n.inherited()) {
		if a.Inheritable() && !seen[a.Name] {
			attrs = append(attrs, a)
			seen[a.Name] = true
		}
	}
	return attrs
}

func defaultNamespace(attrs []xmlread.Attr) string {
	uri, _ := attribute(attrs, "xmlns")
	return uri
}

func declaration(prefix, uri string) xmlread.Attr {
	if prefix == "" {
		return xmlread.Attr{Name: xmlread.Name{Local: "xmlns"}, Value: uri}
	}
	return xmlread.Attr{Name: xmlread.Name{Prefix: "xmlns", Local: prefix}, Value: uri}
}

// withAttribute returns attrs with a in place of one of its name, or else first.
func withAttribute(attrs []xmlread.Attr, a xmlread.Attr) []xmlread.Attr {
	attrs = slices.Clone(attrs)
	if i := slices.IndexFunc(attrs, func(b xmlread.Attr) bool { return b.Name == a.Name }); i >= 0 {
		attrs[i] = a
		return attrs
	}
	return slices.Insert(attrs, 0, a)
}

func writeElement(out *bytes.Buffer, name xmlread.Name, attrs []xmlread.Attr, content []byte) {
	out.WriteString("<" + name.String())
	for _, a := range attrs {
		out.WriteString(" " + a.String() + `="` + string(c14n.AppendValue(nil, a.Value)) + `"`)
	}
	out.WriteByte('>')
	out.Write(content)
	out.WriteString("</" + name.String() + ">")
}

// rootOf returns the attributes of an XML record's root, and its content in UTF-8.
func rootOf(record *ers.Record) (attrs []xmlread.Attr, content []byte, err error) {
	document, err := xmlread.Parse(record.Bytes())
	if err != nil {
		return nil, nil, err
	}
	for _, a := range document.Root.Attr {
		attrs = append(attrs, xmlread.Attr{Name: xmlread.Name{Prefix: a.Space, Local: a.Key}, Value: a.Value})
	}
	span := document.Span(document.Root)
	return attrs, document.Text()[span.ContentStart:span.ContentEnd], nil
}

// prefixFor returns a prefix that attrs bind to the namespace, or else one that they leave free.
func prefixFor(namespace string, attrs []xmlread.Attr) string {
	taken := map[string]bool{}
	for _, a := range attrs {
		if prefix, declares := a.Declares(); declares {
			if a.Value == namespace {
				return prefix
			}
			taken[prefix] = true
		}
	}
	if namespace == ecard {
		return unused("ec", taken)
	}
	return unused(ownPrefix, taken)
}
