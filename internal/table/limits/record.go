package limits

// Bounds on a record and its parts.
const (
	RecordBytes     = 64 << 20
	Nesting         = 64 // of BER values
	Chains          = 256
	TimeStamps      = 10_000 // in a whole record
	HashesPerList   = 200_000
	HashesPerRecord = 500_000
	ListsPerTree    = 1_000
	Attributes      = 50_000  // in a whole record, validation data included
	AttributeValues = 500_000 // likewise, with the items in its tokens
	CarriedDepth    = 8
	NestedBytes     = 192 << 20 // of a record and its sources, each counted by itself
)

// Bounds on BER that is not DER.
const (
	IndefiniteValues = 2_000_000 // within one indefinite length
	UnsortedMembers  = 200_000   // of all the SETs that one re-encoding sorts
	RecodingMoves    = 8         // of each byte, on average
)

// Bounds on the parts of a token.
const (
	TSTInfoBytes         = 64 << 10
	SignedAttributeBytes = 1 << 20
)
