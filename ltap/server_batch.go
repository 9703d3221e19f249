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
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/ltap/internal/store"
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
		s.nextBatch.Store(0)
		if err == nil || ctx.Err() != nil {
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

// loaded is a waiting object with its data.
type loaded struct {
	entry *store.Entry
	data  *ers.Object
	// asn1Only marks XML data that has no canonical form within the limits.
	asn1Only bool
	err      error
}

// stamp archives the objects under one time-stamp, and under a second those
// that can have no XML record.
func (s *Server) stamp(ctx context.Context, waiting []*store.Entry) (failure error) {
	var twinned, single []loaded
	for l := range parallel.Map(ctx, slices.Values(waiting), len(waiting), s.loadWaiting, nil) {
		switch {
		case l.err == nil && l.asn1Only:
			single = append(single, l)
		case l.err == nil:
			twinned = append(twinned, l)
		case errors.Is(l.err, errDataChanged) || errors.Is(l.err, fs.ErrNotExist) || errors.Is(l.err, store.ErrDescription):
			// The client finds its artifact unknown, and sends the data again (§3.4.1, T3).
			s.options.Log.Error("a waiting object is dropped", "reference", l.entry.Reference, "error", errors.Join(l.err, s.store.Drop(l.entry)))
		default:
			failure = l.err
		}
	}
	return errors.Join(failure, s.archiveIn(ctx, syntaxes, twinned), s.archiveIn(ctx, []ers.Syntax{ers.ASN1}, single))
}

func (s *Server) archiveIn(ctx context.Context, syntaxes []ers.Syntax, objects []loaded) (failure error) {
	if len(objects) == 0 {
		return nil
	}
	entries := make([]archive.Entry, len(objects))
	for i, l := range objects {
		entries[i].Data = []*ers.Object{l.data}
	}
	written := map[string]int{}
	// Force supersedes the records of a batch that was cut short, and so never granted.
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
	var done []*store.Entry
	for _, l := range objects {
		if written[filepath.Dir(l.data.Name)] == len(syntaxes) {
			done = append(done, l.entry)
		}
	}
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
func (s *Server) loadWaiting(e *store.Entry) loaded {
	l := loaded{entry: e, data: ers.File(s.store.WaitingData(e))}
	ers.Form{Hash: s.options.Hash}.Expect(ers.XML, l.data)
	object, err := store.Describe(l.data.Name)
	l.err = err
	if err == nil {
		l.err = checkUnchanged(object, l.data)
	}
	if l.err != nil {
		return l
	}
	_, err = l.data.IsXML()
	if l.asn1Only = limits.WasExceeded(err); l.asn1Only && slices.Contains(object.Records, ers.XML) {
		s.options.Log.Warn("an object gets no XML record", "reference", e.Reference, "reason", l.data.Caveat())
		object.Records = []ers.Syntax{ers.ASN1}
		l.err = s.store.Amend(object)
	}
	return l
}
