package archive

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// compareRecord returns the result for a record, and one for each candidate
// that stands beside its counterpart and proves something else.
func (c *comparison) compareRecord(ctx context.Context, m match, result Compared) []Compared {
	if len(m.candidates) == 0 && m.Err == nil {
		result.fail(Missing, "the destination has no record of this name")
		return []Compared{result}
	}
	e := entryOf(c.source, m.Entry)
	for _, object := range e.covered() {
		object.Expect(copyForm)
	}
	source, err := e.read()
	if err != nil {
		result.fail(Differs, "the source cannot be used: "+err.Error())
		return []Compared{result}
	}
	// A record under the source's own name is likely a copy, and the other the conversion.
	if i := slices.Index(m.candidates, m.Path); i >= 0 {
		m.candidates = append(slices.Delete(m.candidates, i, i+1), m.Path)
	}
	var attempts []Compared
	for _, rel := range m.candidates {
		attempt := result
		attempt.Counterpart = c.counterparts.path(rel)
		c.compareTwo(ctx, e, source, &attempt)
		attempts = append(attempts, attempt)
	}
	best := slices.IndexFunc(attempts, func(a Compared) bool { return a.Outcome == Same })
	if best < 0 {
		return attempts[:1]
	}
	results := []Compared{attempts[best]}
	names := slices.Concat(m.Data, m.Members)
	originals := e.covered()
	if m.DataIsContainer && c.compareMigratedPackage(ctx, e, source, m.Data[0], &results[0]) {
		names = names[1:]
		originals = originals[1:]
	}
	c.checkCopies(names, originals, &results[0])
	for i, attempt := range attempts {
		if attempt.Outcome != Same && !c.servesRival(ctx, m, e, attempt) {
			results = append(results, c.extra(m.candidates[i], KindRecord, attempt.Reason))
		}
	}
	return results
}

// servesRival reports whether a candidate that m does not need is the counterpart
// of another record of the same data, or is for that record to report.
func (c *comparison) servesRival(ctx context.Context, m match, e Entry, attempt Compared) bool {
	return slices.ContainsFunc(m.Rivals, func(rival string) bool {
		e.Record = c.source.RecordPath(rival)
		record, err := e.read()
		if err != nil || rival < m.Path {
			return true
		}
		c.compareTwo(ctx, e, record, &attempt)
		return attempt.Outcome == Same
	})
}

// compareTwo sets the outcome for the result's Counterpart.
func (c *comparison) compareTwo(ctx context.Context, e Entry, source *ers.Record, result *Compared) {
	counterpart, err := anyers.ReadFile(result.Counterpart)
	if err != nil {
		result.fail(Differs, "the counterpart cannot be read: "+err.Error())
		return
	}
	both, err := c.verifier.Compare(ctx, source, counterpart, e.covered()...)
	if err != nil {
		result.fail(Differs, "they cannot be compared: "+err.Error())
		return
	}
	if missesData(both.First) && c.comparePackages(ctx, e, source, detached.Pair{Record: counterpart, Path: result.Counterpart, Data: e.Data}, result) {
		return
	}
	switch {
	case !result.judged(both.First, both.Second):
	case !both.Equivalent:
		result.fail(Differs, strings.NewReplacer("the first proves", "the source proves", "the second at", "the counterpart at").Replace(both.Reason))
	case len(both.OnlyInFirst) > 0:
		result.Findings = append(slices.Clip(result.Findings), renewal.Remark(rule.EvidenceLeftBehind, source.Syntax,
			"the counterpart lacks what the source holds, and so may not last as long: "+strings.Join(both.OnlyInFirst, "; ")))
	}
}

// judged takes in both reports, and reports whether nothing stands against either.
func (r *Compared) judged(source, counterpart *verify.Report) bool {
	r.Outcome = Same
	r.Reason = ""
	r.adopt(counterpart)
	if source.Obstacle() != nil {
		r.adopt(source)
		r.fail(Differs, fmt.Sprintf("the source is %s: %s", source.Verdict, source.Obstacle()))
	} else if counterpart.Obstacle() != nil {
		r.fail(Differs, fmt.Sprintf("the counterpart is %s: %s", counterpart.Verdict, counterpart.Obstacle()))
	}
	return r.Outcome == Same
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
	theirs, err := ers.File(path).Digest(copyForm)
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
