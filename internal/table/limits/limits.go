// Package limits holds every bound that erskit puts on untrusted input. The
// table in docs/limits.md lists the same values.
package limits

import "fmt"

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

// Bounds on the work that one time-stamp token can cause.
const (
	Certificates    = 1_000 // in one token
	RevocationItems = 1_000 // in one token
	TokenAttributes = 100   // signed, and again unsigned
	PathLength      = 12
	PathCandidates  = 200 // issuers tried for one signer
	RSAKeyBits      = 16_384
)

// Bounds on a CMS container. Its content may be of any size.
const (
	CMSRecords = 64
	CMSValues  = 1_000_000 // within indefinite lengths, the content aside
	CMSItems   = 10_000    // signers, recipients, or unsigned attributes
)

// Bounds on XML, in records and in data objects.
const (
	XMLDepth       = 1_000
	XMLNodes       = 600_000 // in a document that is held in memory
	XMLAttributes  = 10_000  // on one element
	XMLTagBytes    = 8 << 20
	XMLEntityBytes = 4 << 20 // all expansions of one document together
	XMLDTDBytes    = 4 << 20 // of an internal subset
	XMLNameBytes   = 2_000   // of a name, a namespace URI, a prefix list or a joined xml:base
	XMLNamespaces  = 10_000  // declarations in scope at once
)

// Bounds on what a server may send back.
const (
	TSAReplyBytes   = 4 << 20
	RevocationBytes = 32 << 20
)

// Bounds on the files that options name.
const (
	MapBytes        = 256 << 20
	ValidationBytes = 64 << 20 // a policy, or a file of certificates or revocation data
)

// Error reports input that is past a limit.
type Error struct {
	What  string
	Limit int64
}

// Exceeded returns the Error for more than limit of what, a plural noun phrase.
func Exceeded(what string, limit int64) error { return &Error{What: what, Limit: limit} }

func (e *Error) Error() string {
	return fmt.Sprintf("past the limit of %d %s", e.Limit, e.What)
}
