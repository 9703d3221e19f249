// Package page renders the verification of a few records for an auditor. It
// decides nothing, and knows package verify only through the types here.
package page

import (
	_ "embed"
	"io"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/webpage"
)

//go:embed page.html
var source string

var template = webpage.Template(source)

// Page is one self-contained document.
type Page struct {
	Summary *Summary // of several records
	Records []Record
	About   *webpage.About
}

// Write renders p.
func (p Page) Write(w io.Writer) error { return template().Execute(w, p) }

// Summary opens the page. Tone is a verdict, whose colour it takes.
type Summary struct{ Tone, Word, Text string }

// Record is the report on a record or a container.
type Record struct {
	Name, Verdict, Syntax, Profile string
	SHA256                         string // empty for a container
	Holds                          bool
	ExistedAt, At, RenewBy         time.Time
	RenewKind, RenewReason         string
	Data, Dialects, Uncovered      []string
	// Deciding are the findings that give the verdict.
	Deciding, Others []Finding
	// Stamps are all time-stamps, those of sources first.
	Stamps []Stamp
	// Origins are the record's initial time-stamp, and then those of its sources.
	Origins  []Origin
	Embedded []Record
}

// Finding is one observation.
type Finding struct{ Severity, Place, Message, Code, Clause string }

// Stamp is what was learnt of one time-stamp.
type Stamp struct {
	Label, Hash, Authority, Limit string
	Time, TrustedUntil            time.Time
	Path                          []string
	Qualified                     bool
	Service                       *Service
}

// Service is an authority, as a trusted list has it.
type Service struct{ List, Name, Type, Status string }

// Origin is an initial time-stamp, with the data that it was found to cover.
type Origin struct {
	Stamp  ers.Stamp
	Leaves []Leaf
}

// Leaf is the digest of a data object.
type Leaf struct {
	Name   string
	Digest []byte
}
