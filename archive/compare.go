package archive

import (
	"context"
	"iter"
	"time"

	"github.com/erskit/erskit/internal/archiving/comparison"
	"github.com/erskit/erskit/verify"
)

// Likeness is a string that names the outcome of comparing one file.
type Likeness = comparison.Likeness

// The outcomes.
const (
	// Same: the counterpart proves all that the source does, and any copy of the data is intact.
	Same    Likeness = comparison.Same
	Missing Likeness = comparison.Missing
	Differs Likeness = comparison.Differs
	// Extra: nothing in the source accounts for this file of the destination.
	Extra Likeness = comparison.Extra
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
	// RecordsOnly tells that the destination holds no data, so that the source's is still needed.
	RecordsOnly bool `json:"recordsOnly,omitempty"`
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
//
// Deprecated: use erskit.CompareDirectories.
func Compare(ctx context.Context, v *verify.Verifier, source Directory, destination string) (iter.Seq[Compared], Destination, error) {
	tree, err := source.tree()
	if err != nil {
		return nil, Destination{}, err
	}
	results, found, err := comparison.Trees(ctx, v, tree, destination, false)
	if err != nil {
		return nil, Destination{}, err
	}
	return func(yield func(Compared) bool) {
		results(func(result comparison.Compared) bool { return yield(Compared(result)) })
	}, Destination(found), nil
}
