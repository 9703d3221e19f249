package desk

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

const noteNoTrust = "Anyone can make a time-stamp with any date, so this alone does not prove the date. " +
	"To check who made it, and whether it still holds, add the root certificate of the time-stamping authority or the EU’s trusted lists."

// answerTo puts a report in everyday words, and claims no more than it does.
func answerTo(r *verify.Report, given []File) Answer {
	answer := Answer{Verdict: string(r.Verdict)}
	switch r.Verdict {
	case verify.Valid:
		answer.Sentence = capitalised(subject(r)) + " existed " + when(r) + "."
		answer.Notes = []string{trustNote(r, given)}
	case verify.Intact:
		answer.Sentence = fmt.Sprintf("The evidence is intact and says that %s existed %s, but who vouches for that date was not checked.", subject(r), when(r))
		answer.Notes = []string{noteNoTrust}
	case verify.Invalid, verify.Indeterminate:
		finding := deciding(r)
		why := reasonFor(finding)
		answer.Sentence = denial(r) + ", because " + why.because + "."
		answer.Notes = []string{why.remedy}
		answer.Detail = webpage.Plain(finding.String())
	}
	if r.Verdict.Good() {
		answer.Notes = append(answer.Notes, limitsOf(r)...)
	}
	if unused := withRole(given, Unused); unused != nil {
		answer.Notes = append(answer.Notes, "This answer says nothing about "+listed(namesOf(unused))+", which was not used.")
	}
	return answer
}

func denial(r *verify.Report) string {
	if r.Verdict == verify.Invalid {
		return "This evidence does not prove when " + subject(r) + " existed"
	}
	return "It is not established that " + subject(r) + " existed " + when(r)
}

func deciding(r *verify.Report) verify.Finding {
	for _, f := range r.Findings {
		if f.Verdict == r.Verdict {
			return f
		}
	}
	return verify.Finding{Verdict: r.Verdict}
}

// subject names what the evidence is for. A container's objects may have names that
// only its format knows, so the report lists those.
func subject(r *verify.Report) string {
	switch {
	case len(r.Embedded) > 0:
		return "the content that " + quoted(r.Record) + " protects"
	case len(r.Data) > 0:
		return listed(r.Data)
	}
	return "the document that " + quoted(r.Record) + " is for"
}

// when gives a container's latest date too, since its earliest holds for only a part.
func when(r *verify.Report) string {
	if r.ExistedAt == nil {
		return "at any given time"
	}
	latest := *r.ExistedAt
	for _, inner := range r.Embedded {
		if inner.ExistedAt != nil && inner.ExistedAt.After(latest) {
			latest = *inner.ExistedAt
		}
	}
	if latest.Equal(*r.ExistedAt) {
		return "on " + spelledOut(latest)
	}
	return "in part on " + spelledOut(*r.ExistedAt) + " and in full on " + spelledOut(latest)
}

func spelledOut(t time.Time) string { return t.UTC().Format("2 January 2006 at 15:04:05 UTC") }

func trustNote(r *verify.Report, given []File) string {
	note := "This rests on your trust in " + listed(namesOf(withRole(given, Trust))) +
		". That should come from a source that you rely on, and not only from whoever gave you the evidence."
	if r.Qualified {
		note += " By the trusted lists, every time-stamp is a qualified one."
	}
	return note
}

// limitsOf says what a good verdict leaves open.
func limitsOf(r *verify.Report) (notes []string) {
	if len(r.Uncovered) > 0 {
		notes = append(notes, "The container also holds "+listed(r.Uncovered)+", for which nothing is proved.")
	}
	hasOtherWarnings := false
	for _, f := range r.Findings {
		caveat, known := caveats[f.Code]
		switch {
		case !known:
			hasOtherWarnings = hasOtherWarnings || f.Severity == verify.Warning
		case !slices.Contains(notes, caveat):
			notes = append(notes, caveat)
		}
	}
	if hasOtherWarnings {
		notes = append(notes, "The report below has warnings, which do not change this answer.")
	}
	return notes
}

func namesOf(given []File) (names []string) {
	for _, file := range given {
		names = append(names, file.Name)
	}
	return names
}

func quoted(name string) string { return "“" + webpage.Plain(name) + "”" }

// listed names the first few, and counts the others.
func listed(names []string) string {
	const shown = 3
	var parts []string
	for _, name := range names[:min(len(names), shown)] {
		parts = append(parts, quoted(name))
	}
	if len(names) > shown {
		parts = append(parts, fmt.Sprint(len(names)-shown, " more"))
	}
	last := len(parts) - 1
	if last < 1 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}

func capitalised(text string) string {
	first := []rune(text)[0]
	return strings.ToUpper(string(first)) + strings.TrimPrefix(text, string(first))
}
