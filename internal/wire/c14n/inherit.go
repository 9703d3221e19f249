package c14n

import (
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

var xmlBase = xmlread.Name{Prefix: "xml", Local: "base"}

// inherit declares the namespaces of an apex's ancestors, and returns its own
// attributes with those that it takes from them. Inherited is their
// attributes, the outermost ancestor's first.
func (r *renderer) inherit(kind Kind, own, inherited []xmlread.Attr) ([]xmlread.Attr, error) {
	for _, a := range inherited {
		if prefix, ok := a.Declares(); ok {
			r.declare(prefix, a.Value)
		}
	}
	return inheritXMLAttributes(kind, own, inherited)
}

// inheritXMLAttributes adds the xml:* attributes (section 2.4 of Canonical XML 1.0 and 1.1).
func inheritXMLAttributes(kind Kind, attrs []xmlread.Attr, inherited []xmlread.Attr) ([]xmlread.Attr, error) {
	if kind == Exclusive {
		return attrs, nil
	}
	present := map[string]bool{}
	for _, a := range attrs {
		if a.Prefix == "xml" {
			present[a.Local] = true
		}
	}
	var bases []string
	for _, a := range slices.Backward(inherited) {
		switch {
		case a.Prefix != "xml":
		case kind == Inclusive11 && a.Name == xmlBase:
			bases = append(bases, a.Value)
		case kind == Inclusive11 && a.Local != "lang" && a.Local != "space":
		case !present[a.Local]:
			present[a.Local] = true
			attrs = append(attrs, a)
		}
	}
	if len(bases) == 0 {
		return attrs, nil
	}
	return fixUpBase(attrs, bases)
}

// fixUpBase folds the ancestors' xml:base values, nearest first, into that of
// the apex. An empty result is not rendered.
func fixUpBase(attrs []xmlread.Attr, bases []string) ([]xmlread.Attr, error) {
	if own := slices.IndexFunc(attrs, func(a xmlread.Attr) bool { return a.Name == xmlBase }); own >= 0 {
		bases = slices.Insert(bases, 0, attrs[own].Value)
		attrs = slices.Delete(attrs, own, own+1)
	}
	joined := bases[0]
	for _, base := range bases[1:] {
		if len(base)+len(joined) > limits.XMLNameBytes { // each join copies all before it
			return nil, limits.Exceeded("bytes in a joined xml:base", limits.XMLNameBytes)
		}
		joined = joinURIReferences(base, joined)
	}
	if joined == "" {
		return attrs, nil
	}
	return append(attrs, xmlread.Attr{Name: xmlBase, Value: joined}), nil
}
