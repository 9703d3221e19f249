package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/journal"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// Migration converts every record under Source into the same relative place
// under Destination, and keeps a journal there. Source is never written to.
// Running it again finishes the job, and redoes only what has changed.
type Migration struct {
	Options             // To is needed
	Source, Destination string
	// FS, if set, holds Source, Map and DataRoot. Destination is always on the disk.
	FS fs.FS
	// Map, if set, names a CSV file of record,data rows.
	Map string
	// DataRoot, if set, holds the data, in the same relative places.
	DataRoot string
	// Exclude holds patterns of files to leave out, one a line, as in archive.Directory.
	Exclude string
	Shard   Shard
	// Inventory is the place of the source's inventory, if not the usual one. It tells where the members of groups lie.
	Inventory string
	CopyData  bool // copy every other file too, so that Destination is complete
	Force     bool // replace files that no earlier run wrote, and keep those that are evidence
	Replace   bool // in a container, put each new record in place of its source even if both fit
	DryRun    bool // decide and check, but write nothing and ask no authority
}

// Summary counts the records of a migration. Its JSON form is stable.
type Summary struct {
	Records  int `json:"records"`
	Direct   int `json:"direct"`
	Carried  int `json:"carried"`
	Sealed   int `json:"sealed"`
	Restored int `json:"restored"`
	// Kept counts the containers that were copied as they are.
	Kept   int `json:"kept,omitempty"`
	Failed int `json:"failed"`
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
	case Kept:
		s.Kept++
	default:
		s.Failed++
	}
}

// ErrBusy reports that another process is migrating the same shard.
var ErrBusy = journal.ErrBusy

// Unfinished returns a sentence for each sign, in the journals of a migration's
// destination, that the migration is not complete. Silence proves nothing,
// since anyone can remove a journal: see erskit.CompareDirectories.
func Unfinished(destination string) []string { return journal.Unfinished(files.Disk, destination) }

// migration is one run.
type migration struct {
	Migration
	source   layout.Tree
	mapped   layout.Map
	journal  *journal.Journal
	tree     *destination
	guard    *guard.Guard
	pipeline *pipeline.Pipeline
	summary  Summary
	// name is that of the source in the journal.
	name string
	// isFamiliar reports whether the source holds what one of its name held before.
	isFamiliar func() bool
}

// Run migrates, and calls each for every record and container, and for any other
// file about whose copy there is something to say. One that fails is reported
// there, and the rest go on. The error is about what stops the whole run, such as
// a full disk or an authority that is down.
func (m Migration) Run(ctx context.Context, each func(Outcome)) (Summary, error) {
	return m.RunAll(ctx, func(_ File, o *Outcome) {
		if o != nil {
			each(*o)
		}
	})
}

// File is an entry of the source. It is the same type as archive.File.
type File = layout.File

// RunAll is Run, but calls each for every entry of the source. The Outcome is nil
// where Run would not report one.
func (m Migration) RunAll(ctx context.Context, each func(File, *Outcome)) (_ Summary, err error) {
	r := &migration{Migration: m}
	if err := r.open(ctx); err != nil {
		return Summary{}, err
	}
	defer r.journal.Close()
	defer r.pipeline.Close()
	loop := batch.Loop[*transfer]{TSA: r.TSA, DryRun: r.DryRun, Durable: r.enter, Done: func(t task) error { return r.report(t, each) }}
	inv, err := inventory.Open(r.source, r.Inventory)
	if err != nil {
		return Summary{}, err
	}
	memory := inv.Memory()
	defer memory.Close()
	walked := memory.Guide(r.source)
	walked.SniffsData = true
	r.summary.Requests, err = batch.Run(ctx, loop, walked.Entries(ctx), func(e layout.Entry) task { return r.start(ctx, e) })
	err = cmp.Or(err, memory.Err())
	if err == nil && !r.DryRun {
		err = r.journal.Finish(journal.Summary(r.summary))
	}
	return r.summary, err
}

