package lists

import (
	"slices"
	"time"
)

// Service is a time-stamping service, or an OCSP responder.
type Service struct {
	List           *List
	Provider, Name string
	// Certificates are those of the current entry, unparsed. They hold for the
	// whole history, whose entries give only names and key identifiers.
	Certificates [][]byte

	kinds      []string   // the types in which it serves
	responders []*Service // the OCSP responders of its provider
	history    []entry    // newest first; of equal times, the first in the list
}

type entry struct {
	name, kind, status string
	from               time.Time
	unknownExtension   string // a critical one
}

// Status is how a service stood at some time. Before its oldest entry all but
// Name is zero.
type Status struct {
	Name   string
	Type   string // such as "TSA/QTST"
	Status string // such as "granted"
	From   time.Time
	// Good says that it was an approved service.
	Good bool
	// Qualified says that it was a qualified time-stamping service under eIDAS.
	// Unqualified says that an entry which could have made it one did not.
	Qualified, Unqualified bool
}

// Withdrawn reports whether the service was listed, but not approved.
func (s Status) Withdrawn() bool { return s.Status != "" && !s.Good }

const qualifiedType = "TSA/QTST"

// The types of TS 119 612 §5.5.1 that are read.
var (
	stampingTypes  = []string{qualifiedType, "TSA", "TSA/TSS-QC", "TSA/TSS-AdESQCandQES"}
	responderTypes = []string{"Certstatus/OCSP/QC", "Certstatus/OCSP"}
)

// eIDAS is when Regulation (EU) No 910/2014 replaced the statuses of Directive 1999/93/EC.
var eIDAS = time.Date(2016, 6, 30, 22, 0, 0, 0, time.UTC)

// At returns the status by the newest entry that starts no later than t.
func (s *Service) At(t time.Time) Status {
	i := slices.IndexFunc(s.history, func(e entry) bool { return !e.from.After(t) })
	if i < 0 {
		return Status{Name: s.Name}
	}
	e := s.history[i]
	status := Status{Name: e.name, Type: e.kind, Status: e.status, From: e.from}
	if e.unknownExtension != "" {
		status.Status += ", with the unknown critical extension " + e.unknownExtension
	} else {
		status.Good = slices.Contains(s.kinds, e.kind) && approves(e.status, t)
	}
	// Only the Regulation makes a time-stamp qualified (TS 119 615 §4.6.4).
	if e.kind == qualifiedType && s.List.underEIDAS(t) {
		status.Qualified = status.Good && e.status == "granted"
		status.Unqualified = !status.Qualified
	}
	return status
}

func approves(status string, t time.Time) bool {
	switch status {
	case "granted", "recognisedatnationallevel", "setbynationallaw":
		return true
	case "undersupervision", "supervisionincessation", "accredited":
		return t.Before(eIDAS)
	}
	return false
}

// Services are the entries for one key. It may pass from one to another, as when
// a provider is taken over.
type Services []*Service

// GoodAt reports whether any of them has a good status at t.
func (all Services) GoodAt(t time.Time) bool {
	return slices.ContainsFunc(all, func(s *Service) bool { return s.At(t).Good })
}

// changes returns the moments at which a status may change, oldest first.
func (all Services) changes() []time.Time {
	moments := []time.Time{eIDAS}
	for _, s := range all {
		for _, e := range s.history {
			moments = append(moments, e.from)
		}
	}
	slices.SortFunc(moments, time.Time.Compare)
	return moments
}

// EndedBy returns when the last good status before t ended. It is zero if one
// holds at t, or none ever did.
func (all Services) EndedBy(t time.Time) time.Time {
	var end time.Time
	for _, moment := range slices.Backward(all.changes()) {
		if moment.After(t) {
			continue
		}
		if all.GoodAt(moment) {
			return end
		}
		end = moment
	}
	return time.Time{}
}

// End returns when the good status ends for good, or zero if it does not. A
// withdrawal that was undone is no end.
func (all Services) End() time.Time {
	changes := all.changes()
	return all.EndedBy(changes[len(changes)-1])
}

// GoodAgain returns the first moment after t with a good status, or zero.
func (all Services) GoodAgain(t time.Time) time.Time {
	for _, moment := range all.changes() {
		if moment.After(t) && all.GoodAt(moment) {
			return moment
		}
	}
	return time.Time{}
}

// ByList returns the services of each list.
func (all Services) ByList() (groups []Services) {
	for _, s := range all {
		i := slices.IndexFunc(groups, func(group Services) bool { return group[0].List == s.List })
		if i < 0 {
			groups = append(groups, Services{s})
		} else {
			groups[i] = append(groups[i], s)
		}
	}
	return groups
}
