package archive

import (
	"context"
	"iter"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// RenewOptions configures renewal. Only TSA is needed.
type RenewOptions struct {
	TSA ers.Stamper
	// Hash, if set, asks for a hash-tree renewal, which needs the data.
	Hash ers.Hash
	// DueBy, if set, renews only a record whose RenewBy is no later, and in the
	// way that is due: a hash-tree renewal goes to SHA-512 unless Hash is set. A
	// time-stamp that gains no time is left out. What stays due has the finding still-due.
	DueBy time.Time
	// Canonicalization is the method that a new XML chain names. If it is zero,
	// see ers.Form.Create.
	Canonicalization ers.Canonicalization
	// Verifier checks each record before and after, and supplies the validation
	// data that goes in first; verify.Integrity() if nil.
	Verifier *verify.Verifier

	// The rest concerns RenewFiles alone.

	// Root, if set, is the tree of the entries. A file that any record in it
	// covers is left as Frozen, or fails with ErrWeakens if its data needs a new
	// hash. Without Root only the records beside a file are asked, and it always fails.
	Root string
	// Force renews a file although that weakens a proof, and keeps the old one
	// under .erskit/superseded.
	Force bool
	// DryRun says what would be done, and neither asks the authority nor writes.
	DryRun bool
}

func (o RenewOptions) planner() renewal.Planner {
	return renewal.Planner{Verifier: o.Verifier, Form: ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization}, DueBy: o.DueBy}
}

func (o RenewOptions) pipeline() *pipeline.Pipeline {
	return &pipeline.Pipeline{Verifier: o.Verifier, TSA: o.TSA}
}

// Renew returns record with a new time-stamp. A carried record is sealed, since
// a renewal would not cover its history. A record that does not verify gives a
// *verify.RefusedError.
func Renew(ctx context.Context, record *ers.Record, data []*ers.Object, options RenewOptions) (*convert.Result, error) {
	h, err := holder.Of(record, data)
	if err != nil {
		return nil, err
	}
	return resultOf(options.pipeline().InMemory(ctx, h, options.planner()))
}

// RenewContainer renews each record in c that nothing else covers, all under one
// time-stamp for each hash algorithm. A container that does not verify gives a
// *verify.RefusedError, and one whose records are all frozen container.ErrFrozen.
func RenewContainer(ctx context.Context, c container.Container, options RenewOptions) (*convert.ContainerResult, error) {
	made, err := options.pipeline().InMemory(ctx, holder.OfContainer(c), options.planner())
	result, err := resultOf(made, err)
	if err != nil {
		return nil, err
	}
	return &convert.ContainerResult{Result: *result, Container: made.Holder.Container()}, nil
}

// RenewFiles renews the entries in place, with one request to the authority for
// each hash algorithm and every 50,000 records, and calls each for every one. A
// record that another run replaces meanwhile is renewed on top of that run's result.
//
// A hash-tree renewal or a seal takes in the Members of an entry. For an entry
// that is not from a walk it looks for them beside the data.
//
// Most callers want erskit.Renew. This function takes entries of the caller's own making.
func RenewFiles(ctx context.Context, entries iter.Seq[Entry], options RenewOptions, each func(convert.Outcome)) error {
	g := &guard.Guard{Force: options.Force, Root: options.Root}
	p := options.pipeline()
	p.DryRun = options.DryRun
	jobs := func(item layout.Item) []pipeline.Job { return []pipeline.Job{options.planner().InPlace(item, g)} }
	return writeFiles(ctx, p, entries, jobs, each)
}
