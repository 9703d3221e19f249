package verify

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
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
}

func (s subject) match(form ers.Form, link ers.ChainLink, leaves map[string]bool) (match, error) {
	if s.plain {
		form = form.Plain()
	}
	var standard match
	for i, v := range append([]variant{{"", s.object}, {dialect.XMLDataRaw, s.object}}, s.variants...) {
		if i == 1 {
			form = form.Plain()
		}
		digest, err := v.object.Digest(form)
		switch {
		case errors.Is(err, ers.ErrNoDigest):
			return match{missing: true}, nil
		case err != nil:
			return match{}, err
		case leaves[string(link.Leaf(digest))]:
			return match{digest: digest, covered: true, dialect: v.dialect}, nil
		case i == 0:
			standard.digest = digest
		}
	}
	return standard, nil
}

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
	subjects := r.subjects
	if tie == sealed {
		subjects = append(slices.Clip(subjects), subject{object: ers.Bytes("the sealed source record", r.record.Source()), plain: true})
	}
	for _, s := range r.stamps {
		if s.index > 0 || !r.canHash(s) || s.Leaves() == nil {
			continue
		}
		matches, err := r.checkChain(s, subjects)
		if err != nil {
			return err
		}
		if s.chain == 0 {
			r.noteInitial(s, subjects, matches, tie)
		}
	}
	return nil
}

// attempt is the outcome under one of a chain's possible links.
type attempt struct {
	link         ers.ChainLink
	sequenceHeld bool
	matches      []match
	faults       int
}

func (r *run) checkChain(s *stamp, subjects []subject) ([]match, error) {
	form, links := r.record.Chains[s.chain].Form(), []ers.ChainLink{{Leaf: bytes.Clone}}
	if s.chain > 0 {
		var err error
		if links, err = r.record.ChainLinks(s.chain, form); err != nil {
			r.add(rule.CanonicalizationUnknown, s.place, fmt.Sprintf("the earlier chains cannot be canonicalised: %v", err))
			return nil, nil
		}
	}
	leaves := make(map[string]bool, len(s.Leaves()))
	for _, value := range s.Leaves() {
		leaves[string(value)] = true
	}
	var best attempt
	for i, link := range links {
		a := attempt{link: link, sequenceHeld: link.Sequence == nil || leaves[string(link.Sequence)]}
		if !a.sequenceHeld {
			a.faults++
		}
		for _, subject := range subjects {
			m, err := subject.match(form, link, leaves)
			if err != nil {
				return nil, err
			}
			if a.matches = append(a.matches, m); !m.covered && !m.missing {
				a.faults++
			}
		}
		if i == 0 || a.faults < best.faults {
			best = a
		}
		if best.faults == 0 {
			break
		}
	}
	r.noteAttempt(s, subjects, best)
	return best.matches, nil
}

func (r *run) noteAttempt(s *stamp, subjects []subject, a attempt) {
	r.dialect(a.link.Dialect, s.place)
	if !a.sequenceHeld {
		r.add(rule.SequenceMismatch, s.place, fmt.Sprintf("the renewal does not cover the earlier chains, whose digest is %x; they were changed, perhaps only reformatted", a.link.Sequence))
	}
	for i, m := range a.matches {
		name, caveat := subjects[i].object.Name, subjects[i].object.Caveat()
		if r.record.Syntax != ers.XML {
			caveat = nil
		}
		switch {
		case m.covered:
			if r.dialect(m.dialect, s.place); caveat != nil && s.chain == 0 {
				r.add(rule.DataHashedPlain, s.place, fmt.Sprintf("%s is hashed as plain bytes, not canonicalised: %v", name, caveat))
			}
		case m.missing:
			r.add(rule.DigestMissing, s.place, fmt.Sprintf("this chain needs the %s digest of %s", s.Hash, name))
		case caveat != nil:
			r.add(rule.DataNotCanonicalised, s.place, fmt.Sprintf("the plain bytes of %s are not covered, and it is not canonicalised: %v", name, caveat))
		case s.chain == 0:
			r.add(rule.DataMismatch, s.place, fmt.Sprintf("the record does not cover %s, whose %s digest is %x; it is other data, or was changed", name, s.Hash, m.digest))
		default:
			r.add(rule.DataMismatch, s.place, fmt.Sprintf("the hash-tree renewal does not cover %s together with the earlier chains; it was left out, or one of them was changed", name))
		}
	}
}

// noteInitial keeps the digests for the report, and applies Options.Group.
func (r *run) noteInitial(s *stamp, subjects []subject, matches []match, tie tie) {
	members, complete := map[string]bool{}, len(r.subjects) > 0
	for i, m := range matches {
		members[string(m.digest)], complete = true, complete && m.covered
		if m.covered {
			r.report.leaves = append(r.report.leaves, leaf{subjects[i].object.Name, m.digest})
		}
	}
	// A carried record has its source's first list, which is judged there.
	if !r.options.Group || !complete || tie == carried {
		return
	}
	if others := slices.DeleteFunc(slices.Clone(s.Leaves()), func(v []byte) bool { return members[string(v)] }); len(others) > 0 {
		r.add(rule.GroupMismatch, s.place, fmt.Sprintf("the data is not the whole group: the first list has %d more, such as %x", len(others), others[0]))
	}
}
