package pipeline

import (
	"context"
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// Proofs is a walk over all that a tree proves. A superseded holder that proves more
// than the live files comes as a record or a container, and the others stay excluded.
type Proofs struct {
	Tree layout.Tree
	// WithoutData takes in such a holder even if its data is no longer in the tree.
	WithoutData bool
}

// Items yields every entry of the tree, in the order of layout.Tree.Entries.
func (p Proofs) Items(ctx context.Context) iter.Seq[layout.Item] {
	p.Tree.Stamps = layout.JudgeStamps
	walked := p.Tree
	walked.Verifying = true
	return p.Of(ctx, walked.Entries(ctx))
}

// Of is Items for a caller that has walked the tree itself.
func (p Proofs) Of(ctx context.Context, entries iter.Seq[layout.Entry]) iter.Seq[layout.Item] {
	return func(yield func(layout.Item) bool) {
		itemOf := p.Sorter(ctx)
		for e := range entries {
			if !yield(itemOf(e)) {
				return
			}
		}
	}
}

// Sorter returns what gives each entry its item. It is for one goroutine.
func (p Proofs) Sorter(ctx context.Context) func(layout.Entry) layout.Item {
	shelves := p.Tree.Shelves()
	return func(e layout.Entry) layout.Item {
		item := p.Tree.ItemOf(e)
		if kept, isKept := shelves.Open(ctx, e); isKept {
			return p.sort(ctx, kept, item)
		}
		return item
	}
}

// sort returns the item that a superseded holder is: the excluded one, unless it proves more.
func (p Proofs) sort(ctx context.Context, kept layout.Kept, excluded layout.Item) layout.Item {
	system := p.Tree.Files
	for _, reading := range kept.Readings {
		old, report, err := openIntact(ctx, reading.Source(system))
		if errors.Is(err, fs.ErrPermission) { // its own turn reports that
			return reading
		}
		if err != nil {
			continue
		}
		needed := provesMore(ctx, system, old, kept.Live)
		old.Close()
		switch {
		case !needed:
			return excluded
		case report.Verdict.Good():
			return reading
		}
	}
	old, _, err := openIntact(ctx, kept.Bare.Source(system))
	if err != nil {
		return kept.Unjudged("it was superseded, and is damaged or does not verify")
	}
	defer old.Close()
	switch {
	case !provesMore(ctx, system, old, kept.Live):
		return excluded
	case p.WithoutData:
		return kept.Bare
	}
	return kept.Unjudged("it was superseded, and its data is no longer in the tree")
}

// openIntact opens a holder against which nothing stands. Its data may be lacking.
func openIntact(ctx context.Context, source holder.Source) (*holder.Holder, *verify.Report, error) {
	h, err := source.OpenToVerify(ctx, nil)
	if err != nil {
		return nil, nil, err
	}
	report, err := h.Check(ctx, verify.Integrity())
	if err != nil {
		h.Close()
		return nil, nil, err
	}
	return h, report, nil
}

// provesMore reports whether none of the live holders is shown to prove all that old does.
func provesMore(ctx context.Context, system files.System, old *holder.Holder, live []layout.Item) bool {
	return !slices.ContainsFunc(live, func(item layout.Item) bool {
		h, err := item.Source(system).OpenToVerify(ctx, nil)
		if err != nil {
			return false
		}
		defer h.Close()
		loses, err := guard.Loses(ctx, old, h)
		return err == nil && !loses
	})
}
