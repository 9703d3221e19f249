// Package pull fetches packages and their records from a TR-ESOR archive, over S.4.
//
// It keeps no journal. A package gets its name last, after it has been verified and
// its records are durable, so a package that is there was fetched whole.
package pull

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
)

// Pull is one job.
type Pull struct {
	Dir    string
	Client *httpclient.Client
	API    tresor.API
	// Jobs bounds the requests that are under way at once.
	Jobs  int
	Shard layout.Shard
	// Force replaces a package that does not verify, as far as the guard allows.
	Force bool
}

// Result is what became of one ID. That is the Outcome's Record, and its Output is the package's file.
type Result struct {
	ID string
	pipeline.Outcome
	// Records are the files of those that lie beside the package.
	Records []string
	// Kept are the files of the answers that gave no good package, or held more than was stored.
	Kept []string
}

// ErrNotAsked is the Err of an ID whose turn had not come when the run stopped.
var ErrNotAsked = errors.New("the run stopped before this ID was asked for")

type run struct {
	Pull
	guard *guard.Guard
	// embedsNothing is set once the archive has declined to put records into a package.
	embedsNothing atomic.Bool
	// unanswered counts the IDs in a row for which the server could not be reached.
	unanswered atomic.Int32
	stopped    atomic.Pointer[error]
}

// Run calls each for every ID of the shard, in their order. The error is what stopped
// the asking: a server that cannot be used, a full disk, or ctx. The IDs that are
// left then fail with ErrNotAsked, unless an earlier run has fetched them.
func (p Pull) Run(ctx context.Context, ids []string, each func(Result)) error {
	release, err := p.prepare()
	if err != nil {
		return err
	}
	defer release()
	ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !p.Shard.Holds(id) })
	phase := progress.Begin(ctx, "fetching", len(ids))
	defer phase.End()
	r := &run{Pull: p, guard: &guard.Guard{Force: p.Force, Root: p.Dir, Tag: p.tag()}}
	for result := range parallel.MapOn(ctx, p.Jobs, slices.Values(ids), resultsWaiting, func(id string) Result { return r.one(ctx, id) }, nil) {
		each(result)
		phase.Step()
	}
	if stopped := r.stopped.Load(); stopped != nil {
		return *stopped
	}
	return ctx.Err()
}

// resultsWaiting lets the other jobs go on while one fetches a large package.
const resultsWaiting = 256

// tag marks the temporary files of this shard.
func (p Pull) tag() string {
	return fmt.Sprintf("pull-%d-of-%d-", p.Shard.Index, max(p.Shard.Count, 1))
}

// ErrBusy reports a second run of the same shard into a directory.
var ErrBusy = errors.New("another pull of this shard is writing there; wait for it to end")

// prepare makes the directory, and removes what a killed run of this shard has left.
func (p Pull) prepare() (release func(), err error) {
	own := filepath.Join(p.Dir, layout.Own)
	if err := os.MkdirAll(own, 0o777); err != nil {
		return nil, &atomicfile.WriteError{Path: p.Dir, Err: errors.Unwrap(err)}
	}
	lock, err := os.OpenFile(filepath.Join(own, p.tag()+"lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, &atomicfile.WriteError{Path: own, Err: errors.Unwrap(err)}
	}
	if atomicfile.TryLock(lock) {
		_ = lock.Close() // nothing was written to it
		return nil, &atomicfile.WriteError{Path: p.Dir, Err: ErrBusy}
	}
	release = func() {
		_ = lock.Close()
		_ = os.Remove(lock.Name()) // one that stays does no harm
	}
	if err := atomicfile.Sweep(p.Dir, p.tag()); err != nil {
		release()
		return nil, err
	}
	return release, nil
}

func (r *run) one(ctx context.Context, id string) Result {
	t := &transfer{run: r, Result: Result{ID: id}, path: filepath.Join(r.Dir, layout.NameOfID(id)+layout.PackageExtension)}
	err := t.resume(ctx)
	switch {
	case err == nil:
	case r.stopped.Load() != nil:
		err = ErrNotAsked
	default:
		err = t.fetch(ctx)
		r.heed(err)
	}
	if err == nil {
		err = t.retireAnswers()
	}
	if err != nil && t.fault != nil {
		err = fmt.Errorf("%s is there, but does not verify (%v), and fetching it again failed: %w", t.path, t.fault, err)
	}
	if err != nil {
		t.Records = nil
		t.Outcome = pipeline.Failed(id, err)
	}
	t.Report.Detach()
	return t.Result
}

// mostUnanswered is how many IDs in a row may fail on the way before the run gives up.
const mostUnanswered = 20

// heed stops the asking after a failure that every further ID would meet.
func (r *run) heed(err error) {
	_, isOnTheWay := errors.AsType[*httpclient.Error](err)
	isOnTheWay = isOnTheWay || errors.Is(err, ErrNotS4)
	if !isOnTheWay {
		r.unanswered.Store(0)
	}
	switch {
	case isOnTheWay && r.unanswered.Add(1) >= mostUnanswered:
		r.stop(fmt.Errorf("%d IDs in a row got no answer: %w", mostUnanswered, err))
	case httpclient.IsUnusable(err) && !isAboutOne(err), atomicfile.IsDiskFull(err):
		r.stop(err)
	}
}

// stop keeps the first cause.
func (r *run) stop(cause error) { r.stopped.CompareAndSwap(nil, &cause) }

// isAboutOne reports a status that a gateway may give for one package, and not for the next.
func isAboutOne(err error) bool {
	failure, ok := errors.AsType[*httpclient.Error](err)
	return ok && failure.Status == http.StatusForbidden
}
