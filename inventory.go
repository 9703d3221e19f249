package erskit

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
)

// Inventory is how a directory compares with its inventory. Its JSON form is stable.
//
//	Place   string // the inventory's directory
//	SHA256  string // of its files in the order of their names; empty if the run wrote to it
//	Holders int    // the records and containers that it lists
//	Came, Lost, Changed, Moved, Renewed struct{ Count int; Examples []string }
type Inventory = inventory.Summary

// TakeInventory gives a directory an inventory, or brings that up to date. It verifies
// and notes the holders that are new or were renewed. Each of those comes with a Report,
// and so does each that is lost or changed, which stays as it was noted.
//
// From then on every function that is given the directory fails for such a loss, and
// those that write keep the inventory current. With DryRun it only reports the losses.
func TakeInventory(ctx context.Context, in Input, o Options, each func(Verified)) (s Summary, err error) {
	if !in.isDirectory() {
		return s, fmt.Errorf("%s is not a directory", in.Path)
	}
	tree, err := in.soleTree()
	if err == nil && o.DryRun {
		_, survey, err := in.survey(ctx, tree, inventory.Checking{})
		s.finishSurvey(survey, s.counting(each))
		return s, err
	}
	if err = cmp.Or(err, in.checkWritable()); err != nil {
		return s, err
	}
	inv, err := inventory.Start(tree, in.Inventory)
	if err != nil {
		return s, err
	}
	if len(o.Forget) > 0 {
		forgotten, err := inv.Forget(o.Forget, o.Force)
		s.Forgotten = forgotten.Files
		s.Copies = forgotten.Copies
		if err != nil {
			return s, err
		}
	}
	tell := s.counting(each)
	survey, err := inv.Take(ctx, inventory.Taking{Judge: inventory.NewJudge(o.verifier()), Each: tell})
	s.finishSurvey(survey, tell)
	return s, err
}

// counting returns what counts a verification, and hands it on.
func (s *Summary) counting(each func(Verified)) func(pipeline.Verified) {
	return func(result pipeline.Verified) {
		if result.Report != nil && !result.Report.Verdict.Good() {
			s.Failed++
		}
		if each != nil {
			each(Verified(result))
		}
	}
}

// finishSurvey reports the faults of holders that no walk has met.
func (s *Summary) finishSurvey(survey *inventory.Survey, tell func(pipeline.Verified)) {
	if survey != nil {
		s.Inventory = &survey.Summary
	}
	for report := range survey.Failures {
		tell(pipeline.Verified{Report: report})
	}
}

// survey compares the tree with its inventory. Both results are nil if it has none.
func (in Input) survey(ctx context.Context, tree layout.Tree, how inventory.Checking) (*inventory.Inventory, *inventory.Survey, error) {
	inv, err := inventory.Open(tree, in.Inventory)
	if err != nil {
		return nil, nil, err
	}
	survey, err := inv.Check(ctx, how)
	return inv, survey, err
}

// consult is survey for a run that writes. Each loss is a failure of that run.
func (r *run) consult(ctx context.Context, in Input, tree layout.Tree, writesTree bool) (*inventory.Inventory, *inventory.Survey, error) {
	writes := writesTree && !r.DryRun
	inv, survey, err := in.survey(ctx, tree, inventory.Checking{Writes: writes})
	earlier := r.summary.Inventory
	r.summary.finishSurvey(survey, func(lost pipeline.Verified) {
		outcome := pipeline.Failed(lost.Report.Record, inventory.Loss(lost.Report))
		r.tell(Result{Outcome: new(convert.Outcome(outcome))})
	})
	if earlier != nil && survey != nil { // the run has more than one tree
		survey.Add(earlier, strings.Clone)
	}
	if inv != nil && writes {
		r.notaries = map[string]*inventory.Notary{"": inv.Notary(inventory.NewJudge(r.verifier()))}
	}
	return inv, survey, err
}

// note keeps an inventory current: that of the run's tree, or else the nearest around the file.
func (r *run) note(ctx context.Context, w inventory.Written) {
	if r.DryRun || r.Writer != nil {
		return
	}
	notary := r.notaries[""]
	if notary == nil {
		notary = r.notaryAround(filepath.Dir(w.File.Path))
	}
	notary.Note(ctx, w)
}

func (r *run) notaryAround(dir string) *inventory.Notary {
	if dir == r.lastDir {
		return r.lastNotary
	}
	inv, err := inventory.Around(dir)
	r.unnoted = cmp.Or(r.unnoted, err)
	r.lastDir = dir
	r.lastNotary = nil
	if inv == nil {
		return nil
	}
	if r.notaries == nil {
		r.notaries = map[string]*inventory.Notary{}
	}
	if r.notaries[inv.Place()] == nil {
		r.notaries[inv.Place()] = inv.Notary(inventory.NewJudge(r.verifier()))
	}
	r.lastNotary = r.notaries[inv.Place()]
	return r.lastNotary
}

// noteOutput notes the result of an outcome, if that was written. data is what it protects.
func (r *run) noteOutput(ctx context.Context, o pipeline.Outcome, isNew bool, data []*ers.Object) {
	if o.Err == nil && !o.Unchanged && o.Output != "" {
		r.note(ctx, inventory.Written{File: layout.File{Path: o.Output}, Report: o.Report, IsNew: isNew, Data: data})
	}
}

// end returns the summary, once the inventories have all that was noted. err is what stopped the run.
func (r *run) end(ctx context.Context, err error) (Summary, error) {
	for _, notary := range r.notaries {
		r.unnoted = cmp.Or(r.unnoted, notary.Close(ctx))
	}
	r.notaries = nil
	return r.summary, cmp.Or(err, r.unnoted)
}

// inventoryOfDestination gives a migration's destination an inventory with the outputs.
func (r *run) inventoryOfDestination(ctx context.Context, in Input, outputs map[string]bool) error {
	inv, err := inventory.Start(layout.Tree{Root: r.Output}, "")
	if err != nil {
		return err
	}
	taking := inventory.Taking{Judge: inventory.NewJudge(r.verifier()), Each: func(pipeline.Verified) {}}
	if in.Shard.Count > 1 { // the other shards' files may be half done
		taking.Only = func(path string) bool { return outputs[path] }
	}
	_, err = inv.Take(ctx, taking)
	return err
}
