package creation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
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
	ErrNoStamp = errors.New("no file there has a time-stamp to adopt")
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
	f.Findings = append(f.Findings, f.ifFreezing(item)...)
	for _, f.Syntax = range f.Syntaxes {
		f.form().Expect(f.Syntax, item.Data...)
		target := newRecord{guard: f.Guard, path: f.pathOf(item), syntax: f.Syntax, paired: item.File.Records}
		open := holder.AtHand(holder.Blank(f.From, item.Data), f.Fault(item))
		jobs = append(jobs, pipeline.Job{Name: target.path, Open: open, Planner: f.Planner, Target: target})
	}
	return jobs
}

// Fault returns why the item's data gets no record, or nil.
func (f Files) Fault(item layout.Item) error {
	if f.Guard.Force && errors.Is(item.Err, ErrMayBeMember) {
		return nil
	}
	return item.Err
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
		if found, _ := holder.Sniff(f.From, object.Path(), ""); found.Container && !found.OnlyStamps { // reading the data reports a failure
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
		if syntaxOf(record) == t.syntax {
			return &atomicfile.WriteError{Path: t.path, Err: fmt.Errorf("its data has the record %s: %w", record, fs.ErrExist)}
		}
	}
	return nil
}

// syntaxOf goes by a record's name, as that is what a new record must not take.
func syntaxOf(record string) ers.Syntax {
	if strings.EqualFold(filepath.Ext(record), ".xml") {
		return ers.XML
	}
	return ers.ASN1
}

func (t newRecord) Stage(ctx context.Context, result pipeline.Result) ([]*guard.Staged, error) {
	staged, err := t.guard.Stage(ctx, result.Write(t.path))
	return []*guard.Staged{staged}, err
}
