package guard

import (
	"context"
	"errors"
	"io/fs"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/claims"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// evidence is what a file holds.
type evidence struct {
	claims.File
	// other says why the file is worth keeping beyond its records.
	other string
	close func()
}

func noProof(other string) evidence { return evidence{other: other, close: func() {}} }

// readEvidence opens the file at path, which goes by the name. A sentence has it as called.
func readEvidence(ctx context.Context, path, name, called string) (evidence, error) {
	h, err := holder.Source{Path: path, Name: name}.Open()
	if err == nil {
		e, err := evidenceOf(ctx, h, called, time.Time{})
		e.close = h.Close
		return e, err
	}
	if errors.As(err, new(*fs.PathError)) {
		return noProof(""), err
	}
	_, namedAsRecord := layout.Stem(name)
	isOtherKind := errors.As(err, new(*anyers.NotRecordError)) || errors.Is(err, container.ErrNoRecord) || limits.WasExceeded(err)
	switch found, _ := holder.Sniff(files.Disk, path, ""); {
	case found.Container:
		return noProof("it may be a damaged container"), nil
	case namedAsRecord || !isOtherKind:
		return noProof("it may be a damaged record"), nil
	}
	return noProof(""), nil
}

// evidenceOf takes due from a writer who has verified h, and otherwise finds it out.
func evidenceOf(ctx context.Context, h *holder.Holder, called string, due time.Time) (evidence, error) {
	e := noProof(h.Surplus)
	e.File = h.ClaimsUntil(called, due)
	for i, proof := range e.Proofs {
		if proof.Record.Record == nil {
			e.other = "it holds a record that cannot be read"
		} else if due.IsZero() {
			// The data is left out: a file that is yet to get its name does not find its own.
			report, err := verify.Integrity().Verify(ctx, proof.Record.Record)
			e.Invalid = e.Invalid || err != nil || report.Verdict == verify.Invalid
			if err == nil {
				e.Proofs[i].Until, _ = report.Due()
			}
		}
	}
	return e, ctx.Err()
}

// Loses reports whether old proves something that live does not: an earlier date,
// other objects or a longer life. It reads the objects of both.
func Loses(ctx context.Context, old, live *holder.Holder) (bool, error) {
	var both []claims.File
	for _, h := range []*holder.Holder{old, live} {
		report, err := h.Verify(ctx, verify.Integrity())
		if err != nil {
			return false, err
		}
		both = append(both, h.Claims(h.Path, report))
	}
	if both[0].Obstacle == "" && both[1].Obstacle != "" {
		return true, nil
	}
	lost, err := claims.Lost(both[0], both[1])
	return lost.Kind > claims.Redated, err
}
