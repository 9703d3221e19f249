package validity

import (
	"cmp"
	"fmt"
	"slices"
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

// endsWith lowers the end to that of the services' good status. A withdrawal that
// was undone counts only if it held when a successor took over, since that gap stays.
func (result *pathResult) endsWith(services lists.Services, span Span) {
	end := services.End()
	if !services.GoodAt(span.Until) && span.Successor != "" {
		end = services.EndedBy(span.Until)
	}
	if end.After(span.From) {
		result.end.lower(deadline{at: end, format: statusEnds, about: bestAt(services, end.Add(-time.Nanosecond))})
	}
}

// bestAt returns the most favourable entry.
func bestAt(services lists.Services, t time.Time) (best entry) {
	for _, service := range services {
		if e := (entry{service, service.At(t)}); best.service == nil || e.rank() > best.rank() {
			best = e
		}
	}
	return best
}

// checkListing judges a route by the services of its anchor, and then by all
// that any list says of a key on it.
func (j *Judge) checkListing(result *pathResult, s Stamp) {
	r := result.route
	if !j.checkServices(result, r.services, s) {
		return
	}
	for _, c := range slices.Backward(r.path) {
		services := j.servicesWithKeyOf(c)
		result.steps += len(services)
		for _, ofList := range services.ByList() {
			j.checkWithdrawals(result, ofList, s.Own)
		}
		checkAgreement(result, services, s.Own.From)
	}
}

// checkServices demands a good status at both ends of the stamp's span.
func (j *Judge) checkServices(result *pathResult, services lists.Services, s Stamp) (good bool) {
	span := s.Own
	first := bestAt(services, span.From)
	last := bestAt(services, span.Until)
	result.steps += len(services)
	result.service = first.summary()
	result.qualified = first.Qualified && (last.Qualified || first.service.At(span.Until).Good)
	result.endsWith(services, span)
	switch {
	case !first.Good:
		result.end.lower(deadline{at: span.From, format: "%s had no good status", about: first})
		result.add(rule.ServiceStatus, "%s had %s at the time-stamp's own time, %s", first, first.status(), utc.Format(span.From))
	case !last.Good:
		result.add(rule.ServiceStatus, "%s has had %s, before %s; %s", last, last.status(), span.end(), afterWithdrawal(services, span))
	}
	if stale := cmp.Or(last.service.List.StaleAt(s.Now), first.service.List.StaleAt(s.Now)); stale != nil {
		result.add(j.raised(rule.ListStale, rule.Doubts), "%s was due for an update on %s, and may hide a withdrawal", stale, utc.Format(stale.NextUpdate))
	}
	return first.Good && last.Good
}

// afterWithdrawal says what can still be done for a time-stamp that was made in good standing.
func afterWithdrawal(services lists.Services, span Span) string {
	again := services.GoodAgain(span.Until)
	if !again.IsZero() && span.Successor == "" {
		return "its status is good again from " + utc.Format(again) + ", so verify as of then or later"
	}
	return "its status was good at the time-stamp's time, but no renewal can now close the gap: verify as of a time before " + utc.Format(services.EndedBy(span.Until)) +
		", or with a record from before then that covers this one, or give the authority's root as a trust anchor if you still trust it"
}

// servicesWithKeyOf returns the services that have c's key, under any name.
func (j *Judge) servicesWithKeyOf(c *pki.Certificate) (services lists.Services) {
	for _, listed := range j.listed.WithKeyOf(c) {
		for _, service := range j.rules.Lists.ServicesOf(listed) {
			if !slices.Contains(services, service) {
				services = append(services, service)
			}
		}
	}
	return services
}

// worstIn returns the entry at the span's start if that is a withdrawal, or else at its end.
func worstIn(service *lists.Service, span Span) (e entry, at time.Time) {
	at = span.From
	if !service.At(at).Withdrawn() {
		at = span.Until
	}
	return entry{service, service.At(at)}, at
}

// noteOtherWithdrawals names the withdrawal of a listed CA that leads to the signer, but is not on the
// chosen path. It is another key's, so it does not contradict the entry that the path ends in.
func noteOtherWithdrawals(result *pathResult, routes []*route, span Span) {
	if !result.route.services.GoodAt(span.From) {
		return
	}
	var named lists.Services
	for _, other := range routes {
		if slices.ContainsFunc(result.route.path, other.path.Anchor().SameKey) {
			continue
		}
		result.steps += len(other.services)
		for _, service := range other.services {
			e, at := worstIn(service, span)
			if e.Withdrawn() && !slices.Contains(named, service) {
				named = append(named, service)
				result.add(rule.ServiceStatus.Raised(rule.Warns), "%s, a CA above the signer, had %s on %s; %s still vouches for the signer", e, e.status(), utc.Format(at), bestAt(result.route.services, span.From))
			}
		}
	}
}

// checkWithdrawals names each withdrawal on one list of a key that other entries vouch for.
// It weighs less if the same list approves the key in another entry, as after a takeover.
func (j *Judge) checkWithdrawals(result *pathResult, ofList lists.Services, span Span) {
	warning := rule.ServiceStatus.Raised(rule.Warns)
	for _, service := range ofList {
		e, at := worstIn(service, span)
		if !e.Withdrawn() {
			continue
		}
		best := bestAt(ofList, at)
		if best.Good {
			result.qualified = result.qualified && (best.Qualified || !e.Unqualified)
			result.add(warning, "%s had %s on %s; %s still vouches for its key", e, e.status(), utc.Format(at), best)
			continue
		}
		// Only an entry that could qualify a key contradicts its own qualification.
		listedItself := len(result.route.path) == 1
		result.qualified = result.qualified && listedItself && !e.Unqualified
		result.add(j.raised(warning, rule.Doubts), "%s had %s on %s; only another list, or the listing of a CA above it, still vouches for it", e, e.status(), utc.Format(at))
		if own := bestAt(ofList, span.From); own.Status.Status != "" && !result.qualified {
			result.service = own.summary()
		}
		if j.rules.Strict && at.Equal(span.From) {
			result.end.lower(deadline{at: e.From, format: statusEnds, about: e})
		}
	}
	if j.rules.Strict {
		result.endsWith(ofList, span)
	}
}

// checkAgreement demands that no entry which could qualify a key at t denies it (TS 119 615 §4.6.4).
func checkAgreement(result *pathResult, services lists.Services, t time.Time) {
	for _, service := range services {
		e := entry{service, service.At(t)}
		if !result.qualified || !e.Unqualified {
			continue
		}
		result.qualified = false
		result.service = e.summary()
		if e.Good { // a withdrawal is named already
			result.add(rule.ServiceStatus.Raised(rule.Warns), "%s had %s on %s, so the entries for its key disagree, and it is not qualified", e, e.status(), utc.Format(t))
		}
	}
}
