package convert

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/journal"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// resume looks at the source and at what is in its place in the destination. It
// reports whether an earlier run's output stands, and then has made the outcome.
func (x *holderTransfer) resume(ctx context.Context) (stands bool, err error) {
	if err := x.checkRivals(); err != nil {
		return false, err
	}

	if x.frozen, err = x.whyFrozen(ctx); err != nil {
		return false, err
	}
	path, _, err := x.run.tree.find(x.output)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err == nil {
		x.present, err = fileSum(ctx, ers.File(path))
	}
	if err == nil {
		x.sum, err = fileSum(ctx, ers.FileIn(x.source.Files, x.source.Path))
	}
	x.ours = x.present == x.sum
	earlier := x.run.journal.Lookup(x.entry.Path)
	if err != nil || earlier == nil || x.frozen != "" && !x.ours {
		return false, err
	}
	if !x.ours && !x.run.isFromThisSource(ctx, earlier, x.entry.Path, x.sum) {
		if x.run.Force {
			return false, nil
		}
		return false, otherSourceError(path, earlier)
	}
	x.ours = true
	standing := holder.Source{Path: path}
	if x.present == x.sum && len(x.source.Covers) > 0 { // it is the source, and is judged with that one's covers
		standing = x.source
	}
	output, err := standing.Open()
	if err != nil { // it is damaged
		return false, nil
	}
	defer output.Close()
	// A later time-stamp in the output is evidence which the source lacks.
	renewedSince := latestIn(output).After(earlier.LatestAt)
	x.ours = !renewedSince
	canSeal := x.MaySeal() && (output.HoldsObjects() || len(x.source.Data)+len(x.source.Members) > 0)
	wasFrozen := slices.ContainsFunc(earlier.Findings, func(f verify.Finding) bool { return f.Code == rule.LeftFrozen.Code })
	asAskedFor := satisfies(earlier, x.Method, canSeal) && wasFrozen == (x.frozen != "") && earlier.OutputSHA256 == x.present
	if !isOf(earlier, x.transfer) || !asAskedFor && !renewedSince {
		return false, nil
	}
	hasNewMember := earlier.Method == Sealed && len(x.source.Members) > 0 && !hasAll(earlier.Members, x.entry.Members)
	err = x.confirm(ctx, earlier, output, hasNewMember)
	switch {
	case hasNewMember && isInvalid(err):
		return false, x.reseal()
	case hasNewMember && err == nil: // noted, so that no later run reads the group again
		earlier.Members = x.entry.Members
		earlier.Findings = x.outcome.Findings
		x.line = earlier.Line()
	}
	return true, err
}

func hasAll(noted, names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(noted, journal.AsNoted(name)) })
}

func isInvalid(err error) bool {
	refused, isRefusal := errors.AsType[*verify.RefusedError](err)
	return isRefusal && refused.Report.Verdict == verify.Invalid
}

// reseal prepares to replace a seal that lacks a member of its group. Nothing but a seal may take its place.
func (x *holderTransfer) reseal() error {
	if !x.MaySeal() {
		return fmt.Errorf("its seal lacks a member of the group, and must be made again: %w", conversion.ErrNoAuthority)
	}
	x.Method = Sealed
	return nil
}

func fileSum(ctx context.Context, file *ers.Object) (string, error) {
	defer file.Watch(ctx)()
	digest, err := file.Digest(ers.Form{Hash: ers.SHA256})
	return hex.EncodeToString(digest), err
}

// checkRivals refuses all but one of the records that have the same output. The
// one that has the output's name already wins, and otherwise the first by name.
func (x *holderTransfer) checkRivals() error {
	own := x.entry.Path
	for _, rival := range x.entry.Rivals {
		rivalWins := rival == x.output || rival < own
		if own != x.output && x.run.outputOf(rival) == x.output && rivalWins {
			return &atomicfile.WriteError{Path: x.output, Err: fmt.Errorf("it is the output of %s too; migrate one of the two to another directory", rival)}
		}
	}
	return nil
}

