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
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
)

// Create makes a record for each file, with one time-stamp for every 50,000. The
// input's Path and Data are all files to protect, or directories of them. The record
// of FILE is FILE.ers or FILE.ers.xml, unless there is an Output.
func Create(ctx context.Context, in Input, o Options, each func(Result)) (_ Summary, err error) {
	r := &run{Options: o, each: each}
	maker := creation.Files{Planner: o.creation(), Syntaxes: o.syntaxes(), From: in.files(), Guard: &guard.Guard{Force: o.Force}}
	if len(in.Data) == 0 && in.isDirectory() {
		maker.Guard.Root = in.Path
	}
	items, err := o.itemsToProtect(ctx, in)
	if err = cmp.Or(err, maker.Check(), o.checkCreation(in)); err != nil {
		return Summary{}, err
	}
	if o.hasOutput() {
		whole, err := r.joined(items)
		if err != nil {
			return r.summary, err
		}
		items = slices.Values([]layout.Item{whole})
	}
	found := false
	jobs := func(item layout.Item) []pipeline.Job {
		if len(item.Data) == 0 {
			return nil
		}
		all := maker.Jobs(item)
		if o.Writer != nil {
			all[0].Target = &pipeline.Memory{Writer: o.Writer, Output: cmp.Or(o.Output, unnamed)}
		}
		return all
	}
	r.summary.Requests, err = pipeline.Run(ctx, o.pipeline(), items, jobs, func(item layout.Item, outcomes []pipeline.Outcome) {
		found = found || len(outcomes) > 0
		r.tellCreated(item.File, outcomes)
	})
	if err == nil && !found && !o.SkipExisting && in.Shard == (convert.Shard{}) {
		err = creation.ErrNoFile
	}
	return r.summary, err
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
func (o Options) itemsToProtect(ctx context.Context, in Input) (iter.Seq[layout.Item], error) {
	var named []string
	var walks []iter.Seq[layout.Item]
	skip := o.SkipExisting && !o.hasOutput()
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
			walks = append(walks, creation.Walk(ctx, tree, skip))
		}
	}
	data, err := in.objects(named)
	items := creation.Named(ctx, data, !o.hasOutput(), skip)
	return func(yield func(layout.Item) bool) {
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
func (r *run) joined(items iter.Seq[layout.Item]) (layout.Item, error) {
	whole := layout.Item{Record: cmp.Or(r.Output, unnamed)}
	for item := range items {
		if len(item.Data) > 0 && item.File.Kind != "" {
			item.File.Kind = archive.KindData
		}
		r.tellOf(item.File, nil)
		whole.Data = append(whole.Data, item.Data...)
		whole.Err = errors.Join(whole.Err, item.Err)
	}
	switch {
	case len(whole.Data) == 0:
		return whole, creation.ErrNoFile
	case len(whole.Data) > 1 && !r.Group:
		return whole, creation.ErrNoGroup
	}
	return whole, nil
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
