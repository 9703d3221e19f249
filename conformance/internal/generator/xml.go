package generator

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
)

// canonicalization is a method with the PrefixList of the exclusive one.
type canonicalization struct{ uri, prefixes string }

const (
	ersNamespace = "urn:ietf:params:xml:ns:ers"
	exclusiveURI = "http://www.w3.org/2001/10/xml-exc-c14n#"
	unusedPrefix = "shelf"
)

var (
	inclusive   = canonicalization{uri: "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"}
	inclusive11 = canonicalization{uri: "http://www.w3.org/2006/12/xml-c14n11"}
	exclusive   = canonicalization{uri: exclusiveURI}
)

func (c canonicalization) withComments() canonicalization {
	return canonicalization{uri: strings.TrimSuffix(c.uri, "#") + "#WithComments"}
}

func (c canonicalization) isExclusive() bool   { return strings.HasPrefix(c.uri, exclusiveURI) }
func (c canonicalization) keepsComments() bool { return strings.HasSuffix(c.uri, "#WithComments") }

func (c canonicalization) features() []feature {
	return slices.Concat(either(c.isExclusive(), []feature{c14nExclusive}, nil),
		either(c.keepsComments(), []feature{c14nComments}, nil),
		either(strings.Contains(c.uri, "c14n11"), []feature{c14n11}, nil))
}

// xmlStyle is the freedom that a producer has, where it changes canonical forms.
type xmlStyle struct {
	prefix string
	// unusedNamespace is declared on the root, and comment stands in each <TimeStamp>.
	unusedNamespace bool
	relative        bool // makes that namespace a relative URI
	comment         string
	// beforeChain is white space. The default has none between chains, because
	// RFC 6283 does not say whether a renewal covers it.
	beforeChain string
	// inherited is what the container around the record declares.
	inherited scope
	// backwards stores siblings against their Order.
	backwards bool
}

// element is written in canonical form, but for namespaces and comments.
// One with no name is its text alone.
type element struct {
	name, attributes string
	text, comment    string
	children         []element
}

func parent(name, attributes string, children ...element) element {
	e := element{name: name, attributes: attributes, text: "\n"}
	for _, child := range children {
		if child.name != "" {
			e.children = append(e.children, child, element{text: "\n"})
		}
	}
	if e.children == nil {
		return element{}
	}
	return e
}

func binary(name, attributes string, value []byte) element {
	return element{name: name, attributes: attributes, text: base64.StdEncoding.EncodeToString(value)}
}

func order(index int) string { return fmt.Sprintf(` Order="%d"`, index+1) }

func (a attribute) xmlType() string {
	return ` Type="` + either(a.isValidation(), "", "urn:oid:") + a.kind + `"`
}

func (r *record) write(out *strings.Builder, e element, declarations string, comments bool) {
	name := e.name
	if r.style.prefix != "" {
		name = r.style.prefix + ":" + name
	}
	if e.name != "" {
		out.WriteString("<" + name + declarations + e.attributes + ">")
	}
	if e.comment != "" && comments {
		out.WriteString("<!--" + e.comment + "-->")
	}
	out.WriteString(e.text)
	for _, child := range e.children {
		r.write(out, child, "", comments)
	}
	if e.name != "" {
		out.WriteString("</" + name + ">")
	}
}

func (r *record) declarations(unused bool) string {
	own := " xmlns" + either(r.style.prefix == "", "", ":"+r.style.prefix) + `="` + ersNamespace + `"`
	return own + either(unused && r.style.unusedNamespace, " xmlns:"+unusedPrefix+either(r.style.relative, `="shelf"`, `="urn:example:shelf"`), "")
}

// canonical returns e as the apex of a subtree. It takes over all the root's
// namespaces, or in the exclusive method those that it uses or that are listed.
func (r *record) canonical(e element, method canonicalization) []byte {
	var out strings.Builder
	inherited := either(method.isExclusive(), "", r.style.inherited.declarations())
	r.write(&out, e, r.declarations(!method.isExclusive() || method.prefixes == unusedPrefix)+inherited, method.keepsComments())
	return []byte(out.String())
}

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

func (r *record) encodeXML() []byte {
	var info []element
	for _, a := range r.info {
		info = append(info, binary("SupportingInformation", a.xmlType(), a.value))
	}
	var encryptionInfo element
	if r.encrypted {
		encryptionInfo = parent("EncryptionInformation", "", element{name: "EncryptionInformationType", text: oidAES256CBC.String()},
			binary("EncryptionInformationValue", "", initialVector))
	}
	var out strings.Builder
	r.write(&out, parent("EvidenceRecord", ` Version="1.0"`, encryptionInfo, parent("SupportingInformationList", "", info...), r.sequenceElement(false)),
		r.declarations(true), true)
	return []byte(xmlDeclaration + out.String() + "\n")
}

// sequenceElement returns the sequence as it is stored, or as the next chain
// covers it: in Order, and with the white space that will stand before that chain.
func (r *record) sequenceElement(forRenewal bool) element {
	arranged := func(siblings []element) []element {
		if r.style.backwards && !forRenewal {
			slices.Reverse(siblings)
		}
		return siblings
	}
	var chains []element
	for i, c := range r.chains {
		var stamps []element
		for j, s := range c.stamps {
			stamps = append(stamps, r.stampElement(s, j))
		}
		method := element{name: "CanonicalizationMethod", attributes: ` Algorithm="` + c.method.uri + `"`}
		if c.method.prefixes != "" {
			method.text = `<ec:InclusiveNamespaces xmlns:ec="` + exclusiveURI + `" PrefixList="` + c.method.prefixes + `"></ec:InclusiveNamespaces>`
		}
		heading := []element{{name: "DigestMethod", attributes: ` Algorithm="` + c.hash.URI + `"`}, method}
		chains = append(chains, parent("ArchiveTimeStampChain", order(i), append(heading, arranged(stamps)...)...))
	}
	sequence := element{name: "ArchiveTimeStampSequence"}
	gap := element{text: r.style.beforeChain}
	for _, c := range arranged(chains) {
		sequence.children = append(sequence.children, gap, c)
	}
	if forRenewal {
		sequence.children = append(sequence.children, gap)
	}
	return sequence
}

func (r *record) stampElement(s *stamp, index int) element {
	var lists, attributes []element
	for i, l := range s.tree {
		var values []element
		for _, value := range l {
			values = append(values, binary("DigestValue", "", value))
		}
		lists = append(lists, parent("Sequence", order(i), values...))
	}
	for _, a := range s.attributes {
		if !a.isValidation() {
			attributes = append(attributes, binary("Attribute", order(len(attributes))+a.xmlType(), a.value))
		}
	}
	return parent("ArchiveTimeStamp", order(index), parent("HashTree", "", lists...), r.timeStampElement(s), parent("Attributes", "", attributes...))
}

func (r *record) timeStampElement(s *stamp) element {
	var validation []element
	for _, a := range s.attributes {
		if a.isValidation() {
			validation = append(validation, binary("CryptographicInformation", order(len(validation))+a.xmlType(), a.value))
		}
	}
	e := parent("TimeStamp", "", binary("TimeStampToken", ` Type="RFC3161"`, s.token), parent("CryptographicInformationList", "", validation...))
	e.comment = r.style.comment
	return e
}
