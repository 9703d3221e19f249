package erskit

import (
	"cmp"
	"context"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/renewal"
)

// renewTree renews a directory in place. With an inventory it reads only what is due or has changed.
func (r *run) renewTree(ctx context.Context, in Input, tree layout.Tree, planner renewal.Planner) (Summary, error) {
	inv, survey, err := r.consult(ctx, in, tree, true)
	if err != nil {
		return r.summary, err
	}
	memory := inv.Memory()
	defer memory.Close()
	judge := inventory.NewJudge(r.verifier())
	g := &guard.Guard{Force: r.Force, Root: in.Path}
	jobs := func(item *inventory.Item) []pipeline.Job {
		isLeft := item.File.Kind == archive.KindContainer && !r.Containers && !layout.HoldsOnlyStamps(item.File)
		if item.Record == "" || isLeft || inv.Spares(ctx, item, judge, r.DueBy, !r.DryRun) {
			return nil
		}
		return []pipeline.Job{planner.InPlace(item.Item, g)}
	}
	done := func(item *inventory.Item, outcomes []pipeline.Outcome) {
		if spared := item.Spared(); spared != nil {
			r.tellOf(item.File, []pipeline.Outcome{*spared})
			return
		}
		r.tellOf(survey.Account(item.File), outcomes)
		if len(outcomes) > 0 && outcomes[0].Err == nil {
			r.note(ctx, inventory.Written{File: item.File, Report: outcomes[0].Report, IsUnwritten: outcomes[0].Unchanged})
		}
	}
	items := memory.Items(survey, planner.Walk(ctx, memory.Guide(tree)))
	r.summary.Requests, err = pipeline.Run(ctx, r.pipeline(), items, jobs, done)
	memory.Close()
	return r.end(ctx, cmp.Or(err, memory.Err()))
}
