package archive

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// The values of Method in the results of this package, besides convert.Sealed.
const (
	Created          convert.Method = "created"
	TimeStampRenewal convert.Method = "time-stamp-renewal"
	HashTreeRenewal  convert.Method = "hash-tree-renewal"
	NotDue           convert.Method = "not-due"
)

// ErrUnsound reports a new or renewed record that would not verify, and so was
// not written. An authority whose clock is behind is one cause.
var ErrUnsound = errors.New("the result would not verify")

// unsound turns the refusal of our own result into ErrUnsound.
func unsound(err error) error {
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		return fmt.Errorf("%w: %v", ErrUnsound, refused.Report.Obstacle())
	}
	return err
}

// checked verifies a record that is about to be written.
func checked(ctx context.Context, v *verify.Verifier, record *ers.Record, method convert.Method, data []*ers.Object) (*convert.Result, error) {
	report, err := v.Check(ctx, record, data...)
	if err != nil {
		return nil, unsound(err)
	}
	report.Findings = append(report.Findings, remark.IfOverdue(report)...)
	return &convert.Result{Record: record, Method: method, Report: report}, nil
}

// write is a file that is ready to be published, or the outcome of a failure.
type write struct {
	convert.Outcome
	staged *atomicfile.Staged
	// publish, if not nil, stands in for staged.Publish.
	publish func() error
}

func stage(record, output string, mode atomicfile.Mode, result *convert.Result, err error) write {
	var w write
	if err == nil {
		w.staged, err = atomicfile.Stage(output, mode, atomicfile.Content(result.Record.Bytes()))
	}
	w.Outcome = convert.NewOutcome(record, output, result, err)
	return w
}

func (w write) discard() {
	if w.staged != nil {
		w.staged.Discard()
	}
}

// filesPerFlush is how many files share one flush to the disk.
const filesPerFlush = 1024

// commit makes the writes on all cores, publishes them durably, and reports
// each with its item.
func commit[T any](ctx context.Context, items []T, prepare func(T) write, report func(T, convert.Outcome)) error {
	next, stop := iter.Pull(parallel.Map(ctx, slices.Values(items), filesPerFlush, prepare, write.discard))
	defer stop()
	for chunk := range slices.Chunk(items, filesPerFlush) {
		var writes []write
		var staged []*atomicfile.Staged
		for range chunk {
			if w, ok := next(); ok {
				if writes = append(writes, w); w.staged != nil {
					staged = append(staged, w.staged)
				}
			}
		}
		err := errors.Join(ctx.Err(), atomicfile.Sync(staged...))
		for i, w := range writes {
			if err != nil || w.staged == nil {
				w.discard()
			} else if failure := w.publishNow(); failure != nil {
				writes[i].Outcome = convert.NewOutcome(w.Record, "", nil, failure)
			}
		}
		if err := errors.Join(err, atomicfile.SyncNames(staged...)); err != nil {
			return err
		}
		for i, w := range writes {
			report(chunk[i], w.Outcome)
		}
	}
	return nil
}

func (w write) publishNow() error {
	defer w.discard()
	if w.publish != nil {
		return w.publish()
	}
	return w.staged.Publish()
}
