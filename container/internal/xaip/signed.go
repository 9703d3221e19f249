package xaip

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

// signedParts is what the XML signatures within a package refer to. Their
// transforms are not followed, so a signature may cover less than this.
type signedParts struct {
	whole bool
	ids   map[string]bool
}

// noteSigned takes in a ds:Reference.
func (s *scanner) noteSigned(t *xmlread.Token) error {
	uri, found := attribute(t.Attrs, "URI")
	file, fragment, _ := strings.Cut(uri, "#")
	namesOtherFile := file != "" && path.Base(unescape(file)) != filepath.Base(s.source.Name)
	if !found || s.inOwnDocument() || namesOtherFile {
		return nil
	}
	fragment = unescape(fragment)
	if fragment == "" || strings.Contains(fragment, "(") { // an XPointer may select anything
		s.signed.whole = true
		return nil
	}
	if s.signed.ids == nil {
		s.signed.ids = map[string]bool{}
	}
	s.signed.ids[fragment] = true
	return s.keep(attributeBytes([]xmlread.Attr{{Value: fragment}}))
}

// inOwnDocument reports whether the scanner is within an XML document that was
// archived as a data object. To its signatures, that is the whole document.
func (s *scanner) inOwnDocument() bool {
	n := s.at
	return n.role == foreign && n.name.Local != "Signature" && n.parent.role == xmlContent && n.parent.parent.role == dataObject
}

// reach reports whether a signature covers all that n holds.
func (s signedParts) reach(n *node) bool {
	return s.whole || n != nil && (s.name(n) || s.reach(n.parent))
}

// touch reports whether a signature covers n or a part of it.
func (s signedParts) touch(n *node) bool {
	touched := s.reach(n)
	n.walk(func(part *node) { touched = touched || s.name(part) })
	return touched
}

func (s signedParts) name(n *node) bool {
	return s.ids[n.id] || slices.ContainsFunc(n.attrs, func(a xmlread.Attr) bool {
		return strings.EqualFold(a.Local, "id") && s.ids[trimSpace(a.Value)]
	})
}

// freezeSigned keeps edits away from what a signature within the package covers.
func (o *opened) freezeSigned() {
	for i, at := range o.places {
		if at.wrapper == nil {
			continue
		}
		record := &o.contents.Records[i]
		section := at.wrapper.parent.parent
		if record.Frozen == "" && o.signed.touch(at.wrapper) {
			record.Frozen = "an XML signature within the package covers it"
		}
		record.Beside = record.Beside && !o.signed.reach(section)
	}
}
