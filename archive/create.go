package archive

import (
	"context"
	"io"
	"iter"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// CreateOptions configures creation. Only TSA is needed.
type CreateOptions struct {
	TSA  ers.Stamper
	Hash ers.Hash // SHA-256 if empty
	// Syntaxes are those to write; ASN.1 if empty.
	Syntaxes []ers.Syntax
	// Validation is certificates and revocation data to store with the token.
	Validation []ers.Attribute
	// Canonicalization is the method that XML records name. If it is zero, see ers.Form.Create.
	Canonicalization ers.Canonicalization
	// Force replaces existing files, and keeps those that are evidence under
	// .erskit/superseded: in Root if that is set, and otherwise beside each.
	Force bool
	Root  string
	// Blind keeps each record of CreateFiles free of the other entries' digests.
	Blind bool
	// Verifier checks each result; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

func (o CreateOptions) planner() creation.Planner {
	p := creation.Planner{Syntax: ers.ASN1, Form: ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization}, Validation: o.Validation}
	if len(o.Syntaxes) > 0 {
		p.Syntax = o.Syntaxes[0]
	}
	return p
}

func (o CreateOptions) pipeline() *pipeline.Pipeline {
	return &pipeline.Pipeline{Verifier: o.Verifier, TSA: o.TSA}
}

// Create returns a record, in the first of the syntaxes, of one data object or
// of several as a group.
func Create(ctx context.Context, data []*ers.Object, options CreateOptions) (*convert.Result, error) {
	return resultOf(options.pipeline().InMemory(ctx, holder.Blank(files.Disk, data), options.planner()))
}

// CreateFiles writes a record for each entry, with one time-stamp for every
// 50,000, and calls each for every file written or failed. An entry with no
// Record is written beside its first data object; with both syntaxes, Record's
// suffix is adapted. If the authority fails, no record of that time-stamp is written.
//
// Most callers want erskit.Create. This function can also make Blind records.
func CreateFiles(ctx context.Context, entries iter.Seq[Entry], options CreateOptions, each func(convert.Outcome)) error {
	maker := creation.Files{Planner: options.planner(), Syntaxes: options.Syntaxes, Guard: &guard.Guard{Force: options.Force, Root: options.Root}}
	if err := maker.Check(); err != nil {
		return err
	}
	p := options.pipeline()
	p.Blind = options.Blind
	return writeFiles(ctx, p, entries, maker.Jobs, each)
}

// Pack writes a new ASiC-E container of record and its data, which go by their
// base names. It writes nothing to w unless v, or else verify.Integrity(), accepts
// it. A record that does not cover the data gives a *verify.RefusedError.
func Pack(ctx context.Context, w io.Writer, record *ers.Record, data []*ers.Object, v *verify.Verifier) (*convert.Result, error) {
	h, err := holder.Of(record, data)
	if err != nil {
		return nil, err
	}
	return resultOf((&pipeline.Pipeline{Verifier: v}).Into(ctx, &pipeline.Memory{Writer: w}, h, creation.Pack{}))
}
