package lists

import (
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
)

const movedNote = "the list of lists gives its place as %.200q; fetching it there"

// updateOfLists returns the list of lists once it is stored with its pivots, or nil.
// When it moves, the last issue at the old place names the new (TS 119 615 §4.1).
func (u *Update) updateOfLists(ctx context.Context) *List {
	isOfLists := func(l *List) bool { return l.OfLists }
	asked := []string{u.URL}
	d, stored := u.takeOfLists(ctx, u.URL)
	if place := u.counting(isOfLists).placeBeyond(asked); d.err != nil && place != "" {
		// An earlier update has followed a move. The old place may be frozen, or gone.
		frozen := d.list != nil && d.list.OfLists
		if frozen || u.URL == DefaultURL {
			u.note(movedNote, place)
			asked = append(asked, place)
			d, stored = u.takeOfLists(ctx, place)
		} else {
			d.err = fmt.Errorf("%w (the copy at hand gives its place as %.200q)", d.err, place)
		}
	}
	if d.err != nil {
		u.done(u.failure(d, d.err, isOfLists))
		return nil
	}
	for stored.Err == nil {
		place := stored.List.placeBeyond(asked)
		if place == "" {
			break
		}
		stored = u.followMove(ctx, stored, place, len(asked))
		asked = append(asked, place)
	}
	u.done(stored)
	return stored.List
}

// followMove returns the outcome for both places. If the new one fails, the list from the old one counts.
func (u *Update) followMove(ctx context.Context, old Outcome, place string, moves int) Outcome {
	kept := func(err error) Outcome {
		return Outcome{Territory: old.Territory, URL: place, Result: Kept, List: old.List, Err: fmt.Errorf("the list of lists names this as its place, but %w", err)}
	}
	if moves > limits.ListMoves {
		return kept(limits.Exceeded("moves of the list of lists", limits.ListMoves))
	}
	u.note(movedNote, place)
	d, stored := u.takeOfLists(ctx, place)
	if d.err != nil {
		return kept(d.err)
	}
	if old.Result != Unchanged {
		stored.Result = old.Result
	}
	return stored
}

// takeOfLists stores the list of lists from one place, unless the download has an error.
func (u *Update) takeOfLists(ctx context.Context, location string) (d download, stored Outcome) {
	d = u.fetch(ctx, pointer{location: location})
	if d.err == nil && !d.list.OfLists {
		d.err = fmt.Errorf("it is the %s, and no list of lists", d.list)
	}
	var pivots []download
	if d.err == nil {
		pivots, d.err = u.fetchPivots(ctx, d.list, location)
	}
	if d.err == nil {
		stored, d.err = u.storeOfLists(d, pivots)
	}
	return d, stored
}

// placeBeyond returns the place that the list of lists l gives for itself, unless
// that was asked already. l may be nil.
func (l *List) placeBeyond(asked []string) string {
	if l == nil {
		return ""
	}
	for _, p := range l.pointers {
		_, err := webURL(p.location)
		switch {
		case p.territory != l.Territory || err != nil:
		case slices.Contains(asked, p.location):
			return ""
		default:
			return p.location
		}
	}
	return ""
}
