package convert

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/archiving/guard"
)

// containerTransfer is the migration of a container.
type containerTransfer struct {
	*migration
	*transfer
	data []*ers.Object // the files that it protects outside itself
	ours bool
}

func (r *migration) startContainer(ctx context.Context, t *transfer) task {
	x := &containerTransfer{migration: r, transfer: t, data: r.objects(t.entry.Data)}
	if why := detached.WhyFrozen(ctx, r.source.PathOf(t.entry), x.data, r.source.FileOf(t.entry).Records); why != "" {
		return t.ended(x.keepFrozen(ctx, why))
	}
	if stands, err := x.resume(ctx); stands || err != nil {
		return t.ended(err)
	}
	drafts, err := x.convert(ctx, nil)
	if len(drafts) == 0 || err != nil {
		return t.ended(err)
	}
	return task{Drafts: drafts, Finish: func(stamped *ers.Batch) task {
		if stamped == nil {
			t.outcome.Method = Sealed
			return t.ended(nil)
		}
		_, err := x.convert(ctx, stamped)
		return t.ended(err)
	}}
}

func fileSum(path string) (string, error) {
	digest, err := ers.File(path).Digest(ers.Form{Hash: ers.SHA256})
	return hex.EncodeToString(digest), err
}

func (x *containerTransfer) open(path string) (*container.File, error) {
	return container.Open(path, container.Options{Data: x.data})
}

// resume reports whether an earlier run's output stands.
func (x *containerTransfer) resume(ctx context.Context) (stands bool, err error) {
	if x.sum, err = fileSum(x.source.PathOf(x.entry)); err != nil {
		return false, err
	}
	path, _, err := x.tree.find(x.output)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	presentSum, err := fileSum(path)
	earlier := x.journal.lookup(x.entry.Path)
	x.ours = presentSum == x.sum
	if err != nil || earlier == nil {
		return false, err
	}
	output, err := x.open(path)
	x.ours = true
	if err != nil { // it is damaged
		return false, nil
	}
	defer output.Close() //nolint:errcheck // only read
	renewedSince := latestIn(output).After(earlier.LatestAt)
	x.ours = !renewedSince
	if !x.stands(earlier, x.transfer, true, renewedSince, presentSum) {
		return false, nil
	}
	report, err := x.Verifier.CheckContainer(ctx, output)
	if err != nil {
		return false, err
	}
	x.standAs(earlier, report)
	return true, x.copyAll(ctx, x.transfer, x.data)
}

func latestIn(c container.Container) (latest time.Time) {
	for _, place := range c.Contents().Records {
		if place.Record != nil && place.Record.Latest().Time().After(latest) {
			latest = place.Record.Latest().Time()
		}
	}
	return latest
}

// convert stages the output, or returns the drafts of seals that lack their time-stamp.
func (x *containerTransfer) convert(ctx context.Context, stamped *ers.Batch) ([]*ers.Draft, error) {
	if _, _, err := x.tree.find(x.output); err == nil && !x.ours && !x.Force {
		return nil, x.tree.taken(x.output)
	}
	file, err := x.open(x.source.PathOf(x.entry))
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	p, err := planContainer(ctx, file, ContainerOptions{Options: x.Options, Replace: x.Replace, orReplace: true})
	if err != nil {
		return nil, err
	}
	if drafts := p.drafts(); len(drafts) > 0 && stamped == nil {
		return drafts, nil
	}
	result, err := p.finish(ctx, stamped)
	if errors.Is(err, ers.ErrNotInBatch) {
		return nil, errSourceChanged
	}
	if err != nil {
		return nil, err
	}
	if len(p.edits) == 0 {
		result.Method = Kept
	}
	return nil, x.write(ctx, result)
}

func (x *containerTransfer) write(ctx context.Context, result *ContainerResult) error {
	x.outcome = NewOutcome("", "", &result.Result, nil)
	like, err := os.Stat(x.source.PathOf(x.entry))
	if err == nil {
		err = x.copyAll(ctx, x.transfer, x.data)
	}
	written := sha256.New()
	content := func(w io.Writer) error { return guard.ContentOf(result.Container)(io.MultiWriter(w, written)) }
	if err == nil {
		err = x.stage(ctx, x.transfer, x.output, guard.Write{Content: content, Like: like, Ours: x.ours, Copy: result.Method == Kept})
	}
	x.succeed(hex.EncodeToString(written.Sum(nil)), latestIn(result.Container))
	return err
}
