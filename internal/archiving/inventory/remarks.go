package inventory

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// news is a finding that is yet to be worded. It is small, as a whole archive may be lost.
type news struct {
	rule *rule.Rule
	// file is what it is about, and other the new place of that, or the error.
	file, other string
	isMember    bool
	noted       int64
}

func (inv *Inventory) remarkOn(s *Survey, x *examined, wasNoted bool) {
	own := inv.pathOf(x.key)
	holder := own
	if x.own.movedTo != nil && !layout.IsSuperseded(x.own.movedTo.path) {
		holder = inv.pathOf(*x.own.movedTo)
	}
	tell := func(found sight, file string, isMember bool) {
		r := news{file: file, isMember: isMember, noted: x.noted.Unix()}
		switch {
		case found.condition == lost:
			r.rule = &rule.InventoryLost
			s.Lost.add(file)
		case found.condition == changed:
			r.rule = &rule.InventoryChanged
			s.Changed.add(file)
		case found.condition == wentBack:
			r.rule = &rule.InventoryWentBack
			s.Changed.add(file)
		case found.condition == unreadable:
			r.rule = &rule.InventoryUnchecked
			r.other = found.err.Error()
		case found.movedTo != nil:
			r.other = inv.pathOf(*found.movedTo)
			s.Moved.add(file + " to " + r.other)
			if wasNoted {
				return
			}
			r.rule = &rule.InventoryMoved
		case found.condition == grown:
			s.Renewed.add(file)
			return
		default:
			return
		}
		s.remarks[holder] = append(s.remarks[holder], r)
	}
	tell(x.own, own, false)
	for i, m := range x.members {
		tell(x.sights[i], inv.tree.DataPath(m.path), true)
	}
}

func (r news) finding() verify.Finding {
	file := r.file
	if r.isMember {
		file += ", which it protects,"
	}
	day := time.Unix(r.noted, 0).UTC().Format(time.DateOnly)
	var message string
	switch r.rule {
	case &rule.InventoryLost:
		message = fmt.Sprintf("%s is gone; the inventory noted it on %s", file, day)
	case &rule.InventoryChanged:
		message = fmt.Sprintf("%s has changed since the inventory noted it on %s", file, day)
	case &rule.InventoryWentBack:
		message = fmt.Sprintf("%s lacks a time-stamp that it had on %s; it went back to an earlier state, or was replaced", file, day)
	case &rule.InventoryUnchecked:
		message = fmt.Sprintf("%s could not be compared with the inventory: %s", file, r.other)
	case &rule.InventoryMoved:
		message = fmt.Sprintf("%s has moved to %s", file, r.other)
	default:
		message = file + " is not in the inventory yet"
	}
	f := remark.New(*r.rule, "", message)
	switch r.rule.Effect {
	case rule.Refutes:
		f.Severity = verify.Error
		f.Verdict = verify.Invalid
	case rule.Doubts:
		f.Verdict = verify.Indeterminate
	case rule.Informs, rule.Warns:
	}
	return f
}

// Take returns what there is to say of the holder at path, and forgets it.
func (s *Survey) Take(path string) (found []verify.Finding) {
	if s == nil {
		return nil
	}
	for _, r := range s.remarks[path] {
		found = append(found, r.finding())
	}
	delete(s.remarks, path)
	return found
}

// Failures takes the holders that are left and have a fault, and yields a report on each.
func (s *Survey) Failures(yield func(*verify.Report) bool) {
	if s == nil {
		return
	}
	for _, path := range slices.Sorted(maps.Keys(s.remarks)) {
		report := &verify.Report{Record: path, Verdict: verify.Intact, Dialects: []string{}, TimeStamps: []verify.TimeStamp{}}
		s.Amend(report)
		if !report.Verdict.Good() && !yield(report) {
			return
		}
	}
}

// Amend adds to a report what there is to say of its holder. That can only worsen the verdict.
func (s *Survey) Amend(report *verify.Report) {
	found := s.Take(report.Record)
	report.Findings = slices.Insert(report.Findings, 0, found...)
	for _, f := range found {
		if f.Verdict == verify.Invalid || f.Verdict != "" && report.Verdict.Good() {
			report.Verdict = f.Verdict
		}
	}
}

// Loss returns the error of a report from Failures. It blames no record, as its cause would.
func Loss(report *verify.Report) error { return loss{&verify.RefusedError{Report: report}} }

type loss struct{ refusal *verify.RefusedError }

func (l loss) Error() string { return l.refusal.Report.Obstacle().String() }

func (l loss) Unwrap() error { return l.refusal }
