package main

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"iter"
	"path/filepath"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// creation is the files that create was given, and the account of them.
type creation struct {
	*bulk
	named []archive.Entry
	walks []iter.Seq[archive.Entry]
	skip  bool // --skip-existing
	group bool
	found int

	// awaited holds the walked files that are counted once their outcome is known,
	// by the stem of their records.
	mu       sync.Mutex
	awaited  map[string]awaited
	syntaxes int
}

type awaited struct {
	archive.File
	outcomes int
}

const noDataFile = "there is no data file to make a record for"

func (c *console) newCreation(ctx *cli.Context, args []string, options archive.CreateOptions) (*creation, error) {
	job := &creation{bulk: c.bulk(), group: ctx.Bool("group") || ctx.IsSet("output"), awaited: map[string]awaited{}, syntaxes: len(options.Syntaxes)}
	job.skip = ctx.Bool("skip-existing")
	if !ctx.IsSet("output") && (ctx.Bool("group") || ctx.IsSet("digest") || slices.Contains(args, stdio)) {
		return nil, usageError(ctx, "-o is needed, since no file gives the record its name")
	}
	files := slices.DeleteFunc(slices.Clone(args), isDirectory)
	data, err := dataObjects(ctx, files)
	switch dirs := len(args) - len(files); {
	case err != nil:
	case dirs == 0:
		err = cmp.Or(refuseDirectoryFlags(ctx, "files that are named"), refuseFlags(ctx, "files that are named", "data-root"))
	case job.group:
		err = refuseFlags(ctx, "one record", "shard", "data-root")
	case len(args) > 1:
		err = refuseFlags(ctx, "more than a directory", "map", "data-root", "shard")
	}
	if err != nil {
		return nil, err
	}
	job.pairNamed(ctx.Context, data)
	if len(files) < len(args) {
		if job.bulk, err = c.directoryBulk(ctx, "creating"); err != nil {
			return nil, err
		}
	}
	for _, path := range args {
		if !isDirectory(path) {
			continue
		}
		var walk iter.Seq[archive.Entry]
		dir, err := c.directoryAt(ctx, path)
		if err == nil {
			walk, err = dir.DataFiles(ctx.Context, job.skip && !job.group)
		}
		job.walks = append(job.walks, walk)
		if err != nil {
			job.close()
			return nil, err
		}
	}
	return job, nil
}

// pairNamed finds the records that the named files have, reading each directory once.
func (job *creation) pairNamed(ctx context.Context, data []*ers.Object) {
	folders := map[string]map[string][]string{}
	for _, object := range data {
		e := archive.Entry{Data: []*ers.Object{object}}
		if dir := filepath.Dir(object.Path()); object.Path() != "" && !job.group {
			if folders[dir] == nil {
				folders[dir] = job.recordsIn(ctx, dir)
			}
			e.File.Records = folders[dir][filepath.Base(object.Path())]
		}
		if !job.skip || len(e.File.Records) == 0 {
			job.named = append(job.named, e)
		}
	}
}

// recordsIn returns the records of each file in dir that has any.
func (job *creation) recordsIn(ctx context.Context, dir string) map[string][]string {
	tree := layout.Tree{Root: dir, NamesOnly: !job.skip, NoSniff: true, Flat: true}
	records := map[string][]string{}
	for e := range tree.Entries(ctx) {
		if len(e.Records) > 0 {
			records[e.Path] = tree.FileOf(e).Records
		}
	}
	return records
}

// entries yields the files that are to get a record, and counts the others.
func (job *creation) entries(yield func(archive.Entry) bool) {
	for _, e := range job.named {
		job.found++
		if !yield(e) {
			return
		}
	}
	for _, walk := range job.walks {
		for e := range walk {
			if len(e.Data) == 0 {
				job.passedOver(e.File)
				continue
			}
			job.await(e)
			if !yield(e) {
				return
			}
		}
	}
}

func (job *creation) await(e archive.Entry) {
	job.found++
	if job.group {
		e.File.Kind = archive.KindData
		job.file(e.File)
		return
	}
	stem, _ := layout.Stem(e.Record)
	job.mu.Lock()
	defer job.mu.Unlock()
	job.awaited[cmp.Or(stem, e.File.Path)] = awaited{File: e.File}
}

// single returns the one record that -o names.
func (job *creation) single(ctx *cli.Context) (archive.Entry, error) {
	whole := archive.Entry{Record: ctx.String("output")}
	for e := range job.entries {
		whole.Data = append(whole.Data, e.Data...)
		whole.Err = errors.Join(whole.Err, e.Err)
	}
	switch {
	case job.found == 0:
		return whole, usageError(ctx, noDataFile)
	case job.found > 1 && !ctx.Bool("group"):
		return whole, usageError(ctx, "-o names one record; add --group, or leave it out to get a record for each file")
	}
	return whole, nil
}

func (job *creation) outcome(o convert.Outcome) {
	job.count(o)
	exists := errors.Is(o.Err, fs.ErrExist)
	if exists {
		o.Err = hasRecord{o.Err}
	}
	switch {
	case exists && job.skip:
	case len(job.walks) > 0 && !job.group:
		job.each(o)
	default:
		job.eachInFull(o)
	}
}

// hasRecord is an error that also is errHasRecord.
type hasRecord struct{ error }

func (e hasRecord) Unwrap() []error { return []error{errHasRecord, e.error} }

// count enters a new record in the account, and its data once all its outcomes are in.
func (job *creation) count(o convert.Outcome) {
	stem, _ := layout.Stem(o.Record)
	job.mu.Lock()
	defer job.mu.Unlock()
	file, walked := job.awaited[stem]
	if !walked {
		return
	}
	if o.Err == nil && !slices.Contains(file.Records, o.Output) {
		file.Reason = ""
		file.Records = append(file.Records, o.Output)
		if file.Kind != archive.KindContainer {
			file.Kind = archive.KindData
		}
		job.file(archive.File{Path: o.Output, Kind: archive.KindRecord})
	}
	file.outcomes++
	if file.outcomes < job.syntaxes {
		job.awaited[stem] = file
		return
	}
	delete(job.awaited, stem)
	job.passedOver(file.File)
}
