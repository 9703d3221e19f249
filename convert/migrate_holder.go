package convert

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// holderTransfer is the migration of a file with evidence in it. It is the Planner
// and the Target of its job.
type holderTransfer struct {
	conversion.Planner
	*transfer
	run    *migration
	source holder.Source
	// members are those of the source that were not superseded. They come first there.
	members []*ers.Object
	// frozen says why the file must keep its bytes, if it must.
	frozen string
	// takenOver marks a record that rests on another, which covers its bytes.
	takenOver bool
	// present is the SHA-256 of the file that is at the output, if one is.
	present string
	// ours tells that an earlier run wrote that file, and that it has not been renewed since.
	ours bool

	// Stage leaves these for the journal.
	outputSum string
	latest    time.Time
}

func (r *migration) startHolder(ctx context.Context, t *transfer) task {
	t.output = r.counterpartOf(t.entry)
	x := &holderTransfer{Planner: conversion.Planner{Options: conversion.Options(r.Options), Replace: r.Replace, AsItAllows: true}, transfer: t, run: r}
	x.source = r.source.ItemOf(t.entry).Source(r.source.Files)
	// The data is named by its place in the tree, since that is where its copy goes.
	x.source.Data = r.objects(t.entry.Data)
	if !t.entry.Partial {
		x.members = r.objects(t.entry.Members)
		copy(x.source.Members, x.members)
	}
	if stands, err := x.resume(ctx); stands || err != nil {
		return t.ended(err)
	}
	job := pipeline.Job{Name: x.source.Path, Open: x.source.OpenToVerify, Planner: x, Target: x}
	return batch.Then(r.pipeline.Start(ctx, job), func(done pipeline.Task) task {
		if done.Err == nil {
			t.outcome = Outcome(done.Result)
			t.succeed(r.name, x.outputSum, x.latest)
		}
		return t.ended(done.Err)
	})
}

// Plan keeps a frozen file as it is.
func (x *holderTransfer) Plan(ctx context.Context, h *holder.Holder, before *verify.Report) (*pipeline.Plan, error) {
	if x.frozen == "" {
		return x.Planner.Plan(ctx, h, before)
	}
	plan := &pipeline.Plan{Method: Kept}
	plan.Note(rule.LeftFrozen, "", "it is frozen, and was copied as it is, since "+x.frozen)
	return plan, nil
}

// TakesFixed reports true, as such a file is frozen.
func (x *holderTransfer) TakesFixed() bool { return true }

func (x *holderTransfer) Name() string { return filepath.Join(x.run.Destination, x.output) }

func (x *holderTransfer) Check(*holder.Holder) error { return nil }

// Allow refuses a seal whose place is taken, since no file can be that seal already.
func (x *holderTransfer) Allow(_ context.Context, _ *holder.Holder, plan *pipeline.Plan) error {
	if plan.Method == Sealed && x.isTaken() {
		return x.run.tree.taken(x.output)
	}
	return nil
}

func (x *holderTransfer) isTaken() bool { return x.present != "" && !x.ours && !x.run.Force }

func (x *holderTransfer) Stage(ctx context.Context, result pipeline.Result) (_ []*guard.Staged, err error) {
	if x.sum == "" {
		if x.sum, err = fileSum(ctx, result.Source.File()); err != nil {
			return nil, err
		}
	}
	x.latest = latestIn(result.Holder)
	if err := x.copyData(ctx, result.Source); err != nil {
		return nil, err
	}
	if result.Plan.IsEmpty() {
		x.outputSum = x.sum
		if x.present != x.sum {
			err = x.copyAsItIs(ctx, result.Source.File())
		}
		return x.files, err
	}
	if x.isTaken() {
		if sum, err := sumOf(result.Holder); err != nil || sum != x.present {
			return nil, cmp.Or(err, x.run.tree.taken(x.output))
		}
		x.ours = true // it is there already, though no journal says so
	}
	written := sha256.New()
	content := func(w io.Writer) error { return guard.ContentOf(result.Holder)(io.MultiWriter(w, written)) }
	err = x.run.stage(ctx, x.transfer, x.output, guard.Write{Content: content, Like: like(result.Source.Info), Ours: x.ours})
	x.outputSum = hex.EncodeToString(written.Sum(nil))
	return x.files, err
}

// copyAsItIs puts the source's file at the output.
func (x *holderTransfer) copyAsItIs(ctx context.Context, file *ers.Object) error {
	if file.Path() == "" { // a record is held in memory, but its copy takes the file's time and permissions
		file = ers.FileIn(x.source.Files, x.source.Path)
		if sum, err := fileSum(ctx, file); err != nil || sum != x.sum {
			return cmp.Or(err, holder.ErrChanged)
		}
	}
	return x.run.replaceCopy(ctx, x.transfer, file, x.ours)
}

// dataToCopy returns what goes with the holder. Data that holds records itself is
// migrated and not copied, if the holder covers only objects within it.
func (x *holderTransfer) dataToCopy(h *holder.Holder) []*ers.Object {
	switch {
	case !x.run.CopyData && x.takenOver && x.output != x.entry.Path: // the cover continues the original alone
		original := ers.FileIn(x.source.Files, x.source.Path)
		original.Name = x.entry.Path
		return []*ers.Object{original}
	case !x.run.CopyData:
		return nil
	case x.entry.Partial:
		return x.run.objects(x.entry.Members)
	case x.entry.DataIsContainer && h.CoversWithin():
		return slices.Concat(x.source.Data[1:], x.members)
	}
	return slices.Concat(x.source.Data, x.members)
}

// copyData is called once the data has been verified with h, or has its copy.
func (x *holderTransfer) copyData(ctx context.Context, h *holder.Holder) error {
	return x.run.copyAll(ctx, x.transfer, x.dataToCopy(h))
}

func sumOf(content io.WriterTo) (string, error) {
	sum := sha256.New()
	_, err := content.WriteTo(sum)
	return hex.EncodeToString(sum.Sum(nil)), err
}

func latestIn(h *holder.Holder) (latest time.Time) {
	for _, proof := range h.Proofs() {
		if proof.Record != nil && proof.Record.Latest().Time().After(latest) {
			latest = proof.Record.Latest().Time()
		}
	}
	return latest
}
