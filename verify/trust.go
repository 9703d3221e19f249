package verify

import (
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/validity"
)

// spanOf returns the span from s until next, which may be nil. Where next
// cannot be read the record is in doubt already, and s answers for its own time.
func spanOf(s, next *stamp, at horizon) validity.Span {
	span := validity.Span{From: s.token.Time, Until: at.time}
	switch {
	case next != nil:
		span.Successor = "time-stamp " + next.place
		span.Until = next.result.Time
	case !at.open:
		span.Successor = validity.Cover
	}
	if span.Until.Before(span.From) {
		span.Until = span.From
	}
	return span
}

// checkTerms judges each stamp from its own time until the next one's, and the
// last until the horizon (RFC 4998 §5.3, RFC 6283 Appendix A). The same
// assessments give the date for renewal, which is all that IntegrityOnly takes.
func (r *run) checkTerms(at horizon) {
	hashes, judgedAt := r.handOver(at)
	var next, nextChain *stamp
	var findings []Finding // last first
	anchored := true
	for _, s := range slices.Backward(r.stamps) {
		r.report.term.unknown = r.report.term.unknown || next == nil && s.signer == nil && !s.copied
		if s.token != nil && (!s.copied || r.record.Renewed()) {
			for _, note := range slices.Backward(r.assess(s, spanOf(s, next, at), spanOf(s, nextChain, hashes), at)) {
				findings = append(findings, newFinding(note.Rule, r.record.Syntax, s.place, note.Message))
			}
		}
		if !s.copied {
			r.report.unqualified = r.report.unqualified || !s.result.Qualified
			anchored = anchored && s.result.Path != nil && s.result.Service != nil
		}
		next = s
		if s.index == 0 {
			nextChain = s
		}
	}
	if !r.options.IntegrityOnly {
		r.report.At = judgedAt.UTC()
		r.checkAnchors(anchored)
	}
	slices.Reverse(findings)
	r.report.Findings = append(r.report.Findings, findings...)
}

// checkAnchors names the lists that gave no anchors. That is a warning unless
// the other lists were enough.
func (r *run) checkAnchors(listed bool) {
	failed := rule.ListFailed
	if listed {
		failed = failed.Raised(rule.Informs)
	}
	lists := r.options.Lists
	if lists != nil {
		for _, failure := range lists.failures {
			r.add(failed, "", failure)
		}
	}
	switch {
	case r.trust.HasAnchors():
	case lists != nil:
		r.add(rule.NoTrustAnchor, "", "the trusted lists give no trust anchor")
	default:
		r.add(rule.NoTrustAnchor, "", "no trust anchor was given")
	}
}

// assess fills in the result of s and the record's term, and returns the findings.
func (r *run) assess(s *stamp, own, chain validity.Span, at horizon) []validity.Note {
	now, clock := r.moments()
	a := r.inquire().Assess(validity.Stamp{
		Token: s.token, Signer: s.signer, Hash: string(s.Hash), OpensChain: s.index == 0, Own: own, Chain: chain, Now: now, Clock: clock,
		ManifestHashes: r.manifestHashes,
	})
	notes := slices.Clip(a.Notes)
	if !r.options.IntegrityOnly && s.token.Time.Truncate(time.Second).After(at.time.Add(at.skew)) {
		notes = append(notes, validity.Note{Rule: rule.TimeInFuture,
			Message: fmt.Sprintf("its time, %s, is after the time of verification, %s", utc.Format(s.token.Time), utc.Format(at.time))})
	}
	// The notes already report the lapse if there is a path, or a weak algorithm while trust is judged.
	if r.report.term.add(a.Signature, own, TimeStampRenewal) && a.Path == nil {
		notes = append(notes, lapseNote(a.Signature, own))
	}
	if r.report.term.add(a.Hashes, chain, HashTreeRenewal) && r.options.IntegrityOnly {
		notes = append(notes, lapseNote(a.Hashes, chain))
	}
	if a.Path != nil {
		s.result.Path = slices.Clone(a.Path)
		s.result.TrustedUntil = a.Holds.At
		s.result.Limit = a.Holds.Reason
		s.result.Anchor = a.Anchor
	}
	s.result.Qualified = a.Qualified
	if a.Service != nil {
		s.result.Service = new(Service(*a.Service))
	}
	return notes
}

func lapseNote(t validity.Term, span validity.Span) validity.Note {
	return validity.Note{Rule: rule.Lapsed, Message: fmt.Sprintf("the time-stamp had run out on %s (%s) when %s took over on %s, so the proof has a gap",
		utc.Format(t.At), t.Reason, span.Successor, utc.Format(span.Until))}
}
