package comparison

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
)

// compareHolder returns the result for a holder, and one for each candidate that
// stands beside its counterpart and proves something else.
func (c *comparison) compareHolder(ctx context.Context, m match, result Compared) []Compared {
	if len(m.candidates) == 0 && m.Err == nil {
		result.fail(Missing, fmt.Sprintf("the destination has no %s of this name", m.Kind))
		return []Compared{result}
	}
	source := m.item.Source(c.source.Files)
	names := slices.Concat(m.Data, m.Members)
	originals := slices.Concat(source.Data, source.Members)
	originals = originals[:min(len(originals), len(names))] // a superseded member has a turn of its own
	for _, object := range originals {
		object.Expect(copyForm)
	}
	h, err := source.Open()
	if err != nil {
		result.fail(Differs, "the source cannot be used: "+err.Error())
		return []Compared{result}
	}
	defer h.Close()
	// Data that holds records was migrated and not copied, if h covers only objects within it.
	if m.DataIsContainer && h.CoversWithin() && c.counterparts.holds(names[0]) {
		source.DataRoot = filepath.Dir(source.Data[0].Path())
		source.Data = []*ers.Object{ers.FileIn(source.Files, c.counterparts.path(names[0]))}
		names = names[1:]
		originals = originals[1:]
	}
	// A file under the source's own name is likely a copy, and the other the conversion.
	if i := slices.Index(m.candidates, m.Path); i >= 0 {
		m.candidates = append(slices.Delete(m.candidates, i, i+1), m.Path)
	}
	var attempts []Compared
	for _, rel := range m.candidates {
		attempts = append(attempts, c.attempt(ctx, h, c.counterparts.inPlaceOf(source, rel), result))
	}
	best := slices.IndexFunc(attempts, func(a Compared) bool { return a.Outcome == Same })
	if best < 0 {
		return attempts[:1]
	}
	results := []Compared{attempts[best]}
	c.checkCopies(names, originals, &results[0])
	if why := c.whyUnpaired(m, m.candidates[best]); why != "" && results[0].Outcome == Same {
		results[0].fail(Differs, why)
	}
	for i, attempt := range attempts {
		candidate := c.counterparts.inPlaceOf(source, m.candidates[i])
		if attempt.Outcome != Same && !c.servesRival(ctx, m, candidate) && !c.isConversion(ctx, source, candidate) {
			results = append(results, c.extra(m.candidates[i], m.Kind, attempt.Reason))
		}
	}
	return results
}

// isConversion reports whether a candidate lacks only the time that a cover gives
// the source. A cover takes over from the copy, which then stands beside the conversion.
func (c *comparison) isConversion(ctx context.Context, source, candidate holder.Source) bool {
	if len(source.Covers) == 0 {
		return false
	}
	source.Covers = nil
	h, err := source.Open()
	if err != nil {
		return false
	}
	defer h.Close()
	return c.attempt(ctx, h, candidate, Compared{}).Outcome == Same
}

// servesRival reports whether a candidate that m does not need is the counterpart
// of another record of the same data, or is for that record to report.
func (c *comparison) servesRival(ctx context.Context, m match, candidate holder.Source) bool {
	return slices.ContainsFunc(m.Rivals, func(rival string) bool {
		source := candidate
		source.Path = c.source.RecordPath(rival)
		source.Covers = nil
		h, err := source.Open()
		if err != nil {
			return true
		}
		defer h.Close()
		return rival < m.Path || c.attempt(ctx, h, candidate, Compared{}).Outcome == Same
	})
}

// attempt completes the result for one candidate.
func (c *comparison) attempt(ctx context.Context, source *holder.Holder, candidate holder.Source, result Compared) Compared {
	result.Counterpart = candidate.Path
	counterpart, err := candidate.Open()
	if err != nil {
		result.fail(Differs, "the counterpart cannot be read: "+err.Error())
		return result
	}
	defer counterpart.Close()
	both, err := Holders(ctx, c.verifier, source, counterpart, Names{"the source", "the counterpart"})
	if err != nil {
		result.fail(Differs, "they cannot be compared: "+err.Error())
		return result
	}
	result.Outcome = Same
	result.adopt(both.Second)
	if both.First.Obstacle() != nil {
		result.adopt(both.First)
	}
	hasOtherStamps := len(both.OnlyInFirst)+len(both.OnlyInSecond) > 0
	switch {
	case !both.Equivalent:
		result.fail(Differs, both.Reason)
	case hasOtherStamps && !source.HoldsObjects():
		if member := c.droppedMember(ctx, source.Proofs()[0], counterpart.Proofs()[0].Record); member != "" {
			result.fail(Differs, "the counterpart does not prove a member of the source's group: "+member)
		}
	}
	return result
}

// copyForm compares a copy with its original, whatever algorithm the record has.
var copyForm = ers.Form{Hash: ers.SHA256}

// checkCopies spoils a result that is Same if a copy of its data is not. Each of
// the originals is at the name with its index.
func (c *comparison) checkCopies(names []string, originals []*ers.Object, result *Compared) {
	for i, original := range originals {
		if outcome, reason := c.checkCopy(names[i], original); outcome != Same && result.Outcome == Same {
			result.fail(Differs, reason)
		}
	}
}

func (c *comparison) checkCopy(rel string, original *ers.Object) (Likeness, string) {
	switch {
	case c.counterparts.holds(rel):
	case c.counterparts.HoldsData:
		return Missing, "the destination holds data, but not " + c.counterparts.path(rel)
	default:
		return Same, ""
	}
	path := c.counterparts.path(rel)
	theirs, err := ers.FileIn(c.source.Files, path).Digest(copyForm)
	if err != nil {
		return Differs, "the copy cannot be read: " + err.Error()
	}
	ours, err := original.Digest(copyForm)
	if err != nil {
		return Differs, "the source cannot be read: " + err.Error()
	}
	if !bytes.Equal(ours, theirs) {
		return Differs, "the copy is not the original, byte for byte: " + path
	}
	return Same, ""
}
