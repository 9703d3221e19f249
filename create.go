package erskit

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
)

// Create makes a record for each file, with one time-stamp for every 50,000. The
// input's Path and Data are all files to protect, or directories of them. The record
// of FILE is FILE.ers or FILE.ers.xml, unless there is an Output. For a directory that
// is a tree for the records, made if absent, and the directory is only read. It is the one
// record with Group, if it is named like one, or if it is absent and there is a single file.
func Create(ctx context.Context, in Input, o Options, each func(Result)) (_ Summary, err error) {
	r := &run{Options: o, each: each}
	if o.createsApart(ctx, in) {
		if in, err = r.apart(ctx, in); err != nil {
			return r.summary, err
		}
		o = r.Options
	}
	maker := creation.Files{Planner: o.creation(), Syntaxes: o.syntaxes(), From: in.files(), Guard: &guard.Guard{Force: o.Force}}
	if len(in.Data) == 0 && in.isDirectory() {
		maker.Guard.Root = in.Path
	}
	items, err := o.itemsToProtect(ctx, in)
	if err = cmp.Or(err, maker.Check(), o.checkCreation(in)); err != nil {
		return Summary{}, err
	}
	if err := r.consultEach(ctx, in); err != nil {
		return r.summary, err
	}
	if o.hasOutput() {
		whole, err := r.joined(items, maker)
		if err != nil {
			return r.summary, err
		}
		items = slices.Values([]creation.Item{whole})
	}
	found := false
	jobs := func(item creation.Item) []pipeline.Job {
		switch {
		case item.Completion != nil:
			return []pipeline.Job{item.Completion.Job(o.conversion())}
		case len(item.Data) == 0:
			return nil
		}
		if r.summary.Inventory != nil {
			for _, object := range item.Data {
				object.Expect(inventory.Form)
			}
		}
		var all []pipeline.Job
		if o.Adopt {
			all = maker.Adopting(ctx, item, o.conversion())
		} else {
			all = maker.PassingBy(ctx, item).Jobs(item.Item)
		}
		if o.Writer != nil && len(all) > 0 {
			all[0].Target = &pipeline.Memory{Writer: o.Writer, Output: cmp.Or(o.Output, unnamed)}
		}
		return all
	}
	r.summary.Requests, err = pipeline.Run(ctx, o.pipeline(), items, jobs, func(item creation.Item, outcomes []pipeline.Outcome) {
		found = found || len(outcomes) > 0 || o.Adopt && len(item.Stamps)+len(item.File.Records) > 0
		for _, outcome := range outcomes {
			r.noteOutput(ctx, outcome, true, item.Data)
		}
		switch {
		case item.Completion != nil:
			r.tellCompleted(item.File, outcomes[0])
		case len(outcomes) > 0:
			r.tellCreated(item.File, outcomes)
		default:
			r.tellPassedOver(item.Item, in)
		}
	})
	if err == nil && !found && !o.SkipExisting && in.Shard == (convert.Shard{}) {
		err = creation.ErrNoFile
		if o.Adopt && o.TSA == nil {
			err = creation.ErrNoStamp
		}
	}
	return r.end(ctx, err)
}

// consultEach compares each directory among the inputs with its inventory.
func (r *run) consultEach(ctx context.Context, in Input) error {
	for _, path := range append([]string{in.Path}, in.Data...) {
		if path == "" || !in.files().IsDir(path) {
			continue
		}
		tree, err := in.tree(path)
		if err != nil {
			return err
		}
		if _, _, err := r.consult(ctx, in, tree, len(in.Data) == 0 && !r.hasOutput()); err != nil {
			return err
		}
	}
	return nil
}

func (o Options) syntaxes() []ers.Syntax {
	if o.To == Both {
		return []ers.Syntax{ers.ASN1, ers.XML}
	}
	return []ers.Syntax{cmp.Or(o.To, ers.ASN1)}
}

func (o Options) checkCreation(in Input) error {
	switch {
	case o.DryRun:
		return errDryRun
	case o.Adopt && o.Group:
		return errors.New("a time-stamp is adopted for its one file, and not for a group")
	case o.Writer != nil && o.To == Both:
		return errors.New("two records cannot share one stream")
	case o.hasOutput():
		return nil
	case o.Group || len(in.Objects) > 0:
		return creation.ErrNoName
	}
	return in.checkWritable()
}

