// Package batch is the one loop of the commands that write many files. It works
// on all cores, puts many records under one time-stamp, and many files under
// one flush to the disk, in memory that does not grow with the archive.
package batch

import (
	"context"
	"errors"
	"iter"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
)

// Task is the work on one item, as far as it has come.
type Task[Result any] struct {
	Result Result
	// Err ends the work on the item.
	Err error
	// Files are published in their order, up to the first that fails.
	Files []*guard.Staged
	// With Drafts the task waits for their time-stamp, and Finish then goes on.
	// Finish should hold little, and read its record again. In a dry run it gets nil.
	Drafts []*ers.Draft
	Finish func(*ers.Batch) Task[Result]
}

func (t Task[Result]) discard() { guard.Discard(t.Files...) }

// Loop says how tasks are run.
type Loop[Result any] struct {
	TSA    ers.Stamper
	Blind  bool
	DryRun bool // ask no authority
	// Durable, if set, is called when the content of the tasks' files is on the
	// disk, and before they get their names.
	Durable func([]Task[Result]) error
	// Done is called for each task, once its files are in place or it has failed.
	Done func(Task[Result]) error
}

// TasksPerRequest is how many tasks share a time-stamp. Each holds up to 2 KB
// while it waits, so this is what bounds a run's memory.
var TasksPerRequest = 50_000

// tasksPerFlush is how many tasks share one flush to the disk.
const tasksPerFlush = 1024

// Run starts a task for each item, and returns how many batches were stamped, or
// would be. The error is about what stops the whole run: the authority, a full
// disk, or ctx.
func Run[Item, Result any](ctx context.Context, loop Loop[Result], items iter.Seq[Item], start func(Item) Task[Result]) (batches int, err error) {
	r := &run[Result]{Loop: loop}
	if err = r.collect(ctx, parallel.Map(ctx, items, tasksPerFlush, start, Task[Result].discard)); err == nil {
		err = r.stamp(ctx)
	}
	return r.batches, err
}

type run[Result any] struct {
	Loop[Result]
	batch   *ers.Batch
	waiting []func(*ers.Batch) Task[Result]
	ready   []Task[Result]
	batches int
}

func (r *run[Result]) collect(ctx context.Context, tasks iter.Seq[Task[Result]]) (err error) {
	for t := range tasks {
		switch {
		case atomicfile.IsDiskFull(t.Err):
			t.discard()
			err = t.Err
		case t.waits():
			r.add(t)
			if len(r.waiting) == TasksPerRequest {
				err = r.stamp(ctx)
			}
		default:
			r.ready = append(r.ready, t)
			if len(r.ready) == tasksPerFlush {
				err = r.flush()
			}
		}
		if err != nil {
			break
		}
	}
	return errors.Join(err, r.flush(), ctx.Err())
}

func (r *run[Result]) add(t Task[Result]) {
	if r.batch == nil {
		r.batch = &ers.Batch{Blind: r.Blind}
	}
	for _, draft := range t.Drafts {
		r.batch.Add(draft)
	}
	r.waiting = append(r.waiting, t.Finish)
}

// stamp gets one time-stamp for the waiting tasks, and finishes them.
func (r *run[Result]) stamp(ctx context.Context) error {
	batch := r.batch
	waiting := r.waiting
	r.batch = nil
	r.waiting = nil
	if len(waiting) == 0 {
		return nil
	}
	if err := r.flush(); err != nil {
		return err
	}
	r.batches++
	if r.DryRun {
		batch = nil
	} else if err := stamp(ctx, batch, r.TSA); err != nil {
		return err
	}
	phase := progress.Begin(ctx, "writing", len(waiting))
	defer phase.End()
	finish := func(f func(*ers.Batch) Task[Result]) Task[Result] {
		defer phase.Step()
		return f(batch)
	}
	return r.collect(ctx, parallel.Map(ctx, drained(waiting), tasksPerFlush, finish, Task[Result].discard))
}

// drained yields the items and lets go of each, so that finished work takes no memory.
func drained[T any](items []T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i, item := range items {
			clear(items[i : i+1])
			if !yield(item) {
				return
			}
		}
	}
}

// flush publishes the ready tasks. Their content is durable before they get
// their names, so a path always holds a whole file.
func (r *run[Result]) flush() error {
	tasks := r.ready
	r.ready = nil
	var files []*guard.Staged
	for _, t := range tasks {
		if t.Err != nil {
			t.discard()
		} else {
			files = append(files, t.Files...)
		}
	}
	defer guard.Discard(files...)
	err := guard.Sync(files...)
	if err == nil && r.Durable != nil && len(tasks) > 0 {
		err = r.Durable(tasks)
	}
	if err != nil {
		return err
	}
	var publisher guard.Publisher
	for i, t := range tasks {
		if t.Err == nil {
			tasks[i].Err = publisher.Publish(t.Files...)
		}
	}
	if err := publisher.Close(); err != nil {
		return err
	}
	for _, t := range tasks {
		if err := r.Done(t); err != nil {
			return err
		}
	}
	return nil
}

func stamp(ctx context.Context, batch *ers.Batch, tsa ers.Stamper) error {
	if tsa == nil {
		return ers.ErrNoAuthority
	}
	defer progress.Begin(ctx, "asking for a time-stamp", progress.Unknown).End()
	return batch.Stamp(ctx, usableOnly{tsa})
}

// usableOnly refuses a token that would spoil every record built on it.
type usableOnly struct{ ers.Stamper }

func (u usableOnly) Stamp(ctx context.Context, h ers.Hash, digest []byte) ([]byte, error) {
	raw, err := u.Stamper.Stamp(ctx, h, digest)
	if err != nil {
		return nil, err
	}
	t, err := token.Parse(raw)
	if err != nil {
		return nil, err
	}
	return raw, t.CheckUsable()
}
