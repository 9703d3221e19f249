package convert

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/journal"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

// transfer is the migration of one entry of the source.
type transfer struct {
	entry   layout.Entry
	output  string // relative to the destination
	sum     string // the SHA-256 of the source, once it is known
	line    []byte // for the journal; nil if that has it already
	outcome Outcome
	// files end with the output, so that its data is there before it.
	files []*guard.Staged
}

type task = batch.Task[*transfer]

// ended returns the task of a transfer that waits for nothing.
func (t *transfer) ended(err error) task {
	if err != nil {
		t.fail(err)
	}
	t.outcome.Report.Detach()
	return task{Result: t, Files: t.files, Err: err}
}

func (t *transfer) fail(err error) {
	guard.Discard(t.files...)
	t.files = nil
	t.outcome = NewOutcome("", "", nil, err)
	t.line = journal.Entry{Record: t.entry.Path, Data: t.entry.Data, SourceSHA256: t.sum, Findings: t.outcome.Findings, Error: err.Error()}.Line()
}

func (t *transfer) visit() journal.Visit {
	return journal.Visit{Record: t.entry.Path, Line: t.line, Failed: t.outcome.Err != nil}
}

// succeed makes the journal's line from the outcome.
func (t *transfer) succeed(source, outputSum string, latest time.Time) {
	var members []string
	if t.outcome.Method == Sealed {
		members = t.entry.Members
	}
	t.line = journal.Entry{
		Source: source, Members: members,
		Record: t.entry.Path, Data: t.entry.Data, SourceSHA256: t.sum, Output: t.output, OutputSHA256: outputSum,
		Method: t.outcome.Method, ExistedAt: t.outcome.ExistedAt, LatestAt: latest, Findings: t.outcome.Findings,
	}.Line()
}

func (r *migration) start(ctx context.Context, e layout.Entry) task {
	t := &transfer{entry: e, output: e.Path, outcome: Outcome{Method: Kept, Findings: []verify.Finding{}}}
	switch {
	case e.Err != nil:
		return t.ended(e.Err)
	case e.HoldsEvidence():
		return r.startHolder(ctx, t)
	case layout.IsSuperseded(e.Path) && e.Kind != layout.NotFollowed: // it may be the only proof of an earlier date
		return t.ended(r.copyUnprotected(ctx, t))
	case e.HoldsOnlyStamps() && e.Kind == layout.Unprotected: // so may a time-stamp beside a later record
		return t.ended(r.copyUnprotected(ctx, t))
	case r.CopyData && e.Kind == layout.Unprotected: // data is copied with its record, which checks it
		return t.ended(r.copyUnprotected(ctx, t))
	}
	return t.ended(nil)
}

// stage adds a file to the transfer, as far as the guard allows.
func (r *migration) stage(ctx context.Context, t *transfer, rel string, w guard.Write) error {
	if r.DryRun {
		return nil
	}
	w.Path = filepath.Join(r.Destination, rel)
	staged, err := r.guard.Stage(ctx, w)
	if err == nil {
		t.files = append(t.files, staged)
		t.outcome.Findings = append(slices.Clip(t.outcome.Findings), staged.Findings...)
	}
	return err
}

// hasCopy reports whether the destination holds the file at rel. Unless Force is
// set, it trusts the size and the modification time, as a copy keeps that.
func (r *migration) hasCopy(rel string, file *ers.Object) (bool, error) {
	full, present, err := r.tree.find(rel)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	source, err := r.source.Files.Stat(file.Path())
	if err != nil || source.Size() != present.Size() {
		return false, err
	}
	trustsTime := !r.Force && source.ModTime().Equal(present.ModTime())
	return trustsTime || guard.SameBytes(ers.FileIn(r.source.Files, file.Path()), ers.File(full)), nil
}

// copy puts file at rel. Its bytes are hashed on the way, and the copy fails
// unless they are those that a verification of file has read.
func (r *migration) copy(ctx context.Context, t *transfer, rel string, file *ers.Object) error {
	if done, err := r.hasCopy(rel, file); done || err != nil {
		return err
	}
	return r.bring(ctx, t, rel, file, false)
}

