package conformance

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Report is the result of a run.
type Report struct {
	// Subject is "erskit", or the adapter's command.
	Subject string
	// Results has false acceptances first, and passes last.
	Results []Result
}

type heading struct {
	kind    Kind
	outcome Outcome
	title   string
}

// headings is the order of every report.
var headings = []heading{
	{FalseAcceptance, Fail, "False acceptances"},
	{Crash, Fail, "Crashes"},
	{Timeout, Fail, "Timeouts"},
	{FalseRejection, Fail, "False rejections"},
	{BadRecord, Fail, "Bad or missing records"},
	{WrongFinding, Fail, "Wrong findings"},
	{UnexpectedPass, Pass, "Expected to fail, but passed"},
	{Unproven, Pass, "Refused, but so was the twin without the defect"},
	{Ambiguous, Skip, "Ambiguous, and not counted"},
	{Unsupported, Skip, "Unsupported"},
	{"", Pass, "Passed"},
}

func (r *Report) sort() {
	rank := func(result Result) int {
		return slices.IndexFunc(headings, func(h heading) bool { return h.kind == result.Kind })
	}
	// Within a kind, what is new goes before what is known.
	slices.SortStableFunc(r.Results, func(a, b Result) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Known, b.Known), cmp.Compare(a.ID, b.ID))
	})
}

func (r *Report) where(keep func(Result) bool) []Result {
	return slices.DeleteFunc(slices.Clone(r.Results), func(result Result) bool { return !keep(result) })
}

func (r *Report) ofKind(kind Kind) []Result {
	return r.where(func(result Result) bool { return result.Kind == kind })
}

func (r *Report) nothingSupported() bool { return len(r.ofKind(Unsupported)) == len(r.Results) }

// OK reports whether the failures are exactly the expected ones, and not every
// vector was unsupported.
func (r *Report) OK() bool {
	return !slices.ContainsFunc(r.Results, Result.surprising) && !r.nothingSupported()
}

// Summary returns the counts, in one line for people.
func (r *Report) Summary() string {
	line := fmt.Sprintf("%d in all: %s, %s, %s", len(r.Results), r.tally(Pass, "passed"), r.tally(Fail, "failed"), r.tally(Skip, "skipped"))
	if unproven := r.ofKind(Unproven); len(unproven) > 0 {
		line += fmt.Sprintf(", %d unproven (refused, but so was the twin)", len(unproven))
	}
	if known := r.where(func(result Result) bool { return result.Outcome == Fail && result.Known != "" }); len(known) > 0 {
		line += fmt.Sprintf("; expected failures: %d", len(known))
	}
	if r.nothingSupported() {
		line += "; nothing was tested"
	}
	return line
}

func (r *Report) tally(outcome Outcome, word string) string {
	total := 0
	var kinds []string
	for _, h := range headings {
		if n := len(r.ofKind(h.kind)); h.outcome == outcome && h.kind != Unproven && n > 0 {
			total += n
			if h.kind != "" {
				kinds = append(kinds, fmt.Sprintf("%s %d", h.kind, n))
			}
		}
	}
	if kinds == nil {
		return fmt.Sprintf("%d %s", total, word)
	}
	return fmt.Sprintf("%d %s (%s)", total, word, strings.Join(kinds, ", "))
}
