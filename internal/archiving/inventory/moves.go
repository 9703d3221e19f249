package inventory

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/work/parallel"
)

// search looks among the files that the inventory does not know for those that it misses.
type search struct {
	inv *Inventory
	// taken are the places to which a holder has moved.
	taken map[key]bool
}

func (s *search) claim(x *examined) {
	if x.own.movedTo != nil {
		s.taken[*x.own.movedTo] = true
	}
}

// stranger is an entry of the tree that is not noted as a holder.
type stranger struct {
	layout.Entry
	noted *entry
}

// strangers walks the tree along with the inventory. It reads no file that this knows.
func (s *search) strangers(ctx context.Context, shard layout.Shard, each func(iter.Seq[stranger])) error {
	memory := s.inv.Memory()
	defer memory.Close()
	tree := s.inv.judging()
	tree.Shard = shard
	tree.NamesOnly = true
	tree.Memory = memory
	each(func(yield func(stranger) bool) {
		for e := range tree.Entries(ctx) {
			noted := memory.folder[keyOf(e)]
			if !noted.isHolder() && !yield(stranger{e, noted}) {
				return
			}
		}
	})
	return memory.Err()
}

// newcomers notes the holders that have come.
func (s *search) newcomers(ctx context.Context, survey *Survey) error {
	return s.strangers(ctx, s.inv.tree.Shard, func(all iter.Seq[stranger]) {
		for e := range all {
			if e.HoldsEvidence() && !s.taken[keyOf(e.Entry)] {
				path := s.inv.tree.PathOf(e.Entry)
				survey.Came.add(path)
				survey.remarks[path] = append(survey.remarks[path], news{rule: &rule.InventoryNew, file: path})
			}
		}
	})
}

// candidate is a stranger that was read.
type candidate struct {
	stranger
	// holds is set for a holder, and content for a file that has the size of a lost member.
	holds   *evidence
	content state
}

// find changes the sight of each lost file that lies elsewhere. It may be in any shard.
func (s *search) find(ctx context.Context, losses []*examined) error {
	if len(losses) == 0 {
		return nil
	}
	byMark := map[string][]*examined{}
	sizes := map[int64]bool{}
	for _, x := range losses {
		if x.own.isLost() {
			mark, _, _ := strings.Cut(x.stamps.latest, ",")
			byMark[mark] = append(byMark[mark], x)
		}
		for i, m := range x.members {
			sizes[m.size] = sizes[m.size] || x.sights[i].isLost()
		}
	}
	wanted := map[string][]candidate{}
	for _, x := range losses {
		for i, m := range x.members {
			if x.sights[i].isLost() && m.digest != "" {
				wanted[m.digest] = nil
			}
		}
	}
	read := func(e stranger) candidate { return s.read(ctx, e, len(byMark) > 0, sizes) }
	err := s.strangers(ctx, layout.Shard{}, func(all iter.Seq[stranger]) {
		for c := range parallel.Map(ctx, all, batchSize, read, nil) {
			s.offerHolder(ctx, c, byMark)
			if known, isWanted := wanted[c.content.digest]; isWanted {
				c.holds = nil
				wanted[c.content.digest] = append(known, c)
			}
		}
	})
	for _, x := range losses {
		for i, m := range x.members {
			if x.sights[i].isLost() {
				x.sights[i] = x.newPlaceOf(wanted[m.digest])
			}
		}
	}
	return err
}

func (s *search) read(ctx context.Context, e stranger, wantsHolders bool, sizes map[int64]bool) candidate {
	c := candidate{stranger: e}
	path := s.inv.tree.PathOf(e.Entry)
	info, err := s.inv.system.Stat(path)
	if err != nil || !info.Mode().IsRegular() || e.Kind == layout.NotFollowed {
		return c
	}
	if wantsHolders && e.HoldsEvidence() {
		c.holds, _ = read(ctx, s.inv.system, path) // its own turn reports a failure
	}
	// A copy that was there already is no move.
	isAmongData := e.InDataRoot || s.inv.tree.DataRoot == ""
	wasThere := e.noted != nil && e.noted.kind == other && e.noted.isAsSeen(info)
	if sizes[info.Size()] && isAmongData && !wasThere {
		c.content = stateOf(info)
		c.content.digest, _ = digestOf(ctx, ers.FileIn(s.inv.system, path)) // what cannot be read matches nothing
	}
	return c
}

// offerHolder gives the candidate to the first lost holder that it is, or continues.
// Two records of a batch may have the same bytes, so one with other data is not taken.
func (s *search) offerHolder(ctx context.Context, c candidate, byMark map[string][]*examined) {
	if c.holds == nil || s.taken[keyOf(c.Entry)] {
		return
	}
	for mark := range c.holds.marks {
		for _, x := range byMark[mark] {
			isIt := c.holds.digest == x.digest || c.holds.hasGrown(x.entry)
			if !x.own.isLost() || !isIt || !s.hasDataOf(ctx, c, x) {
				continue
			}
			x.own = sight{condition: grown, movedTo: new(keyOf(c.Entry)), there: c.noted}
			if c.holds.digest == x.digest {
				x.own.condition = touched
				x.own.now = c.holds.state
			}
			s.claim(x)
			return
		}
	}
}

func (s *search) hasDataOf(ctx context.Context, c candidate, x *examined) bool {
	if len(c.Data) == 0 || len(x.members) == 0 {
		return true
	}
	return slices.ContainsFunc(x.members, func(m member) bool {
		return !s.inv.look(ctx, s.inv.tree.DataPath(c.Data[0]), m.state, true).isFault()
	})
}

// newPlaceOf picks among the files with a member's content: one that pairs with its
// holder, or else one that pairs with none, since an equal document of another is no move.
func (x *examined) newPlaceOf(found []candidate) sight {
	holder := x.path
	if x.own.movedTo != nil {
		holder = x.own.movedTo.path
	}
	i := slices.IndexFunc(found, func(c candidate) bool { return slices.Contains(c.Records, holder) })
	if i < 0 {
		i = slices.IndexFunc(found, func(c candidate) bool { return len(c.Records) == 0 })
	}
	if i < 0 {
		return sight{condition: lost}
	}
	return sight{condition: touched, now: found[i].content, movedTo: new(keyOf(found[i].Entry))}
}
