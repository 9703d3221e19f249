package audit

import (
	"bufio"
	"crypto/sha256"
	"hash"
	"io"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/wire/secret"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

// Bounds that keep the page under 2 MB, and memory flat. Sizes are in bytes.
const (
	mostCauses       = 50
	examplesPerCause = 15
	mostWarnings     = 200 // above the number of codes
	mostNames        = 500 // of authorities, of algorithms, of outcomes
	mostAnchors      = 300
	mostCommands     = 20
	mostNotices      = 20

	nameSize    = 300
	messageSize = 700
	commandSize = 4000
)

// Format is the version of the results that end in a Run.
const Format = 1

// Run is one run of a command over a directory. Its JSON form is stable.
type Run struct {
	Format   int      `json:"format"`
	Activity Activity `json:"command"`
	Version  string   `json:"version"`
	// Line is the command with its arguments and options, but for the shard.
	Line      string `json:"line"`
	Directory string `json:"directory"`
	// Destination is the second tree of a migration or a comparison.
	Destination string           `json:"destination,omitempty"`
	Shard       string           `json:"shard,omitempty"`
	Anchors     []webpage.Anchor `json:"anchors,omitempty"`
	Account     layout.Account   `json:"account"`
	// Job is equal for runs on the same trees with the same options. Lines is how many
	// lines the run printed with that key, and Exit is its exit code.
	Job   string `json:"job,omitempty"`
	Lines int    `json:"lines,omitempty"`
	Exit  int    `json:"exit,omitempty"`
	// Inventory is how the directory compares with its inventory, if it has one.
	Inventory *inventory.Summary `json:"inventory,omitempty"`
	// Gaps say why the run has not seen the whole archive.
	Gaps []string `json:"gaps,omitempty"`
}

// Report gathers rows. It is not safe for concurrent use.
type Report struct {
	// AllFiles gives the files that were only counted a line in the table too.
	AllFiles bool

	now    time.Time
	form   CSVForm
	table  *bufio.Writer
	digest hash.Hash
	line   []byte

	parts    map[Activity]*part
	causes   map[string]*cause
	unlisted int // rows whose cause found no room
	warnings map[string]*cause
	passed   map[layout.Kind][]example // files that nothing protects
	anchors  []webpage.Anchor
	runs     []Run
	gaps     []string
	// recordsOnly tells that a destination that was compared holds no data.
	recordsOnly bool
}

// part is the rows of one activity.
type part struct {
	rows, withProof, qualified int
	worst                      Grade
	outcomes                   map[string]*outcome
	due                        map[int]*dueYear
	authorities, hashes        usage
}

type outcome struct {
	grade Grade
	count int
}

// overdue stands among the years for renewals whose time has passed.
const overdue = 0

type dueYear struct{ timeStamp, hashTree int }

// cause is the rows that fail in one way, or that have one warning.
type cause struct {
	Outcome, Code string
	Count         int
	Examples      []example
	grade         Grade
}

type example struct{ Path, Message string }

func newExample(path, message string) example {
	return example{webpage.Clip(path, nameSize), webpage.Clip(message, messageSize)}
}

// usage counts the records that use each authority or algorithm.
type usage map[string]*use

type use struct {
	Name            string
	Records, Latest int
}

func (u usage) add(names []string) {
	for i, name := range names {
		if u[name] == nil && len(u) >= mostNames {
			name = "others"
		}
		if u[name] == nil {
			u[name] = &use{Name: webpage.Clip(name, nameSize)}
		}
		u[name].Records++
		if i == len(names)-1 {
			u[name].Latest++
		}
	}
}

// New returns a Report that writes its table to csv as the rows come.
func New(csv io.Writer, now time.Time) *Report { return NewInForm(csv, PlainCSV, now) }

// NewInForm is New for any form of the table.
func NewInForm(csv io.Writer, form CSVForm, now time.Time) *Report {
	r := &Report{
		now: now, form: form, digest: sha256.New(),
		parts: map[Activity]*part{}, causes: map[string]*cause{}, warnings: map[string]*cause{}, passed: map[layout.Kind][]example{},
	}
	r.table = bufio.NewWriterSize(io.MultiWriter(r.digest, csv), 64<<10)
	_, _ = r.table.WriteString(form.start) // Flush reports any failure
	r.writeLine(columns)
	return r
}

func (r *Report) writeLine(cells []string) {
	r.line = appendLine(r.line[:0], cells, r.form.separator)
	_, _ = r.table.Write(r.line) // Flush reports any failure
}

// Flush ends the table.
func (r *Report) Flush() error { return r.table.Flush() }

// Add takes in a row.
func (r *Report) Add(row Row) {
	r.recordsOnly = r.recordsOnly || row.RecordsOnly
	if row.Outcome != "" || r.AllFiles {
		r.writeLine(row.cells())
	}
	if row.Kind == layout.Unprotected || row.Kind == layout.NotFollowed {
		if known := r.passed[row.Kind]; len(known) < examplesPerCause && !slices.Contains(known, newExample(row.Path, row.Reason)) {
			r.passed[row.Kind] = append(known, newExample(row.Path, row.Reason))
		}
	}
	if row.Outcome == "" {
		return
	}
	r.part(row.Activity).add(&row, r.now)
	r.addAnchors(row.Anchors)
	for _, f := range row.Warnings() {
		if r.warnings[f.Code] == nil && len(r.warnings) < mostWarnings {
			r.warnings[f.Code] = &cause{Code: webpage.Clip(f.Code, nameSize), Examples: []example{newExample(row.Path, f.Message)}}
		}
		if c := r.warnings[f.Code]; c != nil {
			c.Count++
		}
	}
	if row.Grade() != Good {
		r.addProblem(&row)
	}
}

func (r *Report) part(activity Activity) *part {
	if r.parts[activity] == nil {
		r.parts[activity] = &part{outcomes: map[string]*outcome{}, due: map[int]*dueYear{}, authorities: usage{}, hashes: usage{}}
	}
	return r.parts[activity]
}

func (p *part) add(row *Row, now time.Time) {
	p.rows++
	p.worst = max(p.worst, row.Grade())
	name := row.Outcome
	if p.outcomes[name] == nil && len(p.outcomes) >= mostCauses {
		name = "other"
	}
	if p.outcomes[name] == nil {
		p.outcomes[name] = &outcome{}
	}
	p.outcomes[name].count++
	p.outcomes[name].grade = max(p.outcomes[name].grade, row.Grade())
	p.authorities.add(row.Authorities)
	p.hashes.add(row.Hashes)
	if row.Qualified {
		p.qualified++
	}
	if row.RenewBy.IsZero() {
		return
	}
	year := row.RenewBy.UTC().Year()
	p.withProof++
	if row.RenewBy.Before(now) {
		year = overdue
	}
	if p.due[year] == nil {
		p.due[year] = &dueYear{}
	}
	if row.RenewKind == verify.HashTreeRenewal {
		p.due[year].hashTree++
	} else {
		p.due[year].timeStamp++
	}
}

func (r *Report) addProblem(row *Row) {
	key := row.Cause()
	code, message := row.explanation()
	c := r.causes[key]
	// Causes with a code are few, and must not be crowded out by a variety of errors.
	if c == nil && (len(r.causes) < mostCauses/2 || code != "" && len(r.causes) < mostCauses) {
		c = &cause{Outcome: webpage.Clip(row.Outcome, nameSize), Code: webpage.Clip(code, nameSize), grade: row.Grade()}
		r.causes[key] = c
	}
	if c == nil {
		r.unlisted++
		return
	}
	c.Count++
	if len(c.Examples) < examplesPerCause {
		c.Examples = append(c.Examples, newExample(row.Path, message))
	}
}

func (r *Report) addAnchors(anchors []webpage.Anchor) {
	for _, anchor := range anchors {
		if len(r.anchors) < 10*mostAnchors && !slices.ContainsFunc(r.anchors, func(a webpage.Anchor) bool { return a.SHA256 == anchor.SHA256 }) {
			r.anchors = append(r.anchors, webpage.Anchor{Name: webpage.Clip(anchor.Name, nameSize), SHA256: webpage.Clip(anchor.SHA256, nameSize)})
		}
	}
}

// AddRun takes in a run whose rows were added.
func (r *Report) AddRun(run Run) {
	r.part(run.Activity)
	r.addAnchors(run.Anchors)
	for _, gap := range run.Gaps {
		r.AddGap(gap)
	}
	run.Anchors = nil
	run.Gaps = nil
	r.runs = append(r.runs, run)
}

// AddGap notes why the rows are not those of the whole archive.
func (r *Report) AddGap(text string) {
	text = webpage.Clip(secret.Remove(text), messageSize) // early releases left an authority's URL whole
	if len(r.gaps) < mostNotices && !slices.Contains(r.gaps, text) {
		r.gaps = append(r.gaps, text)
	}
}

// Gaps returns what AddGap was told.
func (r *Report) Gaps() []string { return r.gaps }

// Worst returns the grade of the worst row.
func (r *Report) Worst() (worst Grade) {
	for _, p := range r.parts {
		worst = max(worst, p.worst)
	}
	return worst
}
