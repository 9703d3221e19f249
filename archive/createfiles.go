package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// DataFiles returns an Entry for each file below dir that is not a record.
func DataFiles(dir string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		entries, _ := Directory{Path: dir}.DataFiles(context.Background(), false) // it has neither a map nor patterns
		for e := range entries {
			if len(e.Data) > 0 && !yield(e) {
				return
			}
		}
	}
}

// DataFiles is Walk for CreateFiles: each file that could get a record is the one
// Data of its entry, and other entries have none. With onlyUnprotected, a file
// could not if a record pairs with it, lists it as a member or is embedded in it.
func (d Directory) DataFiles(ctx context.Context, onlyUnprotected bool) (iter.Seq[Entry], error) {
	tree, err := d.tree()
	if err != nil {
		return nil, err
	}
	tree.Creating = d.Shard.Count > 1
	tree.NamesOnly = !onlyUnprotected
	return func(yield func(Entry) bool) {
		for e := range tree.Entries(ctx) {
			entry := Entry{File: tree.FileOf(e)}
			wanted := e.Kind == KindUnprotected || !onlyUnprotected && (e.Kind == KindData || e.Kind == KindContainer)
			// With a DataRoot no record could pair with a file outside it.
			if wanted && (e.InDataRoot || d.DataRoot == "" || layout.SameFile(d.DataRoot, d.Path)) || e.Kind == KindNotFollowed && e.Err != nil {
				entry.Data = []*ers.Object{ers.File(entry.File.Path)}
				entry.Err = e.Err
			}
			if len(entry.Data) > 0 && e.InDataRoot && e.Err == nil {
				entry.Record = tree.RecordPath(e.Path) + layout.Suffix(false)
				entry.Err = mirror(d, filepath.Dir(e.Path))
			}
			if !yield(entry) {
				return
			}
		}
	}, nil
}

// mirror makes the directory of records for the one of data at rel.
func mirror(d Directory, rel string) error {
	if rel == "." {
		return nil
	}
	if err := mirror(d, filepath.Dir(rel)); err != nil {
		return err
	}
	return guard.MirrorDir(filepath.Join(d.Path, rel), filepath.Join(d.DataRoot, rel))
}

// creation is one record to be.
type creation struct {
	output string
	syntax ers.Syntax
	codec  ers.Codec
	data   []*ers.Object
}

// CreateFiles writes a record for each entry, with one time-stamp for every
// 50,000, and calls each for every file written or failed. An entry with no
// Record is written beside its first data object; with both syntaxes, Record's
// suffix is adapted. If the authority fails, no record of that time-stamp is written.
func CreateFiles(ctx context.Context, entries iter.Seq[Entry], options CreateOptions, each func(convert.Outcome)) error {
	codecs, err := options.fill()
	if err != nil {
		return err
	}
	c := &creator{CreateOptions: options, codecs: codecs, guard: &guard.Guard{Force: options.Force, Root: options.Root}}
	loop := batch.Loop[[]convert.Outcome]{TSA: options.TSA, Blind: options.Blind, Done: func(t createTask) error {
		for _, outcome := range t.Result {
			if t.Err != nil && outcome.Err == nil {
				outcome = convert.NewOutcome(outcome.Record, "", nil, t.Err)
			}
			each(outcome)
		}
		return nil
	}}
	_, err = batch.Run(ctx, loop, entries, func(e Entry) createTask { return c.start(ctx, e) })
	return err
}

// createTask is the work on one entry, which has an outcome for each syntax.
type createTask = batch.Task[[]convert.Outcome]

type creator struct {
	CreateOptions
	codecs []ers.Codec
	guard  *guard.Guard
}

func (c *creator) start(ctx context.Context, e Entry) (t createTask) {
	if len(e.Data) == 0 {
		return createTask{Result: []convert.Outcome{convert.NewOutcome(e.Record, "", nil, cmp.Or(e.Err, ers.ErrNoData))}}
	}
	for _, syntax := range c.Syntaxes {
		c.form().Expect(syntax, e.Data...)
	}
	var pending []creation
	for i, syntax := range c.Syntaxes {
		next := creation{c.outputOf(e, syntax), syntax, c.codecs[i], e.Data}
		var draft *ers.Draft
		err := cmp.Or(e.Err, c.checkFree(e, next))
		if err == nil {
			draft, err = c.form().Create(next.codec, e.Data...)
		}
		if err != nil {
			t.Result = append(t.Result, convert.NewOutcome(next.output, "", nil, err))
			continue
		}
		t.Drafts = append(t.Drafts, draft)
		pending = append(pending, next)
	}
	failed := t.Result
	findings := e.ifFreezing()
	t.Finish = func(stamped *ers.Batch) createTask { return c.finishAll(ctx, pending, stamped, failed, findings) }
	return t
}

// ifFreezing warns of the containers among the data, whose own records can no longer be renewed.
func (e Entry) ifFreezing() (findings []verify.Finding) {
	if e.File.Kind == KindUnprotected { // the walk has looked into it
		return nil
	}
	for _, object := range e.Data {
		if format, _ := container.Sniff(object.Path()); format != "" { // reading the data reports a failure
			findings = append(findings, renewal.Remark(rule.LeftFrozen, "",
				object.Name+" is a container, and the new record freezes it: the records within it will not be renewed or converted"))
		}
	}
	return findings
}

func (c *creator) outputOf(e Entry, syntax ers.Syntax) string {
	suffix := layout.Suffix(syntax == ers.XML)
	switch {
	case e.Record == "":
		return e.Data[0].Name + suffix
	case len(c.Syntaxes) > 1 || e.File.Kind != "": // a walk knows the place, but not the syntax
		stem, _ := layout.Stem(e.Record)
		return stem + suffix
	}
	return e.Record
}

// checkFree refuses, before any time-stamp is asked for, a record whose name is
// taken, or whose data has one of that syntax under another name.
func (c *creator) checkFree(e Entry, next creation) error {
	if _, err := os.Lstat(next.output); err == nil {
		// Not even a forced record replaces its own data.
		isData := slices.ContainsFunc(e.Data, func(object *ers.Object) bool { return layout.SameFile(next.output, object.Name) })
		if isData {
			return &atomicfile.WriteError{Path: next.output, Err: errOwnData}
		}
		if !c.Force {
			return &atomicfile.WriteError{Path: next.output, Err: fs.ErrExist}
		}
	}
	for _, record := range e.File.Records {
		if isXML := strings.EqualFold(filepath.Ext(record), ".xml"); !c.Force && isXML == (next.syntax == ers.XML) {
			return &atomicfile.WriteError{Path: next.output, Err: fmt.Errorf("its data has the record %s: %w", record, fs.ErrExist)}
		}
	}
	return nil
}

var errOwnData = errors.New("it is also an input; choose another name")

func (c *creator) finishAll(ctx context.Context, pending []creation, stamped *ers.Batch, failed []convert.Outcome, findings []verify.Finding) createTask {
	t := createTask{Result: failed}
	for _, next := range pending {
		var result *convert.Result
		var file *guard.Staged
		draft, err := c.form().Create(next.codec, next.data...) // the data remembers its digests
		if err == nil {
			result, err = c.finish(ctx, stamped, draft, next.data)
		}
		if err == nil {
			result.Report.Findings = append(result.Report.Findings, findings...)
			file, err = staged(ctx, c.guard, guard.Write{Path: next.output, Record: result.Record}, result)
		}
		t.Result = append(t.Result, convert.NewOutcome(next.output, next.output, result, err))
		if err == nil {
			t.Files = append(t.Files, file)
		}
	}
	return t
}
