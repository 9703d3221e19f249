package verify

import (
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/revocation"
)

// horizon is the time until which a record must hold.
type horizon struct {
	time time.Time
	skew time.Duration // by which a TSA's clock may be ahead
	// open is set for the time of verification. Otherwise another record took over then.
	open bool
	// cover is set if that other record lies outside the file.
	cover *cover
	// file is the horizon of the whole file, if the record's hashes must hold until then.
	file *horizon
}

// cover is a record that covers the whole file which is being judged.
type cover struct {
	report *Report
	// withData tells that it covers the file's data too.
	withData bool
}

func (v *Verifier) present() horizon {
	if v.options.At.IsZero() {
		return horizon{time: time.Now().Truncate(time.Second), skew: revocation.ClockSkew, open: true}
	}
	return horizon{time: v.options.At, open: true}
}

// Under returns a Verifier for one file that another record covers. covering is
// that record's report, with the file among its data: the caller answers for that.
//
// The covering record continues the file's time-stamps from its own time, as a
// renewal does. It continues their hashes only withData, that is, if it also covers
// all that they protect outside the file. It gives nothing unless it is good and came
// in time, and it never makes a report worse. Of several, the one that holds longest counts.
func (v *Verifier) Under(covering *Report, withData bool) *Verifier {
	holds := covering != nil && covering.Verdict.Good() && !covering.term.hasLapsed()
	if !holds || covering.origin().IsZero() {
		return v
	}
	under := *v
	under.covers = append(slices.Clip(v.covers), cover{covering, withData})
	return &under
}

// origin returns the time of the time-stamp with which a record's history begins.
func (r *Report) origin() time.Time {
	for r.Source != nil {
		r = r.Source
	}
	if len(r.TimeStamps) == 0 {
		return time.Time{}
	}
	return r.TimeStamps[0].Time
}

// endsAfter reports whether any time-stamp in r is later than t, to the second.
func (r *Report) endsAfter(t time.Time) bool {
	if r == nil {
		return false
	}
	isLater := func(s TimeStamp) bool { return s.Time.Truncate(time.Second).After(t) }
	endsLater := func(inner *Report) bool { return inner.endsAfter(t) }
	return slices.ContainsFunc(r.TimeStamps, isLater) || endsLater(r.Source) || slices.ContainsFunc(r.Embedded, endsLater)
}

// withCovers judges a file by itself and then under each cover, and returns the best report.
func (v *Verifier) withCovers(judge func(horizon) (*Report, error)) (*Report, error) {
	alone, err := judge(v.present())
	if err != nil {
		return nil, err
	}
	best := alone
	for _, c := range v.covers {
		from := c.report.origin()
		if alone.endsAfter(from) {
			continue
		}
		covered, err := judge(horizon{time: from, cover: &c})
		if err != nil {
			return nil, err
		}
		cameInTime := covered.term.lapse.At.Equal(alone.term.lapse.At)
		if cameInTime && covered.outlasts(best) {
			covered.noteCover(c)
			best = covered
		}
	}
	return best, nil
}

// outlasts reports whether r has a better verdict than other, or the same one for longer.
func (r *Report) outlasts(other *Report) bool {
	if r.Verdict != other.Verdict {
		return r.Verdict.Good() || other.Verdict == Invalid
	}
	due, _ := r.Due()
	otherDue, _ := other.Due()
	return due.After(otherDue)
}

// noteCover names the record that r rests on, and repeats the warnings about it.
func (r *Report) noteCover(c cover) {
	message := fmt.Sprintf("%s covers this file, and took over on %s; keep that record, and keep it renewed", c.report.Record, utc.Format(c.report.origin()))
	if !c.withData {
		message += "; it does not renew the hashes of the data"
	}
	r.note(rule.TakenOver, message)
	for _, f := range c.report.Findings {
		if f.Severity != Warning && f.Code != rule.TakenOver.Code {
			continue
		}
		if f.Within != "" {
			f.Within = "." + f.Within
		}
		f.Within = "cover" + f.Within
		r.Findings = append(r.Findings, f)
	}
}

// takeover returns until when the record in place must hold: until another in its
// container took over, or else, and then it is the last of its line, as long as the whole file.
func takeover(place container.Record, jobs []*job, whole horizon) (at horizon, last bool) {
	var first time.Time
	for _, i := range place.RenewedBy {
		if jobs[i].nest == nil {
			continue
		}
		own := jobs[i].firstOver(place.Record).Time()
		isFirst := first.IsZero() || own.Before(first)
		if isFirst && !own.IsZero() {
			first = own
		}
	}
	if first.IsZero() {
		return whole, true
	}
	if place.HashesStay {
		return horizon{time: first, file: &whole}, false
	}
	return horizon{time: first}, false
}

// hashesUntil returns until when the hashes of the data must hold.
func (v *Verifier) hashesUntil(at horizon) horizon {
	if at.file != nil {
		at = *at.file
	}
	if at.cover != nil && !at.cover.withData {
		return v.present()
	}
	return at
}

// handOver notes in the report what has taken over from the record, if anything. It
// returns until when the hashes of the data must hold, and the time of the verdict.
func (r *run) handOver(at horizon) (hashes horizon, judgedAt time.Time) {
	if at.cover == nil {
		if !at.open {
			r.report.term.coveredAt = at.time
		}
		return r.hashesUntil(at), at.time
	}
	covering := at.cover.report
	r.report.term.follow(covering.term, covering.Record)
	r.report.unqualified = r.report.unqualified || !covering.Qualified
	return r.hashesUntil(at), r.present().time
}
