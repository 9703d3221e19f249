package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/rule"
)

// coverage is what the chains so far have shown of one subject.
type coverage struct {
	chains int  // that cover it, from the first without a gap
	partly bool // a chain leaves part of it out, which is said once
}

func (r *run) noteLink(s *stamp, a *attempt) {
	r.dialect(a.link.Dialect, s.place)
	if !a.sequenceHeld {
		r.add(rule.SequenceMismatch, s.place, fmt.Sprintf("the renewal does not cover the earlier chains, whose digest is %x; %s", a.link.Sequence, r.sequenceCause(s, a.link.Sequence)))
	}
}

// noteMatch reports how the chain that starts with s covers an object.
func (r *run) noteMatch(s *stamp, object *ers.Object, m match, c *coverage) {
	name := object.Name
	caveat := object.Caveat()
	if r.record.Syntax != ers.XML {
		caveat = nil
	}
	switch {
	case m.covered:
		if c.chains == s.chain {
			c.chains++
		}
		r.noteForm(s, object, m, caveat, c)
	case m.missing:
		r.add(rule.DigestMissing, s.place, fmt.Sprintf("this chain needs the %s digest of %s", s.Hash, name))
	case caveat != nil:
		r.add(rule.DataNotCanonicalised, s.place, fmt.Sprintf("the plain bytes of %s are not covered, and it is not canonicalised: %v", name, caveat))
	default:
		r.add(rule.DataMismatch, s.place, mismatch(s, name, m.digest, c.chains))
		r.report.Findings[len(r.report.Findings)-1].HoldingChains = c.chains
	}
}

func mismatch(s *stamp, name string, digest []byte, holding int) string {
	if s.chain == 0 {
		return fmt.Sprintf("the record does not cover %s, whose %s digest is %x; %s", name, s.Hash, digest, cmp.Or(laterList(s, digest), "it is other data, or was changed"))
	}
	message := fmt.Sprintf("the hash-tree renewal does not cover %s together with the earlier chains; it was left out, or one of them was changed", name)
	switch {
	case holding == 1:
		message += "; the first chain covers it"
	case holding > 1:
		message += fmt.Sprintf("; the first %d chains cover it", holding)
	}
	return message
}

// noteForm reports what there is to say of the form in which an object is covered.
func (r *run) noteForm(s *stamp, object *ers.Object, m match, caveat error, c *coverage) {
	if m.dialect == dialect.XMLDataRaw && object.OncePlain() {
		m.dialect = ""
		caveat = errLongTag
	}
	r.dialect(m.dialect, s.place)
	if caveat != nil && s.chain == 0 {
		r.add(rule.DataHashedPlain, s.place, fmt.Sprintf("%s is hashed as plain bytes, not canonicalised: %v", object.Name, caveat))
	}
	if m.redecoded {
		r.add(rule.DataDecodedOtherwise, s.place, fmt.Sprintf("%s is covered as Java or erskit's first release decodes its character encoding; xmllint reads a few characters otherwise, such as the yen sign", object.Name))
	}
	if !m.canonical || c.partly {
		return
	}
	if parts := object.Uncovered(r.record.Chains[s.chain].Canonicalization); parts != "" {
		c.partly = true
		r.add(rule.DataPartlyCovered, s.place, fmt.Sprintf("this chain covers only the canonical form of %s, which leaves out %s; those could have been changed unnoticed", object.Name, parts))
	}
}

var errLongTag = errors.New("it has a very long tag, which earlier releases did not canonicalise")

// noteInitial keeps the digests for the report, and applies Options.Group.
func (r *run) noteInitial(s *stamp, subjects []subject, a *attempt, tie tie) {
	var members [][]byte
	for i, m := range a.matches {
		if m.covered {
			members = append(members, m.digest)
			r.report.leaves = append(r.report.leaves, leaf{subjects[i].object.Name, m.digest})
		}
	}
	// A carried record has its source's first list, which is judged there.
	if complete := len(r.subjects) > 0 && len(members) == len(subjects); !r.options.Group || !complete || tie == carried {
		return
	}
	if others := slices.DeleteFunc(slices.Clone(a.leaves), newLeafSet(members).has); len(others) > 0 {
		r.add(rule.GroupMismatch, s.place, fmt.Sprintf("the data is not the whole group: the first list has %d more, such as %x", len(others), others[0]))
	}
}
