package convert

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/work/parallel"
)

// Migration converts every record under Source into the same relative place
// under Destination, and keeps a journal there. Source is never written to.
// Running it again finishes the job, and redoes only what has changed.
type Migration struct {
	Options             // To is needed
	Source, Destination string
	// Map, if set, names a CSV file of record,data rows.
	Map      string
	Shard    Shard
	CopyData bool // put the data beside the new records
	Force    bool // replace files that no earlier run wrote
	DryRun   bool // decide and check, but write nothing and ask no authority
}

// Summary counts the records of a migration. Its JSON form is stable.
type Summary struct {
	Records  int `json:"records"`
	Direct   int `json:"direct"`
	Carried  int `json:"carried"`
	Sealed   int `json:"sealed"`
	Restored int `json:"restored"`
	Failed   int `json:"failed"`
	// Unchanged and Requests concern this run alone: the records that earlier
	// runs had done, and the requests that went or would go to the authority.
	Unchanged int `json:"-"`
	Requests  int `json:"-"`
}

func (s *Summary) count(o Outcome) {
	s.Records++
	if o.Unchanged {
		s.Unchanged++
	}
	switch o.Method {
	case Direct:
		s.Direct++
	case Carried:
		s.Carried++
	case Sealed:
		s.Sealed++
	case Restored:
		s.Restored++
	default:
		s.Failed++
	}
}

// sealsPerRequest is how many seals share a time-stamp.
var sealsPerRequest = 100_000

// stepsPerFlush is how many records share one flush to the disk.
const stepsPerFlush = 1024

// migration is one run.
type migration struct {
	Migration
	each    func(Outcome)
	journal *journal
	tree    *destination
	summary Summary
	ready   []*step
	batch   *ers.Batch
	waiting []layout.Pair // for their seal
}

// Run migrates, and calls each for every record. A record that fails is
// reported there, and the rest go on. The error is about what stops the whole
// run, such as a full disk or an authority that is down.
func (m Migration) Run(ctx context.Context, each func(Outcome)) (Summary, error) {
	r := &migration{Migration: m, each: each, batch: &ers.Batch{}}
	source, err := r.open()
	if err != nil {
		return Summary{}, err
	}
	defer r.journal.close()
	pairs := func(yield func(layout.Pair) bool) {
		for pair := range source.Walk() {
			if r.Shard.holds(pair.Record) && !yield(pair) {
				return
			}
		}
	}
	if err = r.process(ctx, pairs, nil); err == nil {
		err = r.seal(ctx)
	}
	if err == nil && !r.DryRun {
		err = r.journal.finish(r.summary)
	}
	return r.summary, err
}

func (r *migration) open() (source layout.Tree, err error) {
	if r.To == "" {
		return source, errors.New("a migration needs the syntax to convert to")
	}
	if err := r.fill(""); err != nil {
		return source, err
	}
	if r.Method == Sealed && r.TSA == nil {
		return source, &NoMethodError{"a seal needs a time-stamp", "name an authority with --tsa"}
	}
	if source.Root = r.Source; r.Map != "" {
		if source.Map, err = layout.ReadMap(r.Map); err != nil {
			return source, err
		}
	}
	if err := checkApart(r.Source, r.Destination); err != nil {
		return source, err
	}
	r.tree = &destination{root: r.Destination, tag: r.Shard.tempTag(), readOnly: r.DryRun}
	if err := r.tree.prepare(layout.Own); err != nil {
		return source, err
	}
	if r.journal, err = openJournal(filepath.Join(r.Destination, layout.Own), r.To, r.Shard, r.DryRun); err != nil {
		return source, err
	}
	r.tree.sweep = r.journal.resumed
	if err := r.leaveMap(source.Map); err != nil {
		r.journal.close()
		return source, err
	}
	return source, nil
}

// leaveMap stores the pairing under the new names, where verify will find it.
func (r *migration) leaveMap(m layout.Map) error {
	if m == nil {
		m, _ = layout.ReadStored(r.Source) // the walk reports a damaged one
	}
	if m == nil || r.DryRun {
		return nil
	}
	renamed := layout.Map{}
	for record, data := range m {
		renamed[r.outputOf(record)] = data
	}
	path := filepath.Join(r.Destination, layout.MapFile)
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	staged, err := atomicfile.StageTagged(path, r.tree.tag, atomicfile.Replace, atomicfile.Content(renamed.CSV()))
	if err != nil {
		return err
	}
	return staged.Commit()
}

func (r *migration) outputOf(record string) string {
	stem, _ := layout.Stem(record)
	return stem + layout.Suffix(r.To == ers.XML)
}

// process converts the pairs. Without stamped, those that need a seal wait.
func (r *migration) process(ctx context.Context, pairs iter.Seq[layout.Pair], stamped *ers.Batch) error {
	work := func(pair layout.Pair) *step { return r.step(ctx, pair, stamped) }
	var err error
	for s := range parallel.Map(ctx, pairs, stepsPerFlush, work, (*step).discard) {
		switch {
		case s.seal != nil:
			r.batch.Add(s.seal)
			if r.waiting = append(r.waiting, s.pair); len(r.waiting) == sealsPerRequest {
				err = r.seal(ctx)
			}
		case isDiskFull(s.outcome.Err):
			err = s.outcome.Err
		default:
			if r.ready = append(r.ready, s); len(r.ready) == stepsPerFlush {
				err = r.flush()
			}
		}
		if err != nil {
			break
		}
	}
	return errors.Join(err, r.flush(), ctx.Err())
}

// seal gets one time-stamp for the waiting records, which are then read again:
// keeping them would make memory grow with the archive.
func (r *migration) seal(ctx context.Context) error {
	batch, waiting := r.batch, r.waiting
	if r.batch, r.waiting = &(ers.Batch{}), nil; len(waiting) == 0 {
		return nil
	}
	if r.summary.Requests++; r.DryRun {
		for _, pair := range waiting {
			r.report(&step{pair: pair, outcome: Outcome{Method: Sealed, Findings: noFindings}})
		}
		return nil
	}
	if err := errors.Join(r.flush(), batch.Stamp(ctx, r.TSA)); err != nil {
		return err
	}
	return r.process(ctx, slices.Values(waiting), batch)
}

// flush publishes the ready steps. Their content is durable before the journal
// names them, and the journal before they appear. So a file in the destination
// is always whole, and always known to be ours.
func (r *migration) flush() error {
	steps := r.ready
	r.ready = nil
	var staged []*atomicfile.Staged
	for _, s := range steps {
		defer s.discard()
		staged = append(staged, s.staged...)
	}
	if !r.DryRun {
		if err := atomicfile.Sync(staged...); err != nil {
			return err
		}
		if err := r.journal.record(steps); err != nil {
			return err
		}
	}
	for _, s := range steps {
		if err := s.publish(); err != nil {
			s.fail(err)
			if err := r.journal.record([]*step{s}); err != nil {
				return err
			}
		}
		r.report(s)
	}
	return atomicfile.SyncNames(staged...)
}

func (r *migration) report(s *step) {
	if s.outcome.Record = filepath.Join(r.Source, s.pair.Record); s.outcome.Err == nil {
		s.outcome.Output = filepath.Join(r.Destination, r.outputOf(s.pair.Record))
	}
	r.summary.count(s.outcome)
	r.each(s.outcome)
}
