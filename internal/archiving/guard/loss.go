package guard

import (
	"cmp"
	"context"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/evidence/claims"
)

// loss is what replacing a file would cost. The zero value is nothing.
type loss struct {
	// what completes the sentence "The old file is kept, since…".
	what string
	// refusal is set if a proof is weakened, so that the user must insist.
	refusal error
}

// lossBy compares the file that is there with the one that is staged.
func (g *Guard) lossBy(ctx context.Context, w Write, staged *atomicfile.Staged) (loss, error) {
	if w.Over == nil && sameContent(staged.Path, staged.TempPath()) {
		return loss{}, nil
	}
	if w.Copy {
		return loss{"it differs from the source, and may be the better of the two", ErrWeakens}, nil
	}
	old := ers.File(staged.Path)
	if w.Over != nil {
		old = w.Over.File()
	}
	if other, err := g.coveredBy(ctx, staged.Path, old, nil); err != nil || other != "" {
		return loss{covers(other), ErrCovered}, err
	}
	before, after, err := w.evidence(ctx, staged)
	defer before.close()
	defer after.close()
	if err != nil || len(before.Proofs) == 0 {
		return loss{what: before.other}, err
	}
	lost, err := claims.Lost(before.File, after.File)
	if lost.Weakens() {
		return loss{lost.What, ErrWeakens}, err
	}
	return loss{what: cmp.Or(lost.What, w.Doubt, before.other)}, err
}

// evidence judges both files alike: with the writer's trust anchors, or with none.
func (w Write) evidence(ctx context.Context, staged *atomicfile.Staged) (before, after evidence, err error) {
	const oldName, newName = "it", "the new file"
	after = noProof("")
	if w.Over == nil {
		if before, err = readEvidence(ctx, staged.Path, staged.Path, oldName); err == nil && len(before.Proofs) > 0 {
			after, err = readEvidence(ctx, staged.TempPath(), staged.Path, newName)
		}
		return before, after, err
	}
	var due time.Time
	if !w.OverDue.IsZero() {
		due, _ = w.Report.Due()
	}
	if before, err = evidenceOf(ctx, w.Over, oldName, w.OverDue); err == nil {
		after, err = evidenceOf(ctx, w.Holder, newName, due)
	}
	if w.Over.KeepsSurplus {
		before.other = ""
	}
	return before, after, err
}
