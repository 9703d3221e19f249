// Package model holds the types that package container shares with its formats.
package model

import (
	"context"
	"fmt"
	"io"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
)

// Container is a file that holds evidence records and says what they protect.
// It is never changed, and is not safe for concurrent use.
type Container interface {
	// Contents lists the records and their objects. Callers must not change it.
	Contents() *Contents
	// Splice returns the container with the edits, and every other byte as it
	// was. The result reads from the same source, and is not verified.
	Splice(edits ...Edit) (Container, error)
	// WriteTo writes the file.
	WriteTo(w io.Writer) (int64, error)
}

// Format is a family of containers.
type Format string

// The formats.
const (
	CMS   Format = "cms"
	XAIP  Format = "xaip"
	ASiC  Format = "asic"
	XAdES Format = "xades"
	TSD   Format = "tsd"
	SOAP  Format = "soap"
)

// Contents is what a container holds.
type Contents struct {
	Format Format
	// Kind is the variety, such as "SignedData", "XAIP 1.3" or "ASiC-E".
	Kind string
	// Records may be empty. A record comes before those that cover it, where
	// the format has such an order.
	Records []Record
	// Uncovered names the content that no record protects.
	Uncovered []string
	// Signed tells that there are signatures, which nothing here judges.
	Signed bool
	// OnlyStamps tells that the evidence is a chain of the format's own, which no edit
	// extends. Each time-stamp is given as a Record that holds it alone.
	OnlyStamps bool
	// Detached tells that the content is kept outside the container.
	Detached bool
	// Segmented tells that the content is stored in pieces, as a streamed signature has it.
	Segmented bool
	// Copies names the given data that equals content which every record covers.
	Copies []string
	// Frame returns all that the file holds outside its records and their manifests,
	// in new objects. No edit changes them.
	Frame func() []*ers.Object
	// ReadRest, unless it is nil, reads what hashing the objects has left unread.
	// It fails if readers could differ about that. Call it after judging the records.
	ReadRest func(context.Context) error
	Findings []Finding

	lack error // see Lacks
}

// Record is an evidence record in its place.
type Record struct {
	// Name tells the place, such as "version V001" or the name of a ZIP entry.
	Name string
	// Record is nil if the place holds nothing readable. Findings then says why.
	Record *ers.Record
	// Objects are what the record must cover, as far as they are at hand.
	Objects []Object
	// Listed are the files that it protects only through a manifest among Objects. The
	// proof rests on their Declared digests, and lasts no longer than those algorithms.
	Listed []Object
	// Missing names the files that it must cover too, and that were not found.
	Missing []string
	// Files names the files outside the container that Objects depend on.
	Files []string
	// Nearby, if set, returns the other files at hand that the record may list. It
	// need not cover them, but a new chain keeps those that it does.
	Nearby func() []*ers.Object
	// Excerpted names those of Files of which it covers only a part.
	Excerpted []string
	// Explain, unless it is nil, looks for the reason why the record does not cover
	// an object. It may read the objects again.
	Explain func(context.Context) ([]Finding, error)
	// Whole demands that the first list has one hash for each of Objects and
	// Missing, and no other.
	Whole bool
	// Partial tells that the record leaves out content that a later one covers,
	// so that its time is not the container's.
	Partial bool
	// Tokens are the time-stamp tokens within Objects, other than those of
	// records. The record cannot be older than they are.
	Tokens [][]byte
	// Dialects are those in which the container had to be read for this record.
	Dialects []string
	Findings []Finding

	// Frozen says what covers the record's bytes, which must then stay as they
	// are. It is empty if the record may be replaced.
	Frozen string
	// CoveredBy indexes the records that cover this one's bytes.
	CoveredBy []int
	// RenewedBy indexes those of CoveredBy that cover its objects too, and so
	// take over from it as a renewal does.
	RenewedBy []int
	// HashesStay tells that those of RenewedBy reach its objects only through its own
	// hashes, as a time-stamp renewal does. These must then hold as long as the file.
	HashesStay bool

	// Syntaxes are those that a record in this place may have.
	Syntaxes []ers.Syntax
	// Beside tells that another record over the same objects may join this one.
	Beside bool
	// InXML tells that an XML record here stands within another document, whose
	// namespaces only exclusive canonicalisation keeps out of its hashes.
	InXML bool

	// Signer and Layer count from 1, in a signature. Parallel records share a layer.
	Signer, Layer int
}

// Object is one thing that a record must cover.
type Object struct {
	// Data is canonicalised by an XML record only where the format wants that.
	Data *ers.Object
	// Variants are what producers in some dialect hash in its place.
	Variants []Variant
	// Declared are digests of the plain bytes that the container states. Each must match.
	Declared []Digest
	// Members are the parts whose digests collapse into that of Data, if any.
	Members []*ers.Object
}

// Variant is an object as a dialect has it. Dialect is empty for a second standard reading.
type Variant struct {
	Dialect string
	Data    *ers.Object
}

// Digest is a digest that a container states, in the place that Where names.
type Digest struct {
	Hash  ers.Hash
	Value []byte
	Where string
	// Advisory marks one whose mismatch is only a warning.
	Advisory bool
}

// Finding is what the format's own rules have to say.
type Finding struct {
	Rule    rule.Rule
	Message string
}

// Found returns the Finding with the formatted message.
func Found(broken rule.Rule, format string, args ...any) Finding {
	return Finding{broken, fmt.Sprintf(format, args...)}
}

// Edit puts Record in place of the record with the Index, or beside it.
type Edit struct {
	Index  int
	Record *ers.Record
	Beside bool
}
