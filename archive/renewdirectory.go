package archive

import (
	"context"
	"iter"
)

// ToRenew is Walk for RenewFiles. Where the options may start new chains, a file
// whose own record is younger than a group's counts among that group's Members too.
func (d Directory) ToRenew(ctx context.Context, options RenewOptions) (iter.Seq[Entry], error) {
	tree, err := d.tree()
	if err != nil {
		return nil, err
	}
	tree.Renewing = options.Hash != "" || !options.DueBy.IsZero()
	return func(yield func(Entry) bool) {
		for e := range tree.Entries(ctx) {
			entry := entryOf(tree, e)
			if e.Kind == KindContainer && e.InDataRoot {
				entry.File.Reason = "it lies in the tree of the data, which is not written to"
			}
			if !yield(entry) {
				return
			}
		}
	}, nil
}
