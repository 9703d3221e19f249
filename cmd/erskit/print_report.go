package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/erskit/erskit/verify"
)

// report prints a verification, the verdict first.
func (c *console) report(r *verify.Report) {
	if c.json {
		sayJSON(c, r)
		return
	}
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
	for _, e := range r.Embedded {
		line := fmt.Sprintf("  embedded %s: %s", e.Record, e.Verdict)
		if e.ExistedAt != nil {
			line += ", dated " + e.ExistedAt.Format(time.RFC3339)
		}
		c.say(line)
	}
	if len(r.Uncovered) > 0 {
		c.say("  not protected by any record: " + firstNames(r.Uncovered))
	}
	for _, f := range r.Findings {
		c.say(fmt.Sprintf("  %s: %s (%s)", f.Severity, f, f.Clause))
	}
}

func firstNames(names []string) string {
	const shown = 20
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
