package pipeline

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/holder"
)

// rounds bounds the attempts at a file that other runs are changing too.
const rounds = 16

// Run does the jobs of each item on all cores, and calls each once for every
// item. The jobs of one item run in turn, so they may share objects. An item whose
// file another run replaces meanwhile is done again, on top of that run's result.
// So is one whose hashes turn out to be due as well as its time-stamp.
//
// It returns how many batches were stamped, or would be. The error is about what
// stops the whole run: the authority, a full disk, or ctx.
func Run[Item any](ctx context.Context, p *Pipeline, items iter.Seq[Item], jobs func(Item) []Job, each func(Item, []Outcome)) (batches int, err error) {
	defer p.Close()
	start := func(item Item) batch.Task[finished[Item]] {
		var tasks []Task
		for _, job := range jobs(item) {
			tasks = append(tasks, p.Start(ctx, job))
		}
		return batch.Join(tasks, func(outcomes []Outcome) finished[Item] { return finished[Item]{item, outcomes} })
	}
	for round := 1; ; round++ {
		var overtaken []Item
		done := func(t batch.Task[finished[Item]]) error {
			outcomes := t.Result.after(t.Err)
			if round < rounds && slices.ContainsFunc(outcomes, goesAgain) {
				overtaken = append(overtaken, t.Result.item)
			} else {
				each(t.Result.item, outcomes)
			}
			return nil
		}
		stamped, err := batch.Run(ctx, batch.Loop[finished[Item]]{TSA: p.TSA, Blind: p.Blind, DryRun: p.DryRun, Done: done}, items, start)
		batches += stamped
		if err != nil || len(overtaken) == 0 {
			return batches, err
		}
		items = slices.Values(overtaken)
	}
}

func goesAgain(o Outcome) bool { return errors.Is(o.Err, holder.ErrChanged) || needsNewTree(o) }

type finished[Item any] struct {
	item     Item
	outcomes []Outcome
}

// after returns the outcomes once the item's files are published, or could not be.
func (f finished[Item]) after(unpublished error) []Outcome {
	for i, o := range f.outcomes {
		if unpublished != nil && o.Err == nil {
			f.outcomes[i] = Failed(o.Record, unpublished)
		}
	}
	return f.outcomes
}

// Together is Run for one item with these jobs.
func (p *Pipeline) Together(ctx context.Context, jobs ...Job) (outcomes []Outcome, batches int, err error) {
	all := func(jobs []Job) []Job { return jobs }
	batches, err = Run(ctx, p, slices.Values([][]Job{jobs}), all, func(_ []Job, done []Outcome) { outcomes = done })
	return outcomes, batches, err
}

// InMemory returns what the planner makes of h, which the caller keeps open.
func (p *Pipeline) InMemory(ctx context.Context, h *holder.Holder, planner Planner) (Result, error) {
	return p.Into(ctx, &Memory{}, h, planner)
}

// Into is InMemory with a target of the caller's own.
func (p *Pipeline) Into(ctx context.Context, kept *Memory, h *holder.Holder, planner Planner) (Result, error) {
	outcomes, _, err := p.Together(ctx, Job{Open: holder.AtHand(h, nil), Planner: planner, Target: kept})
	if err == nil {
		err = outcomes[0].Err
	}
	return kept.Result, err
}
