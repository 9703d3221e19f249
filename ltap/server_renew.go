package ltap

import (
	"context"
	"errors"
	"io/fs"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
)

// renewRetry is the longest pause after a look that failed as a whole.
const renewRetry = 10 * time.Minute

func (s *Server) keepRenewing(ctx context.Context) {
	for {
		pause, err := s.renewDue(ctx)
		if err != nil && ctx.Err() == nil {
			pause = min(s.options.RenewEvery, renewRetry)
			s.options.Log.Error("renewal failed", "error", err, "retry", pause.String())
		}
		if sleep(ctx, pause) != nil {
			return
		}
	}
}

// renewDue verifies every record and renews those that are due. It returns
// how long to wait for the next look.
func (s *Server) renewDue(ctx context.Context) (time.Duration, error) {
	entries, err := archive.Directory{Path: s.store.Objects()}.Entries()
	if err != nil {
		return 0, err
	}
	// What would come due before the next look is renewed now.
	dueBy := time.Now().Add(s.options.RenewWithin).Add(s.options.RenewEvery)
	options := archive.RenewOptions{TSA: s.options.TSA, DueBy: dueBy, Verifier: s.options.Verifier}
	var records, renewed, failed int
	var sample string
	err = archive.RenewFiles(ctx, entries, options, func(o convert.Outcome) {
		switch records++; {
		case errors.Is(o.Err, fs.ErrNotExist): // deleted meanwhile
		case o.Err != nil:
			failed++
			s.options.Log.Error("a record cannot be renewed", "record", o.Record, "error", o.Err)
		case !o.Unchanged:
			renewed, sample = renewed+1, o.Record
		}
	})
	if err != nil {
		return 0, err
	}
	s.options.Log.Info("records checked", "records", records, "renewed", renewed, "failed", failed)
	if end := s.renewBy(ctx, sample); !end.IsZero() && end.Before(dueBy) {
		// Each look would add another such time-stamp to every record.
		s.options.Log.Warn("the authority's new time-stamps are due themselves; change the authority", "renewBy", end)
		return max(s.options.RenewEvery, time.Until(end)/2), nil
	}
	return s.options.RenewEvery, nil
}

// renewBy returns when the record at path is due, or zero if that is not known.
func (s *Server) renewBy(ctx context.Context, path string) time.Time {
	if record, err := anyers.ReadFile(path); err == nil {
		if report, err := s.options.Verifier.Verify(ctx, record); err == nil {
			return report.RenewBy
		}
	}
	return time.Time{}
}
