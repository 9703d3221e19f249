package convert

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// step is the migration of one record.
type step struct {
	pair    layout.Pair
	entry   journalEntry
	line    []byte // of entry; nil if the journal has it already
	outcome Outcome
	seal    *ers.Draft // if it must wait for a time-stamp
	// staged ends with the record, so that its data is there before it.
	staged []*atomicfile.Staged
	copies int // how many of staged come before the record
}

var noFindings = []verify.Finding{}

func (s *step) discard() {
	for _, file := range s.staged {
		file.Discard()
	}
}

func (s *step) publish() error {
	for i, file := range s.staged {
		// Records that share a data file each bring a copy of it.
		if err := file.Publish(); err != nil && (i >= s.copies || !errors.Is(err, fs.ErrExist)) {
			return err
		}
	}
	return nil
}

func (s *step) fail(err error) {
	s.discard()
	s.staged, s.seal, s.outcome = nil, nil, NewOutcome("", "", nil, err)
	s.line = journalEntry{Record: s.pair.Record, Data: s.pair.Data, SourceSHA256: s.entry.SourceSHA256, Findings: s.outcome.Findings, Error: err.Error()}.line()
}

func checksum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

func (r *migration) step(ctx context.Context, pair layout.Pair, stamped *ers.Batch) *step {
	s := &step{pair: pair, entry: journalEntry{Record: pair.Record, Data: pair.Data, Output: r.outputOf(pair.Record)}}
	if err := r.attempt(ctx, s, stamped); err != nil {
		s.fail(err)
	}
	return s
}

func (r *migration) attempt(ctx context.Context, s *step, stamped *ers.Batch) error {
	if err := errors.Join(s.pair.Err, r.checkRivals(s)); err != nil {
		return err
	}
	content, err := limits.ReadFile(filepath.Join(r.Source, s.pair.Record), limits.RecordBytes)
	if err != nil {
		return err
	}
	s.entry.SourceSHA256 = checksum(content)
	present, err := r.tree.read(s.entry.Output)
	if err != nil {
		return err
	}
	earlier := r.journal.lookup(s.pair.Record)
	if earlier != nil && present != nil && r.stands(earlier, s, present) {
		s.outcome = Outcome{Method: earlier.Method, ExistedAt: earlier.ExistedAt, Findings: earlier.Findings, Unchanged: true}
		if err := r.recheck(ctx, present); err != nil {
			return err
		}
		return r.copyData(s)
	}
	mayReplace := r.Force || earlier != nil && !renewedSince(earlier, present)
	result, err := r.convert(ctx, s, content, stamped, present == nil || mayReplace)
	if result == nil {
		return err
	}
	output := result.Record.Bytes()
	if present != nil && mayReplace {
		if err := r.keepSuperseded(s, present, result); err != nil {
			return err
		}
	}
	s.outcome = NewOutcome("", "", result, nil)
	s.entry.OutputSHA256, s.entry.LatestAt = checksum(output), result.Record.Latest().Time()
	s.entry.Method, s.entry.ExistedAt, s.entry.Findings = result.Method, result.Report.ExistedAt, result.Report.Findings
	s.line = s.entry.line()
	mode := atomicfile.New
	switch {
	case present == nil:
	case bytes.Equal(present, output):
		return r.copyData(s)
	case mayReplace:
		mode = atomicfile.Replace
	default:
		return r.tree.taken(s.entry.Output)
	}
	if err := r.copyData(s); err != nil {
		return err
	}
	return r.tree.stage(s, s.entry.Output, mode, atomicfile.Content(output))
}

// checkRivals refuses all but one of the records that have the same output. The
// one that has the output's name already wins, and otherwise the first by name.
func (r *migration) checkRivals(s *step) error {
	for _, rival := range s.pair.Rivals {
		if s.pair.Record != s.entry.Output && (rival == s.entry.Output || rival < s.pair.Record) {
			return &atomicfile.WriteError{Path: s.entry.Output, Err: fmt.Errorf("it is the output of %s too; migrate one of the two to another directory", rival)}
		}
	}
	return nil
}

// stands reports whether an earlier run's output needs no more work.
func (r *migration) stands(earlier *journalEntry, s *step, present []byte) bool {
	sameData := slices.EqualFunc(earlier.Data, s.pair.Data, func(a, b string) bool { return a == string([]rune(b)) })
	if len(s.pair.Data) == 0 && earlier.Method == Sealed { // it could only be made worse
		sameData = true
	}
	canSeal := earlier.Method == Carried && r.TSA != nil && len(s.pair.Data) > 0
	askedFor := r.Method == Auto && !canSeal || r.Method == earlier.Method || earlier.Method == Restored && r.Method != Sealed ||
		earlier.Method == Sealed // a seal is evidence, and is never dropped
	return earlier.SourceSHA256 == s.entry.SourceSHA256 && sameData &&
		(askedFor && earlier.OutputSHA256 == checksum(present) || renewedSince(earlier, present))
}

// recheck judges an output that stands, without its data: this run's trust
// options need not be those of the run that wrote it.
func (r *migration) recheck(ctx context.Context, present []byte) error {
	record, err := anyers.Parse(present)
	if err == nil {
		_, err = r.Verifier.Check(ctx, record)
	}
	return err
}

// renewedSince reports whether an output has gained a time-stamp since it was
// written. That is evidence which the source lacks.
func renewedSince(earlier *journalEntry, present []byte) bool {
	record, err := anyers.Parse(present)
	return err == nil && record.Latest().Time().After(earlier.LatestAt)
}

// convert returns no result if it fails, or if the step must wait for a seal.
func (r *migration) convert(ctx context.Context, s *step, content []byte, stamped *ers.Batch, outputIsFree bool) (*Result, error) {
	source, err := anyers.Parse(content)
	if err != nil {
		return nil, err
	}
	var data []*ers.Object
	for _, rel := range s.pair.Data {
		object := ers.File(filepath.Join(r.Source, rel))
		object.Name, data = rel, append(data, object)
	}
	p, err := prepare(ctx, source, data, r.Options)
	switch {
	case err != nil:
		return nil, err
	case p.seal == nil:
	case !outputIsFree:
		return nil, r.tree.taken(s.entry.Output)
	case stamped == nil:
		s.seal = p.seal
		return nil, nil
	default:
		if p.record, err = stamped.Finish(p.seal); err != nil {
			return nil, errors.New("the record or its data changed during the run; run the migration again")
		}
	}
	return p.finish(ctx)
}

func (r *migration) copyData(s *step) error {
	for _, rel := range s.pair.Data {
		if !r.CopyData {
			break
		}
		if _, isRecord := layout.Stem(rel); isRecord && rel == r.outputOf(rel) || strings.HasPrefix(rel, layout.Own+"/") {
			return r.tree.taken(rel)
		}
		from := filepath.Join(r.Source, rel)
		same, err := r.tree.holdsCopy(rel, from, s.outcome.Unchanged)
		mode := atomicfile.Replace
		switch {
		case errors.Is(err, fs.ErrNotExist):
			mode = atomicfile.New
		case err != nil:
			return err
		case same:
			continue
		case !r.Force:
			return r.tree.taken(rel)
		}
		if err := r.tree.stage(s, rel, mode, copyOf(from)); err != nil {
			return err
		}
		s.copies++
	}
	return nil
}
