package verify

import (
	_ "embed"
	"encoding/hex"
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/erskit/erskit/internal/trust/token"
)

//go:embed report.html
var pageSource string

// The template is parsed on first use, to keep it out of every command's start.
var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{
		"moment": moment, "plain": plain, "timeline": newTimeline, "proofs": proofs,
	}).Parse(pageSource))
})

// WriteHTML writes one self-contained page that explains the reports to an
// auditor: findings, a timeline of trust, and the path from the data to the root.
func WriteHTML(w io.Writer, reports ...*Report) error { return pageTemplate().Execute(w, reports) }

// plain replaces the characters with which a name could disguise itself.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// timeline places each time-stamp of a history between 0 and 100 percent.
type timeline struct {
	Rows  []timelineRow
	Ticks []tick
	At    float64
}

type timelineRow struct {
	TimeStamp
	Label string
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

// history returns all time-stamps, those of sources first.
func (r *Report) history(prefix string) (rows []timelineRow) {
	own := r.TimeStamps
	if r.Source != nil {
		if rows = r.Source.history(prefix + "source "); !r.record.Sealed() {
			own = own[1:]
		}
	}
	for _, s := range own {
		if !s.Time.IsZero() {
			rows = append(rows, timelineRow{TimeStamp: s, Label: prefix + s.Place})
		}
	}
	return rows
}

func newTimeline(r *Report) *timeline {
	t := &timeline{Rows: r.history("")}
	if len(t.Rows) == 0 {
		return nil
	}
	first, last := t.Rows[0].Time, t.Rows[0].Time.Add(time.Hour)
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
		if row.NextTime = r.At; i < len(t.Rows)-1 {
			row.Next, row.NextTime = t.Rows[i+1].Label, t.Rows[i+1].Time
		}
		trusted := row.Time
		if !row.TrustedUntil.IsZero() {
			trusted = row.TrustedUntil
		}
		row.Start, row.GapStart, row.HandOver = position(row.Time), position(trusted), position(row.NextTime)
		row.Width, row.GapWidth = row.GapStart-row.Start, row.HandOver-row.GapStart
		row.HasGap = !r.At.IsZero() && trusted.Before(row.NextTime.Truncate(time.Second))
	}
	t.At = position(r.At)
	for i := range 5 {
		at := time.Unix(first.Unix()+int64(length)*int64(i)/4, 0).UTC()
		t.Ticks = append(t.Ticks, tick{position(at), at.Format(time.DateOnly)})
	}
	return t
}

// proof is the way from the data to the imprint of one record's initial token.
type proof struct {
	Title string
	Steps []proofStep
}

type proofStep struct{ What, Value string }

// shownSiblings keeps a list of thousands from filling the page.
const shownSiblings = 4

func proofs(r *Report) (all []proof) {
	for title := "Time-stamp 1.1"; r != nil && r.record != nil; r, title = r.Source, title+" of the source" {
		s, p := r.record.Initial(), proof{Title: title}
		for _, l := range r.leaves {
			p.Steps = append(p.Steps, proofStep{fmt.Sprintf("%s of %s", s.Hash, l.name), hex.EncodeToString(l.digest)})
		}
		for i, list := range s.Tree {
			for j, value := range list[:min(len(list), shownSiblings)] {
				p.Steps = append(p.Steps, proofStep{fmt.Sprintf("list %d, value %d of %d", i+1, j+1, len(list)), hex.EncodeToString(value)})
			}
			if i > 0 || len(list) > 1 {
				p.Steps = append(p.Steps, proofStep{"→ sorted, joined and hashed", hex.EncodeToString(s.Tree[:i+1].Root(s.Hash))})
			}
		}
		if t, err := token.Parse(s.Token); err == nil {
			p.Steps = append(p.Steps, proofStep{"root that the authority signed at " + moment(t.Time), hex.EncodeToString(t.Imprint)})
		}
		all = append(all, p)
	}
	return all
}
