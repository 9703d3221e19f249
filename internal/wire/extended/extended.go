// Package extended names the methods that our own codecs offer beyond ers.Coding.
//
// ers.Coding is a released interface, so it can gain no methods. Callers reach
// these by a type assertion, and each codec declares that it implements them, so
// the compiler notices when the two sides drift apart.
package extended

// Coding is implemented by the codings of both syntaxes. Record is always
// *ers.Record, which cannot be named here because ers imports this package.
type Coding[Record any] interface {
	// FirstChains returns the record without the chains after the first n.
	FirstChains(n int) (Record, error)
}

// XMLCoding is implemented by the coding of an XML record.
type XMLCoding interface {
	// PassedOver names the first few things in the record that another reader
	// might use, and that ers.Evidence does not hold.
	PassedOver() []string
	// Cost returns what the record takes beyond what its size shows: the nodes in
	// memory, and the work of canonicalising for all its links, in bytes to hash.
	Cost() (nodes, work int)
}
