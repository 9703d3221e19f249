package limits

// Bounds on a CMS container. Its content may be of any size.
const (
	CMSRecords = 64
	CMSValues  = 1_000_000 // within indefinite lengths, the content aside
	CMSItems   = 10_000    // signers, recipients, or unsigned attributes
	CMSFields  = 100_000   // of all signers together
	// Trying the dialect cms-der, summed over the layers of records.
	CMSRecodedValues = 3_000_000
	CMSRecodedBytes  = 384 << 20
)

// Bounds on a TimeStampedData. Its content may be of any size, and its evidence as large as a record.
const (
	TSDTimeStamps = 256
	TSDFieldBytes = 1 << 20 // of the dataUri, and again of the metadata
)

// Bounds on an ASiC container. An entry may be of any size.
const (
	ZIPEntries        = 65_000
	ZIPDirectoryBytes = 32 << 20
	ZIPExpansionBytes = 2 << 30   // by which the entries together may always expand
	ZIPExpansion      = 200       // past that, the ratio of their size to the file's
	ASiCMetadataBytes = 64 << 20  // of all records, manifests and signatures together
	ASiCMarkup        = 1_200_000 // tags and attributes in those
	ASiCRecords       = 256
	ASiCReferences    = 100_000 // in all manifests together
)
