package xmldsig

import (
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Extent is what went into one digest: subtrees, less subtrees within them.
type Extent struct {
	// Taken may hold the nameless parent of the root, for the whole document.
	Taken   []*etree.Element
	LeftOut map[*etree.Element]bool
	// Method made octets of them, unless TextOnly.
	Method   c14n.Method
	TextOnly bool
}

func (n *nodeSet) extent(method c14n.Method) Extent {
	method.Comments = method.Comments && n.comments
	return Extent{Taken: n.roots, LeftOut: n.removed, Method: method}
}

func (n *nodeSet) textExtent() Extent {
	return Extent{Taken: n.roots, LeftOut: n.removed, TextOnly: true}
}

// noteDropped tells the reference that parsed the document, if the extent is not all of it.
func (n *nodeSet) noteDropped(kept Extent) {
	if r := n.doc.parsedBy; r != nil {
		n.doc.Unhashed([]Extent{kept}, func(Gap) { r.dropsOctets = true })
	}
}

// Gap is something that a parser gives a reader, and that went into no digest.
type Gap struct {
	Kind GapKind
	// Element is the part, or has it. It is nil for what stands outside the root.
	Element *etree.Element
	// Name is that of an attribute, or a prefix.
	Name string
}

// GapKind says which part of an element a Gap is.
type GapKind int

// The kinds of gaps.
const (
	WholeElement GapKind = iota
	ElementTags
	ElementAttribute
	ElementText // other than white space
	Comments
	Instructions
	PrefixBinding // see c14n.LoosePrefixes
)

// Unhashed reports, in document order, all that is in none of the extents.
func (d *Document) Unhashed(extents []Extent, report func(Gap)) {
	s := survey{report: report, starting: map[*etree.Element][]*Extent{}, above: map[*etree.Element]bool{}}
	s.prefixes.InScope = s.scope.Lookup
	s.prefixes.Found = s.noteLoose
	for i := range extents {
		for _, e := range extents[i].Taken {
			s.starting[e] = append(s.starting[e], &extents[i])
			for a := e.Parent(); a != nil && !s.above[a]; a = a.Parent() {
				s.above[a] = true
			}
		}
	}
	s.content(d.top, s.starting[d.top])
}

type survey struct {
	report   func(Gap)
	starting map[*etree.Element][]*Extent
	above    map[*etree.Element]bool // an extent starts below it
	scope    xmlread.Scope
	prefixes c14n.LoosePrefixes

	// The element that prefixes is at, and the extents that hold it.
	at      *etree.Element
	holding []*Extent
}

func hasMarkup(x *Extent) bool { return !x.TextOnly }

func hasComments(x *Extent) bool { return x.Method.Comments }

func (s *survey) element(e *etree.Element, outer []*Extent) {
	holding := slices.DeleteFunc(slices.Concat(outer, s.starting[e]), func(x *Extent) bool { return x.LeftOut[e] })
	if len(holding) == 0 && !s.above[e] {
		s.report(Gap{Kind: WholeElement, Element: e})
		return
	}
	tagsHashed := slices.ContainsFunc(holding, hasMarkup)
	if !tagsHashed {
		s.report(Gap{Kind: ElementTags, Element: e})
	}
	bindings := s.scope.Len()
	var attrs []xmlread.Attr
	for _, own := range e.Attr {
		a := xmlread.Attr{Name: xmlread.Name{Prefix: own.Space, Local: own.Key}, Value: own.Value}
		attrs = append(attrs, a)
		if prefix, declares := a.Declares(); declares {
			s.scope.Bind(prefix, a.Value)
		} else if !tagsHashed {
			s.report(Gap{Kind: ElementAttribute, Element: e, Name: own.FullKey()})
		}
	}
	s.at = e
	s.holding = holding
	s.prefixes.Start(xmlread.Name{Prefix: e.Space, Local: e.Tag}, attrs, tagsHashed)
	s.content(e, holding)
	s.prefixes.End()
	s.scope.Truncate(bindings)
}

func (s *survey) content(e *etree.Element, holding []*Extent) {
	gap := func(kind GapKind) {
		if e.Tag == "" {
			s.report(Gap{Kind: kind})
		} else {
			s.report(Gap{Kind: kind, Element: e})
		}
	}
	if len(holding) == 0 && Text(e) != "" {
		gap(ElementText)
	}
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.Element:
			s.element(child, holding)
		case *etree.CharData:
			s.at = e
			s.holding = holding
			s.prefixes.Text([]byte(child.Data))
		case *etree.Comment:
			if !slices.ContainsFunc(holding, hasComments) {
				gap(Comments)
			}
		case *etree.ProcInst:
			isDeclaration := child.Target == "xml"
			if !isDeclaration && !slices.ContainsFunc(holding, hasMarkup) {
				gap(Instructions)
			}
		}
	}
}

func (s *survey) noteLoose(prefix string) {
	bound := slices.ContainsFunc(s.holding, func(x *Extent) bool { return hasMarkup(x) && x.Method.Binds(prefix) })
	if len(s.holding) > 0 && !bound {
		s.report(Gap{Kind: PrefixBinding, Element: s.at, Name: prefix})
	}
}
