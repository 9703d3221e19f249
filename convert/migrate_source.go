package convert

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/journal"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/evidence/history"
)

// A path does not identify a source: one source may move, and two volumes may be
// mounted at one place in turn. So it is the content that decides.

// sourceName is what the journal calls the source.
func (r *migration) sourceName() string {
	name := r.Source
	if onDisk := r.source.Files.OnDisk(r.Source); onDisk != "" {
		name = atomicfile.Resolved(onDisk)
		if absolute, err := filepath.Abs(name); err == nil {
			name = absolute
		}
	}
	return journal.AsNoted(name)
}

// isFromThisSource reports whether the source's file at rel is the one that the
// entry is about, or has taken that one's place. sum is the SHA-256 of the file.
func (r *migration) isFromThisSource(ctx context.Context, earlier *journal.Entry, rel, sum string) bool {
	if earlier.SourceSHA256 == sum || r.sourceKeeps(ctx, rel, earlier.SourceSHA256) {
		return true
	}
	if r.sourceContinues(earlier, rel) {
		return true
	}
	return earlier.Source == r.name && r.isFamiliar()
}

// sourceKeeps reports whether the source has a file with the sum among those that it superseded at rel.
func (r *migration) sourceKeeps(ctx context.Context, rel, sum string) bool {
	// It is kept at the top of the tree, or beside its place if it was named alone.
	return slices.ContainsFunc([]string{
		filepath.Join(layout.ShelfOf(r.Source, sum), rel),
		filepath.Join(layout.ShelfOf(filepath.Dir(r.source.RecordPath(rel)), sum), filepath.Base(rel)),
	}, func(path string) bool { return r.hasSum(ctx, path, sum) })
}

func (r *migration) hasSum(ctx context.Context, path, want string) bool {
	info, err := r.source.Files.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	sum, err := fileSum(ctx, ers.FileIn(r.source.Files, path))
	return err == nil && sum == want
}

// sourceContinues reports whether the source's file at rel holds each time-stamp
// that went into the entry's output, as it does after a renewal.
func (r *migration) sourceContinues(earlier *journal.Entry, rel string) bool {
	path, _, err := r.tree.find(r.counterpartIn(earlier, rel))
	if err != nil {
		return false
	}
	output, err := holder.Source{Path: path}.Open()
	if err != nil {
		return false
	}
	defer output.Close()
	source, err := holder.Source{Files: r.source.Files, Path: r.source.RecordPath(rel)}.Open()
	if err != nil {
		return false
	}
	defer source.Close()
	present := slices.Concat(historiesIn(source)...)
	migrated := historiesIn(output)
	for _, old := range migrated {
		isOurWrapper := len(old) > 1 && (earlier.Method == Sealed || earlier.Method == Carried)
		if isOurWrapper {
			old = old[1:]
		}
		if !present.HoldsStampsOf(old) {
			return false
		}
	}
	return len(migrated) > 0
}

// counterpartIn takes from the journal only whether the file was renamed, since anyone can write a path there.
func (r *migration) counterpartIn(earlier *journal.Entry, rel string) string {
	if earlier.Output == earlier.Record {
		return rel
	}
	return r.outputOf(rel)
}

func historiesIn(h *holder.Holder) (histories []history.History) {
	for _, proof := range h.Proofs() {
		if proof.Record != nil {
			histories = append(histories, history.Of(proof.Record))
		}
	}
	return histories
}

// holdsSample reports whether the source still has at least half of some records that came from its path.
func (r *migration) holdsSample(ctx context.Context) bool {
	sample := r.journal.Sample()
	held := 0
	for _, entry := range sample {
		if filepath.IsLocal(entry.Name()) && r.hasSum(ctx, r.source.RecordPath(entry.Name()), entry.SourceSHA256) {
			held++
		}
	}
	return held > 0 && 2*held >= len(sample)
}

// isOfOtherSource reports whether the output of a record is there, and came from another source.
func (r *migration) isOfOtherSource(ctx context.Context, record string) bool {
	earlier := r.journal.Lookup(record)
	if earlier == nil {
		return false
	}
	if _, _, err := r.tree.find(r.counterpartIn(earlier, record)); err != nil {
		return false
	}
	sum, err := fileSum(ctx, ers.FileIn(r.source.Files, r.source.RecordPath(record)))
	return err != nil || !r.isFromThisSource(ctx, earlier, record, sum)
}

// otherSourceError refuses to replace the output of the entry.
func otherSourceError(path string, earlier *journal.Entry) error {
	origin := "an earlier migration"
	if earlier.Source != "" {
		origin = "the migration of " + earlier.Source
	}
	return &atomicfile.WriteError{Path: path, Err: fmt.Errorf("%w, and %s wrote it for a proof that this source does not hold", fs.ErrExist, origin)}
}
