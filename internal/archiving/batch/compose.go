package batch

import (
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func (t Task[Result]) waits() bool { return t.Err == nil && len(t.Drafts) > 0 }

// Then returns the task that goes on with next once t has ended.
func Then[From, To any](t Task[From], next func(Task[From]) Task[To]) Task[To] {
	if !t.waits() {
		return next(t)
	}
	finish := t.Finish // t itself would keep the drafts in memory
	return Task[To]{Drafts: t.Drafts, Finish: func(stamped *ers.Batch) Task[To] { return next(finish(stamped)) }}
}

// Join returns one task that stands for all, and ends with the last of them. The
// failure of one is left to its Result, unless it must stop the whole run.
func Join[Part, Whole any](tasks []Task[Part], whole func([]Part) Whole) (joined Task[Whole]) {
	for i, t := range tasks {
		if t.waits() {
			joined.Drafts = append(joined.Drafts, t.Drafts...)
			tasks[i].Drafts = nil
		} else {
			tasks[i].Finish = nil
		}
	}
	if len(joined.Drafts) == 0 {
		return joinEnded(tasks, whole)
	}
	joined.Finish = func(stamped *ers.Batch) Task[Whole] {
		for i, t := range tasks {
			if t.Finish != nil {
				tasks[i] = t.Finish(stamped)
			}
		}
		return joinEnded(tasks, whole)
	}
	return joined
}

func joinEnded[Part, Whole any](tasks []Task[Part], whole func([]Part) Whole) (joined Task[Whole]) {
	parts := make([]Part, len(tasks))
	for i, t := range tasks {
		parts[i] = t.Result
		joined.Files = append(joined.Files, t.Files...)
		if atomicfile.IsDiskFull(t.Err) {
			joined.Err = t.Err
		}
	}
	joined.Result = whole(parts)
	return joined
}
