package ltap

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/xmlers"
)

const (
	// The pause after a failed batch doubles between these two.
	firstRetry, lastRetry = 250 * time.Millisecond, 5 * time.Second
	// pollMargin is the guess at how long a batch takes once it has begun.
	pollMargin = 20 * time.Millisecond
)

// announce tells stampBatches that an object waits.
func (s *Server) announce() {
	select {
	case s.arrived <- struct{}{}:
	default:
	}
}

// pollTime is when a client should ask again. The longer a batch has been
// running, the less often it is asked about.
func (s *Server) pollTime(now time.Time) time.Time {
	wait := s.options.Batch
	if next := s.nextBatch.Load(); next != 0 {
		if wait = time.Unix(0, next).Sub(now); wait < 0 {
			wait = min(-wait/2, lastRetry)
		}
	}
	return now.Add(wait + pollMargin).Truncate(time.Millisecond)
}

func (s *Server) stampBatches(ctx context.Context) {
	var retry time.Duration
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.arrived:
		}
		waiting := s.store.Waiting()
		if len(waiting) == 0 {
			continue
		}
		// The window opened when the oldest object came, which may be during the last batch.
		wait := max(min(s.options.Batch-time.Since(waiting[0].Received), s.options.Batch), retry)
		s.nextBatch.Store(time.Now().Add(wait).UnixNano())
		if sleep(ctx, wait) != nil {
			return
		}
		err := s.stamp(ctx, s.store.Waiting())
		if s.nextBatch.Store(0); err == nil || ctx.Err() != nil {
			retry = 0
			continue
		}
		retry = min(max(2*retry, firstRetry), lastRetry)
		s.options.Log.Error("objects keep waiting", "error", err, "retry", retry.String())
		s.announce()
	}
}

// syntaxes are those of the twin records that each new object gets.
var syntaxes = []ers.Syntax{ers.ASN1, ers.XML}

// stamp archives the objects under one time-stamp.
func (s *Server) stamp(ctx context.Context, waiting []*store.Entry) (failure error) {
	type loaded struct {
		entry *store.Entry
		data  *ers.Object
		err   error
	}
	load := func(e *store.Entry) loaded {
		data, err := s.loadWaiting(e)
		return loaded{e, data, err}
	}
	var entries []archive.Entry
	for l := range parallel.Map(ctx, slices.Values(waiting), len(waiting), load, nil) {
		switch {
		case l.err == nil:
			entries = append(entries, archive.Entry{Data: []*ers.Object{l.data}})
		case errors.Is(l.err, errDataChanged) || errors.Is(l.err, fs.ErrNotExist) || errors.Is(l.err, store.ErrDescription):
			// The client finds its artifact unknown, and sends the data again (§3.4.1, T3).
			s.options.Log.Error("a waiting object is dropped", "reference", l.entry.Reference, "error", errors.Join(l.err, s.store.Drop(l.entry)))
		default:
			failure = l.err
		}
	}
	written := map[string]int{}
	// Force replaces the records of a batch that was cut short, and so never granted.
	// Blind keeps one client's digests out of another's records.
	options := archive.CreateOptions{TSA: s.options.TSA, Hash: s.options.Hash, Syntaxes: syntaxes, Force: true, Blind: true, Verifier: s.options.Verifier}
	err := archive.CreateFiles(ctx, slices.Values(entries), options, func(o convert.Outcome) {
		if o.Err != nil {
			failure = o.Err
		} else {
			written[filepath.Dir(o.Record)]++
		}
	})
	if err != nil {
		return err
	}
	done := slices.DeleteFunc(waiting, func(e *store.Entry) bool { return written[filepath.Dir(s.store.WaitingData(e))] < len(syntaxes) })
	if err := s.store.Commit(done); err != nil {
		return err
	}
	if len(done) > 0 {
		s.options.Log.Info("batch archived", "objects", len(done))
	}
	return failure
}

// loadWaiting checks data that a power failure may have torn, in the reading
// that also serves its records.
func (s *Server) loadWaiting(e *store.Entry) (*ers.Object, error) {
	data := ers.File(s.store.WaitingData(e))
	data.Expect(ers.Form{Hash: s.options.Hash, Canonicalization: xmlers.Codec{}.Canonicalization()})
	object, err := store.Describe(data.Name)
	if err != nil {
		return nil, err
	}
	return data, checkUnchanged(object, data)
}
