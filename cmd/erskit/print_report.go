package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/verify"
)

// report prints a verification as text, the verdict first.
func (c *console) report(r *verify.Report) {
	c.say(fmt.Sprintf("%s: %s", r.Verdict, r.Record))
	if r.ExistedAt != nil {
		subject := strings.Join(r.Data, ", ")
		claim := "  " + subject + " existed at "
		if !r.Verdict.Good() || subject == "" {
			claim = "  not established: existence at "
		}
		c.say(claim + r.ExistedAt.Format(time.RFC3339))
	}
	switch r.Verdict {
	case verify.Valid:
		c.say(fmt.Sprintf("  trusted without a gap until %s (profile %s)", r.At.Format(time.RFC3339), r.Profile))
	case verify.Intact:
		c.say("  data, links and signatures hold; trust was not judged")
	case verify.Invalid, verify.Indeterminate:
	}
	if !r.RenewBy.IsZero() {
		c.say(fmt.Sprintf("  renew by %s (%s renewal): %s", r.RenewBy.Format(time.DateOnly), r.RenewKind, r.RenewReason))
	}
	if due, kind := r.Due(); due.After(r.RenewBy) {
		c.say(fmt.Sprintf("  that date was missed; the next %s renewal is due by %s", kind, due.Format(time.DateOnly)))
	}
	c.qualification(r)
	for _, e := range r.Embedded {
		line := fmt.Sprintf("  embedded %s: %s", e.Record, e.Verdict)
		if e.ExistedAt != nil {
			line += ", dated " + e.ExistedAt.Format(time.RFC3339)
		}
		c.say(line)
	}
	if len(r.Uncovered) > 0 {
		c.say("  " + uncoveredLabel + ": " + firstNames(r.Uncovered))
	}
	for _, f := range r.Findings {
		c.say(fmt.Sprintf("  %s: %s (%s)", f.Severity, f, f.Clause))
	}
}

// qualification says of each time-stamp whether it is qualified, if a trusted list names any.
func (c *console) qualification(r *verify.Report) {
	stamps := allTimeStamps(r, "")
	if !slices.ContainsFunc(stamps, func(s verify.TimeStamp) bool { return s.Service != nil }) {
		return
	}
	for _, s := range stamps {
		word := "not qualified"
		source := "no trusted list names its authority"
		if s.Qualified {
			word = "qualified"
		}
		if s.Service != nil {
			source = fmt.Sprintf("list %s, service %q (%s)", s.Service.List, s.Service.Name, strings.TrimPrefix(s.Service.Type+", "+s.Service.Status, ", "))
		}
		c.say(fmt.Sprintf("  time-stamp %s is %s: %s", s.Place, word, source))
	}
}

// allTimeStamps returns those of r and of the records in it, each with its whole place.
func allTimeStamps(r *verify.Report, within string) (all []verify.TimeStamp) {
	for _, e := range r.Embedded {
		all = append(all, allTimeStamps(e, " of "+e.Record+within)...)
	}
	if r.Source != nil {
		all = append(all, allTimeStamps(r.Source, " of the source"+within)...)
	}
	for _, s := range r.TimeStamps {
		s.Place += within
		all = append(all, s)
	}
	return all
}

func firstNames(names []string) string {
	const shown = 20
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
