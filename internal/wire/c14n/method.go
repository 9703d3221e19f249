// Package c14n writes Canonical XML 1.0 and 1.1 and Exclusive XML
// Canonicalization 1.0, of a streamed document or of a subtree in memory.
package c14n

// Kind is a canonicalisation algorithm.
type Kind int

// The algorithms. The inclusive ones differ only for subtrees.
const (
	Inclusive10 Kind = iota
	Inclusive11
	Exclusive
)

// Method is an algorithm with its parameters.
type Method struct {
	Kind     Kind
	Comments bool
	// Prefixes is the InclusiveNamespaces PrefixList of the exclusive method:
	// space separated, with "#default" for the default namespace.
	Prefixes string
}

var standardMethods = [...]struct {
	uri    string
	method Method
}{
	{"http://www.w3.org/TR/2001/REC-xml-c14n-20010315", Method{Kind: Inclusive10}},
	{"http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments", Method{Kind: Inclusive10, Comments: true}},
	{"http://www.w3.org/2006/12/xml-c14n11", Method{Kind: Inclusive11}},
	{"http://www.w3.org/2006/12/xml-c14n11#WithComments", Method{Kind: Inclusive11, Comments: true}},
	{"http://www.w3.org/2001/10/xml-exc-c14n#", Method{Kind: Exclusive}},
	{"http://www.w3.org/2001/10/xml-exc-c14n#WithComments", Method{Kind: Exclusive, Comments: true}},
}

// ByURI returns the method that uri identifies.
func ByURI(uri string) (Method, bool) {
	for _, standard := range standardMethods {
		if standard.uri == uri {
			return standard.method, true
		}
	}
	return Method{}, false
}

// URI returns the identifier of m, which does not carry Prefixes, or "" for an unknown Kind.
func (m Method) URI() string {
	m.Prefixes = ""
	for _, standard := range standardMethods {
		if standard.method == m {
			return standard.uri
		}
	}
	return ""
}
