// Package erskit verifies, converts, creates and renews long-term evidence records
// (RFC 4998, RFC 6283) in any file or directory. The erskit command calls these
// functions, so both do exactly the same.
//
// A file may be a record, bare or wrapped, a CMS, XAIP, ASiC or XAdES container,
// a bare time-stamp, or the saved answer of an archive. Its content decides. A record is verified before it is
// changed and before it is written, and no file is replaced by one that proves less.
//
// A function that takes a directory calls its argument each for every file, from
// one goroutine at a time; each may be nil. A file that fails is reported there and
// counted in Summary.Failed, and the others go on. The error is about what stops
// the whole run: wrong options, the authority, a full disk, or the context.
package erskit

import (
	"context"
	"io"
	"io/fs"
	"time"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/work/progress"
	"github.com/erskit/erskit/verify"
)

// Input is the file or directory to work on. Only Path is needed.
type Input struct {
	Path string
	// Data names the files that a record is for, or that a container refers to. If
	// there are none, and no Objects, they are looked for beside it. A directory
	// stands for the files that Create takes from it for a Group.
	Data []string
	// Objects is further data that is no file: see ers.Digests and ers.Open.
	Objects []*ers.Object
	// FS, if set, holds every file that Input names. It is only read.
	FS fs.FS
	// DataRoot, if set, holds the data, in the same relative places as the records.
	DataRoot string

	// The rest is for directories.

	// Map, if set, names a CSV file of record,data rows.
	Map string
	// Exclude holds patterns of entries to leave out. One without a slash matches a
	// name at any depth, and one with a slash a path from the top.
	Exclude []string
	// Shard is the part to work on. Each entry is in exactly one.
	Shard convert.Shard
	// Inventory is the directory of the inventory, if that is not .erskit/inventory.
	Inventory string
}

// Options are the choices for all functions. Each reads those that concern it.
type Options struct {
	// Verifier judges every record, and supplies the validation data of renewals and
	// seals. If it is nil, integrity alone is judged. See verify.TrustFiles.
	Verifier *verify.Verifier
	// TSA gives the time-stamps of new records, renewals and seals. See package tsa.
	TSA ers.Stamper
	// Hash is that of a new chain: SHA-256 for Create and SHA-512 for a seal if it is
	// empty. For Renew it asks for a hash-tree renewal.
	Hash ers.Hash
	// Canonicalization is the method that a new XML chain names. See ers.Form.Create.
	Canonicalization ers.Canonicalization

	// Output is the file or directory to write, on the disk.
	Output string
	// Writer, if set, gets the one file in place of the disk. Output then only names it.
	Writer io.Writer
	// Force replaces files that exist, and keeps those that are evidence under .erskit/superseded.
	Force bool
	// DryRun makes Renew in place, and Convert of a directory, only say what they would do.
	DryRun bool

	// To is the syntax to write: ASN.1 for Create, and the other one for Convert of a
	// file, if it is empty. Create also takes Both.
	To ers.Syntax
	// Method and EmbedValidation are those of convert.Options.
	Method          convert.Method
	EmbedValidation bool
	// Replace makes Convert put each new record of a container in place of its source.
	Replace bool
	// CopyData makes Convert of a directory copy every other file too, and
	// CompareDirectories demand that it did.
	CopyData bool

	// Group makes Create write one record for all the data, to Output.
	Group bool
	// Adopt makes Create turn the bare time-stamps beside the data into records, with their
	// dates. Other files get records only if there is a TSA.
	Adopt bool
	// SkipExisting makes Create pass over data that has a record. With Both, a record
	// is converted if its data lacks the other syntax.
	SkipExisting bool
	// Validation is certificates and revocation data to store with a new record's token.
	Validation []ers.Attribute

	// DueBy makes Renew spare what holds beyond that time, and renew the rest in the way that is due.
	// It adds no time-stamp that gains no time. What stays due has the finding still-due, and counts as Failed.
	DueBy time.Time
	// Containers makes Renew of a directory rewrite the containers too.
	Containers bool

	// Forget makes TakeInventory accept the loss or change of what lay at these paths.
	// With Force it also removes their copies under .erskit/superseded.
	Forget []string
	// Placement is where Embed puts its record.
	Placement cms.Placement
	// Numbered makes Extract take a CMS file, and name what each record covers NAME.N.EXT.
	Numbered bool
	// Chains makes Unwrap write the record as it stood with so many chains.
	Chains int
	// Unchecked makes Unwrap write a source although the record around it is invalid.
	Unchecked bool
}

// Both is the syntax that makes Create write an ASN.1 and an XML record.
const Both ers.Syntax = "both"

// Result is what became of one file.
type Result struct {
	// File is an entry of a directory. It is zero if the Outcome is not about one.
	File archive.File
	// Outcome is nil for an entry that needed no work.
	Outcome *convert.Outcome
}

// Summary is what there is to say of a whole run.
type Summary struct {
	// Failed counts the files that are not valid or intact, could not be worked on, or differ.
	Failed int
	// Unchanged counts those that needed no work, or that an earlier run had done.
	Unchanged int
	// OtherSyntax counts the files that Create passed over, although their records
	// are all in the other syntax.
	OtherSyntax int
	// Requests counts the batches that went, or would go, to the authority.
	Requests int
	// Gaps has a sentence for each sign that a verified directory is an unfinished migration.
	Gaps []string
	// HoldsData tells that a compared destination has copies of the data.
	HoldsData bool
	// Inventory is how a directory compares with its inventory, or nil if it has none.
	Inventory *Inventory
	// Forgotten are the files that Options.Forget has met, and Copies those of them under .erskit/superseded.
	Forgotten, Copies []string
}

// Progress is how far the present phase of a run is.
type Progress struct {
	// Phase is a few words for a person, such as "reading".
	Phase string
	// Total is -1 while it is not known.
	Done, Total int
}

// WithProgress returns a context whose work calls watch at every step, from one
// goroutine at a time. watch must return quickly.
func WithProgress(ctx context.Context, watch func(Progress)) context.Context {
	if watch == nil {
		return ctx
	}
	return progress.With(ctx, &progress.Meter{Watch: func(phase *progress.Phase) {
		done, total := phase.Position()
		watch(Progress{phase.Name, done, total})
	}})
}
