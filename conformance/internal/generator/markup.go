package generator

import (
	"slices"
	"strings"
)

// namespaces gives each prefix of the containers its one meaning.
var namespaces = map[string]string{
	"asic":    "http://uri.etsi.org/02918/v1.2.1#",
	"doc":     "urn:example:document",
	"ds":      "http://www.w3.org/2000/09/xmldsig#",
	"dss":     "urn:oasis:names:tc:dss:1.0:core:schema",
	"esor":    "http://www.bsi.bund.de/tr-esor/xaip/1.2",
	"filter":  "http://www.w3.org/2002/06/xmldsig-filter2",
	"xades":   "http://uri.etsi.org/01903/v1.3.2#",
	"xadesen": "http://uri.etsi.org/19132/v1.1.1#",
	"xaip":    "http://www.bsi.bund.de/tr-esor/xaip",
}

// scope is the prefixes that a container declares, all on its root. Its elements
// have prefixed names, and their attributes stand in canonical order.
type scope []string

func (s scope) declarations() (text string) {
	for _, prefix := range slices.Sorted(slices.Values(s)) {
		text += " xmlns:" + prefix + `="` + namespaces[prefix] + `"`
	}
	return text
}

func (s scope) file(root element) []byte {
	return []byte(xmlDeclaration + string(s.canonical(root, inclusive)) + "\n")
}

// canonical returns e as the apex of a subtree. It takes over the whole scope,
// or in the exclusive method each element declares the prefix that it is the first to use.
func (s scope) canonical(e element, method canonicalization) []byte {
	if method.isExclusive() {
		return []byte(rendered(e, nil, nil))
	}
	return []byte(rendered(e, s, nil))
}

func rendered(e element, declare, declared scope) string {
	if e.name == "" {
		return e.text
	}
	if prefix, _, _ := strings.Cut(e.name, ":"); declare == nil && !slices.Contains(declared, prefix) {
		declare = scope{prefix}
	}
	text := "<" + e.name + declare.declarations() + e.attributes + ">" + e.text
	for _, child := range e.children {
		text += rendered(child, nil, slices.Concat(declared, declare))
	}
	return text + "</" + e.name + ">"
}

func leaf(name, text string) element { return element{name: name, text: text} }

// holding has no white space around its children, unlike parent.
func holding(name, attributes string, children ...element) element {
	return element{name: name, attributes: attributes, children: children}
}

func attr(name, value string) string { return either(value == "", "", " "+name+`="`+value+`"`) }

func algorithm(name, uri string, parameters ...element) element {
	return holding(name, attr("Algorithm", uri), parameters...)
}

// digested is what XMLDSig and ASiC put into a reference.
func digested(name, attributes string, h hash, content []byte, before ...element) element {
	return parent(name, attributes, append(before, algorithm("ds:DigestMethod", h.URI), binary("ds:DigestValue", "", h.Sum(content)))...)
}

// wording is a document's text as XML.
func wording(d document) element { return leaf("doc:Clause", strings.TrimSpace(string(d.stored))) }
