package pull

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/archiving/unpack"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/verify"
)

// transfer is the work on one ID.
type transfer struct {
	*run
	Result
	path string // of the package
	// fault is why the package that is there already does not verify.
	fault error
}

// resume verifies what an earlier run has stored, and fails if there is nothing.
func (t *transfer) resume(ctx context.Context) error {
	if _, err := os.Lstat(t.path); err != nil {
		return err
	}
	t.fault = t.check(ctx, files.Disk)
	t.Unchanged = t.fault == nil
	return t.fault
}

// fetch asks for the package and its records, and stores them or else the answers.
func (t *transfer) fetch(ctx context.Context) error {
	retrieval, err := t.retrieve(ctx, t.ID)
	defer retrieval.remove()
	var evidence *answer
	// What an archive sends of a package is kept, and is worth more with its records.
	if retrieval.carries() {
		var evidenceErr error
		evidence, evidenceErr = t.evidence(ctx, t.ID)
		defer evidence.remove()
		if evidence == nil && err == nil { // it failed on the way, and the next run asks again
			return evidenceErr
		}
		if !evidence.isUnsupported() { // the package may hold all its records
			err = cmp.Or(err, evidenceErr)
		}
	}
	if err == nil {
		err = t.store(ctx, retrieval, evidence)
	}
	_, isUnwritten := errors.AsType[*atomicfile.WriteError](err) // nothing is wrong with the answers then
	if err != nil && ctx.Err() == nil && !isUnwritten {
		return errors.Join(err, t.keep(ctx, t.keptIn(t.Dir), retrieval, evidence))
	}
	return err
}

var (
	errNoPackage      = fmt.Errorf("%s: the archive reported success, but did not send one XAIP", tresor.Retrieval)
	errNotOnlyRecords = fmt.Errorf("%s: the archive sent a package or data in place of records alone", tresor.Evidence)
)

// ignoresRetrieval reports that h has not read the answer with the package, since the other has data of its own.
func ignoresRetrieval(h *holder.Holder) bool {
	for _, finding := range h.Contents().Findings {
		if finding.Rule.Code == rule.DataUnrelated.Code {
			return true
		}
	}
	return false
}

// store cuts the package and the records out, and writes them if they verify.
func (t *transfer) store(ctx context.Context, retrieval, evidence *answer) error {
	if evidence == nil {
		return errNoPackage
	}
	h, err := t.open(retrieval, evidence)
	if err != nil {
		return err
	}
	defer h.Close()
	if ignoresRetrieval(h) {
		return errNotOnlyRecords
	}
	parcels := h.Parcels()
	if len(parcels) != 1 || parcels[0].Content == nil || parcels[0].Extension != "" {
		return errNoPackage
	}
	own, records := unpack.Pieces(parcels[0], t.ID)
	// They are verified under the names that they will have, beside an LXAIP's files.
	system := files.Disk.With(t.path, own.Content)
	for _, record := range records {
		system = system.With(filepath.Join(t.Dir, record.Name), record.Content)
	}
	err = t.check(ctx, system)
	isUnproved := func(f verify.Finding) bool { return f.Code == rule.VersionUnproved.Code }
	lacksRecords := errors.Is(err, ErrNoRecord) || err == nil && slices.ContainsFunc(t.Findings, isUnproved)
	if lacksRecords && evidence.isUnsupported() {
		return fmt.Errorf("%s: %w", evidence.operation, evidence.status)
	}
	if err != nil {
		return err
	}
	t.noteWarnings(retrieval, evidence)
	if err := t.keepLeftOut(ctx, h.LeftOut(), retrieval, evidence); err != nil {
		return err
	}
	return t.write(ctx, own, records)
}

// open pairs the two answers, so that the package is cut out as all its records need it.
func (t *transfer) open(retrieval, evidence *answer) (*holder.Holder, error) {
	nameOf := func(a *answer) string { return "the answer to " + string(a.operation) }
	system := files.Disk.With(nameOf(retrieval), retrieval.bytes).With(nameOf(evidence), evidence.bytes)
	alone := holder.Source{Files: system, Path: nameOf(retrieval), DataRoot: t.Dir, ForParcels: true}
	both := alone
	both.Path = nameOf(evidence)
	both.Data = []*ers.Object{ers.FileIn(system, alone.Path)}
	h, err := both.Open()
	if errors.Is(err, tresor.ErrEmpty) { // the package may hold all its records
		return alone.Open()
	}
	return h, err
}

func (t *transfer) noteWarnings(answers ...*answer) {
	for _, a := range answers {
		if a.status.Outcome != tresor.Done {
			t.Findings = append(t.Findings, remark.New(rule.AnswerNotOK, "", fmt.Sprintf("%s: %v", a.operation, a.status)))
		}
	}
}

// write stages all files before it publishes any, and the package last.
func (t *transfer) write(ctx context.Context, own unpack.Piece, records []unpack.Piece) error {
	stagedPackage, err := t.stage(ctx, own)
	defer guard.Discard(stagedPackage...)
	if err != nil {
		return err
	}
	stagedRecords, err := t.stage(ctx, records...)
	defer guard.Discard(stagedRecords...)
	if err == nil {
		err = guard.Commit(stagedRecords...)
	}
	if err == nil {
		err = guard.Commit(stagedPackage...)
	}
	return err
}

// stage leaves out a file that is there with the same bytes.
func (t *transfer) stage(ctx context.Context, pieces ...unpack.Piece) (staged []*guard.Staged, err error) {
	for _, piece := range pieces {
		path := filepath.Join(t.Dir, piece.Name)
		if files.Disk.IsRegular(path) && guard.SameBytes(ers.File(path), ers.FileIn(files.Disk.With(path, piece.Content), path)) {
			continue
		}
		// A record without its package is what a killed run has left.
		isLeftOver := t.fault == nil && path != t.path
		s, err := t.guard.Stage(ctx, guard.Write{Path: path, Content: guard.ContentOf(piece), Ours: isLeftOver})
		if err != nil {
			return staged, err
		}
		staged = append(staged, s)
		t.Findings = append(t.Findings, s.Findings...)
	}
	return staged, nil
}
