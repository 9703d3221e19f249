// Package history looks into a record and the sources within it, and judges nothing.
package history

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/utc"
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

// Lacks names each piece of the evidence in old that h does not hold.
func (h History) Lacks(old History) (pieces []string) {
	held := values{History: h}
	for _, record := range old {
		if slices.ContainsFunc(h, func(r *ers.Record) bool { return bytes.Equal(r.Bytes(), record.Bytes()) }) {
			break // with all that is within it
		}
		pieces = append(pieces, held.lacking(record.Info...)...)
		if record.Encryption != nil && held.lacking(*record.Encryption) != nil {
			pieces = append(pieces, "encryption information")
		}
		for c, chain := range record.Chains {
			for i, s := range chain.Stamps {
				name := fmt.Sprintf("the %s time-stamp of %s", s.Hash, utc.Format(s.Time()))
				if !h.hasStamp(s, c, i) {
					pieces = append(pieces, name)
				} else if !held.hasValidationOf(s, c, i) {
					pieces = append(pieces, "validation data of "+name)
				}
				pieces = append(pieces, held.lacking(s.Attributes...)...)
			}
		}
	}
	seen := map[string]bool{} // a carried record repeats its source's first time-stamp
	return slices.DeleteFunc(pieces, func(piece string) bool {
		repeated := seen[piece]
		seen[piece] = true
		return repeated
	})
}

// Holds reports whether one of the records has the time-stamp.
func (h History) Holds(s ers.Stamp) bool { return h.hasStamp(s, 0, 0) }

// HoldsStampsOf reports whether h has every time-stamp of old.
func (h History) HoldsStampsOf(old History) bool {
	for _, record := range old {
		for c, chain := range record.Chains {
			for i, s := range chain.Stamps {
				if !h.hasStamp(s, c, i) {
					return false
				}
			}
		}
	}
	return true
}

// stampAt returns the outermost record's stamp in a place, or the zero value.
func (h History) stampAt(chain, index int) ers.Stamp {
	if len(h) == 0 {
		return ers.Stamp{}
	}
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

// lacking passes over erskit's own notes, and over a source, which is compared as a record.
func (v *values) lacking(list ...ers.Attribute) (names []string) {
	for _, a := range list {
		if !IsAboutSource(a) && a.Type != arc.Canonicalization && !v.has(BareValue(a)) {
			names = append(names, fmt.Sprintf("%s (%d bytes)", strings.TrimSpace(string(a.Kind)+" "+a.Type), len(a.Value)))
		}
	}
	return names
}

func (v *values) hasValidationOf(s ers.Stamp, chain, index int) bool {
	if bytes.Equal(v.stampAt(chain, index).Token, s.Token) {
		return true
	}
	return !slices.ContainsFunc(TokenValidation(s), func(value []byte) bool { return !v.has(value) })
}

// Mark returns a short text that stands for a time-stamp over its first list. Neither
// a conversion nor added validation data changes it.
func Mark(s ers.Stamp) string {
	identity := s.Token
	if t, err := token.Parse(s.Token); err == nil {
		identity = fmt.Appendf(nil, "%x %x %d", t.Imprint, t.Serial, t.Time.UnixNano())
	}
	leaves := slices.SortedFunc(slices.Values(s.Leaves()), bytes.Compare)
	return hex.EncodeToString(ers.SHA256.Sum(slices.Concat(append(leaves, identity)...))[:8])
}
