package page

import "time"

// timeline places each time-stamp of a history between 0 and 100 percent.
type timeline struct {
	Rows  []timelineRow
	Ticks []tick
	At    float64
}

type timelineRow struct {
	Stamp
	// The trusted span, the moment when the next takes over, and any gap before that.
	Start, Width, HandOver, GapStart, GapWidth float64
	Next                                       string // who takes over; empty for the last
	NextTime                                   time.Time
	HasGap                                     bool
}

type tick struct {
	Position float64
	Label    string
}

// Timeline returns nil for a record with no time-stamp that could be read.
func (r Record) Timeline() *timeline {
	t := &timeline{}
	for _, s := range r.Stamps {
		if !s.Time.IsZero() {
			t.Rows = append(t.Rows, timelineRow{Stamp: s})
		}
	}
	if len(t.Rows) == 0 {
		return nil
	}
	first := t.Rows[0].Time
	last := t.Rows[0].Time.Add(time.Hour)
	for _, row := range t.Rows {
		for _, at := range []time.Time{row.Time, row.TrustedUntil, r.At} {
			if at.IsZero() {
				continue
			}
			if at.After(last) {
				last = at
			}
			if at.Before(first) {
				first = at
			}
		}
	}
	length := float64(last.Unix() - first.Unix())
	position := func(at time.Time) float64 { return 2 + 96*float64(at.Unix()-first.Unix())/length }
	for i := range t.Rows {
		row := &t.Rows[i]
		row.NextTime = r.At
		if i < len(t.Rows)-1 {
			row.Next = t.Rows[i+1].Label
			row.NextTime = t.Rows[i+1].Time
		}
		trusted := row.Time
		if !row.TrustedUntil.IsZero() {
			trusted = row.TrustedUntil
		}
		row.Start = position(row.Time)
		row.GapStart = position(trusted)
		row.HandOver = position(row.NextTime)
		row.Width = row.GapStart - row.Start
		row.GapWidth = row.HandOver - row.GapStart
		row.HasGap = !r.At.IsZero() && trusted.Before(row.NextTime.Truncate(time.Second))
	}
	t.At = position(r.At)
	for i := range 5 {
		at := time.Unix(first.Unix()+int64(length)*int64(i)/4, 0).UTC()
		t.Ticks = append(t.Ticks, tick{position(at), at.Format(time.DateOnly)})
	}
	return t
}