func (x *holderTransfer) whyFrozen(ctx context.Context) (string, error) {
	if x.entry.HoldsOnlyStamps() {
		return "it holds only time-stamps, which erskit does not convert", nil
	}
	paired := x.run.source.FileOf(x.entry).Records
	if len(paired) == 0 {
		return "", nil
	}
	h, err := x.source.Open()
	if err != nil {
		return "", err
	}
	defer h.Close()
	x.takenOver = x.entry.Kind == layout.Record && h.IsTakenOver(ctx, x.run.Verifier)
	if x.takenOver && (x.output == x.entry.Path || x.endsAlone(ctx)) {
		x.output = x.entry.Path
		return "a record that covers it has taken over from its time-stamps", nil
	}
	return h.FrozenBy(ctx, paired), nil
}

// endsAlone reports whether the source has run out but for its covers, which no conversion of it would have.
func (x *holderTransfer) endsAlone(ctx context.Context) bool {
	alone := x.source
	alone.Covers = nil
	h, err := alone.Open()
	if err != nil { // the migration reports that
		return false
	}
	defer h.Close()
	report, err := h.Verify(ctx, x.run.Verifier)
	if err != nil {
		return false
	}
	due, _ := report.Due()
	return report.Obstacle() != nil || !due.IsZero() && due.Before(time.Now())
}

// confirm judges an output that stands, since this run's trust options need not be
// those of the run that wrote it. A record's data is read only if it must be copied,
// or if readsData says so.
func (x *holderTransfer) confirm(ctx context.Context, earlier *journal.Entry, output *holder.Holder, readsData bool) (err error) {
	lacksCopy := func(object *ers.Object) bool {
		done, _ := x.run.hasCopy(object.Name, object) // copying reports any fault
		return !done
	}
	hasDataInPackage := output.HoldsObjects() && len(x.source.Data) > 0
	if readsData || hasDataInPackage || slices.ContainsFunc(x.dataToCopy(output), lacksCopy) {
		withData := x.source
		withData.Path = output.Path
		file, err := files.Disk.Section(output.Path)
		if err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // only read
		withData.Files = withData.Files.With(output.Path, file.SectionReader)
		if output, err = withData.Open(); err != nil {
			return err
		}
		defer output.Close()
	}
	report, err := output.Check(ctx, x.Verifier)
	if err != nil {
		return err
	}
	// The earlier run has told of any file that it kept. Whether the record has lapsed is judged anew.
	findings := slices.DeleteFunc(earlier.Findings, func(f verify.Finding) bool {
		return f.Code == rule.OutputSuperseded.Code || f.Code == rule.RenewByPassed.Code
	})
	report.Findings = append(findings, remark.IfLapsed(report)...)
	x.outcome = Outcome(pipeline.Done("", "", earlier.Method, report))
	x.outcome.Unchanged = true
	return x.copyData(ctx, output)
}

// isOf reports whether the entry is about the transfer's source as it is now.
func isOf(e *journal.Entry, t *transfer) bool {
	asInJSON := func(noted, name string) bool { return noted == journal.AsNoted(name) }
	sealWouldBeLost := len(t.entry.Data) == 0 && e.Method == Sealed
	sameData := slices.EqualFunc(e.Data, t.entry.Data, asInJSON)
	return e.SourceSHA256 == t.sum && (sameData || sealWouldBeLost)
}

// satisfies reports whether the entry's method will do for a run that wants another.
func satisfies(e *journal.Entry, want Method, canSeal bool) bool {
	switch {
	case e.Method == want, e.Method == Kept:
		return true
	case e.Method == Sealed: // a seal is evidence, and is never dropped
		return true
	case e.Method == Restored:
		return want != Sealed
	case e.Method == Carried && canSeal:
		return false
	}
	return want == Auto
}
