package guard

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// loss is what replacing a file would cost. The zero value is nothing.
type loss struct {
	// what completes the sentence "The old file is kept, since…".
	what string
	// refusal is set if a proof is weakened, so that the user must insist.
	refusal error
}

// weigh compares the file that is there with the one that is staged.
func (g *Guard) weigh(ctx context.Context, w Write, old *Present, staged *atomicfile.Staged) (loss, error) {
	if w.Over == nil && sameContent(staged.Path, staged.TempPath()) {
		return loss{}, nil
	}
	if w.Copy {
		return loss{"it differs from the source, and may be the better of the two", ErrWeakens}, nil
	}
	if other, err := g.coveredBy(ctx, staged.Path, old.Record, nil); err != nil || other != "" {
		return loss{covers(other), ErrCovered}, err
	}
	before, err := readProof(ctx, staged.Path, staged.Path, old.Record, old.Due)
	if err != nil || len(before.records) == 0 {
		return loss{what: before.otherEvidence}, err
	}
	// Both ends must be judged alike, with the writer's trust anchors or with none.
	var due time.Time
	if w.Report != nil && !old.Due.IsZero() {
		due, _ = w.Report.Due()
	}
	after, err := readProof(ctx, staged.TempPath(), staged.Path, w.Record, due)
	if err != nil {
		return loss{}, err
	}
	lost := compare(before, after, time.Now())
	lost.what = cmp.Or(lost.what, w.Doubt, before.otherEvidence)
	return lost, nil
}

// shortLife is the least for which a new time-stamp must hold, if it is to take
// over from one that holds longer.
const shortLife = 90 * 24 * time.Hour

// compare tells what before proves or holds, and after does not.
func compare(before, after proof, now time.Time) (lost loss) {
	for _, old := range before.records {
		switch proved, lacking := old.within(after.records); {
		case !proved:
			return loss{fmt.Sprintf("it is a proof from %s, which the new file is not", old.origin().Time().Format(time.RFC3339)), ErrWeakens}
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
