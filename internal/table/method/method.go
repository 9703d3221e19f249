// Package method names all that can be done to a record. The values are those
// of the key "method" in JSON, and never change.
package method

// Method is what was done to a record, or is asked for.
type Method string

// Conversion. Package convert explains each.
const (
	Auto     Method = "auto"
	Direct   Method = "direct"
	Carried  Method = "carried"
	Sealed   Method = "sealed"
	Restored Method = "restored"
	Kept     Method = "kept"
)

// Creation and renewal.
const (
	Created          Method = "created"
	Adopted          Method = "adopted"
	TimeStampRenewal Method = "time-stamp-renewal"
	HashTreeRenewal  Method = "hash-tree-renewal"
	NotDue           Method = "not-due"
	NoGain           Method = "no-gain"
	Frozen           Method = "frozen"
)

// Moving a record into a file, or out of one.
const (
	Embedded  Method = "embedded"
	Packed    Method = "packed"
	Extracted Method = "extracted"
	Unwrapped Method = "unwrapped"
	Stripped  Method = "stripped"
	Stored    Method = "stored"
	Fetched   Method = "fetched"
)

// StartsChain reports whether m gives the record a new chain, which protects
// only the data that it is given.
func (m Method) StartsChain() bool { return m == HashTreeRenewal || m == Sealed }
