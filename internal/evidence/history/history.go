// Package history looks into a record and the sources within it, and judges nothing.
package history

import (
	"bytes"
	"slices"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/token"
)

// History is a record with the sources within it, the outermost first.
type History []*ers.Record

// Of returns the history of a record, as far as its sources can be read.
func Of(record *ers.Record) History {
	h := History{record}
	for len(h) <= limits.CarriedDepth {
		source, err := anyers.Source(h[len(h)-1])
		if err != nil {
			break
		}
		h = append(h, source)
	}
	return h
}

// Origin returns the time-stamp from which the proof dates.
func (h History) Origin() ers.Stamp { return h[len(h)-1].Initial() }

// Within reports whether one of others dates the same data by the same
// time-stamp. If each that does lacks some of the evidence, it names a piece.
func (h History) Within(others []History) (proved bool, lacking string) {
	for _, other := range others {
		if !sameStamp(h.Origin(), other.Origin()) {
			continue
		}
		proved = true
		lacking = other.lacks(h)
		if lacking == "" {
			break
		}
	}
	return proved, lacking
}

// lacks names a piece of the evidence in old that h does not hold.
func (h History) lacks(old History) string {
	held := values{History: h}
	for _, record := range old {
		if slices.ContainsFunc(h, func(r *ers.Record) bool { return bytes.Equal(r.Bytes(), record.Bytes()) }) {
			break // with all that is within it
		}
		lacksEncryption := record.Encryption != nil && !held.hasAll([]ers.Attribute{*record.Encryption})
		if lacksEncryption || !held.hasAll(record.Info) {
			return "some of its attributes"
		}
		for c, chain := range record.Chains {
			for i, s := range chain.Stamps {
				if !h.hasStamp(s, c, i) {
					return "its time-stamp of " + s.Time().Format(time.RFC3339)
				}
				if !held.hasAll(s.Attributes) || !held.hasValidationOf(s, c, i) {
					return "validation data or attributes of its time-stamp of " + s.Time().Format(time.RFC3339)
				}
			}
		}
	}
	return ""
}

// stampAt returns the outermost record's stamp in a place, or the zero value.
func (h History) stampAt(chain, index int) ers.Stamp {
	if chains := h[0].Chains; chain < len(chains) && index < len(chains[chain].Stamps) {
		return chains[chain].Stamps[index]
	}
	return ers.Stamp{}
}

// hasStamp looks first where a renewal leaves the stamp.
func (h History) hasStamp(s ers.Stamp, chain, index int) bool {
	same := func(other ers.Stamp) bool { return sameStamp(s, other) }
	return same(h.stampAt(chain, index)) || slices.ContainsFunc(h, func(r *ers.Record) bool {
		return slices.ContainsFunc(r.Chains, func(c ers.Chain) bool { return slices.ContainsFunc(c.Stamps, same) })
	})
}

// sameStamp allows for validation data that was added to a token since.
func sameStamp(a, b ers.Stamp) bool {
	if !bytes.Equal(a.Token, b.Token) {
		first, firstErr := token.Parse(a.Token)
		second, err := token.Parse(b.Token)
		if firstErr != nil || err != nil {
			return false
		}
		sameContent := bytes.Equal(first.Imprint, second.Imprint) && first.Time.Equal(second.Time)
		if !sameContent || !bytes.Equal(first.Serial, second.Serial) {
			return false
		}
	}
	sorted := func(s ers.Stamp) [][]byte { return slices.SortedFunc(slices.Values(s.Leaves()), bytes.Compare) }
	return slices.EqualFunc(a.Leaves(), b.Leaves(), bytes.Equal) || slices.EqualFunc(sorted(a), sorted(b), bytes.Equal)
}

// values is the attributes and validation data of a history, gathered on first use.
type values struct {
	History
	set map[string]bool
}

func (v *values) has(value []byte) bool {
	if v.set == nil {
		v.gather()
	}
	return v.set[string(value)]
}

func (v *values) gather() {
	v.set = map[string]bool{}
	add := func(list []ers.Attribute) {
		for _, a := range list {
			if a.Kind != ers.KindSource {
				v.set[string(BareValue(a))] = true
			}
		}
	}
	for _, record := range v.History {
		add(record.Info)
		if record.Encryption != nil {
			add([]ers.Attribute{*record.Encryption})
		}
		for _, chain := range record.Chains {
			for _, s := range chain.Stamps {
				add(s.Attributes)
				for _, value := range TokenValidation(s) {
					v.set[string(value)] = true
				}
			}
		}
	}
}

// hasAll passes over erskit's own notes, and over a source, which is compared as a record.
func (v *values) hasAll(list []ers.Attribute) bool {
	return !slices.ContainsFunc(list, func(a ers.Attribute) bool {
		return !IsAboutSource(a) && a.Type != arc.Canonicalization && !v.has(BareValue(a))
	})
}

func (v *values) hasValidationOf(s ers.Stamp, chain, index int) bool {
	if bytes.Equal(v.stampAt(chain, index).Token, s.Token) {
		return true
	}
	return !slices.ContainsFunc(TokenValidation(s), func(value []byte) bool { return !v.has(value) })
}
