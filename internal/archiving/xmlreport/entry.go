package xmlreport

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/verify"
)

// entry is what an IndividualReport says.
type entry struct {
	name    string
	outcome outcome
	details *details // nil if no record was read
}

// outcome is the result for a whole record.
type outcome struct {
	major major
	minor minor
	lines []string
}

// surroundings is what the file has to say of each record in it.
type surroundings struct {
	verdict verify.Verdict
	// own are the remarks on the container itself, gravest first.
	own []remark
	// obstacle is the gravest fault anywhere in the file, if its verdict is not good.
	obstacle remark
	// uncovered names the content that no record protects.
	uncovered []string
}

// mostListed bounds each list in an entry's message: of names, and of its container's findings.
const mostListed = 20

func entriesOf(file *verify.Report) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		around := surroundingsOf(file)
		records := file.Embedded
		if len(records) == 0 {
			records = []*verify.Report{file}
		}
		for _, record := range records {
			name := file.Record
			if record != file {
				name += "/" + record.Record
			}
			for ; record != nil; record = record.Source {
				if !yield(entry{name, around.outcomeOf(record), detailsOf(record)}) {
					return
				}
				name += "/source"
			}
		}
	}
}

func surroundingsOf(file *verify.Report) surroundings {
	around := surroundings{verdict: file.Verdict, uncovered: file.Uncovered}
	for _, f := range file.Findings {
		r := remarkOn(f)
		if f.Verdict != "" && compareGravity(r, around.obstacle) > 0 {
			around.obstacle = r
		}
		if len(file.Embedded) > 0 && isAboutContainer(f) {
			around.own = append(around.own, r)
		}
	}
	if !file.Verdict.Good() && around.obstacle.major == success {
		around.obstacle = remarkOn(verify.Finding{Verdict: verify.Indeterminate, Message: "no finding gives the cause"})
	}
	slices.SortStableFunc(around.own, func(a, b remark) int { return compareGravity(b, a) })
	if more := len(around.own) - mostListed; more > 0 {
		around.own = around.own[:mostListed]
		around.own[mostListed-1].Message += fmt.Sprintf(" (and %d more findings on the container)", more)
	}
	return around
}

// isAboutContainer tells a container's own findings, and those on a record outside
// that covers it, from those that it took over from its records.
func isAboutContainer(f verify.Finding) bool {
	outermost, _, _ := strings.Cut(f.Within, ".")
	return f.Within == "" || outermost == "cover"
}

// outcomeOf gives Success only if the whole file is valid. A record that is sound
// in itself may rest on another in its file: on a seal, or on one that took over.
func (around surroundings) outcomeOf(record *verify.Report) outcome {
	var remarks []remark
	for _, f := range record.Findings {
		remarks = append(remarks, remarkOn(f))
	}
	remarks = append(remarks, around.own...)
	var deciding remark
	if len(remarks) > 0 {
		deciding = slices.MaxFunc(remarks, compareGravity)
	}
	o := outcome{lines: []string{headline(record, around.verdict)}}
	o.list("data", record.Data)
	o.list("not protected by any record or time-stamp", around.uncovered)
	for _, r := range remarks {
		o.lines = append(o.lines, r.line())
	}
	elsewhere := around.obstacle.doubted()
	if deciding.minor == "" && compareGravity(elsewhere, deciding) > 0 {
		deciding = elsewhere
		o.lines = append(o.lines, "elsewhere in the file: "+elsewhere.String())
	}
	o.major = deciding.major
	o.minor = deciding.minor
	if around.verdict != verify.Valid || record.Verdict != verify.Valid {
		o.major = max(o.major, insufficientInformation)
	}
	return o
}

// list adds a line with the first of the names, if there are any.
func (o *outcome) list(label string, names []string) {
	if len(names) == 0 {
		return
	}
	shown := min(len(names), mostListed)
	line := label + ": " + strings.Join(names[:shown], ", ")
	if shown < len(names) {
		line += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	o.lines = append(o.lines, line)
}

// headline gives erskit's own verdict, and the dates for which the schema has no place.
func headline(record *verify.Report, ofFile verify.Verdict) string {
	line := string(record.Verdict)
	if ofFile != record.Verdict {
		line += ", in a file that is " + string(ofFile)
	}
	if record.Verdict == verify.Intact {
		line += "; trust was not judged"
	}
	if ofFile.Good() && record.ExistedAt != nil {
		line += "; the data existed at " + utc.Format(*record.ExistedAt)
	}
	if !record.At.IsZero() {
		line += "; judged as of " + utc.Format(record.At)
	}
	if record.Profile != "" {
		line += "; profile " + string(record.Profile)
	}
	return line
}

func (r remark) line() string { return string(r.Severity) + ": " + r.String() }
