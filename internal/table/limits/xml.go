package limits

// Bounds on XML, in records and in data objects.
const (
	XMLDepth        = 1_000
	XMLNodes        = 600_000 // in a document that is held in memory
	XMLAttributes   = 10_000  // on one element
	XMLTagBytes     = 8 << 20
	XMLDataTagBytes = 192 << 20 // of a tag in a data object, which may hold an image
	XMLEntityBytes  = 4 << 20   // all expansions of one document together
	XMLDTDBytes     = 4 << 20   // of an internal subset
	XMLNameBytes    = 2_000     // of a name, a namespace URI, a prefix list or a joined xml:base
	XMLGrowth       = 8         // times the rest of a canonical form in namespace URIs, beyond RecordBytes
	XMLForms        = 16        // pairs of a canonicalisation and a hash algorithm, for one data object
	XMLNamespaces   = 10_000    // declarations in scope at once
)
