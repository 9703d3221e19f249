package ers

import (
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// IsXML reports whether the object is an XML document with a canonical form. It
// reads the object unless it knows, so Expect the canonical form first. Of an
// object that is known only by digests it reports false.
//
// It fails for XML that is past a limit. That has a canonical form, so no new
// record may cover its plain bytes, which Digest returns for the sake of old ones.
func (o *Object) IsXML() (bool, error) {
	if o.open != nil && !o.noCanonicalForm && o.anyNotes() == nil {
		if !slices.ContainsFunc(o.digests, func(d digest) bool { return d.Form != d.Plain() }) {
			o.Expect(Form{SHA256, Canonicalization{URI: c14n.Method{Comments: true}.URI()}})
		}
		if _, err := o.read(nil); err != nil {
			return false, err
		}
	}
	if limits.WasExceeded(o.caveat) {
		return false, fmt.Errorf("%s is XML that cannot be canonicalised, as an XML record demands: %w; an ASN.1 record can protect it", o.Name, o.caveat)
	}
	return o.anyNotes() != nil, nil
}

// anyNotes returns those of some canonical form, or nil if none was computed.
func (o *Object) anyNotes() *c14n.Notes {
	for _, d := range o.digests {
		if d.notes != nil {
			return d.notes
		}
	}
	return nil
}

// Caveat returns why the object, which looks like XML, was hashed as plain
// bytes in a canonical form, such as a DOCTYPE. Otherwise it returns nil.
func (o *Object) Caveat() error { return o.caveat }

// OncePlain reports whether a canonical digest has shown the object to have a
// tag of more than 8 MiB. The first release hashed such XML as plain bytes.
func (o *Object) OncePlain() bool {
	notes := o.anyNotes()
	return notes != nil && notes.LongTag
}

// StartsUnusually reports whether a canonical digest has shown the object to be XML
// in UTF-16, or after white space. EU DSS takes that for plain bytes.
func (o *Object) StartsUnusually() bool {
	notes := o.anyNotes()
	return notes != nil && notes.UnusualStart
}

// Redecoded returns the object as Java decodes it and as the first release did,
// if a canonical digest has shown that it is in an encoding, such as Shift_JIS,
// of which they read a few characters otherwise than xmllint. Else it returns nil.
func (o *Object) Redecoded() []*Object {
	if notes := o.anyNotes(); o.redecoded == nil && notes != nil && notes.TablesMatter {
		for _, tables := range []xmlread.Tables{xmlread.Java, xmlread.Web} {
			o.redecoded = append(o.redecoded, &Object{Name: o.Name, open: o.open, path: o.path, tables: tables, digests: []digest{*o.witness()}})
		}
	}
	return o.redecoded
}

// Uncovered names what could change in the object without changing its digest
// under c, though a reader would use it: "its comments", for one. It returns ""
// if there is nothing, or if no digest under c was computed.
func (o *Object) Uncovered(c Canonicalization) string {
	i := slices.IndexFunc(o.digests, func(d digest) bool { return d.Canonicalization == c && d.notes != nil })
	if i < 0 {
		return ""
	}
	notes := o.digests[i].notes
	var parts, names []string
	if notes.Comments {
		parts = append(parts, "its comments")
	}
	for _, prefix := range notes.Prefixes {
		names = append(names, strings.TrimSuffix("xmlns:"+prefix, ":"))
	}
	if len(names) > 0 {
		parts = append(parts, "its namespace declarations such as "+strings.Join(names, ", "))
	}
	return strings.Join(parts, " and ")
}
