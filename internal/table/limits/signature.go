package limits

// Bounds on a document with XML signatures.
const (
	Signatures          = 1_000
	SignatureReferences = 10_000 // in all signatures and manifests together
	SignatureTransforms = 8      // of a reference, and again the filters of one transform
	SignatureXPathBytes = 1_000
	SignatureAncestry   = 2_000    // an element's ancestors, with their attributes and its own
	SignatureHeldBytes  = 64 << 20 // passed from one transform to the next
	SignatureCandidates = 32       // certificates tried as the signer's
	// References may process SignatureWorkBytes, and SignatureWorkFactor times
	// the size of the document and of the files that it refers to.
	SignatureWorkBytes  = 64 << 20
	SignatureWorkFactor = 64
)

// Bounds on a XAdES file, which is held in memory. Detached files may be of any size.
const (
	XAdESBytes   = 256 << 20
	XAdESRecords = 256
	XAdESMembers = 10_000 // of the group of one record
)