func (r *migration) bring(ctx context.Context, t *transfer, rel string, file *ers.Object, ours bool) error {
	err := r.stageCopy(ctx, t, rel, file, ours)
	if err != nil {
		if done, _ := r.hasCopy(rel, file); done { // another transfer has brought it meanwhile
			return nil
		}
	}
	return err
}

func (r *migration) stageCopy(ctx context.Context, t *transfer, rel string, file *ers.Object, ours bool) error {
	if _, _, err := r.tree.find(rel); err == nil && !r.Force && !ours {
		return r.tree.taken(rel)
	}
	source, err := r.source.Files.Stat(file.Path())
	if err != nil {
		return err
	}
	return r.stage(ctx, t, rel, guard.Write{Content: guard.ContentOf(file), Like: like(source), Copy: true, Ours: ours})
}

// like returns the file whose permissions an output gets, or nil if an fs.FS gives it none.
func like(source fs.FileInfo) fs.FileInfo {
	if source == nil || source.Mode().Perm() == 0 {
		return nil
	}
	return source
}

// copyUnprotected copies a file that no record of the source vouches for.
func (r *migration) copyUnprotected(ctx context.Context, t *transfer) error {
	file := ers.FileIn(r.source.Files, r.source.PathOf(t.entry))
	if done, err := r.hasCopy(t.output, file); done || err != nil {
		return err
	}
	return r.replaceCopy(ctx, t, file, false)
}

// replaceCopy puts file at the transfer's output, which differs from it. If a record
// of the destination covers what is there, the source has rotted since.
func (r *migration) replaceCopy(ctx context.Context, t *transfer, file *ers.Object, ours bool) error {
	if present, _, err := r.tree.find(t.output); err == nil {
		err := r.guard.CheckUncovered(ctx, present, ers.File(present))
		if errors.Is(err, guard.ErrCovered) && !guard.SameBytes(file, ers.File(present)) {
			return &atomicfile.WriteError{Path: present, Err: errors.New("a record covers this copy, and none covers the source, which differs; restore the source from the copy")}
		}
		if err != nil && !errors.Is(err, guard.ErrCovered) {
			return err
		}
	}
	return r.bring(ctx, t, t.output, file, ours)
}

// copyAll copies the data of a holder.
func (r *migration) copyAll(ctx context.Context, t *transfer, data []*ers.Object) error {
	for _, file := range data {
		rel := file.Name
		_, isRecord := layout.Stem(rel)
		isOutput := isRecord && rel == r.outputOf(rel)
		if isOutput && r.migratesAsItIs(rel, file) {
			continue
		}
		if isOutput || strings.HasPrefix(rel, layout.Own+"/") {
			return r.tree.taken(rel)
		}
		if err := r.copy(ctx, t, rel, file); err != nil {
			return err
		}
	}
	return nil
}

// migratesAsItIs reports whether file is a record of the source whose own
// migration writes the same bytes again, and so serves as its copy.
func (r *migration) migratesAsItIs(rel string, file *ers.Object) bool {
	if r.Method == Sealed || r.EmbedValidation || !r.source.Files.Same(file.Path(), r.source.RecordPath(rel)) {
		return false
	}
	record, err := anyers.ReadFS(r.source.Files, file.Path())
	if err != nil || record.Syntax != r.To || record.Draft {
		return false
	}
	original := Original(record)
	wouldBeRestored := original != record && original.Syntax == r.To
	return !wouldBeRestored && guard.SameBytes(file, ers.Bytes(rel, record.Bytes()))
}

// objects returns the data files, each named by its place in the tree.
func (r *migration) objects(names []string) (objects []*ers.Object) {
	for _, rel := range names {
		object := ers.FileIn(r.source.Files, r.source.DataPath(rel))
		object.Name = rel
		objects = append(objects, object)
	}
	return objects
}