// itemsToProtect returns the files that are named, and then the entries of the directories.
func (o Options) itemsToProtect(ctx context.Context, in Input) (iter.Seq[creation.Item], error) {
	var named []string
	var walks []iter.Seq[creation.Item]
	skip := o.SkipExisting && !o.hasOutput()
	selection := creation.Selection{OnlyUnprotected: skip, Complete: skip && o.To == Both, Adopting: o.Adopt}
	for i, path := range append([]string{in.Path}, in.Data...) {
		switch {
		case i == 0 && path == "":
		case !in.files().IsDir(path):
			named = append(named, path)
		default:
			tree, err := in.tree(path)
			if err != nil {
				return nil, err
			}
			walks = append(walks, selection.Walk(ctx, tree))
		}
	}
	data, err := in.objects(named)
	items := selection.Named(ctx, in.files(), data, !o.hasOutput())
	return func(yield func(creation.Item) bool) {
		for _, walk := range slices.Insert(walks, 0, items) {
			for item := range walk {
				if !yield(item) {
					return
				}
			}
		}
	}, err
}

// joined returns all the data as the item of the one record.
func (r *run) joined(items iter.Seq[creation.Item], maker creation.Files) (creation.Item, error) {
	whole := creation.Item{Item: layout.Item{Record: cmp.Or(r.Output, unnamed)}}
	for item := range items {
		if len(item.Data) > 0 && item.File.Kind != "" {
			item.File.Kind = archive.KindData
		}
		r.tellOf(item.File, nil)
		whole.Data = append(whole.Data, item.Data...)
		whole.Stamps = append(whole.Stamps, item.Stamps...)
		whole.Err = errors.Join(whole.Err, maker.Fault(item.Item))
	}
	switch {
	case len(whole.Data) == 0:
		return whole, creation.ErrNoFile
	case len(whole.Data) > 1 && !r.Group:
		return whole, creation.ErrNoGroup
	}
	return whole, nil
}

// tellPassedOver reports an entry that had no job.
func (r *run) tellPassedOver(item layout.Item, in Input) {
	if item.Err != nil {
		r.tellOf(item.File, []pipeline.Outcome{pipeline.Failed(item.File.Path, item.Err)})
		return
	}
	isData := item.File.Kind == archive.KindData || item.File.Kind == ""
	if isData && r.To != Both && creation.HasOnlyOther(in.files(), item.File, r.syntaxes()[0]) {
		r.summary.OtherSyntax++
	}
	r.tellOf(item.File, nil)
}

// tellCompleted reports a record, and then its conversion as an entry of its own.
func (r *run) tellCompleted(source archive.File, outcome pipeline.Outcome) {
	switch {
	case errors.Is(outcome.Err, fs.ErrExist):
		r.tellOf(source, nil)
	case outcome.Err != nil || source.Kind == "":
		r.tellOf(source, []pipeline.Outcome{outcome})
	default:
		r.tellOf(source, nil)
		r.tellOf(archive.File{Path: outcome.Output, Kind: archive.KindRecord}, []pipeline.Outcome{outcome})
	}
}

// tellCreated reports each new record as an entry of its own, and then the data as it now stands.
func (r *run) tellCreated(data archive.File, outcomes []pipeline.Outcome) {
	for _, outcome := range outcomes {
		var record archive.File
		switch {
		case r.SkipExisting && errors.Is(outcome.Err, fs.ErrExist):
			continue
		case outcome.Err == nil && data.Kind != "" && !slices.Contains(data.Records, outcome.Output):
			record = archive.File{Path: outcome.Output, Kind: archive.KindRecord}
			data.Records = append(data.Records, outcome.Output)
			data.Reason = ""
			if data.Kind == archive.KindUnprotected {
				data.Kind = archive.KindData
			}
		}
		r.tellOf(record, []pipeline.Outcome{outcome})
	}
	r.tellOf(data, nil)
}
