// Package archive creates, renews and packs records that are in memory. A record
// is verified before it is changed, and the result before it is returned.
//
// For files and directories, use package erskit.
package archive

import (
	"context"
	"iter"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// The values of Method in the results of this package, besides convert.Sealed.
const (
	Created          convert.Method = method.Created
	TimeStampRenewal convert.Method = method.TimeStampRenewal
	HashTreeRenewal  convert.Method = method.HashTreeRenewal
	NotDue           convert.Method = method.NotDue
	// NoGain is that of a record which is due, and which a new time-stamp would not make hold longer.
	NoGain convert.Method = method.NoGain
	// Frozen is that of a record which was left as it is, because another covers its bytes.
	Frozen convert.Method = method.Frozen
	// Embedded is that of a record that went into a container as it was.
	Embedded convert.Method = method.Embedded
	// Packed is that of a record that went into a new container with its data.
	Packed convert.Method = method.Packed
)

var (
	// ErrUnsound reports a new or renewed record that would not verify, and so was
	// not written. An authority whose clock is behind is one cause.
	ErrUnsound = pipeline.ErrUnsound
	// ErrWeakens reports a file that was not replaced, because less would be provable
	// afterwards. With Force it is replaced, and kept under .erskit/superseded.
	ErrWeakens = guard.ErrWeakens
	// ErrChanged reports a record that others kept changing while it was renewed.
	ErrChanged = holder.ErrChanged
	// ErrWrapped reports a file that holds more than the bare record.
	ErrWrapped = holder.ErrWrapped
)

// Verify judges the entries that have a Record on all cores, and yields in their
// order. Where the error is not nil, the report holds only the record's name. If
// ctx ends first, the last error is that of ctx.
//
// Deprecated: use erskit.Verify.
func Verify(ctx context.Context, v *verify.Verifier, entries iter.Seq[Entry]) iter.Seq2[*verify.Report, error] {
	return func(yield func(*verify.Report, error) bool) {
		for result := range pipeline.Verify(ctx, v, files.Disk, itemsOf(entries), false) {
			if result.Report != nil && !yield(result.Report, result.Err) {
				return
			}
		}
		if ctx.Err() != nil {
			yield(&verify.Report{}, ctx.Err())
		}
	}
}

// Verify judges a record with its Data and Members, or a container. Where the
// error is not nil, the report holds only the record's name.
//
// Deprecated: use erskit.Verify.
func (e Entry) Verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	result := pipeline.VerifyFile(ctx, v, layout.Item(e).Source(files.Disk))
	return result.Report, result.Err
}

// resultOf returns what a pipeline has made in memory.
func resultOf(made pipeline.Result, err error) (*convert.Result, error) {
	if err != nil {
		return nil, err
	}
	return &convert.Result{Record: made.Record, Method: made.Plan.Method, Report: made.Report}, nil
}

// writeFiles runs the jobs of each entry, and calls each for every outcome.
func writeFiles(ctx context.Context, p *pipeline.Pipeline, entries iter.Seq[Entry], jobs func(layout.Item) []pipeline.Job, each func(convert.Outcome)) error {
	_, err := pipeline.Run(ctx, p, itemsOf(entries), jobs, func(_ layout.Item, outcomes []pipeline.Outcome) {
		for _, o := range outcomes {
			each(convert.Outcome(o))
		}
	})
	return err
}
