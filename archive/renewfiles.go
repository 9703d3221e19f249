package archive

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/work/parallel"
)

// ErrChanged reports a record that others kept changing while it was renewed.
var ErrChanged = errors.New("another process changed the record meanwhile")

// ErrWrapped reports a file that holds more than the bare record.
var ErrWrapped = errors.New("the record is in armour or a wrapper, which replacing it would lose")

// rounds bounds the attempts at a record that other runs are renewing too.
const rounds = 16

// RenewFiles renews the entries in place, with one request to the authority for
// each hash algorithm, and calls each for every one. A record that another run
// replaces meanwhile is renewed on top of that run's result.
func RenewFiles(ctx context.Context, entries iter.Seq[Entry], options RenewOptions, each func(convert.Outcome)) error {
	for round := 1; ; round++ {
		// Records are read twice and not kept, so that memory does not grow with their size.
		var batch ers.Batch
		var due, overtaken []Entry
		type examined struct {
			Entry
			settled *convert.Outcome
		}
		examine := func(e Entry) examined {
			r, err := options.prepareFile(ctx, e)
			if err == nil && r.draft != nil {
				batch.Add(r.draft)
				return examined{Entry: e}
			}
			if err != nil {
				return examined{settled: new(convert.NewOutcome(e.Record, "", nil, err))}
			}
			return examined{settled: new(notDue(e, r))}
		}
		for e := range parallel.Map(ctx, entries, window, examine, nil) {
			if e.settled != nil {
				each(*e.settled)
			} else {
				due = append(due, e.Entry)
			}
		}
		if err := cmp.Or(ctx.Err(), batch.Stamp(ctx, options.TSA)); err != nil {
			return err
		}
		err := commit(ctx, due, func(e Entry) write { return options.stageFile(ctx, e, &batch) }, func(e Entry, outcome convert.Outcome) {
			if errors.Is(outcome.Err, ErrChanged) && round < rounds {
				overtaken = append(overtaken, e)
			} else {
				each(outcome)
			}
		})
		if err != nil || len(overtaken) == 0 {
			return err
		}
		entries = slices.Values(overtaken)
	}
}

func notDue(e Entry, r *renewal) convert.Outcome {
	outcome := convert.NewOutcome(e.Record, e.Record, &r.before, nil)
	outcome.Unchanged = true
	return outcome
}

func (o RenewOptions) prepareFile(ctx context.Context, e Entry) (*renewal, error) {
	record, err := e.read()
	if err != nil {
		return nil, err
	}
	r, err := o.prepare(ctx, record, e.Data)
	if err != nil || r.draft == nil {
		return r, err
	}
	if isWrapped(e.Record, record) {
		return nil, ErrWrapped
	}
	return r, nil
}

// isWrapped reports whether the file, from which record was read, holds more.
func isWrapped(path string, record *ers.Record) bool {
	if info, err := os.Stat(path); err != nil || info.Size() == int64(len(record.Bytes())) {
		return false
	}
	// Or another run has just replaced it, so only one reading can tell.
	content, err := limits.ReadFile(path, limits.RecordBytes)
	if err != nil {
		return false // replaceUnchanged reports it
	}
	current, err := anyers.Parse(content)
	return err == nil && len(current.Bytes()) != len(content)
}

func (o RenewOptions) stageFile(ctx context.Context, e Entry, batch *ers.Batch) write {
	var result *convert.Result
	r, err := o.prepareFile(ctx, e)
	if err == nil && r.draft == nil {
		return write{Outcome: notDue(e, r)}
	}
	if err == nil {
		if result, err = r.finish(ctx, batch); errors.Is(err, ers.ErrNotInBatch) {
			err = ErrChanged
		}
	}
	w := stage(e.Record, e.Record, atomicfile.Replace, result, err)
	if staged := w.staged; staged != nil {
		read := sha256.Sum256(r.before.Record.Bytes())
		w.publish = func() error { return replaceUnchanged(staged, read) }
	}
	return w
}

// replaceUnchanged publishes staged if its path still holds the record that was
// read. The lock makes the look and the replacement one step.
func replaceUnchanged(staged *atomicfile.Staged, read [sha256.Size]byte) error {
	unlock, err := atomicfile.LockDir(filepath.Dir(staged.Path))
	if err != nil {
		return err
	}
	defer unlock()
	current, err := anyers.ReadFile(staged.Path)
	if err != nil {
		return err
	}
	if sha256.Sum256(current.Bytes()) != read {
		return ErrChanged
	}
	return staged.Publish()
}
