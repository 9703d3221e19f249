package conformance

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
)

// WriteTable writes the report for a terminal: the results that need attention,
// the counts of each area, and the Summary.
func (r *Report) WriteTable(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if problems := r.where(func(result Result) bool { return result.Outcome != Skip && result.Kind != "" }); len(problems) > 0 {
		fmt.Fprintln(table, "PROBLEM\tVECTOR\tLEVEL\tEXPECTED\tACTUAL\tNOTE")
		for _, p := range problems {
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", p.Kind, p.ID, p.Requirement, p.Expected, p.Actual, p.note())
		}
		fmt.Fprintln(table)
	}
	unproven := r.ofKind(Unproven)
	row := func(cells ...string) {
		if len(unproven) == 0 {
			cells = cells[:len(cells)-1]
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	row("AREA", "PASSED", "FAILED", "SKIPPED", "UNPROVEN")
	for _, a := range r.Areas() {
		row(a.Area, strconv.Itoa(a.Passed), strconv.Itoa(a.Failed), strconv.Itoa(a.Skipped), strconv.Itoa(a.Unproven))
	}
	fmt.Fprintf(table, "\n%s\n", r.Summary())
	return table.Flush()
}

// maxNote keeps a stack trace from filling the screen. The other reports have more.
const maxNote = 200

// note returns the one line that helps most with a problem.
func (r Result) note() string {
	note := cmp.Or(strings.Join(strings.Fields(r.Detail), " "), r.Why)
	switch {
	case r.Kind == UnexpectedPass:
		note = "remove it from the expected failures: " + r.Known
	case r.Kind == Unproven:
		note = "its twin " + r.Twin + " was not accepted either"
	case r.Known != "":
		note = "known: " + r.Known
	case r.Kind == FalseAcceptance:
		note = r.Why
	}
	if runes := []rune(note); len(runes) > maxNote {
		return string(runes[:maxNote]) + "…"
	}
	return note
}
