package guard

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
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
	if err != nil || len(before.records) == 0 {
		return loss{what: before.other}, err
	}
	lost := compare(before, after, time.Now())
	lost.what = cmp.Or(lost.what, w.Doubt, before.other)
	return lost, nil
}

// evidence judges both files alike: with the writer's trust anchors, or with none.
func (w Write) evidence(ctx context.Context, staged *atomicfile.Staged) (before, after evidence, err error) {
	if w.Over == nil {
		if before, err = readEvidence(ctx, staged.Path, staged.Path); err == nil && len(before.records) > 0 {
			after, err = readEvidence(ctx, staged.TempPath(), staged.Path)
		}
		return before, after, err
	}
	var due time.Time
	if !w.OverDue.IsZero() {
		due, _ = w.Report.Due()
	}
	if before, err = evidenceOf(ctx, w.Over, w.OverDue); err == nil {
		after, err = evidenceOf(ctx, w.Holder, due)
	}
	return before, after, err
}

// shortLife is the least for which a new time-stamp must hold, if it is to take
// over from one that holds longer.
const shortLife = 90 * 24 * time.Hour

// compare tells what before proves or holds, and after does not.
func compare(before, after evidence, now time.Time) (lost loss) {
	for _, old := range before.records {
		switch proved, lacking := old.Within(after.records); {
		case !proved:
			return loss{fmt.Sprintf("it is a proof from %s, which the new file is not", old.Origin().Time().Format(time.RFC3339)), ErrWeakens}
		case lacking != "":
			lost.what = "the new file lacks " + lacking
		}
	}
	if after.invalid && !before.invalid {
		return loss{"the new file is invalid", ErrWeakens}
	}
	if after.due.Before(before.due) && before.due.After(now) {
		lost.what = fmt.Sprintf("it holds until %s, and the new file only until %s", before.due.Format(time.DateOnly), after.due.Format(time.DateOnly))
		if after.due.Before(now.Add(shortLife)) {
			lost.refusal = ErrWeakens
		}
	}
	return lost
}
