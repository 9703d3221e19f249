package inventory

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"iter"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// Judge is a verifier, with a mark of all that its due dates depend on.
type Judge struct {
	*verify.Verifier
	terms string
}

// NewJudge takes in the release too, since another may judge otherwise.
func NewJudge(v *verify.Verifier) Judge {
	build, _ := debug.ReadBuildInfo()
	sum := sha256.Sum256([]byte(v.Fingerprint() + cmp.Or(build, &debug.BuildInfo{}).String()))
	return Judge{v, hex.EncodeToString(sum[:6])}
}

// termsFor adds the number of the records that may have taken over from the file.
func (j Judge) termsFor(file layout.File) string {
	if len(file.Records) == 0 {
		return j.terms
	}
	return j.terms + "+" + strconv.Itoa(len(file.Records))
}

// noteDue keeps the report's due date, unless something stands against the holder or it has lapsed.
func (e *entry) noteDue(report *verify.Report, terms string) {
	due, _ := report.Due()
	e.due = due
	e.terms = ""
	if report.Obstacle() == nil && !due.IsZero() && due.Equal(report.RenewBy) {
		e.terms = terms
	}
}

// Item is an item of a walk, with what the inventory knows of it.
type Item struct {
	layout.Item
	// noted is nil unless the holder and its data are as they were noted.
	noted *entry
	// spared is set once NotDue has passed it.
	spared *pipeline.Outcome
}

// Items yields those of a walk that m guides.
func (m *Memory) Items(survey *Survey, items iter.Seq[layout.Item]) iter.Seq[*Item] {
	return func(yield func(*Item) bool) {
		for item := range items {
			found := &Item{Item: item}
			if m != nil && item.Record != "" && item.Err == nil {
				found.noted = m.settled(survey, item)
			}
			if !yield(found) {
				return
			}
		}
	}
}

func (m *Memory) settled(survey *Survey, item layout.Item) *entry {
	rel, inDataRoot := layout.PlaceOf(item.File)
	e := m.folder[key{rel, inDataRoot}]
	if !e.isHolder() || survey.unsettled[e.key] != asNoted || item.Unread != nil || layout.HoldsOnlyStamps(item.File) {
		return nil
	}
	return e
}

// Spares reports whether the item's holder holds beyond the time. Under the terms on
// which it was noted that takes no reading, and otherwise none of a record's data.
// It is safe for concurrent use.
func (inv *Inventory) Spares(ctx context.Context, item *Item, j Judge, by time.Time, writes bool) bool {
	defer func() { item.noted = nil }() // the item may wait for a time-stamp, among many
	e := item.noted
	if e == nil || by.IsZero() {
		return false
	}
	if terms := j.termsFor(item.File); e.terms != terms {
		e = inv.judgedAgain(ctx, item, j, terms)
		if writes && e.terms != "" {
			inv.put(*e)
		}
	}
	if e.terms == "" || !e.due.After(by) {
		return false
	}
	item.spared = &pipeline.Outcome{
		Record: item.Record, Output: item.Record, Method: method.NotDue, RenewBy: e.due, Findings: []verify.Finding{}, Unchanged: true,
	}
	if !e.proves.IsZero() {
		item.spared.ExistedAt = new(e.proves)
	}
	return true
}

func (inv *Inventory) judgedAgain(ctx context.Context, item *Item, j Judge, terms string) *entry {
	source := item.Source(inv.system)
	if item.File.Kind == layout.Record && len(item.File.Records) == 0 { // a record that takes over needs the data
		source.Data = nil
		source.Members = nil
	}
	next := *item.noted
	next.terms = ""
	if result := pipeline.VerifyFile(ctx, j.Verifier, source); result.Err == nil {
		next.noteDue(result.Report, terms)
	}
	return &next
}

// Spared returns the outcome of an item that Spares has passed, or nil.
func (i *Item) Spared() *pipeline.Outcome { return i.spared }
