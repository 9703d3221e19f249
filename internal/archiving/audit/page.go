package audit

import (
	"cmp"
	_ "embed"
	"encoding/hex"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

//go:embed page.html
var source string

var template = webpage.Template(source)

// page is what the template shows.
type page struct {
	Tone, Verdict, Meaning, Subject string
	Gaps                            []string
	Totals                          []Total
	Account                         *layout.Account
	// IsOfList marks a report whose rows are IDs, and not the files of a tree.
	IsOfList                 bool
	Inventories              []*inventory.Summary
	Chart                    *chart
	Authorities, Hashes      []*use
	MoreAuthorities          int
	Qualified                int
	Causes, Warnings         []*cause
	Unlisted                 int
	Unprotected, NotFollowed []example
	About                    webpage.About
}

// Total is the outcomes of one activity, worst first.
type Total struct {
	Activity Activity
	Rows     int
	Outcomes []Count
}

// Count is how many rows have an outcome.
type Count struct {
	Outcome, Tone string
	Rows          int
}

func toneOf(grade Grade, outcome string) string {
	switch {
	case outcome == string(verify.Intact):
		return outcome
	case grade == Good:
		return "good"
	case grade == Doubtful:
		return "doubtful"
	}
	return "bad"
}

func (c *cause) Tone() string { return toneOf(c.grade, c.Outcome) }

func (c *cause) More() int { return c.Count - len(c.Examples) }

// Totals returns one for each activity.
func (r *Report) Totals() (totals []Total) {
	for _, activity := range activities {
		p := r.parts[activity]
		if p == nil {
			continue
		}
		total := Total{Activity: activity, Rows: p.rows}
		for _, name := range slices.SortedFunc(maps.Keys(p.outcomes), func(a, b string) int {
			return cmp.Or(cmp.Compare(p.outcomes[b].grade, p.outcomes[a].grade), cmp.Compare(a, b))
		}) {
			total.Outcomes = append(total.Outcomes, Count{webpage.Clip(name, nameSize), toneOf(p.outcomes[name].grade, name), p.outcomes[name].count})
		}
		totals = append(totals, total)
	}
	return totals
}

// Verdict returns the word for the whole archive, and what it means.
func (r *Report) Verdict() (word, meaning string) {
	word, meaning = r.verdict()
	if r.recordsOnly {
		meaning += " The destination holds records alone, and no data: keep the data of the source."
	}
	return word, meaning
}

func (r *Report) verdict() (word, meaning string) {
	verified := r.parts[Verify]
	compared := r.parts[Compare]
	worst := r.Worst()
	switch {
	case worst == Bad && compared != nil && compared.worst == Bad:
		return "different", "The destination does not prove all that the source proves, or holds something else."
	case worst == Bad && len(r.inventories()) > 0:
		return "invalid", "At least one record is provably wrong, or a file that the inventory lists is lost or changed."
	case worst == Bad:
		return "invalid", "At least one record is provably wrong."
	case worst == Undone && r.parts[Pull] != nil && r.parts[Pull].worst == Undone:
		return "failed", "At least one package on the list could not be fetched."
	case worst == Undone:
		return "failed", "At least one record could not be migrated."
	case worst == Unread:
		return "unreadable", "At least one record or directory could not be read, and so was not judged."
	case worst == Doubtful:
		return "indeterminate", "Nothing is provably wrong, but at least one proof could not be established."
	case len(r.gaps) > 0:
		return "incomplete", "Nothing is wrong with the records that were seen, but they are not the whole archive."
	case compared != nil:
		return "same", "Every record of the source has a counterpart that proves the same data from the same time, and nothing is extra."
	case verified == nil && r.parts[Migrate] == nil:
		return "fetched", "Every package on the list was fetched with its records, and is intact. Certificates, revocation and the age of algorithms were not judged."
	case verified == nil:
		return "migrated", "Every record was checked, converted and checked again. A comparison proves that the destination is complete."
	case verified.outcomes[string(verify.Intact)] != nil:
		return "intact", "Data, links, order and signatures hold in every record. Certificates, revocation and the age of algorithms were not judged."
	}
	return "valid", "Every record is intact, and each time-stamp was trusted until the next took over."
}

// WriteHTML writes the page, as of the version of erskit and the command that
// asks for it. Call Flush first, since the page names the table's digest.
func (r *Report) WriteHTML(w io.Writer, version, command string) error {
	p := page{
		Gaps: r.gaps, Totals: r.Totals(), Unlisted: r.unlisted, About: r.about(version, command),
		Causes: byGravity(r.causes), Warnings: byGravity(r.warnings), Unprotected: r.passed[layout.Unprotected], NotFollowed: r.passed[layout.NotFollowed],
	}
	p.Inventories = r.inventories()
	p.Verdict, p.Meaning = r.Verdict()
	p.Tone = toneOf(r.Worst(), p.Verdict)
	if r.Worst() == Good && len(r.gaps) > 0 {
		p.Tone = toneOf(Doubtful, "")
	}
	// Several activities see the same records, so one of them describes the archive.
	for _, activity := range slices.Backward(activities) {
		if part := r.parts[activity]; part != nil && (part.withProof > 0 || p.Chart == nil) {
			p.Chart = newChart(part.due, r.now.Year())
			p.Authorities = byUse(part.authorities)
			p.Hashes = byUse(part.hashes)
			p.Qualified = part.qualified
		}
		if account, subject := r.account(activity); account != nil {
			p.Account = account
			p.IsOfList = activity == Pull
			p.Subject = webpage.Clip(subject, commandSize)
		}
	}
	if _, compared := r.account(Compare); compared != "" { // the verdict is the comparison's
		p.Subject = webpage.Clip(compared, commandSize)
	}
	p.Authorities, p.MoreAuthorities = first(p.Authorities, mostCauses)
	p.Hashes, _ = first(p.Hashes, mostCauses)
	return template().Execute(w, p)
}

// account adds up the runs of an activity. It is nil if there are none.
func (r *Report) account(activity Activity) (sum *layout.Account, subject string) {
	var directories []string
	for _, run := range r.runs {
		if run.Activity == activity {
			sum = new(run.Account.Plus(*cmp.Or(sum, &layout.Account{})))
			directories = append(directories, run.subject())
		}
	}
	slices.Sort(directories)
	return sum, strings.Join(slices.Compact(directories), ", ")
}

// subject names the trees of a run, for the heading.
func (run *Run) subject() string {
	directory := webpage.Clip(run.Directory, nameSize)
	destination := webpage.Clip(run.Destination, nameSize)
	switch {
	case destination == "":
		return directory
	case run.Activity == Compare:
		return directory + " compared with " + destination
	}
	return directory + " to " + destination
}

func (r *Report) about(version, command string) webpage.About {
	about := webpage.About{Version: version, Written: r.now, CSV: hex.EncodeToString(r.digest.Sum(nil)), NoAnchors: "none"}
	if len(r.runs) == 0 {
		about.NoAnchors = "none that the results name"
	}
	commands := []string{webpage.Clip(command, commandSize)}
	for _, run := range r.runs {
		line := run.Line
		if run.Version != version {
			line += " (erskit " + run.Version + ")"
		}
		if line = webpage.Clip(line, commandSize); !slices.Contains(commands, line) && !strings.HasPrefix(command, line) {
			commands = append(commands, line)
		}
	}
	about.Commands, about.MoreCommands = first(commands, mostCommands)
	about.Anchors, about.MoreAnchors = first(r.anchors, mostAnchors)
	return about
}

// first returns at most n items, and how many more there are.
func first[T any](items []T, n int) ([]T, int) {
	return items[:min(n, len(items))], max(len(items)-n, 0)
}

func byGravity(causes map[string]*cause) []*cause {
	return slices.SortedFunc(maps.Values(causes), func(a, b *cause) int {
		return cmp.Or(cmp.Compare(b.grade, a.grade), cmp.Compare(b.Count, a.Count), cmp.Compare(a.Code, b.Code), cmp.Compare(a.Examples[0].Path, b.Examples[0].Path))
	})
}

func byUse(u usage) []*use {
	return slices.SortedFunc(maps.Values(u), func(a, b *use) int { return cmp.Or(cmp.Compare(b.Records, a.Records), cmp.Compare(a.Name, b.Name)) })
}
