package erskit

import (
	"cmp"
	"context"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/archiving/unpack"
)

// Convert writes a file's records in the other syntax, to Output. A directory is
// migrated into the directory Output, as by convert.Migration; that needs To.
func Convert(ctx context.Context, in Input, o Options, each func(Result)) (Summary, error) {
	r := &run{Options: o, each: each}
	if !in.isDirectory() {
		return r.one(ctx, in.groupSource(ctx), conversion.Planner{Options: o.conversion(), Replace: o.Replace}, false)
	}
	tree, err := in.soleTree()
	if err != nil || o.Output == "" || o.Writer != nil {
		return Summary{}, cmp.Or(err, errNoDirectory)
	}
	inv, _, err := r.consult(ctx, in, tree, false)
	if err != nil {
		return r.summary, err
	}
	migration := convert.Migration{
		Options: convert.Options(o.conversion()), FS: in.FS, Source: in.Path, Destination: o.Output,
		DataRoot: in.DataRoot, Map: in.Map, Exclude: strings.Join(in.Exclude, "\n"), Shard: in.Shard, Inventory: in.Inventory,
		CopyData: o.CopyData, Replace: o.Replace, Force: o.Force, DryRun: o.DryRun,
	}
	outputs := map[string]bool{}
	done, err := migration.RunAll(ctx, func(f convert.File, outcome *convert.Outcome) {
		r.tell(Result{f, outcome})
		if outcome == nil || outcome.Err != nil {
			return
		}
		r.noteOutput(ctx, pipeline.Outcome(*outcome), false, nil)
		if inv != nil && in.Shard.Count > 1 {
			outputs[outcome.Output] = true
		}
	})
	r.summary.Requests = done.Requests
	if _, err = r.end(ctx, err); err == nil && inv != nil && !o.DryRun {
		err = r.inventoryOfDestination(ctx, in, outputs)
	}
	return r.summary, err
}

// Renew adds a time-stamp to the records in a file or a directory, with one request
// for each hash algorithm and every 50,000 files. Each is replaced atomically, unless
// a file has an Output. A carried record is sealed, since a renewal would not cover its history.
//
// A directory with an Output is only read. That tree gets a copy of each holder that it
// lacks, and its holders are renewed.
func Renew(ctx context.Context, in Input, o Options, each func(Result)) (_ Summary, err error) {
	r := &run{Options: o, each: each}
	planner := renewal.Planner{Verifier: o.Verifier, Form: o.form(), DueBy: o.DueBy}
	if !in.isDirectory() {
		source := in.groupSource(ctx).WithNamedCovers()
		source.FindContent = !o.hasOutput()
		return r.one(ctx, source, planner, true)
	}
	if o.hasOutput() {
		return r.renewApart(ctx, in, planner)
	}
	tree, err := in.soleTree()
	if err = cmp.Or(err, in.checkWritable()); err != nil {
		return Summary{}, err
	}
	return r.renewTree(ctx, in, tree, planner)
}

// Pack writes a record and its data into a new ASiC-E container, at Output. The
// files of a directory keep their folders, under that directory's name.
func Pack(ctx context.Context, in Input, o Options) (convert.Outcome, error) {
	return o.only(ctx, in.groupSource(ctx), creation.Pack{}, false)
}

// Embed puts the record in a file into a CMS file, whose detached content is the input's data.
// An XML record is converted first, and without a name a new one is made. The file
// is replaced atomically unless there is an Output.
func Embed(ctx context.Context, in Input, recordFile string, o Options) (convert.Outcome, error) {
	source := in.source()
	source.AsCMS = true
	var record *ers.Record
	if recordFile != "" && source.Err == nil {
		source.Others = []string{recordFile}
		record, source.Err = anyers.ReadFS(in.FS, recordFile)
	}
	return o.only(ctx, source, creation.InCMS{Place: o.Placement, Content: source.Data, Record: record, Conversion: o.conversion(), New: o.creation()}, true)
}

// Extract writes a container's records, and the exact bytes that they cover, into
// the directory Output, which then verifies by itself. A record that does not verify
// is written too: each has an Outcome with its findings. With To, each is converted.
func Extract(ctx context.Context, in Input, o Options) (outcomes []convert.Outcome, err error) {
	if o.Output == "" || o.Writer != nil || o.DryRun {
		return nil, errNoDirectory
	}
	extraction := unpack.Extraction{Dir: o.Output, Force: o.Force, Numbered: o.Numbered, Conversion: o.conversion()}
	done, err := extraction.Run(ctx, in.source())
	r := &run{Options: o}
	for _, outcome := range done {
		outcomes = append(outcomes, convert.Outcome(outcome))
		if err == nil {
			r.noteOutput(ctx, outcome, true, nil)
		}
	}
	_, err = r.end(ctx, err)
	return outcomes, err
}

// Unwrap writes the source that a record carries or seals to Output, byte for byte.
func Unwrap(ctx context.Context, in Input, o Options) (convert.Outcome, error) {
	source := holder.Source{Files: in.files(), Path: in.Path}
	target, err := o.target(source, false)
	outcome := pipeline.Failed(in.Path, cmp.Or(err, errNoOutput))
	if err == nil {
		outcome = unpack.Unwrapping{Chains: o.Chains, Unchecked: o.Unchecked}.Run(ctx, source, target)
	}
	r := &run{Options: o}
	r.noteOutput(ctx, outcome, true, nil)
	_, err = r.end(ctx, outcome.Err)
	return convert.Outcome(outcome), err
}
