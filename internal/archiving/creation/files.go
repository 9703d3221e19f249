package creation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Files makes records as files of their own.
type Files struct {
	Planner
	// Syntaxes are those to write, each to its own file; ASN.1 if empty.
	Syntaxes []ers.Syntax
	// From holds the data.
	From  files.System
	Guard *guard.Guard
}

// What can be wrong with the files that are named.
var (
	ErrNoFile  = errors.New("there is no data file to make a record for")
	ErrNoName  = errors.New("no file gives the record its name")
	ErrNoGroup = errors.New("one record was named for several files")
)

// Check returns what is wrong with the options.
func (f Files) Check() error {
	for _, syntax := range f.Syntaxes {
		if _, err := anyers.Codec(syntax); err != nil {
			return err
		}
	}
	return nil
}

// Jobs returns one for each syntax. The record of an item with no Record goes
// beside its first data object.
func (f Files) Jobs(item layout.Item) (jobs []pipeline.Job) {
	if len(item.Data) == 0 {
		failure := holder.AtHand(nil, cmp.Or(item.Err, ers.ErrNoData))
		return []pipeline.Job{{Name: item.Record, Open: failure, Planner: f.Planner, Target: &pipeline.Memory{}}}
	}
	if len(f.Syntaxes) == 0 {
		f.Syntaxes = []ers.Syntax{ers.ASN1}
	}
	f.Findings = f.ifFreezing(item)
	for _, f.Syntax = range f.Syntaxes {
		f.form().Expect(f.Syntax, item.Data...)
		target := newRecord{guard: f.Guard, path: f.pathOf(item), syntax: f.Syntax, paired: item.File.Records}
		open := holder.AtHand(holder.Blank(f.From, item.Data), item.Err)
		jobs = append(jobs, pipeline.Job{Name: target.path, Open: open, Planner: f.Planner, Target: target})
	}
	return jobs
}

func (f Files) pathOf(item layout.Item) string {
	suffix := layout.Suffix(f.Syntax == ers.XML)
	switch {
	case item.Record == "":
		return item.Data[0].Name + suffix
	case len(f.Syntaxes) > 1 || item.File.Kind != "": // a walk knows the place, but not the syntax
		stem, _ := layout.Stem(item.Record)
		return stem + suffix
	}
	return item.Record
}

// ifFreezing warns of the containers among the data, whose own records can no longer be renewed.
func (f Files) ifFreezing(item layout.Item) (findings []verify.Finding) {
	if item.File.Kind == layout.Unprotected { // the walk has looked into it
		return nil
	}
	for _, object := range item.Data {
		if found, _ := holder.Sniff(f.From, object.Path(), ""); found.Container { // reading the data reports a failure
			findings = append(findings, remark.New(rule.LeftFrozen, "",
				object.Name+" is a container, and the new record freezes it: the records within it will not be renewed or converted"))
		}
	}
	return findings
}

// newRecord is the file of a first record.
type newRecord struct {
	pipeline.Unchecked
	guard  *guard.Guard
	path   string
	syntax ers.Syntax
	// paired are the records that the data has.
	paired []string
}

func (t newRecord) Name() string { return t.path }

// Check refuses a name that is taken, and data that has a record of the syntax under another name.
func (t newRecord) Check(h *holder.Holder) error {
	if err := t.guard.CheckFree(t.path, h.Inputs()); err != nil || t.guard.Force {
		return err
	}
	for _, record := range t.paired {
		if isXML := strings.EqualFold(filepath.Ext(record), ".xml"); isXML == (t.syntax == ers.XML) {
			return &atomicfile.WriteError{Path: t.path, Err: fmt.Errorf("its data has the record %s: %w", record, fs.ErrExist)}
		}
	}
	return nil
}

func (t newRecord) Stage(ctx context.Context, result pipeline.Result) ([]*guard.Staged, error) {
	staged, err := t.guard.Stage(ctx, result.Write(t.path))
	return []*guard.Staged{staged}, err
}

// Named yields an item for each data object. With pair, they are files on the disk, and
// each item has the records of its file; with onlyUnprotected too, a file that has any is left out.
func Named(ctx context.Context, data []*ers.Object, pair, onlyUnprotected bool) iter.Seq[layout.Item] {
	return func(yield func(layout.Item) bool) {
		folders := map[string]map[string][]string{} // so that each is read once
		for _, object := range data {
			item := layout.Item{Data: []*ers.Object{object}}
			if pair {
				dir := filepath.Dir(object.Path())
				if folders[dir] == nil {
					folders[dir] = recordsIn(ctx, layout.Tree{Root: dir, NamesOnly: !onlyUnprotected, NoSniff: true, Flat: true})
				}
				item.File.Records = folders[dir][filepath.Base(object.Path())]
			}
			if (!onlyUnprotected || len(item.File.Records) == 0) && !yield(item) {
				return
			}
		}
	}
}

// recordsIn returns the records of each file in the tree that has any.
func recordsIn(ctx context.Context, tree layout.Tree) map[string][]string {
	records := map[string][]string{}
	for e := range tree.Entries(ctx) {
		if len(e.Records) > 0 {
			records[e.Path] = tree.FileOf(e).Records
		}
	}
	return records
}

// Walk yields every entry of the tree. A file that could get a record is the one
// Data of its item, and other items have none. With onlyUnprotected, a file could
// not if a record pairs with it, lists it as a member or is embedded in it.
func Walk(ctx context.Context, tree layout.Tree, onlyUnprotected bool) iter.Seq[layout.Item] {
	tree.Creating = tree.Shard.Count > 1
	tree.NamesOnly = !onlyUnprotected
	dataIsApart := tree.DataRoot != "" && !tree.Files.Same(tree.DataRoot, tree.Root)
	return func(yield func(layout.Item) bool) {
		for e := range tree.Entries(ctx) {
			item := layout.Item{File: tree.FileOf(e)}
			isProtected := e.Kind == layout.Data || e.Kind == layout.Container
			wanted := e.Kind == layout.Unprotected || isProtected && !onlyUnprotected
			canPair := e.InDataRoot || !dataIsApart
			if wanted && canPair || e.Kind == layout.NotFollowed && e.Err != nil {
				item.Data = []*ers.Object{ers.FileIn(tree.Files, item.File.Path)}
				item.Err = e.Err
			}
			if item.Data != nil && e.InDataRoot && e.Err == nil && tree.Files.IsDisk(tree.Root) {
				item.Record = tree.RecordPath(e.Path) + layout.Suffix(false)
				item.Err = guard.MirrorDirs(tree.Root, tree.DataRoot, filepath.Dir(e.Path))
			}
			if !yield(item) {
				return
			}
		}
	}
}
