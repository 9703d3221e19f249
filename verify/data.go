package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
)

// subject is a data object that a record must cover.
type subject struct {
	object *ers.Object
	// variants are what producers in some dialect hash in its place. They are
	// read only if the object itself is not covered.
	variants []variant
	plain    bool // never canonicalised
}

type variant struct {
	dialect string
	object  *ers.Object
}

// match is how a subject is covered under one link.
type match struct {
	digest  []byte // in the standard form, if it is not covered
	covered bool
	dialect string
	missing bool // no digest of this algorithm was given
	// canonical says that the digest is that of a canonical form, if the object has one.
	canonical bool
	// redecoded says that it is covered only as ers.Object.Redecoded reads it.
	redecoded bool
}

func (s subject) match(form ers.Form, link ers.ChainLink, leaves leafSet) (match, error) {
	if s.plain {
		form = form.Plain()
	}
	try := func(object *ers.Object, form ers.Form, dialect string) (match, error) {
		digest, err := object.Digest(form)
		if errors.Is(err, ers.ErrNoDigest) {
			return match{missing: true}, nil
		}
		covered := err == nil && leaves.has(link.Leaf(digest))
		return match{digest: digest, covered: covered, dialect: dialect, canonical: form != form.Plain()}, err
	}
	standard, err := try(s.object, form, "")
	if err != nil || standard.covered || standard.missing {
		return standard, err
	}
	variants := s.variants
	if standard.canonical {
		for _, other := range s.object.Redecoded() {
			if m, err := try(other, form, ""); err != nil || m.covered {
				m.redecoded = true
				return m, err
			}
		}
		variants = append([]variant{{dialect.XMLDataRaw, s.object}}, variants...)
	}
	for _, v := range variants {
		if m, err := try(v.object, form.Plain(), v.dialect); err != nil || m.covered || m.missing {
			return m, err
		}
	}
	return standard, nil
}

// leafSet finds values in a first list.
type leafSet struct {
	few  [][]byte
	many map[string]bool
}

func newLeafSet(values [][]byte) leafSet {
	const searchable = 16 // faster than a map can be built
	if len(values) <= searchable {
		return leafSet{few: values}
	}
	many := make(map[string]bool, len(values))
	for _, value := range values {
		many[string(value)] = true
	}
	return leafSet{many: many}
}

func (l leafSet) has(value []byte) bool { return contains(l.few, value) || l.many[string(value)] }

// checkData demands that the first stamp of every chain covers every subject,
// and the chains before it.
func (r *run) checkData(tie tie) error {
	if len(r.subjects) == 0 {
		message := "no data was given, so nothing shows what this record is about"
		if r.record.Syntax == ers.ASN1 && len(r.record.Chains) > 1 {
			message += " (hash-tree renewals cannot be checked without them either)"
		}
		r.add(rule.DataNotChecked, "", message)
	}
	subjects := slices.Clip(r.subjects)
	if tie == sealed {
		for _, member := range r.record.SealedMembers() {
			subjects = append(subjects, subject{object: member, plain: true})
		}
	}
	histories := make([]coverage, len(subjects))
	for _, s := range r.stamps {
		if s.index > 0 || !r.canHash(s) || s.leaves() == nil {
			continue
		}
		best, err := r.checkChain(s, subjects)
		if err != nil {
			return err
		}
		if best == nil {
			continue
		}
		r.noteLink(s, best)
		for i, m := range best.matches {
			r.noteMatch(s, subjects[i].object, m, &histories[i])
		}
		if s.chain == 0 {
			r.noteInitial(s, subjects, best, tie)
			if r.options.Group && best.scattered {
				r.add(rule.GroupMismatch, s.place, "the data is not one group: it lies in several lists of a batch")
			}
		}
	}
	return nil
}

// attempt is the outcome under one of a chain's possible links.
type attempt struct {
	link         ers.ChainLink
	leaves       [][]byte // the list, or lists, that the subjects were looked for in
	sequenceHeld bool
	matches      []match
	faults       int
	// scattered says that the subjects are in a batch, but in no one list of it.
	scattered bool
}

// firstLink is that of the first chain, which has none before it.
var firstLink = ers.ChainLink{Leaf: func(digest []byte) []byte { return digest }}

// checkChain returns the attempt with the fewest faults, the standard one if it
// is as good as any, or nil if none could be made.
func (r *run) checkChain(s *stamp, subjects []subject) (best *attempt, err error) {
	form := r.record.Chains[s.chain].Form()
	links := []ers.ChainLink{firstLink}
	if s.chain > 0 {
		if links, err = r.record.ChainLinks(s.chain, form); limits.WasExceeded(err) {
			return nil, err
		} else if err != nil {
			r.add(rule.CanonicalizationUnknown, s.place, fmt.Sprintf("the earlier chains cannot be canonicalised: %v", err))
			return nil, nil
		}
	}
	for i, link := range links {
		if i > 0 {
			if err := r.work.Bytes(s.linkCost); err != nil {
				return nil, err
			}
		}
		a, err := tryLink(subjects, form, link, s.leaves())
		if err != nil || a.faults == 0 {
			return a, err
		}
		if best == nil || a.faults < best.faults {
			best = a
		}
	}
	if r.mayBeRegrouped(s) {
		return regroup(s, subjects, form, best)
	}
	return best, nil
}

func tryLink(subjects []subject, form ers.Form, link ers.ChainLink, list [][]byte) (*attempt, error) {
	leaves := newLeafSet(list)
	a := &attempt{link: link, leaves: list, sequenceHeld: link.Sequence == nil || leaves.has(link.Sequence)}
	if !a.sequenceHeld {
		a.faults++
	}
	for _, subject := range subjects {
		m, err := subject.match(form, link, leaves)
		if err != nil {
			return nil, err
		}
		a.matches = append(a.matches, m)
		if !m.covered && !m.missing {
			a.faults++
		}
	}
	return a, nil
}

// regroup tries the dialects of Stamp.Regrouped, once the standard attempt has failed.
func regroup(s *stamp, subjects []subject, form ers.Form, standard *attempt) (*attempt, error) {
	var digests, leaves [][]byte
	for _, m := range standard.matches {
		digests = append(digests, m.digest)
	}
	link := firstLink
	scattered := false
	if len(s.Tree) == 0 {
		link.Dialect = dialect.GroupWithoutTree
		leaves = slices.Concat(s.Regrouped(digests...)...)
	} else if s.batch || s.Regrouped(s.Tree[0]...) != nil {
		link.Dialect = dialect.BatchInOneRecord
		leaves, scattered = listsWith(s.Tree, digests)
	}
	a, err := tryLink(subjects, form, link, leaves)
	if err != nil || a.faults >= standard.faults {
		return standard, err
	}
	a.scattered = scattered
	return a, nil
}

// listsWith returns the values of the lists that hold any of the digests, and
// whether each of those lists lacks a digest that another has.
func listsWith(tree ers.ReducedTree, digests [][]byte) (leaves [][]byte, scattered bool) {
	wanted := newLeafSet(digests)
	found := map[string]bool{}
	most := 0
	for _, list := range tree {
		here := map[string]bool{}
		for _, value := range list {
			if wanted.has(value) {
				here[string(value)] = true
				found[string(value)] = true
			}
		}
		if len(here) > 0 {
			leaves = append(leaves, list...)
			most = max(most, len(here))
		}
	}
	return leaves, most < len(found)
}
