package xaip

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// use is how much of an element bears on a verdict.
type use uint8

const (
	textUsed use = iota + 1 // its own text is hashed, or is checked against what is hashed
	hashed                  // it is canonicalised, with all within it
	judged                  // it is a record, or has a finding of its own
)

// mark notes a use of n.
func (n *node) mark(u use) {
	n.use = max(n.use, u)
	for a := n.parent; a != nil && !a.aboveUsed; a = a.parent {
		a.aboveUsed = true
	}
}

// markHashed notes that n is canonicalised by m.
func (n *node) markHashed(m c14n.Method) {
	n.mark(hashed)
	n.hashedBy = &m
}

// markChecked notes that the text of n is checked, and that of its first child of each role.
func (n *node) markChecked() {
	n.mark(textUsed)
	for _, s := range grammar[n.role] {
		if child := n.first(s.role); child.role == s.role {
			child.mark(textUsed)
		}
	}
}

// Unproved implements tresor.Versioned.
func (o *opened) Unproved() (versions []string) {
	for _, version := range o.header.all(manifest) {
		if o.groups[version] == nil {
			versions = append(versions, version.label())
		}
	}
	return versions
}

func (o *opened) uncovered() (names []string) {
	listed := map[string]bool{}
	for _, version := range o.Unproved() {
		names = append(names, "version "+version)
		listed[version] = true
	}
	parts, details := o.Unhashed()
	parts = slices.DeleteFunc(parts, func(label string) bool { return listed[label] })
	return slices.Concat(names, parts, details)
}

// Unhashed names all that a parser finds in the package, and that bears on no verdict.
// Parts are elements and text. Details are attributes, comments and their like.
func (p *Package) Unhashed() (parts, details []string) {
	s := survey{Package: p, seen: map[string]bool{}}
	s.noteAsides(p.outside, "outside the root element")
	s.within(p.root)
	return s.parts, s.details
}

type survey struct {
	*Package
	parts, details []string
	seen           map[string]bool // of details, which are the same for many objects
}

func (s *survey) visit(n *node) {
	isSection := n.parent == s.root && n.role != foreign
	switch {
	case n.use == judged:
	case n.use == hashed:
		s.droppedFrom(n)
	case n.use == textUsed || n.aboveUsed || isSection:
		s.within(n)
	default:
		s.parts = append(s.parts, n.label())
	}
}

// within looks at an element whose tags are not hashed.
func (s *survey) within(n *node) {
	if n.hasText && !n.textIsUsed() {
		s.parts = append(s.parts, "the text in "+n.label())
	}
	for _, a := range n.attrs {
		if _, declares := a.Declares(); !declares && !n.onlyLocates(a) {
			s.detail(fmt.Sprintf("the attribute %s of <%s>", a.Name, n.name.Local))
		}
	}
	if n.role == foreign { // the scanner keeps nothing of what is within
		s.detail(fmt.Sprintf("the markup of <%s>", n.name.Local))
	}
	if n.asides != (asides{}) {
		s.noteAsides(n.asides, "in <"+n.name.Local+">")
	}
	for _, child := range n.children {
		s.visit(child)
	}
}

func (n *node) textIsUsed() bool {
	return n.use == textUsed && (n.textHashed || n.role.keepsText() || n.role.holdsBase64())
}

// droppedFrom names what the canonical form of n leaves out.
func (s *survey) droppedFrom(n *node) {
	n.walk(func(part *node) {
		if part.comments && !n.hashedBy.Comments {
			s.detail("the comments in <" + part.name.Local + ">")
		}
		if s.loose[part] == nil {
			return
		}
		for _, prefix := range slices.Sorted(maps.Keys(s.loose[part])) {
			if !n.hashedBy.Binds(prefix) {
				s.detail(fmt.Sprintf("the namespace of the prefix %s in <%s>", prefix, part.name.Local))
			}
		}
	})
}

func (s *survey) noteAsides(found asides, place string) {
	if found.comments {
		s.detail("the comments " + place)
	}
	if found.instructions {
		s.detail("the processing instructions " + place)
	}
}

func (s *survey) detail(name string) {
	if !s.seen[name] {
		s.seen[name] = true
		s.details = append(s.details, name)
	}
}

// readAttributes are those that lead from a record to its objects, beside the IDs.
var readAttributes = [roles][]string{
	method: {"Algorithm"}, prefixList: {"PrefixList"}, reference: {"URI"}, digestMethod: {"Algorithm"},
	evidence: {"AOID", "VersionID"}, include: {"href"},
}

var versionNumber = regexp.MustCompile(`^1\.[23](\.\d)?$`)

// onlyLocates reports whether the attribute does no more than lead a verifier to what is hashed.
func (n *node) onlyLocates(a xmlread.Attr) bool {
	switch {
	case a.Prefix != "":
		return false
	case n.role == root && a.Local == "XAIPVersion":
		return versionNumber.MatchString(a.Value)
	case n.role == credential && a.Local == "relatedObjects":
		return n.first(evidence).aboveUsed
	}
	return a.Local == idAttributes[n.role] || slices.Contains(readAttributes[n.role], a.Local)
}
