package erskit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// createsApart reports whether Output is a tree for the records of a directory. It is
// the one record if it is named like one, or if the directory has a single file.
func (o Options) createsApart(ctx context.Context, in Input) bool {
	isSoleDirectory := in.isDirectory() && len(in.Data)+len(in.Objects) == 0
	if !isSoleDirectory || o.Output == "" || o.Writer != nil || o.Group {
		return false
	}
	if info, err := os.Stat(o.Output); err == nil {
		return info.IsDir()
	}
	if os.IsPathSeparator(o.Output[len(o.Output)-1]) || in.Shard.Count > 1 {
		return true
	}
	_, isRecordName := layout.Stem(o.Output)
	items, err := o.itemsToProtect(ctx, in)
	if isRecordName || err != nil {
		return false
	}
	count := 0
	for item := range items {
		count += len(item.Data)
		if count > 1 {
			return true
		}
	}
	return false
}

// apart makes the tree Output, and returns it as the input whose data is the directory.
// The run then writes in place.
func (r *run) apart(ctx context.Context, in Input) (Input, error) {
	source, err := in.soleTree()
	if err = cmp.Or(err, r.checkApart(in)); err != nil {
		return in, err
	}
	if _, _, err := r.consult(ctx, Input{}, source, false); err != nil {
		return in, err
	}
	top := filepath.Clean(r.Output)
	like, err := os.Stat(in.Path)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(top), 0o777)
	}
	if err == nil {
		err = atomicfile.MakeDir(top, like)
	}
	in.DataRoot = in.Path
	in.Path = top
	r.Output = ""
	return in, err
}

func (o Options) checkApart(in Input) error {
	switch info, err := os.Stat(o.Output); {
	case o.DryRun:
		return errDryRun
	case o.Writer != nil, err == nil && !info.IsDir():
		return fmt.Errorf("%s is a directory, so its output must be one too", in.Path)
	case !in.files().IsDisk(in.Path):
		return errors.New("records go into another tree only for a directory on the disk")
	case in.DataRoot != "":
		return fmt.Errorf("the data of %s is apart from it already; name no output", in.Path)
	}
	for _, written := range []string{o.Output, cmp.Or(in.Inventory, o.Output)} {
		overlap, err := layout.Overlap(in.Path, written)
		if err != nil {
			return err
		}
		if overlap {
			return fmt.Errorf("%s and %s overlap; choose a place outside the directory", in.Path, written)
		}
	}
	return nil
}

// renewApart gives the tree Output the holders that it lacks, and renews them there.
func (r *run) renewApart(ctx context.Context, in Input, planner renewal.Planner) (Summary, error) {
	other, err := r.apart(ctx, in)
	if err != nil {
		return r.summary, err
	}
	source, err := in.soleTree()
	if err != nil {
		return r.summary, err
	}
	tree, err := other.soleTree()
	if err != nil {
		return r.summary, err
	}
	inv, err := inventory.Open(tree, in.Inventory)
	if err != nil {
		return r.summary, err
	}
	copier := renewal.Copier{From: source, To: other.Path, Containers: r.Containers}
	if inv != nil {
		copier.Outdated = func() (map[string]bool, error) { return faultsBy(ctx, source, inv.Place()) }
	}
	copies, err := copier.Run(ctx, func(failure pipeline.Outcome) { r.tellOf(layout.File{}, []pipeline.Outcome{failure}) })
	if inv != nil && len(copies) > 0 {
		isCopy := func(path string) bool { return copies[path] }
		_, unnoted := inv.Take(ctx, inventory.Taking{Judge: inventory.NewJudge(r.verifier()), Only: isCopy, Each: func(pipeline.Verified) {}})
		err = cmp.Or(err, unnoted)
	}
	if err != nil {
		return r.summary, err
	}
	planner.HasCopies = true
	return r.renewTree(ctx, other, tree, planner)
}

// faultsBy returns the holders of a tree that are not what the inventory at place lists.
func faultsBy(ctx context.Context, tree layout.Tree, place string) (map[string]bool, error) {
	_, survey, err := Input{Inventory: place}.survey(ctx, tree, inventory.Checking{})
	faults := map[string]bool{}
	for report := range survey.Failures {
		faults[report.Record] = true
	}
	return faults, err
}
