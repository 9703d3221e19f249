package guard

import (
	"context"
	"errors"
	"io/fs"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// evidence is what a file holds.
type evidence struct {
	records []history.History
	// due is when the first of the records that nothing else covers must be renewed.
	due     time.Time
	invalid bool
	// other says why the file is worth keeping beyond its records.
	other string
}

// readEvidence opens the file at path, which goes by the name.
func readEvidence(ctx context.Context, path, name string) (evidence, error) {
	h, err := holder.Source{Path: path, Name: name}.Open()
	if err == nil {
		defer h.Close()
		return evidenceOf(ctx, h, time.Time{})
	}
	if errors.As(err, new(*fs.PathError)) {
		return evidence{}, err
	}
	_, namedAsRecord := layout.Stem(name)
	isOtherKind := errors.As(err, new(*anyers.NotRecordError)) || errors.Is(err, container.ErrNoRecord) || limits.WasExceeded(err)
	switch found, _ := holder.Sniff(files.Disk, path, ""); {
	case found.Container:
		return evidence{other: "it may be a damaged container"}, nil
	case namedAsRecord || !isOtherKind:
		return evidence{other: "it may be a damaged record"}, nil
	}
	return evidence{}, nil
}

// evidenceOf takes due from a writer who has verified h, and otherwise finds it out.
func evidenceOf(ctx context.Context, h *holder.Holder, due time.Time) (evidence, error) {
	e := evidence{due: due, other: h.Surplus}
	for _, proof := range h.Proofs() {
		if proof.Record == nil {
			e.other = "it holds a record that cannot be read"
			continue
		}
		e.records = append(e.records, history.Of(proof.Record))
		if due.IsZero() && len(proof.RenewedBy) == 0 {
			e.judge(ctx, proof.Record)
		}
	}
	return e, ctx.Err()
}

func (e *evidence) judge(ctx context.Context, record *ers.Record) {
	report, err := verify.Integrity().Verify(ctx, record)
	if err != nil { // it is past a limit, so nothing shows it to be good
		e.invalid = true
		return
	}
	e.invalid = e.invalid || report.Verdict == verify.Invalid
	if due, _ := report.Due(); !due.IsZero() && (e.due.IsZero() || due.Before(e.due)) {
		e.due = due
	}
}
