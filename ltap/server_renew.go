package ltap

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"slices"
	"time"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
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
	// What would come due before the next look is renewed now.
	dueBy := time.Now().Add(s.options.RenewWithin).Add(s.options.RenewEvery)
	options := archive.RenewOptions{TSA: s.options.TSA, DueBy: dueBy, Verifier: s.options.Verifier}
	var records, renewed, failed int
	var stillDue int
	var end time.Time
	var warnings renewalWarnings
	entries := s.withGroups(ctx, renewal.Planner{Verifier: s.options.Verifier, DueBy: dueBy})
	err := archive.RenewFiles(ctx, entries, options, func(o convert.Outcome) {
		records++
		switch {
		case errors.Is(o.Err, fs.ErrNotExist): // deleted meanwhile
		case o.Err != nil:
			failed++
			s.options.Log.Error("a record cannot be renewed", "record", o.Record, "error", o.Err)
		case !o.Unchanged:
			renewed++
			warnings.add(o)
		}
		if remark.IsStillDue(o.Findings) {
			stillDue++
			end = o.RenewBy
		}
	})
	warnings.log(s.options.Log)
	if err != nil {
		return 0, err
	}
	s.options.Log.Info("records checked", "records", records, "renewed", renewed, "failed", failed)
	if stillDue > 0 {
		s.options.Log.Warn("the authority's new time-stamps are due themselves; change the authority", "records", stillDue, "renewBy", end)
		// Each look would ask the authority again, and gain nothing.
		return max(s.options.RenewEvery, time.Until(end)/2), nil
	}
	return s.options.RenewEvery, nil
}

// renewalWarnings counts the renewed records with each warning, such as a lapse.
type renewalWarnings []renewalWarning

type renewalWarning struct {
	first   verify.Finding
	example string
	records int
}

func (all *renewalWarnings) add(o convert.Outcome) {
	for i, f := range o.Findings {
		if f.Severity != verify.Warning || slices.ContainsFunc(o.Findings[:i], func(other verify.Finding) bool { return other.Code == f.Code }) {
			continue
		}
		at := slices.IndexFunc(*all, func(w renewalWarning) bool { return w.first.Code == f.Code })
		if at < 0 {
			at = len(*all)
			*all = append(*all, renewalWarning{first: f, example: o.Record})
		}
		(*all)[at].records++
	}
}

func (all renewalWarnings) log(to *slog.Logger) {
	for _, w := range all {
		to.Warn("renewed with a warning", "code", w.first.Code, "records", w.records, "example", w.example, "warning", w.first.Message)
	}
}
