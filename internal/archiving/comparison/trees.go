// Package comparison asks whether one holder, or one tree, proves all that another does.
package comparison

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/journal"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// Likeness is the outcome of comparing one file.
type Likeness string

// The outcomes. Package archive explains them.
const (
	Same    Likeness = audit.Same
	Missing Likeness = audit.Missing
	Differs Likeness = audit.Differs
	Extra   Likeness = audit.Extra
)

// window is how many results may wait for the caller.
const window = 64

// Compared converts to archive.Compared, which explains the fields.
type Compared struct {
	Record      string
	Counterpart string
	Outcome     Likeness
	Kind        layout.Kind
	Reason      string
	ExistedAt   *time.Time
	Findings    []verify.Finding
	Report      *verify.Report
	RecordsOnly bool
	File        layout.File
}

// Destination converts to archive.Destination, which explains the fields.
type Destination struct {
	Files     int
	HoldsData bool
}

// Trees compares a source with the directory that a migration has made of it. With
// withData, or if its journal shows that data was copied, that must hold the data. The
// sequence may be run once, and stops early if ctx ends.
func Trees(ctx context.Context, v *verify.Verifier, from layout.Tree, destination string, withData bool) (iter.Seq[Compared], Destination, error) {
	for _, pair := range [][2]string{{from.Root, destination}, {destination, from.Root}} {
		if inside, err := from.Files.Within(pair[0], pair[1]); err != nil {
			return nil, Destination{}, err
		} else if inside != "" {
			return nil, Destination{}, fmt.Errorf("%s and %s lie within one another; compare two trees that are apart", from.Root, destination)
		}
	}
	c := &comparison{verifier: cmp.Or(v, verify.Integrity()), source: from, shard: from.Shard, counterparts: counterparts{tree: layout.Tree{Files: from.Files, Root: destination}, exclude: from.Exclude}}
	// Each shard goes through all names, since only that shows what is extra.
	c.source.Shard = layout.Shard{}
	c.source.Renewing = true
	c.contents = c.source.Contents(false)
	c.source.Stamps = layout.JudgeStamps
	c.counterparts.tree.Stamps = layout.NoteStamps
	c.sourceRows, _ = from.Rows() // the walk reports a damaged map
	c.counterparts.HoldsData = withData || journal.CopiedData(from.Files, destination)
	c.counterparts.read(ctx, c.source)
	if ctx.Err() != nil {
		return nil, Destination{}, ctx.Err()
	}
	return func(yield func(Compared) bool) {
		work := func(m match) []Compared { return c.compare(ctx, m) }
		for results := range parallel.Map(ctx, c.matches(ctx), window, work, nil) {
			for _, result := range results {
				if !yield(result) {
					return
				}
			}
		}
		for e := range c.counterparts.unclaimed(ctx, c.shard) {
			if !yield(c.extra(e.Path, e.Kind, whyExtra(e))) {
				return
			}
		}
	}, c.counterparts.Destination, nil
}

// comparison is one run of Trees.
type comparison struct {
	verifier     *verify.Verifier
	source       layout.Tree
	shard        layout.Shard
	counterparts counterparts
	sourceRows   layout.Map
	contents     *layout.Contents
}

// match is an entry of the source, with the files of the destination that go by its name.
type match struct {
	layout.Entry
	candidates []string
	// item has the entry's data at hand, even if that is a superseded proof.
	item layout.Item
}

func (c *comparison) matches(ctx context.Context) iter.Seq[match] {
	return func(yield func(match) bool) {
		itemOf := pipeline.Proofs{Tree: c.source}.Sorter(ctx)
		for e := range c.source.Entries(ctx) {
			candidates := c.counterparts.claim(e)
			if c.shard.Holds(e.Path) && !yield(match{e, candidates, itemOf(e)}) {
				return
			}
		}
	}
}

func (c *comparison) compare(ctx context.Context, m match) []Compared {
	result := Compared{Record: c.source.PathOf(m.Entry), Kind: m.Kind, File: c.source.FileOf(m.Entry), RecordsOnly: !c.counterparts.HoldsData}
	switch {
	case layout.IsSuperseded(m.Path) && m.Kind != layout.NotFollowed && m.Err == nil && !m.InDataRoot:
		result = c.compareSuperseded(ctx, m, result)
	case m.HoldsEvidence() && c.needsCounterpart(m):
		return c.compareHolder(ctx, m, result)
	case m.Err != nil:
		result.fail(Differs, "the source cannot be read: "+m.Err.Error())
	case m.Kind == layout.Data && !m.Unnamed: // its records see to it
	case m.Kind == layout.Excluded || m.Kind == layout.NotFollowed:
	default:
		c.compareCopy(m.Path, &result)
	}
	return []Compared{result}
}

// compareCopy gives the result an outcome if the copy of its file, at rel, is not right.
func (c *comparison) compareCopy(rel string, result *Compared) {
	if outcome, reason := c.checkCopy(rel, ers.FileIn(c.source.Files, result.Record)); outcome != Same {
		result.fail(outcome, reason)
		if outcome != Missing {
			result.Counterpart = c.counterparts.path(rel)
		}
	}
}

func (r *Compared) fail(outcome Likeness, reason string) {
	r.Outcome = outcome
	r.Reason = reason
}

func (r *Compared) adopt(report *verify.Report) {
	report.Detach()
	r.Report = report
	r.ExistedAt = report.ExistedAt
	r.Findings = report.Findings
}

func (c *comparison) extra(rel string, kind layout.Kind, reason string) Compared {
	path := c.counterparts.path(rel)
	return Compared{Record: path, Counterpart: path, Kind: kind, Outcome: Extra, Reason: reason, RecordsOnly: !c.counterparts.HoldsData}
}

func whyExtra(e layout.Entry) string {
	switch e.Kind {
	case layout.NotFollowed:
		return "it is " + e.Reason
	case layout.Record:
		return "the source has no record of this name"
	}
	return "the source has no file of this name"
}

// needsCounterpart reports false for a container that counts as data. A migration
// of records alone may have left that out.
func (c *comparison) needsCounterpart(m match) bool {
	switch {
	case m.Kind == layout.Record, len(m.candidates) > 0:
		return true
	case m.InDataRoot:
		return false
	}
	return len(m.Records) == 0 || c.counterparts.holdsCovered
}

// Heed takes in what the source's inventory says of the file. A source that has lost
// something is not the same as any destination, since neither may hold that.
func (c *Compared) Heed(findings []verify.Finding) {
	c.Findings = append(findings, c.Findings...)
	loss := (&verify.Report{Findings: findings}).Obstacle()
	if loss == nil {
		return
	}
	if c.Outcome == Same {
		c.Outcome = Differs
	}
	c.Reason = strings.TrimSuffix(loss.Message+"; "+c.Reason, "; ")
}
