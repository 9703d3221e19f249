package batch_test

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/guard"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

// writer is a job that writes the record of each number to a file of that name.
type writer struct {
	t     *testing.T
	dir   string
	guard guard.Guard
	done  []int
}

func (w *writer) start(n int) batch.Task[int] {
	draft := Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, Data(fmt.Sprint(n))...))
	return batch.Task[int]{Drafts: []*ers.Draft{draft}, Finish: func(stamped *ers.Batch) batch.Task[int] {
		if stamped == nil {
			return batch.Task[int]{Result: n}
		}
		return w.staged(n, Must(stamped.Finish(draft)).Bytes())
	}}
}

func (w *writer) staged(n int, content []byte) batch.Task[int] {
	file := Must(w.guard.Stage(w.t.Context(), guard.Write{Path: filepath.Join(w.dir, fmt.Sprint(n)), Content: atomicfile.Content(content)}))
	return batch.Task[int]{Result: n, Files: []*guard.Staged{file}}
}

func (w *writer) run(loop batch.Loop[int], count int, start func(int) batch.Task[int]) (int, error) {
	loop.Done = func(t batch.Task[int]) error {
		if t.Err == nil {
			w.done = append(w.done, t.Result)
		}
		return nil
	}
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return batch.Run(w.t.Context(), loop, slices.Values(numbers), start)
}

func TestTasksShareTimeStampsAndEndInOrder(t *testing.T) {
	defer func(n int) { batch.TasksPerRequest = n }(batch.TasksPerRequest)
	batch.TasksPerRequest = 4
	for _, dryRun := range []bool{false, true} {
		w, tsa := &writer{t: t, dir: t.TempDir()}, Now()
		batches := Must(w.run(batch.Loop[int]{TSA: tsa, DryRun: dryRun}, 9, w.start))
		files := Snapshot(t, w.dir)
		if batches != 3 || len(w.done) != 9 || !slices.IsSorted(w.done) || (tsa.Requests.Load() == 0) != dryRun || (len(files) == 0) != dryRun {
			t.Errorf("%d batches by %d requests ended %v, and left %d files", batches, tsa.Requests.Load(), w.done, len(files))
		}
		for name, content := range files {
			Must(verify.Integrity().Check(t.Context(), Must(anyers.Parse([]byte(content))), Data(name)...))
		}
	}
}

func TestWorkThatNeedsNoTimeStampOutlastsTheAuthority(t *testing.T) {
	w, down := &writer{t: t, dir: t.TempDir()}, Now()
	down.Err = errors.New("down")
	_, err := w.run(batch.Loop[int]{TSA: down}, 4, func(n int) batch.Task[int] {
		if n%2 == 0 {
			return w.staged(n, nil)
		}
		return w.start(n)
	})
	if !errors.Is(err, down.Err) || !slices.Equal(w.done, []int{0, 2}) || len(Snapshot(t, w.dir)) != 2 {
		t.Error(err, w.done, Snapshot(t, w.dir))
	}
}

func TestNoFileAppearsBeforeItIsNoted(t *testing.T) {
	w, refusal := &writer{t: t, dir: t.TempDir()}, errors.New("the journal cannot be written")
	_, err := w.run(batch.Loop[int]{TSA: Now(), Durable: func([]batch.Task[int]) error { return refusal }}, 3, w.start)
	if !errors.Is(err, refusal) || len(w.done) > 0 || len(Snapshot(t, w.dir)) > 0 {
		t.Error(err, w.done, Snapshot(t, w.dir))
	}
}

func TestOnlyAFullDiskStopsTheOtherTasks(t *testing.T) {
	for cause, want := range map[error][]int{syscall.ENOSPC: {0}, fs.ErrPermission: {0, 1, 2}} {
		w := &writer{t: t, dir: t.TempDir()}
		_, err := w.run(batch.Loop[int]{}, 3, func(n int) batch.Task[int] {
			parts := []batch.Task[int]{w.staged(n, nil)}
			if n == 1 {
				parts = append(parts, batch.Task[int]{Err: cause})
			}
			return batch.Join(parts, func(results []int) int { return results[0] })
		})
		if (err != nil) != (len(want) == 1) || !slices.Equal(w.done, want) || len(Snapshot(t, w.dir)) != len(want) {
			t.Errorf("%v: %v, after %v", cause, err, w.done)
		}
	}
}
