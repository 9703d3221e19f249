package validity

import (
	"cmp"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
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
	return fmt.Sprintf("the status %.256s since %s", e.Status.Status, utc.Format(e.From))
}

func (e entry) summary() *Service {
	return &Service{List: e.service.List.Territory, Name: e.Name, Type: e.Type, Status: cmp.Or(e.Status.Status, "none")}
}

const statusEnds = "the good status of %s ends"

// endsWith lowers the end to that of the good status which e has at t.
func (result *pathResult) endsWith(e entry, t time.Time) {
	if until := e.service.GoodUntil(t); !until.IsZero() {
		result.end.lower(deadline{at: until, format: statusEnds, about: e})
	}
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

// checkServices demands a good status at both ends of the stamp's span.
func (j *Judge) checkServices(result *pathResult, services []*lists.Service, s Stamp) {
	span := s.Own
	first := bestAt(services, span.From)
	last := bestAt(services, span.Until)
	result.steps += len(services)
	result.service = first.summary()
	result.qualified = first.Qualified && (last.Qualified || first.service.At(span.Until).Good)
	switch {
	case !first.Good:
		result.end.lower(deadline{at: span.From, format: "%s had no good status", about: first})
		result.add(rule.ServiceStatus, "%s had %s at the time-stamp's own time, %s", first, first.status(), utc.Format(span.From))
	case !last.Good:
		result.end.lower(deadline{at: first.service.GoodUntil(span.From), format: statusEnds, about: first})
		result.add(rule.ServiceStatus, "%s has had %s, before %s", last, last.status(), span.end())
	default:
		result.endsWith(last, span.Until)
	}
	if stale := cmp.Or(last.service.List.StaleAt(s.Now), first.service.List.StaleAt(s.Now)); stale != nil {
		result.add(j.raised(rule.ListStale, rule.Doubts), "%s was due for an update on %s, and may hide a withdrawal", stale, utc.Format(stale.NextUpdate))
	}
}

// checkWithdrawal heeds what the lists say of c's own key, though c lies under a listed CA.
func (j *Judge) checkWithdrawal(result *pathResult, c *pki.Certificate, s Stamp) {
	var services []*lists.Service
	for _, listed := range j.anchors.WithKeyOf(c) {
		services = append(services, j.rules.Lists.ServicesOf(listed)...)
	}
	result.steps += len(services)
	for _, t := range []time.Time{s.Own.From, s.Own.Until} {
		// A service that was not listed yet has not been withdrawn.
		if e := bestAt(services, t); !e.Good && e.Status.Status != "" {
			result.qualified = false
			result.add(j.raised(rule.ServiceStatus.Raised(rule.Warns), rule.Doubts), "%s had %s on %s; only the listing of a CA above it still vouches for it", e, e.status(), utc.Format(t))
			if first := bestAt(services, s.Own.From); first.Status.Status != "" {
				result.service = first.summary()
			}
			if j.rules.Strict {
				result.end.lower(deadline{at: e.From, format: statusEnds, about: e})
			}
			return
		}
	}
	if last := bestAt(services, s.Own.Until); last.Good && j.rules.Strict {
		result.endsWith(last, s.Own.Until)
	}
}
