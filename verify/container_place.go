package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/token"
)

// judgePlace judges a record, and then what its container demands of it.
func (j *job) judgePlace(place container.Record, all []*job, at horizon) (report *Report, err error) {
	if j.nest == nil {
		report = j.newReport("")
		report.TimeStamps = []TimeStamp{}
		if len(place.Findings) == 0 {
			report.note(rule.RecordUnreadable, "the place holds no record that can be read")
		}
	} else if report, err = j.judge(j.nest, at); err != nil {
		return nil, err
	}
	report.Record = place.Name
	for _, object := range place.Objects {
		if len(object.Members) > 0 { // the files among them would otherwise go unnamed
			report.Data = append(report.Data, place.CoveredFiles()...)
		}
	}
	for _, object := range place.Listed {
		report.Data = append(report.Data, object.Data.Name)
	}
	for _, f := range place.Findings {
		report.note(f.Rule, f.Message)
	}
	if j.nest != nil {
		r := &run{job: j, record: place.Record, report: report}
		for _, name := range place.Dialects {
			r.dialect(name, "")
		}
		r.noteMissing(place)
		r.checkWhole(place)
		if j.options.Profile == TRESOR && place.HasForeignHash() {
			r.add(rule.TRESORForeignHash, "1.1", peers.ForeignHash.String())
		}
		r.checkCovered(place, all)
		if err := r.checkDeclared(place); err != nil {
			return nil, err
		}
	}
	report.Findings = thinned(report.Findings)
	report.conclude(j.best())
	return report, nil
}

func (r *Report) hasMismatch() bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Code == rule.DataMismatch.Code })
}

// explain adds what the format can tell of why an object is not covered.
func (r *Report) explain(ctx context.Context, place container.Record) error {
	if place.Explain == nil {
		return nil
	}
	causes, err := place.Explain(ctx)
	for _, f := range causes {
		r.note(f.Rule, f.Message)
	}
	return err
}

// thinned keeps the first findings of each kind, since a manifest may draw one
// for each of thousands of files. The last that is kept counts the rest.
func thinned(findings []Finding) (kept []Finding) {
	const most = 20
	total := map[Finding]int{}
	seen := map[Finding]int{}
	kind := func(f Finding) Finding {
		return Finding{Code: f.Code, Place: f.Place, Within: f.Within, Verdict: f.Verdict}
	}
	for _, f := range findings {
		total[kind(f)]++
	}
	kept = findings[:0]
	for _, f := range findings {
		seen[kind(f)]++
		if seen[kind(f)] == most && total[kind(f)] > most {
			f.Message += fmt.Sprintf(" (and %d more of this kind)", total[kind(f)]-most)
		}
		if seen[kind(f)] <= most {
			kept = append(kept, f)
		}
	}
	return kept
}

func (r *run) noteMissing(place container.Record) {
	if len(place.Missing) == 0 && !hasDoubt(place) {
		return
	}
	r.report.Findings = slices.DeleteFunc(r.report.Findings, func(f Finding) bool { return f.Code == rule.DataNotChecked.Code })
	if hasDoubt(place) { // that is the cause, and giving data would not mend it
		return
	}
	names := strings.Join(place.Missing[:min(len(place.Missing), 5)], ", ")
	if len(place.Missing) > 5 {
		names += fmt.Sprintf(" and %d more", len(place.Missing)-5)
	}
	r.add(rule.DataNotChecked, "", "the record also covers "+names+", which was not given; name it after the container")
}

// checkWhole demands a first list with one hash for each object, and no other.
// A seal adds to its list, so the rule is for the record that the history begins with.
func (r *run) checkWhole(place container.Record) {
	if !place.Whole || hasDoubt(place) {
		return
	}
	oldest := r.report
	for oldest.Source != nil {
		oldest = oldest.Source
	}
	listed := oldest.record.Initial().Leaves()
	objects := len(place.Objects) + len(place.Missing)
	if listed == nil || len(oldest.leaves) < len(place.Objects) { // that has its own finding
		return
	}
	members := map[string]bool{}
	for _, l := range oldest.leaves {
		members[string(l.digest)] = true
	}
	switch others := slices.DeleteFunc(slices.Clone(listed), func(v []byte) bool { return members[string(v)] }); {
	case len(others) > len(place.Missing):
		r.add(rule.GroupMismatch, "1.1", fmt.Sprintf("the first list has the hash %x, which is of none of the protected objects; one was taken out, or the record is another's", others[0]))
	case len(listed) < objects:
		r.add(rule.GroupMismatch, "1.1", fmt.Sprintf("%d objects are named as protected, but the first list has only %d hashes; one was added later", objects, len(listed)))
	}
}

// hasDoubt reports whether the format could not make out the record's objects.
func hasDoubt(place container.Record) bool {
	for _, f := range place.Findings {
		if f.Rule.Effect >= rule.Doubts {
			return true
		}
	}
	return false
}

// checkCovered demands that no token is later than a record that covers it.
func (r *run) checkCovered(place container.Record, all []*job) {
	if own, err := tokenOf(r.oldest().Initial()); err == nil {
		for _, raw := range place.Tokens {
			covered, err := token.Parse(raw)
			if err == nil && own.Precedes(covered) {
				r.add(rule.TimeOrder, "1.1", fmt.Sprintf("its time, %s, is before that of a signature's time-stamp that it covers, %s", utc.Format(own.Time), utc.Format(covered.Time)))
				break
			}
		}
	}
	latest, err := tokenOf(place.Record.Latest())
	if err != nil { // that has its own finding
		return
	}
	for _, i := range place.CoveredBy {
		if all[i].nest == nil {
			continue
		}
		if covering, err := tokenOf(all[i].firstOver(place.Record)); err == nil && covering.Precedes(latest) {
			r.add(rule.TimeOrder, "", fmt.Sprintf("a record of %s covers this one, whose last time-stamp is later, of %s", utc.Format(covering.Time), utc.Format(latest.Time)))
			return
		}
	}
}

func tokenOf(s ers.Stamp) (*token.Token, error) { return token.ParseAs(s.TokenType, s.Token) }

// checkDeclared demands the digests that the container itself states.
func (r *run) checkDeclared(place container.Record) error {
	for _, object := range slices.Concat(place.Objects, place.Listed) {
		for _, declared := range object.Declared {
			mismatch := rule.DeclaredMismatch
			unknown := rule.DeclaredUnknown
			if declared.Advisory {
				mismatch = mismatch.Raised(rule.Warns)
				unknown = unknown.Raised(rule.Warns)
			}
			if !declared.Hash.Known() {
				r.add(unknown, "", fmt.Sprintf("%s gives the digest of %s by the unknown algorithm %.100q", declared.Where, object.Data.Name, string(declared.Hash)))
				continue
			}
			switch digest, err := object.Data.Digest(ers.Form{Hash: declared.Hash}); {
			case errors.Is(err, ers.ErrNoDigest):
				r.add(rule.DigestMissing, "", fmt.Sprintf("%s needs the %s digest of %s", declared.Where, declared.Hash, object.Data.Name))
			case err != nil:
				return err
			case !bytes.Equal(digest, declared.Value):
				r.add(mismatch, "", fmt.Sprintf("%s gives another %s digest for %s than its own, %x; one of the two was changed", declared.Where, declared.Hash, object.Data.Name, digest))
			}
		}
	}
	return nil
}
