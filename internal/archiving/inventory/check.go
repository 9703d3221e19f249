package inventory

import (
	"cmp"
	"context"
	"iter"

	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
)

// Checking says how a tree is compared with its inventory.
type Checking struct {
	// Deep reads every holder, and every member that no verification would. It also
	// looks for holders that have come. Otherwise an unchanged size and time suffice.
	Deep bool
	// Writes lets it note the new times of files that were only touched.
	Writes bool
	// notesMoves lets it note where files have gone.
	notesMoves bool
}

// Survey is the result of Check. A nil Survey has nothing to say.
type Survey struct {
	Summary
	// remarks has what to say of each holder, by a path that can be opened.
	remarks map[string][]news
	// unsettled are the holders whose entries no longer tell all about them.
	unsettled map[key]condition
	// listedBy has the records of members that no walk would find, by the member's path.
	listedBy map[string][]string
}

// window is how many batches of entries may wait for their turn, each of batchSize.
const (
	window    = 8
	batchSize = 128
)

// lossesPerSearch bounds the memory of the search for moved files.
const lossesPerSearch = 50_000

// Check looks for every holder and member that the inventory lists.
func (inv *Inventory) Check(ctx context.Context, how Checking) (_ *Survey, err error) {
	if inv == nil {
		return nil, nil
	}
	s := &Survey{Summary: Summary{Place: inv.dir}, remarks: map[string][]news{}, unsettled: map[key]condition{}, listedBy: map[string][]string{}}
	if !how.Writes {
		if s.SHA256, err = inv.digest(); err != nil {
			return nil, err
		}
	}
	search := &search{inv: inv, taken: map[key]bool{}}
	var losses []*examined
	settle := func() error {
		err := search.find(ctx, losses)
		for _, x := range losses {
			inv.conclude(s, x, how)
		}
		losses = nil
		return err
	}
	for x, err := range inv.examineAll(ctx, s, how.Deep) {
		switch {
		case err != nil:
			return nil, err
		case x.any(sight.isLost):
			losses = append(losses, x)
		default:
			search.claim(x)
			inv.conclude(s, x, how)
		}
		if len(losses) == lossesPerSearch {
			if err := settle(); err != nil {
				return nil, err
			}
		}
	}
	if err := settle(); err != nil {
		return nil, err
	}
	if how.Deep && !how.Writes {
		err = search.newcomers(ctx, s)
	}
	return s, cmp.Or(err, inv.flush(), ctx.Err())
}

// examineAll yields each holder of which there is news, and counts all.
func (inv *Inventory) examineAll(ctx context.Context, s *Survey, deep bool) iter.Seq2[*examined, error] {
	return func(yield func(*examined, error) bool) {
		phase := progress.Begin(ctx, "checking the inventory", progress.Unknown)
		defer phase.End()
		var failure error
		holders := func(yield func([]*entry) bool) {
			for b := range inv.batches {
				failure = b.err
				if failure != nil || !yield(inv.holdersAmong(b.entries, s, phase)) {
					return
				}
			}
		}
		examine := func(entries []*entry) (found []*examined) {
			for _, e := range entries {
				if x := inv.examine(ctx, e, deep); x != nil {
					found = append(found, x)
				}
			}
			return found
		}
		for found := range parallel.Map(ctx, holders, window, examine, nil) {
			for _, x := range found {
				if !yield(x, nil) {
					return
				}
			}
		}
		if err := cmp.Or(failure, ctx.Err()); err != nil {
			yield(nil, err)
		}
	}
}

// holdersAmong returns and counts those that this run answers for. Of other files it notes what lists them.
func (inv *Inventory) holdersAmong(entries []*entry, s *Survey, phase *progress.Phase) (holders []*entry) {
	for _, e := range entries {
		if e.kind == other {
			inv.noteListed(s, e)
		}
		if e.isHolder() && inv.isInScope(e.key) {
			s.Holders++
			phase.Step()
			holders = append(holders, e)
		}
	}
	return holders
}

// conclude enters what was found of one holder into the survey, and into the inventory if it may.
func (inv *Inventory) conclude(s *Survey, x *examined, how Checking) {
	inv.remarkOn(s, x, how.notesMoves)
	hasMoved := x.any(func(s sight) bool { return s.movedTo != nil })
	at := x.key
	switch {
	case hasMoved && how.notesMoves:
		at = inv.putMoved(x)
	case how.Writes && x.any(func(s sight) bool { return s.condition == touched && s.movedTo == nil }):
		inv.put(x.refreshed(false))
	}
	switch {
	case x.any(func(s sight) bool { return s.isFault() }), hasMoved && !how.notesMoves:
		s.unsettled[at] = changed
	case x.own.condition == grown, hasMoved: // it is verified and paired again
		s.unsettled[at] = grown
	}
}

// putMoved notes the new places of a holder and its members, and returns that of the holder.
func (inv *Inventory) putMoved(x *examined) key {
	next := x.refreshed(true)
	if x.own.movedTo != nil {
		gone := x.successor(x.key, none)
		gone.movedTo = x.own.movedTo.path
		inv.put(gone)

		arrived := x.own.there.successor(*x.own.movedTo, x.kind)
		next.key = arrived.key
		next.revision = arrived.revision
		next.forgotten = arrived.forgotten
	}
	inv.put(next)
	return next.key
}
