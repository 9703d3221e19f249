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
	Attributes      = 50_000 // in a whole record, validation data included
	CarriedDepth    = 8
)
