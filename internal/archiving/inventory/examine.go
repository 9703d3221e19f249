package inventory

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// condition is how a file compares with what was noted of it.
type condition int

const (
	asNoted condition = iota
	touched           // only its time of modification differs
	grown
	lost
	changed
	wentBack
	unreadable
)

func (c condition) isFault() bool { return c >= lost }

// sight is a file as it was found.
type sight struct {
	condition
	// now is set if it was touched.
	now state
	// movedTo is where it was found instead of its own place.
	movedTo *key
	// there is what the inventory says of that place, or nil.
	there *entry
	err   error
}

// look compares the file at path with its noted state. Unless deep, it trusts size and time.
func (inv *Inventory) look(ctx context.Context, path string, then state, deep bool) sight {
	info, err := inv.system.Stat(path)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return sight{condition: unreadable, err: err}
	case err != nil || !info.Mode().IsRegular():
		return sight{condition: lost}
	case then.digest == "" || then.isAsSeen(info) && !deep:
		return sight{}
	case info.Size() != then.size:
		return sight{condition: changed}
	}
	now := stateOf(info)
	now.digest, err = digestOf(ctx, ers.FileIn(inv.system, path))
	switch {
	case err != nil:
		return sight{condition: unreadable, err: err}
	case now.digest != then.digest:
		return sight{condition: changed}
	case then.isAsSeen(info):
		return sight{}
	}
	return sight{condition: touched, now: now}
}

// lookAtHolder is look for the holder of the entry, which may have been renewed.
func (inv *Inventory) lookAtHolder(ctx context.Context, path string, then *entry, deep bool) sight {
	found := inv.look(ctx, path, then.state, deep)
	if found.condition != changed {
		return found
	}
	now, err := read(ctx, inv.system, path)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return sight{condition: unreadable, err: err}
	case err != nil:
	case now.hasGrown(then):
		found.condition = grown
	case !now.continues(then):
		found.condition = wentBack
	}
	return found
}

// orKept returns the sight of the copy that was kept when erskit replaced the file
// at rel, if there is a good one, and otherwise found.
func (inv *Inventory) orKept(found sight, rel, digest string, look func(path string) sight) sight {
	if !found.isFault() || found.condition == unreadable {
		return found
	}
	for _, kept := range layout.KeptCopies(inv.system, inv.tree.Root, rel, digest) {
		if copied := look(inv.tree.RecordPath(kept)); !copied.isFault() {
			copied.movedTo = &key{path: kept}
			return copied
		}
	}
	return found
}

// isVerifiedWith reports whether this run's verification of the holder reads the member.
// A map pairs them only in a run that is given it.
func (inv *Inventory) isVerifiedWith(e *entry, m member) bool {
	isPaired := e.kind == container || m.path == layout.RecordStem(e.path) || slices.Contains(inv.tree.Map[e.path], m.path)
	return m.isNamed && isPaired
}

func (inv *Inventory) lookAtMember(ctx context.Context, m member, deep bool) sight {
	look := func(path string) sight { return inv.look(ctx, path, m.state, deep) }
	found := look(inv.tree.DataPath(m.path))
	if inv.tree.DataRoot != "" { // erskit replaces nothing there
		return found
	}
	return inv.orKept(found, m.path, m.digest, look)
}

// examined is a holder and its members as they were found.
type examined struct {
	*entry
	own    sight
	sights []sight // by the index of the member
}

// examine returns nil if all is as noted.
func (inv *Inventory) examine(ctx context.Context, e *entry, deep bool) *examined {
	look := func(path string) sight { return inv.lookAtHolder(ctx, path, e, deep) }
	own := inv.orKept(look(inv.pathOf(e.key)), e.path, e.digest, look)
	var sights []sight
	for i, m := range e.members {
		found := inv.lookAtMember(ctx, m, deep && !inv.isVerifiedWith(e, m))
		if found.isNews() && sights == nil {
			sights = make([]sight, len(e.members))
		}
		if sights != nil {
			sights[i] = found
		}
	}
	if !own.isNews() && sights == nil {
		return nil
	}
	if sights == nil {
		sights = make([]sight, len(e.members))
	}
	return &examined{e, own, sights}
}

func (s sight) isNews() bool { return s.condition != asNoted || s.movedTo != nil }

func (x *examined) any(test func(sight) bool) bool {
	return test(x.own) || slices.ContainsFunc(x.sights, test)
}

func (s sight) isLost() bool { return s.condition == lost }

// refreshed returns the entry with the times of the files that were touched. With
// moves, it also has the places to which they have gone.
func (x *examined) refreshed(moves bool) entry {
	next := *x.entry
	next.members = slices.Clone(x.members)
	if x.own.condition == touched && (moves || x.own.movedTo == nil) {
		next.state = x.own.now
	}
	for i, s := range x.sights {
		if s.condition == touched && (moves || s.movedTo == nil) {
			next.members[i].state = s.now
		}
		if s.movedTo != nil && moves {
			next.members[i].path = s.movedTo.path
			next.members[i].isNamed = false // until a walk pairs them again
			next.revision = x.revision + 1
		}
	}
	return next
}