func (r *migration) open(ctx context.Context) (err error) {
	if r.To == "" {
		return errors.New("a migration needs the syntax to convert to")
	}
	r.Method = cmp.Or(r.Method, Auto)
	r.Verifier = cmp.Or(r.Verifier, verify.Integrity())
	choices := conversion.Options(r.Options)
	r.pipeline = choices.Pipeline()
	r.pipeline.DryRun = r.DryRun
	if err := choices.Check(); err != nil {
		return err
	}
	if r.Method == Sealed && !choices.MaySeal() {
		return conversion.ErrNoAuthority
	}
	if r.source, err = layout.Open(files.From(r.FS), r.Source, r.DataRoot, r.Map, r.Exclude, layout.Shard(r.Shard)); err != nil {
		return err
	}
	r.source.Stamps = layout.JudgeStamps
	r.source.Renewing = choices.MaySeal() || r.CopyData
	r.tree = &destination{root: r.Destination, sources: []string{r.Source}, tag: journal.TempTag(layout.Shard(r.Shard)), readOnly: r.DryRun}
	if r.DataRoot != "" && r.CopyData {
		r.tree.sources = append(r.tree.sources, r.DataRoot)
	}
	if err := r.tree.checkApart(r.source.Files); err != nil {
		return err
	}
	if err := r.tree.prepare(layout.Own); err != nil {
		return err
	}
	r.name = r.sourceName()
	r.isFamiliar = sync.OnceValue(func() bool { return r.holdsSample(ctx) })
	job := journal.Job{Source: r.name, Destination: r.Destination, To: r.To, Shard: layout.Shard(r.Shard), CopyData: r.CopyData, DryRun: r.DryRun}
	if r.journal, err = journal.Open(job); err != nil {
		return err
	}
	r.tree.sweep = r.journal.Resumed()
	r.guard = &guard.Guard{Force: r.Force, Root: r.Destination, Tag: r.tree.tag}
	if err = r.leaveMap(ctx); err != nil {
		r.journal.Close()
	}
	return err
}

// leaveMap stores the pairing under the new names, where verify will find it.
// Rows that an earlier run stored stay, since their records do.
func (r *migration) leaveMap(ctx context.Context) error {
	r.mapped, _ = r.source.Rows() // the walk reports a damaged map
	if r.mapped == nil || r.DryRun {
		return nil
	}
	path := filepath.Join(r.Destination, layout.MapFile)
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	renamed, _ := layout.ReadStored(files.Disk, r.Destination) // a damaged one is replaced
	if renamed == nil {
		renamed = layout.Map{}
	}
	for record, data := range r.mapped {
		output := r.outputOf(record)
		staysAsItIs := slices.Equal(renamed[output], data) || !r.Force && r.isOfOtherSource(ctx, record)
		if !staysAsItIs {
			renamed[output] = data
		}
	}
	staged, err := atomicfile.Options{Mode: atomicfile.Replace, Tag: r.tree.tag}.Stage(path, atomicfile.Content(renamed.CSV()))
	if err != nil {
		return err
	}
	return staged.Commit()
}

// counterpartOf returns where a holder goes. A record is named for its syntax.
func (r *migration) counterpartOf(e layout.Entry) string {
	if e.Kind == layout.Record {
		return r.outputOf(e.Path)
	}
	return e.Path
}

// outputOf returns the name of a record's counterpart. A record that the map names
// may be called anything, so only a suffix that no data has is taken off it.
func (r *migration) outputOf(record string) string {
	stem := layout.RecordStem(record)
	if r.mapped.Data(record) != nil {
		stem, _ = layout.Stem(record)
	}
	return stem + layout.Suffix(r.To == ers.XML)
}

// enter writes the journal. The outputs are durable before it names them, and the
// journal is durable before they get their names. So a file in the destination
// is always whole, and always known to be ours.
func (r *migration) enter(tasks []task) error {
	if r.DryRun {
		return nil
	}
	var entered []journal.Visit
	for _, t := range tasks {
		if t.Result.entry.HoldsEvidence() {
			entered = append(entered, t.Result.visit())
		}
	}
	return r.journal.Add(entered...)
}

func (r *migration) report(done task, each func(File, *Outcome)) error {
	t := done.Result
	if done.Err != nil && t.outcome.Err == nil { // its files could not be published
		t.fail(done.Err)
		if t.entry.HoldsEvidence() {
			if err := r.journal.Add(t.visit()); err != nil {
				return err
			}
		}
	}
	t.outcome.Record = r.source.PathOf(t.entry)
	if t.outcome.Err == nil {
		t.outcome.Output = filepath.Join(r.Destination, t.output)
	}
	switch {
	case t.entry.HoldsEvidence() || t.outcome.Err != nil:
		r.summary.count(t.outcome)
	case len(t.outcome.Findings) == 0:
		each(r.source.FileOf(t.entry), nil)
		return nil
	}
	each(r.source.FileOf(t.entry), &t.outcome)
	return nil
}
