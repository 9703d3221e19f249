package verify

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify/internal/page"
)

// WriteHTML writes one self-contained page that explains the reports to an
// auditor: findings, a timeline of trust, and the path from the data to the root.
// Run.WriteHTML also says how they came about.
func WriteHTML(w io.Writer, reports ...*Report) error { return newPage(reports).Write(w) }

// Run is how reports came about, for their page to say.
type Run struct {
	Version string   // of the program
	Command string   // with its options
	Anchors [][]byte // in DER, as Verifier.Anchors gives them
}

// Anchors returns the certificates that v was given to trust, in DER.
func (v *Verifier) Anchors() [][]byte {
	if v.options.IntegrityOnly {
		return nil
	}
	return slices.Clone(v.options.Anchors)
}

// WriteHTML is the function of that name, with a section about the run.
func (run Run) WriteHTML(w io.Writer, reports ...*Report) error {
	return run.newPage(reports).Write(w)
}

// WriteComparison is WriteHTML for two records, and opens with whether they prove the same.
func (run Run) WriteComparison(w io.Writer, c *Comparison) error {
	p := run.newPage([]*Report{c.First, c.Second})
	p.Summary = &page.Summary{Tone: string(Invalid), Word: "different", Text: c.Reason}
	if c.Equivalent {
		p.Summary = &page.Summary{Tone: string(Valid), Word: "same", Text: "both records are for the same data, from the same time"}
	}
	return p.Write(w)
}

func (run Run) newPage(reports []*Report) page.Page {
	p := newPage(reports)
	p.About = &webpage.About{Version: run.Version, Written: time.Now(), Commands: []string{run.Command}, Anchors: webpage.AnchorsOf(run.Anchors)}
	for _, r := range reports {
		r.addAnchors(p.About)
	}
	return p
}

// addAnchors adds those that trust rests on, which may be from a trusted list.
func (r *Report) addAnchors(about *webpage.About) {
	for _, s := range r.TimeStamps {
		known := slices.ContainsFunc(about.Anchors, func(a webpage.Anchor) bool { return a.SHA256 == s.Anchor })
		if s.Anchor != "" && len(s.Path) > 0 && !known {
			about.Anchors = append(about.Anchors, webpage.Anchor{Name: s.Path[len(s.Path)-1], SHA256: s.Anchor})
		}
	}
	for _, inner := range append([]*Report{r.Source}, r.Embedded...) {
		if inner != nil {
			inner.addAnchors(about)
		}
	}
}

func newPage(reports []*Report) (p page.Page) {
	counts := map[Verdict]int{}
	for _, r := range reports {
		p.Records = append(p.Records, r.onPage())
		counts[r.Verdict]++
	}
	if len(reports) < 2 {
		return p
	}
	// A reader must not take the first record's verdict for that of all records.
	var worst Verdict
	var parts []string
	for _, verdict := range []Verdict{Valid, Intact, Indeterminate, Invalid} {
		if counts[verdict] > 0 {
			worst = verdict
			parts = append(parts, fmt.Sprint(counts[verdict], " ", verdict))
		}
	}
	p.Summary = &page.Summary{Tone: string(worst), Word: string(worst), Text: fmt.Sprintf("%d records: %s", len(reports), strings.Join(parts, ", "))}
	return p
}

func (r *Report) onPage() page.Record {
	p := page.Record{
		Name: r.Record, Verdict: string(r.Verdict), Syntax: r.Syntax, Profile: string(r.Profile), Holds: r.Verdict.Good(),
		At: r.At, RenewBy: r.RenewBy, RenewKind: string(r.RenewKind), RenewReason: r.RenewReason,
		Data: r.Data, Dialects: r.Dialects, Uncovered: r.Uncovered, Stamps: r.stampsOnPage(""),
	}
	if r.ExistedAt != nil {
		p.ExistedAt = *r.ExistedAt
	}
	if r.record != nil {
		p.SHA256 = webpage.SHA256(r.record.Bytes())
	}
	for _, f := range r.Findings {
		shown := page.Finding{Severity: string(f.Severity), Place: strings.TrimSpace(f.Within + " " + f.Place), Message: f.Message, Code: f.Code, Clause: f.Clause}
		if f.Verdict == r.Verdict {
			p.Deciding = append(p.Deciding, shown)
		} else {
			p.Others = append(p.Others, shown)
		}
	}
	for inner := r; inner != nil && inner.record != nil; inner = inner.Source {
		origin := page.Origin{Stamp: inner.record.Initial()}
		for _, l := range inner.leaves {
			origin.Leaves = append(origin.Leaves, page.Leaf{Name: l.name, Digest: l.digest})
		}
		p.Origins = append(p.Origins, origin)
	}
	for _, inner := range r.Embedded {
		p.Embedded = append(p.Embedded, inner.onPage())
	}
	return p
}

func (r *Report) stampsOnPage(prefix string) (stamps []page.Stamp) {
	own := r.TimeStamps
	if r.Source != nil {
		stamps = r.Source.stampsOnPage(prefix + "source ")
		if len(stamps) > 0 && len(own) > 0 && r.record != nil && !r.record.Sealed() {
			own = own[1:] // a carried record repeats its source's first
		}
	}
	for _, s := range own {
		stamps = append(stamps, page.Stamp{
			Label: prefix + s.Place, Hash: string(s.Hash), Authority: s.Authority, Limit: s.Limit, Time: s.Time,
			TrustedUntil: s.TrustedUntil, Path: s.Path, Qualified: s.Qualified, Service: (*page.Service)(s.Service),
		})
	}
	return stamps
}
