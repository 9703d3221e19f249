package claims

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/utc"
)

// comparison is one call of Lost or Compare.
type comparison struct {
	Loss
	first, second File
	ours, theirs  []*proof
	now           time.Time
	// ourObjects and theirObjects are made when a proof has no successor that shows it to be kept.
	ourObjects, theirObjects map[object][]*proof
}

// proof is a Proof whose record can be read.
type proof struct {
	Proof
	history history.History
	// since is the date that it claims, to the second.
	since time.Time
	// origin is equal for proofs that begin with the same first list at the same time.
	origin string
	names  []string
}

func proofsOf(f File) (proofs []*proof) {
	for _, p := range f.Proofs {
		if p.Record.Record == nil {
			continue
		}
		for _, successor := range successorsOf(f, p) { // it lasts as long as what has taken over
			if successor.Until.After(p.Until) {
				p.Until = successor.Until
			}
		}
		h := history.Of(p.Record.Record)
		first := h.Origin()
		since := first.Time().Truncate(time.Second)
		leaves := slices.Concat(slices.SortedFunc(slices.Values(first.Leaves()), bytes.Compare)...)
		own := &proof{Proof: p, history: h, since: since, origin: fmt.Sprintf("%s %d %s", first.Hash, since.Unix(), leaves)}
		own.names = own.namesOfObjects()
		proofs = append(proofs, own)
	}
	return proofs
}

// successorsOf follows the first record that takes over from each.
func successorsOf(f File, p Proof) (successors []Proof) {
	for len(p.RenewedBy) > 0 && len(successors) < len(f.Proofs) {
		p = f.Proofs[p.RenewedBy[0]]
		successors = append(successors, p)
	}
	return successors
}

func earliest(proofs []*proof) (since time.Time) {
	for _, p := range proofs {
		if since.IsZero() || p.since.Before(since) {
			since = p.since
		}
	}
	return since
}

// nameOf leaves out the directory of a file outside a container, which goes with the container.
func (p *proof) nameOf(data *ers.Object) string {
	if slices.Contains(p.Files, data.Name) {
		return filepath.Base(data.Name)
	}
	return data.Name
}

func (p *proof) namesOfObjects() []string {
	names := slices.Clone(p.Missing)
	for _, o := range p.Objects {
		names = append(names, p.nameOf(o.Data))
	}
	slices.Sort(names)
	return names
}

// successorsAmong returns the proofs that begin as p does. One first list stands for the
// same objects, so none of them need be read. A file that was opened without them has no names.
func (p *proof) successorsAmong(others []*proof) (successors []*proof) {
	for _, other := range others {
		eitherUnnamed := len(p.names) == 0 || len(other.names) == 0
		if other.origin == p.origin && (eitherUnnamed || slices.Equal(p.names, other.names)) {
			successors = append(successors, other)
		}
	}
	return successors
}

func historiesOf(proofs []*proof) (all history.History) {
	for _, p := range proofs {
		all = append(all, p.history...)
	}
	return all
}

func (p *proof) lackedBy(others []*proof) []string {
	return historiesOf(p.successorsAmong(others)).Lacks(p.history)
}

func (c *comparison) compareProof(p *proof) error {
	successors := p.successorsAmong(c.theirs)
	held := historiesOf(successors)
	c.LeftBehind = append(c.LeftBehind, held.Lacks(p.history)...)
	switch {
	case len(successors) == 0 && len(p.Objects) > 0 && len(p.Missing) == 0:
		return c.compareObjects(p)
	case len(successors) == 0:
		c.note(Objects, "%s is a proof from %s, which %s is not: their times or their first lists differ", c.first.Name, utc.Format(p.since), c.second.Name)
		return nil
	}
	if !slices.ContainsFunc(successors, func(s *proof) bool { return s.canBeChecked(p) }) {
		c.note(Unchecked, "%s has an ASN.1 hash-tree renewal, which cannot be checked without the data", c.second.Name)
	}
	c.compareLifetimes(p.successorsAmong(c.ours), successors, held.HoldsStampsOf(p.history))
	return nil
}

// canBeChecked reports whether s has its data, or no link that depends on that and that old lacks.
func (s *proof) canBeChecked(old *proof) bool {
	for _, record := range s.history {
		for _, chain := range record.Chains[1:] {
			if len(s.Objects) == 0 && record.Syntax == ers.ASN1 && !old.history.Holds(chain.Stamps[0]) {
				return false
			}
		}
	}
	return true
}

// shortLife is the least for which a file must hold, if it is to stand in for one
// that holds longer although it has all of that one's time-stamps.
const shortLife = 90 * 24 * time.Hour

func (c *comparison) compareLifetimes(ours, theirs []*proof, hasAllStamps bool) {
	longest := func(proofs []*proof) time.Time {
		return slices.MaxFunc(proofs, func(a, b *proof) int { return a.Until.Compare(b.Until) }).Until
	}
	before := longest(ours)
	after := longest(theirs)
	if !after.Before(before) || !before.After(c.now) {
		return
	}
	kind := Lifetime
	lacksCover := c.first.TakenOver && !c.second.TakenOver
	if hasAllStamps && !lacksCover && after.After(c.now.Add(shortLife)) {
		kind = Evidence
	}
	c.note(kind, "%s holds until %s, and %s only until %s", c.first.Name, before.Format(time.DateOnly), c.second.Name, after.Format(time.DateOnly))
}
