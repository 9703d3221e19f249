package lists

import (
	"slices"
	"time"
)

// Service is a time-stamping service.
type Service struct {
	List           *List
	Provider, Name string
	// Certificates are those of the current entry, unparsed. They hold for the
	// whole history, whose entries give only names and key identifiers.
	Certificates [][]byte

	history []entry // newest first; of equal times, the first in the list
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
	// Good says that it was an approved time-stamping service.
	Good, Qualified bool
}

const qualifiedType = "TSA/QTST"

func stampsTime(kind string) bool {
	return kind == qualifiedType || kind == "TSA" || kind == "TSA/TSS-QC" || kind == "TSA/TSS-AdESQCandQES"
}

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
		return status
	}
	switch e.status {
	case "granted":
		status.Good = stampsTime(e.kind)
		status.Qualified = e.kind == qualifiedType
	case "recognisedatnationallevel", "setbynationallaw":
		status.Good = stampsTime(e.kind)
	case "undersupervision", "supervisionincessation", "accredited":
		if t.Before(eIDAS) {
			status.Good = stampsTime(e.kind)
			status.Qualified = e.kind == qualifiedType
		}
	}
	return status
}

// GoodUntil returns the first moment from t on at which the status is not good,
// or zero if the list knows of none.
func (s *Service) GoodUntil(t time.Time) time.Time {
	moments := []time.Time{t, eIDAS}
	for _, e := range s.history {
		moments = append(moments, e.from)
	}
	slices.SortFunc(moments, time.Time.Compare)
	for _, moment := range moments {
		if !moment.Before(t) && !s.At(moment).Good {
			return moment
		}
	}
	return time.Time{}
}
