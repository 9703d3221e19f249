package limits

// Bounds on a CMS container. Its content may be of any size.
const (
	CMSRecords = 64
	CMSValues  = 1_000_000 // within indefinite lengths, the content aside
	CMSItems   = 10_000    // signers, recipients, or unsigned attributes
)
