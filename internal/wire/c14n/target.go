package c14n

import (
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// target is one output, with the namespace declarations that its method has written.
type target struct {
	sink
	method  Method
	listed  map[string]bool // method.Prefixes
	repeats bool            // see AsDeclared

	rendered xmlread.Scope
	marks    []int    // the length of rendered outside each open element
	due      []string // prefixes to declare in the tag at hand

	declared int64 // bytes of namespace URIs that were written

	notes *Notes // or nil
	watch *watch // if notes are taken under the exclusive method
}

func (t *target) init(out Output) error {
	t.open(out.W)
	t.method = out.Method
	t.repeats = out.repeats
	t.notes = out.Notes
	if t.notes != nil && t.method.Kind == Exclusive {
		t.watch = &watch{notes: t.notes}
	}
	switch {
	case t.method.URI() == "":
		return fmt.Errorf("unknown canonicalisation kind %d", t.method.Kind)
	case t.method.Kind != Exclusive || t.method.Prefixes == "":
		return nil
	case len(t.method.Prefixes) > limits.XMLNameBytes:
		return limits.Exceeded("bytes in an InclusiveNamespaces prefix list", limits.XMLNameBytes)
	}
	t.listed = map[string]bool{}
	for prefix := range strings.FieldsFuncSeq(t.method.Prefixes, xmlread.IsSpace) {
		if prefix == "#default" {
			prefix = ""
		}
		t.listed[prefix] = true
	}
	return nil
}

func (t *target) startTag(name xmlread.Name, r *renderer) error {
	t.marks = append(t.marks, t.rendered.Len())
	t.selectNamespaces(name, r)
	if t.watch != nil {
		t.watch.startTag(name, r, &t.rendered)
	}
	t.put("<")
	t.putName(name)
	for _, prefix := range t.due {
		uri := t.rendered.Lookup(prefix)
		if err := requireAbsolute(uri); err != nil { // it may come from outside the subtree
			return err
		}
		if err := t.chargeDeclaration(uri); err != nil {
			return err
		}
		if prefix == "" {
			t.putAttribute(xmlread.Attr{Name: xmlread.Name{Local: "xmlns"}, Value: uri})
		} else {
			t.putAttribute(xmlread.Attr{Name: xmlread.Name{Prefix: "xmlns", Local: prefix}, Value: uri})
		}
	}
	for i := range r.attributes {
		t.putAttribute(r.attributes[i].Attr)
	}
	t.put(">")
	t.flushIfFull()
	return nil
}

// chargeDeclaration bounds the growth under the exclusive method, which may
// repeat a long URI on each of very many short elements.
func (t *target) chargeDeclaration(uri string) error {
	rest := t.flushed + int64(len(t.buf)) - t.declared
	t.declared += int64(len(uri))
	if t.declared > limits.RecordBytes+limits.XMLGrowth*rest {
		return limits.Exceeded("times the rest of a canonical form in repeated namespace URIs", limits.XMLGrowth)
	}
	return nil
}

// selectNamespaces fills t.due. The inclusive methods consider a prefix where it
// is declared; the exclusive one, unless it is listed, where it is visibly
// utilised (Exclusive XML Canonicalization section 3).
func (t *target) selectNamespaces(name xmlread.Name, r *renderer) {
	t.due = t.due[:0]
	exclusive := t.method.Kind == Exclusive
	for _, prefix := range r.declared {
		if !exclusive || t.listed[prefix] {
			t.consider(prefix, &r.scope)
		}
	}
	if exclusive {
		t.consider(name.Prefix, &r.scope)
		for i := range r.attributes {
			if prefix := r.attributes[i].Prefix; prefix != "" {
				t.consider(prefix, &r.scope)
			}
		}
	}
	slices.Sort(t.due)
}

// consider declares prefix unless the output already binds it alike. That also
// settles xmlns="" and the prefix xml, which every Scope starts with.
func (t *target) consider(prefix string, scope *xmlread.Scope) {
	if uri := scope.Lookup(prefix); uri != t.rendered.Lookup(prefix) || t.repeats && len(t.marks) > 1 {
		t.rendered.Bind(prefix, uri)
		t.due = append(t.due, prefix)
	}
}

func (t *target) endTag(name xmlread.Name) {
	t.put("</")
	t.putName(name)
	t.put(">")
	t.flushIfFull()
	last := len(t.marks) - 1
	if t.watch != nil {
		t.watch.endTag(last + 1)
	}
	t.rendered.Truncate(t.marks[last])
	t.marks = t.marks[:last]
}
