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
	whole []*node // hold the signatures that refer to the whole package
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
		if last := len(s.signed.whole) - 1; last < 0 || s.signed.whole[last] != s.at {
			s.signed.whole = append(s.signed.whole, s.at)
		}
		return nil
	}
	if s.signed.ids == nil {
		s.signed.ids = map[string]bool{}
	}
	s.signed.ids[fragment] = true
	return s.keep(attributeBytes([]xmlread.Attr{{Value: fragment}}))
}

// inOwnDocument reports whether the scanner is within an XML document that was
// archived as data or metadata. To its signatures, that is the whole document.
func (s *scanner) inOwnDocument() bool {
	n := s.at
	if n.role != foreign || n.name.Local == "Signature" {
		return false
	}
	holder := n.parent
	if holder.role == xmlContent {
		holder = holder.parent
	}
	return holder.role == dataObject || holder.role == metaObject
}

// beside returns what is signed, less the signatures of the whole package that the
// group holds. Those are older than its record, and so cannot cover that.
func (s signedParts) beside(g *group) signedParts {
	if g == nil {
		return s
	}
	if slices.ContainsFunc(s.whole, func(n *node) bool { return !g.hashes(n) }) {
		return s
	}
	return signedParts{ids: s.ids}
}

// hashes reports whether n is within an element that the group has whole.
func (g *group) hashes(n *node) bool {
	for ; n != nil; n = n.parent {
		if n.use == hashed && g.ids[n.owner().id] {
			return true
		}
	}
	return false
}

// reach reports whether a signature covers all that n holds.
func (s signedParts) reach(n *node) bool {
	return len(s.whole) > 0 || n != nil && (s.name(n) || s.reach(n.parent))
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
		signed := o.signed.beside(o.groups[o.versions[i]])
		if record.Frozen == "" && signed.touch(at.wrapper) {
			record.Frozen = "an XML signature within the package covers it"
		}
		record.Beside = record.Beside && !signed.reach(section)
	}
}
