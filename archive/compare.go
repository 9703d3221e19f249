package archive

import (
	"context"
	"fmt"
	"iter"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// Likeness is the outcome of comparing one file.
type Likeness string

// The outcomes.
const (
	// Same: the counterpart proves the same data from the same time, and any copy of that data is intact.
	Same    Likeness = audit.Same
	Missing Likeness = audit.Missing
	Differs Likeness = audit.Differs
	// Extra: nothing in the source accounts for this file of the destination.
	Extra Likeness = audit.Extra
)

// Compared is one entry of the source, or an extra one of the destination. Its
// JSON form is stable.
type Compared struct {
	// Record is the file in the source. For an Extra one it repeats Counterpart.
	Record      string `json:"record"`
	Counterpart string `json:"counterpart"`
	// Outcome is set for every record and container, and for any other file only
	// if something is wrong with it.
	Outcome   Likeness   `json:"outcome"`
	Kind      Kind       `json:"kind"`
	Reason    string     `json:"reason,omitempty"`
	ExistedAt *time.Time `json:"existedAt,omitempty"`
	// Findings are those of Report, and any about the two together.
	Findings []verify.Finding `json:"findings,omitempty"`

	// Report is on the counterpart, or on the source if the fault is there. It may be nil.
	Report *verify.Report `json:"-"`
	// File is the entry of the source. It is zero for an Extra one.
	File File `json:"-"`
}

// Destination is what a comparison found in the tree that a migration wrote.
type Destination struct {
	// Files counts its entries, in all shards.
	Files int
	// HoldsData reports that it has copies of data, and so must have all files of the source.
	HoldsData bool
}

// Compare proves a migration of source into the directory destination complete,
// or shows where it is not. It trusts no journal: it verifies each record and
// its counterpart against the source's data, and reads every copy. The migration
// is complete if each Compared has the Outcome Same, or none. The sequence may
// be run once, and stops early if ctx ends.
func Compare(ctx context.Context, v *verify.Verifier, source Directory, destination string) (iter.Seq[Compared], Destination, error) {
	from, err := source.tree()
	if err != nil {
		return nil, Destination{}, err
	}
	for _, pair := range [][2]string{{source.Path, destination}, {destination, source.Path}} {
		if inside, err := layout.Contains(pair[0], pair[1]); err != nil {
			return nil, Destination{}, err
		} else if inside {
			return nil, Destination{}, fmt.Errorf("%s and %s lie within one another; compare two trees that are apart", source.Path, destination)
		}
	}
	c := &comparison{verifier: v, source: from, shard: from.Shard, counterparts: counterparts{tree: layout.Tree{Root: destination}, exclude: from.Exclude}}
	// Each shard goes through all names, since only that shows what is extra.
	c.source.Shard = layout.Shard{}
	c.source.Renewing = true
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

// comparison is one run of Compare.
type comparison struct {
	verifier     *verify.Verifier
	source       layout.Tree
	shard        layout.Shard
	counterparts counterparts
}

// match is an entry of the source, with the files of the destination that go by its name.
type match struct {
	layout.Entry
	candidates []string
}

func (c *comparison) matches(ctx context.Context) iter.Seq[match] {
	return func(yield func(match) bool) {
		for e := range c.source.Entries(ctx) {
			if m := (match{e, c.counterparts.claim(e)}); c.shard.Holds(e.Path) && !yield(m) {
				return
			}
		}
	}
}

func (c *comparison) compare(ctx context.Context, m match) []Compared {
	result := Compared{Record: c.source.PathOf(m.Entry), Kind: m.Kind, File: c.source.FileOf(m.Entry)}
	switch {
	case m.Kind == KindRecord:
		return c.compareRecord(ctx, m, result)
	case m.Err != nil:
		result.fail(Differs, "the source cannot be read: "+m.Err.Error())
	// A container that is data, or lies among it, need be there only if its like are.
	case m.Kind == KindContainer && (len(m.candidates) > 0 || !m.InDataRoot && (len(m.Records) == 0 || c.counterparts.holdsCovered)):
		c.compareContainer(ctx, m, &result)
	case m.Kind == KindData && !m.Unnamed: // its records see to it
	case m.Kind == KindExcluded || m.Kind == KindNotFollowed:
	default:
		if outcome, reason := c.checkCopy(m.Path, ers.File(result.Record)); outcome != Same {
			result.fail(outcome, reason)
			if outcome != Missing {
				result.Counterpart = c.counterparts.path(m.Path)
			}
		}
	}
	return []Compared{result}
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

func (c *comparison) extra(rel string, kind Kind, reason string) Compared {
	path := c.counterparts.path(rel)
	return Compared{Record: path, Counterpart: path, Kind: kind, Outcome: Extra, Reason: reason}
}

func whyExtra(e layout.Entry) string {
	switch e.Kind {
	case KindNotFollowed:
		return "it is " + e.Reason
	case KindRecord:
		return "the source has no record of this name"
	}
	return "the source has no file of this name"
}
