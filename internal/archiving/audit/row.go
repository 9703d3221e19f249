// Package audit makes one report of a whole archive, as a page and a table, from
// rows that it sees one at a time and does not keep.
package audit

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

// Activity is what was done to an archive.
type Activity string

// The activities, in the order in which their rows are preferred for describing the archive.
const (
	Verify  Activity = "verify"
	Compare Activity = "compare"
	Migrate Activity = "migrate"
	Pull    Activity = "pull"
)

var activities = []Activity{Verify, Compare, Migrate, Pull}

// IsKnown reports whether the results of a command of that name can become a report.
func (a Activity) IsKnown() bool { return slices.Contains(activities, a) }

// writes reports whether its outcomes are methods.
func (a Activity) writes() bool { return a == Migrate || a == Pull }

// Outcomes besides the verdicts and the methods.
const (
	Unreadable = "unreadable"
	Failed     = "failed"

	Same    = "same"
	Missing = "missing"
	Differs = "differs"
	Extra   = "extra"
)

// Grade ranks outcomes.
type Grade int

// The grades, best first.
const (
	Good Grade = iota
	Doubtful
	Unread
	Undone
	Bad
)

// Row is what became of one file.
type Row struct {
	Activity Activity
	layout.File
	// Outcome is empty for a file that was only counted.
	Outcome     string
	Counterpart string
	ExistedAt   *time.Time
	Proof
	Findings []verify.Finding
	// Problem says what is wrong, where the findings do not.
	Problem string
	// RecordsOnly marks a row of a comparison whose destination holds no data.
	RecordsOnly bool
}

// Proof is what a report on an archive tells of one record's time-stamps. Its JSON form is stable.
type Proof struct {
	RenewBy   time.Time          `json:"renewBy,omitzero"`
	RenewKind verify.RenewalKind `json:"renewKind,omitempty"`
	Qualified bool               `json:"qualified,omitempty"`
	// Authorities and Hashes are distinct, and end with those of the latest time-stamp.
	Authorities []string `json:"authorities,omitempty"`
	Hashes      []string `json:"hashes,omitempty"`
	// Anchors are those that trust rests on.
	Anchors []webpage.Anchor `json:"anchors,omitempty"`
}

// ProofOf summarises a report, which may be nil.
func ProofOf(r *verify.Report) (p Proof) {
	if r != nil {
		p.RenewBy, p.RenewKind = r.Due()
		p.Qualified = r.Qualified
		p.addStamps(r)
	}
	return p
}

func (p *Proof) addStamps(r *verify.Report) {
	if r == nil {
		return
	}
	p.addStamps(r.Source)
	for _, inner := range r.Embedded {
		p.addStamps(inner)
	}
	toEnd := func(list []string, item string) []string {
		if item == "" {
			return list
		}
		return append(slices.DeleteFunc(list, func(other string) bool { return other == item }), item)
	}
	for _, s := range r.TimeStamps {
		p.Authorities = toEnd(p.Authorities, s.Authority)
		p.Hashes = toEnd(p.Hashes, string(s.Hash))
		if s.Anchor != "" && len(s.Path) > 0 {
			if anchor := (webpage.Anchor{Name: s.Path[len(s.Path)-1], SHA256: s.Anchor}); !slices.Contains(p.Anchors, anchor) {
				p.Anchors = append(p.Anchors, anchor)
			}
		}
	}
}

// kindOf tells the report on a container from that on a record.
func kindOf(r *verify.Report) layout.Kind {
	if r.Syntax != "" && r.Syntax != string(ers.ASN1) && r.Syntax != string(ers.XML) {
		return layout.Container
	}
	return layout.Record
}

// Verified returns the row of a verification. problem is why there is no verdict.
func Verified(kind layout.Kind, r *verify.Report, problem string) Row {
	return Row{
		Activity: Verify, File: layout.File{Path: r.Record, Kind: kind}, Outcome: string(r.Verdict),
		ExistedAt: r.ExistedAt, Proof: ProofOf(r), Findings: r.Findings, Problem: problem,
	}
}

// deciding returns the finding that stands against the row's record, or nil.
func (r *Row) deciding() *verify.Finding {
	if obstacle := (&verify.Report{Findings: r.Findings}).Obstacle(); obstacle != nil || r.Activity != Verify {
		return obstacle
	}
	if i := slices.IndexFunc(r.Findings, func(f verify.Finding) bool { return f.Verdict != "" }); i >= 0 {
		return &r.Findings[i]
	}
	return nil
}

// Grade ranks the row.
func (r *Row) Grade() Grade {
	switch {
	case r.Outcome == "", r.Activity.writes() && r.Outcome != Failed,
		r.Activity == Verify && verify.Verdict(r.Outcome).Good(), r.Activity == Compare && r.Outcome == Same:
		return Good
	case r.Outcome == string(verify.Indeterminate):
		return Doubtful
	case r.Outcome == Unreadable:
		return Unread
	case r.Outcome != Failed:
		return Bad
	}
	switch f := r.deciding(); {
	case f == nil:
		return Undone
	case f.Verdict == verify.Invalid:
		return Bad
	}
	return Doubtful
}

// explanation returns why the row is not Good, and the code of that if it has one.
func (r *Row) explanation() (code, message string) {
	if f := r.deciding(); f != nil {
		return f.Code, cmp.Or(r.Problem, strings.TrimSuffix(f.String(), " ["+f.Code+"]"))
	}
	return "", r.Problem
}

// Cause returns a text that is equal for rows that fail in the same way.
func (r *Row) Cause() string {
	code, message := r.explanation()
	if code == "" {
		code = generalised(message, r.Path)
	}
	return r.Outcome + " " + code
}

// Warnings returns the findings that the user should hear of although they did
// not decide the outcome: the first of each code.
func (r *Row) Warnings() (warnings []verify.Finding) {
	for i, f := range r.Findings {
		noteworthy := f.Severity == verify.Warning || f.Code == rule.DataHashedPlain.Code
		decides := f.Verdict != "" && r.Grade() != Good
		if noteworthy && !decides && !slices.ContainsFunc(r.Findings[:i], func(other verify.Finding) bool { return other.Code == f.Code }) {
			warnings = append(warnings, f)
		}
	}
	return warnings
}

// particulars are what differs between messages of one cause: paths, digests and numbers.
var particulars = regexp.MustCompile(`[^\s:]*[/\\][^:;]*|\x00[^\s:;,]*|[0-9a-f]{16,}|[0-9]+`)

// generalised returns message without what is particular to the file at path.
func generalised(message, path string) string {
	stem := layout.RecordStem(path)
	// The data and the output are named after the record, which may have spaces in it.
	message = strings.ReplaceAll(" "+message, " "+stem, " \x00")
	if base := filepath.Base(stem); len(base) > 3 || strings.Contains(base, ".") {
		message = strings.ReplaceAll(message, " "+base, " \x00")
	}
	return particulars.ReplaceAllString(message, "")
}

// Noun is what each row of the activity is about.
func (a Activity) Noun() string {
	if a == Pull {
		return "ID"
	}
	return "record"
}
