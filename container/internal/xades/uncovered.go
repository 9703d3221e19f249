package xades

import (
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmldsig"
)

// namedAtMost keeps the list short where a document is mostly unprotected.
const namedAtMost = 50

const asicNamespace = "http://uri.etsi.org/02918/v1.2.1#"

// uncovered names the files and the parts of the document that went into no record's hash.
func (f *file) uncovered() []string {
	names := f.uncoveredFiles()
	scaffold := f.scaffold()
	var details []string
	seen := map[string]bool{}
	f.doc.Unhashed(f.extents(), func(gap xmldsig.Gap) {
		if scaffold[gap.Element] && onlyLocates(gap) {
			return
		}
		name := f.describe(gap)
		switch {
		case gap.Kind == xmldsig.WholeElement, gap.Kind == xmldsig.ElementText:
			names = append(names, name)
		case !seen[name]:
			seen[name] = true
			details = append(details, name)
		}
	})
	names = append(names, details...)
	if more := len(names) - namedAtMost; more > 0 {
		return append(names[:namedAtMost], fmt.Sprintf("%d more", more))
	}
	return names
}

func (f *file) uncoveredFiles() (names []string) {
	whole := map[string]bool{}
	excerpted := map[string]bool{}
	for _, p := range f.properties {
		for _, name := range slices.Concat(p.files, p.missing) {
			excerpted[name] = slices.Contains(p.excerpted, name)
			whole[name] = whole[name] || !excerpted[name]
		}
	}
	for _, s := range f.signatures {
		for _, r := range s.references {
			switch name := r.fileName(); {
			case !r.External, whole[name]:
			case excerpted[name]:
				names = appendNew(names, name+ExcerptSuffix)
			default:
				names = appendNew(names, name)
			}
		}
	}
	return names
}

// ExcerptSuffix follows the name of a file of which records cover only a part.
const ExcerptSuffix = " (outside the part that a signature takes)"

// extents returns what the members were made of, and the records, which are judged by themselves.
func (f *file) extents() (all []xmldsig.Extent) {
	for _, at := range f.places {
		record := xmldsig.Extent{Taken: []*etree.Element{at.element}, TextOnly: true}
		if at.element.Tag != asn1Name {
			record = xmldsig.Extent{Taken: record.Taken, Method: c14n.Method{Comments: true}}
		}
		all = append(all, record)
	}
	for _, s := range f.signatures {
		if len(s.properties) == 0 || s.Signature == nil {
			continue
		}
		method, _ := s.Canonicalization() // an unknown one has a finding
		parts := xmldsig.Extent{Method: method}
		taken := map[*etree.Element]bool{}
		for _, p := range s.properties {
			for _, e := range p.elements {
				if !taken[e] {
					taken[e] = true
					parts.Taken = append(parts.Taken, e)
				}
			}
		}
		all = append(all, parts)
		for _, r := range s.references {
			if !r.DropsOctets() { // nothing tells where in the document the dropped part came from
				all = append(all, r.Extent(method))
			}
		}
	}
	return all
}

// scaffold returns the elements by which the records were found. No record can
// cover their tags, and under other names it would not have been judged.
func (f *file) scaffold() map[*etree.Element]bool {
	scaffold := map[*etree.Element]bool{f.text.Root: xmldsig.Is(f.text.Root, asicNamespace, "XAdESSignatures")}
	for _, at := range f.places {
		for e := at.element; e != at.property.signature.element.Parent(); e = e.Parent() {
			scaffold[e] = true
		}
	}
	return scaffold
}

// onlyLocates reports whether the gap is a tag, or an attribute by which elements point to each other.
func onlyLocates(gap xmldsig.Gap) bool {
	if gap.Kind != xmldsig.ElementAttribute {
		return gap.Kind == xmldsig.ElementTags
	}
	if gap.Name == "Target" && isXAdES(gap.Element, "QualifyingProperties") {
		signature := gap.Element.Parent().Parent()
		return xmldsig.Attribute(gap.Element, gap.Name) == "#"+xmldsig.Attribute(signature, "Id")
	}
	return gap.Name == "Id"
}

func (f *file) describe(gap xmldsig.Gap) string {
	place := "outside the root element"
	if gap.Element != nil {
		place = "in <" + gap.Element.FullTag() + ">"
	}
	switch gap.Kind {
	case xmldsig.ElementTags:
		return "the tags of " + f.nameOf(gap.Element)
	case xmldsig.ElementAttribute:
		return fmt.Sprintf("the attribute %s of <%s>", gap.Name, gap.Element.FullTag())
	case xmldsig.ElementText:
		return "the text in " + f.nameOf(gap.Element)
	case xmldsig.Comments:
		return "the comments " + place
	case xmldsig.Instructions:
		return "the processing instructions " + place
	case xmldsig.PrefixBinding:
		return fmt.Sprintf("the namespace of the prefix %s %s", gap.Name, place)
	case xmldsig.WholeElement:
	}
	return f.nameOf(gap.Element)
}

func (f *file) nameOf(e *etree.Element) string {
	if e.Tag == "Signature" {
		if i := slices.IndexFunc(f.signatures, func(s *signature) bool { return s.element == e }); i >= 0 {
			return f.signatures[i].String()
		}
	}
	if e == f.text.Root {
		return "<" + e.FullTag() + ">"
	}
	return fmt.Sprintf("<%s> in <%s>", e.FullTag(), e.Parent().FullTag())
}
