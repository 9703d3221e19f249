package xades

import (
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/xmldsig"
)

// namedAtMost keeps the list short where a document is mostly unprotected.
const namedAtMost = 50

// survey finds the content that no record protects.
type survey struct {
	*file
	change map[*etree.Element]int  // in the number of things that cover an element
	mixed  map[*etree.Element]bool // something below it has a change
	names  []string
}

func (f *file) uncovered() []string {
	s := survey{file: f, change: map[*etree.Element]int{}, mixed: map[*etree.Element]bool{}}
	var protected []string
	for _, p := range f.properties {
		s.mark(+1, p.element)
		s.mark(+1, p.elements...)
		protected = slices.Concat(protected, p.files, p.missing)
	}
	for _, signature := range f.signatures {
		for _, r := range signature.references {
			if len(signature.properties) > 0 {
				taken, leftOut := r.Extent()
				s.mark(+1, taken...)
				s.mark(-1, leftOut...)
			} else if r.External && !slices.Contains(protected, r.fileName()) {
				s.names = appendNew(s.names, r.fileName())
			}
		}
	}
	s.visit(f.text.Root, s.change[f.text.Root.Parent()])
	if more := len(s.names) - namedAtMost; more > 0 {
		return append(s.names[:namedAtMost], fmt.Sprintf("%d more", more))
	}
	return s.names
}

func (s *survey) mark(change int, elements ...*etree.Element) {
	for _, e := range elements {
		s.change[e] += change
		for e = e.Parent(); e != nil && !s.mixed[e]; e = e.Parent() {
			s.mixed[e] = true
		}
	}
}

func (s *survey) visit(e *etree.Element, covering int) {
	covering += s.change[e]
	if !s.mixed[e] {
		if covering == 0 {
			s.names = append(s.names, s.describe(e))
		}
		return
	}
	if covering == 0 && xmldsig.Text(e) != "" {
		s.names = append(s.names, "the text in "+s.describe(e))
	}
	for _, child := range e.ChildElements() {
		s.visit(child, covering)
	}
}

func (s *survey) describe(e *etree.Element) string {
	if e.Tag == "Signature" {
		if i := slices.IndexFunc(s.signatures, func(s *signature) bool { return s.element == e }); i >= 0 {
			return s.signatures[i].String()
		}
	}
	if e == s.text.Root {
		return "<" + e.FullTag() + ">"
	}
	return fmt.Sprintf("<%s> in <%s>", e.FullTag(), e.Parent().FullTag())
}
