// Package renewal decides how a verified record gets its next time-stamp, and
// drafts that: a renewal of either kind, or a seal.
package renewal

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Planner renews each record of a holder that nothing else covers.
type Planner struct {
	pipeline.Basic
	// Verifier supplies the validation data; verify.Integrity() if nil.
	Verifier *verify.Verifier
	// Form, if it has a Hash, asks for a hash-tree renewal.
	Form ers.Form
	// DueBy, if set, spares a record that holds beyond it.
	DueBy time.Time
	// InTree makes it no failure that all of a holder's records are frozen.
	InTree bool
	// HasCopies makes Walk exclude a container among the data whose copy is among the records.
	HasCopies bool
}

// mayStartChains reports whether the user's choices, whatever the records, can
// lead to new chains. A walk must then find every member of each group.
func (p Planner) mayStartChains() bool { return p.Form.Hash != "" || !p.DueBy.IsZero() }

// MethodFor returns what the record needs, on which report is the verification.
func (p Planner) MethodFor(record *ers.Record, report *verify.Report) method.Method {
	due, kind := report.Due()
	onlyWhatIsDue := !p.DueBy.IsZero()
	switch {
	case onlyWhatIsDue && due.After(p.DueBy):
		return method.NotDue
	case record.Carried(): // a renewal would not cover its history
		return method.Sealed
	case p.Form.Hash != "", onlyWhatIsDue && kind == verify.HashTreeRenewal:
		return method.HashTreeRenewal
	}
	return method.TimeStampRenewal
}

// Deadline implements pipeline.Timely.
func (p Planner) Deadline() time.Time { return p.DueBy }

// TakesFixed implements pipeline.Planner. In a tree such a file is named, and may be due.
func (p Planner) TakesFixed() bool { return p.InTree }

const errOnlyStamps = pipeline.Frozen("it holds only time-stamps, which erskit does not extend; " +
	"adopt a bare one as a record, or create a record that covers the container and takes over")

// Expect implements pipeline.Planner.
func (p Planner) Expect(h *holder.Holder) {
	for _, proof := range h.Proofs() {
		if proof.Record != nil && proof.Frozen == "" && (p.Form.Hash != "" || proof.Record.Carried()) {
			FormIn(proof, p.Form).Expect(proof.Record.Syntax, holder.ObjectsOf(proof)...)
		}
	}
}

// NeedsGroup implements pipeline.Planner.
func (p Planner) NeedsGroup(h *holder.Holder, before *verify.Report) bool {
	for i, proof := range h.Proofs() {
		if p.MethodFor(proof.Record, holder.ReportOn(before, i)).StartsChain() {
			return true
		}
	}
	return false
}

// Plan implements pipeline.Planner. Its Method is the most thorough among the renewals.
func (p Planner) Plan(ctx context.Context, h *holder.Holder, before *verify.Report) (*pipeline.Plan, error) {
	if h.Fixed != nil {
		return nil, errOnlyStamps
	}
	proofs := h.Proofs()
	if !slices.ContainsFunc(proofs, func(proof holder.Proof) bool { return proof.Frozen == "" }) {
		last := proofs[len(proofs)-1]
		err := pipeline.About(last, fmt.Errorf("%w: %s", container.ErrFrozen, last.Frozen))
		if p.InTree {
			err = pipeline.Frozen(err.Error())
		}
		return nil, err
	}
	plan := &pipeline.Plan{Method: method.NotDue}
	for i, proof := range proofs {
		switch {
		case proof.Frozen == "":
			if err := p.add(ctx, plan, h, i, holder.ReportOn(before, i)); err != nil {
				return nil, pipeline.About(proof, err)
			}
		case len(proof.RenewedBy) == 0:
			plan.Note(rule.RecordKept, proof.Record.Syntax,
				fmt.Sprintf("%s is not renewed, since %s; no other record takes over all that it protects", proof.Name, proof.Frozen))
		}
	}
	return plan, nil
}

func (p Planner) add(ctx context.Context, plan *pipeline.Plan, h *holder.Holder, index int, report *verify.Report) error {
	proof := h.Proofs()[index]
	next := Next{Index: index, Method: p.MethodFor(proof.Record, report), Syntax: proof.Record.Syntax, Form: p.Form}
	switch {
	case next.Method == method.NotDue:
		return nil
	case next.Method == method.Sealed && next.Weakens(proof):
		return ers.ErrWeaker
	}
	switch err := next.AddTo(ctx, plan, h, p.Verifier); {
	case errors.Is(err, ers.ErrNoData) && next.Method == method.Sealed:
		return fmt.Errorf("a carried record is renewed by sealing it, for which %w", err)
	case errors.Is(err, ers.ErrNoData):
		return fmt.Errorf("for a hash-tree renewal %w", err)
	case err != nil:
		return err
	}
	if !plan.Method.StartsChain() {
		plan.Method = next.Method
	}
	if next.Method.StartsChain() && slices.Contains(report.Dialects, dialect.BatchInOneRecord) {
		plan.Doubt = "it holds a whole batch, and the new time-stamp protects only the data that was given"
		plan.Note(rule.BatchNarrowed, next.Syntax, plan.Doubt)
	}
	return nil
}

// InPlace returns the job that renews an item's file where it lies.
func (p Planner) InPlace(item layout.Item, g *guard.Guard) pipeline.Job {
	source := item.Source(files.Disk)
	source.FindContent = true
	if item.File.Kind == "" { // no walk has looked for its members
		source.Beside = layout.Beside{MembersOnly: true}
	}
	if item.File.Kind == layout.Container && item.File.Reason != "" {
		source.Err = pipeline.Frozen(item.File.Reason)
	}
	p.InTree = g.Root != ""
	return pipeline.Job{Name: item.Record, Open: source.OpenToVerify, Planner: p, Target: pipeline.InPlace{Guard: g, Path: item.Record, Paired: item.File.Records}}
}

// Walk yields the items of a tree as a renewal needs them.
func (p Planner) Walk(ctx context.Context, tree layout.Tree) iter.Seq[layout.Item] {
	tree.Stamps = layout.JudgeStamps
	tree.Renewing = p.mayStartChains()
	tree.SealsCarried = !tree.Renewing
	entries := func(yield func(layout.Entry) bool) {
		for e := range tree.Entries(ctx) {
			if e.HoldsEvidence() && e.InDataRoot {
				e.Reason = "it lies in the tree of the data, which is not written to"
				if p.HasCopies && tree.CheckRecord(e.Path) == nil {
					e.Kind = layout.Excluded
					e.Reason = "its copy is renewed in its place"
				}
			}
			if !yield(e) {
				return
			}
		}
	}
	// A time-stamp renewal needs no data, and its owner may hold that elsewhere.
	return pipeline.Proofs{Tree: tree, WithoutData: p.Form.Hash == ""}.Of(ctx, entries)
}
