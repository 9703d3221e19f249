package tenure

import (
	"cmp"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/lists"
)

// entry is a service with its status at some time.
type entry struct {
	service *lists.Service
	lists.Status
}

func (e entry) rank() int {
	switch {
	case e.Qualified:
		return 3
	case e.Good:
		return 2
	case e.Status.Status != "":
		return 1
	}
	return 0
}

func (e entry) String() string {
	return fmt.Sprintf("the service %.256q on %s", e.Name, e.service.List)
}

func (e entry) status() string {
	if e.Status.Status == "" {
		return "no status yet"
	}
	return fmt.Sprintf("the status %.256s since %s", e.Status.Status, moment(e.From))
}

// bestAt returns the most favourable entry. A certificate may pass from one
// service to another, as when a provider is taken over.
func bestAt(services []*lists.Service, t time.Time) (best entry) {
	for _, service := range services {
		if e := (entry{service, service.At(t)}); best.service == nil || e.rank() > best.rank() {
			best = e
		}
	}
	return best
}

// weighServices demands a good status at both ends of the stamp's span.
func (j *Judge) weighServices(w *weighing, services []*lists.Service, s Stamp) {
	span := s.Own
	first, last := bestAt(services, span.From), bestAt(services, span.Until)
	w.steps += len(services)
	w.service = &Service{List: first.service.List.Territory, Name: first.Name, Type: first.Type, Status: cmp.Or(first.Status.Status, "none")}
	w.qualified = first.Qualified && (last.Qualified || first.service.At(span.Until).Good)
	const ends = "the good status of %s ends"
	switch {
	case !first.Good:
		w.end.lower(deadline{at: span.From, format: "%s had no good status", about: first})
		w.add(rule.ServiceStatus, "%s had %s at the time-stamp's own time, %s", first, first.status(), moment(span.From))
	case !last.Good:
		w.end.lower(deadline{at: first.service.GoodUntil(span.From), format: ends, about: first})
		w.add(rule.ServiceStatus, "%s has had %s, before %s", last, last.status(), span.end())
	default:
		if until := last.service.GoodUntil(span.Until); !until.IsZero() {
			w.end.lower(deadline{at: until, format: ends, about: last})
		}
	}
	if stale := cmp.Or(last.service.List.StaleAt(s.Now), first.service.List.StaleAt(s.Now)); stale != nil {
		w.add(j.raised(rule.ListStale, rule.Doubts), "%s was due for an update on %s, and may hide a withdrawal", stale, moment(stale.NextUpdate))
	}
}
