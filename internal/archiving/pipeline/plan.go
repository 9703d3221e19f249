package pipeline

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Planner is all that creating, renewing, converting and packing differ in.
type Planner interface {
	// Expect names the digests that Plan will need, so that the reading which
	// verifies h serves them too.
	Expect(h *holder.Holder)
	// Encloses reports whether the result will hold all of h, and needs nothing from its
	// verification. Plan may then get an empty report.
	Encloses(h *holder.Holder) bool
	// NeedsGroup reports whether the plan is sound only with every member of a
	// record's group at hand.
	NeedsGroup(h *holder.Holder, before *verify.Report) bool
	// Plan says what is to become of h. before is its verification, against which
	// nothing stands, or nil if h is blank.
	Plan(ctx context.Context, h *holder.Holder, before *verify.Report) (*Plan, error)
	// TakesFixed reports whether Plan has an answer for a holder that can have no successor.
	TakesFixed() bool
	// Explain words an error of the work in the planner's own terms.
	Explain(err error) error
}

// Basic is embedded in a Planner for the methods in which it has nothing to say.
type Basic struct{}

// Expect names no digest.
func (Basic) Expect(*holder.Holder) {}

// Encloses reports false.
func (Basic) Encloses(*holder.Holder) bool { return false }

// NeedsGroup reports false.
func (Basic) NeedsGroup(*holder.Holder, *verify.Report) bool { return false }

// TakesFixed reports false.
func (Basic) TakesFixed() bool { return false }

// Explain returns err.
func (Basic) Explain(err error) error { return err }

// Plan is what is to become of one holder. Without a step, it stays as it is.
type Plan struct {
	Method method.Method
	// Findings are what the user must be told, and verifying the result does not show.
	Findings []verify.Finding
	// Doubt says why the result may not prove all that the source does, if it may not.
	Doubt string
	// Validation is stored with the latest token of each step. A new token gets the Verifier's too.
	Validation []ers.Attribute
	// Build makes the result from the finished records. If it is nil, they are spliced in.
	Build func(h *holder.Holder, edits []container.Edit) (*holder.Holder, error)

	steps []step
	// drafts are those of the steps, until the batch has taken their digests.
	drafts []*ers.Draft
}

// step puts one record in a place. Either the Edit has the record, or draft makes it.
type step struct {
	container.Edit
	draft func(h *holder.Holder) (*ers.Draft, error)
	// due is when the record in the place must be renewed. See noteDues.
	due time.Time
}

// Add adds a step whose record is at hand.
func (p *Plan) Add(edit container.Edit) { p.steps = append(p.steps, step{Edit: edit}) }

// AddDraft adds a step whose record needs a time-stamp. draft is called now, and
// again once that is there, since keeping drafts would make memory grow with the
// archive. So it must take the records from its argument, and hold on to none.
func (p *Plan) AddDraft(h *holder.Holder, edit container.Edit, draft func(*holder.Holder) (*ers.Draft, error)) error {
	first, err := draft(h)
	if err == nil {
		p.steps = append(p.steps, step{Edit: edit, draft: draft})
		p.drafts = append(p.drafts, first)
	}
	return err
}

// IsEmpty reports whether the holder stays as it is.
func (p *Plan) IsEmpty() bool { return len(p.steps) == 0 }

// Note adds a finding about a record of the syntax.
func (p *Plan) Note(r rule.Rule, syntax ers.Syntax, message string) {
	p.Findings = append(p.Findings, remark.New(r, syntax, message))
}

// edits returns the steps with their records. stamped may be nil if none has a draft.
func (w *work) edits(ctx context.Context, h *holder.Holder, stamped *ers.Batch) (edits []container.Edit, err error) {
	for _, step := range w.plan.steps {
		var fetched []ers.Attribute
		if step.draft != nil {
			if step.Record, fetched, err = w.stampedRecord(ctx, step, h, stamped); err != nil {
				return nil, err
			}
		}
		if step.Record, err = WithValidation(step.Record, append(fetched, w.plan.Validation...), w.verifier().Profile()); err != nil {
			return nil, err
		}
		edits = append(edits, step.Edit)
	}
	return edits, nil
}

// stampedRecord finishes a step's draft, and returns the validation data that can be had for its new token.
func (w *work) stampedRecord(ctx context.Context, s step, h *holder.Holder, stamped *ers.Batch) (*ers.Record, []ers.Attribute, error) {
	draft, err := s.draft(h)
	if err != nil {
		return nil, nil, err
	}
	record, err := stamped.Finish(draft)
	if errors.Is(err, ers.ErrNotInBatch) { // it is not what was drafted before
		err = holder.ErrChanged
	}
	if err != nil {
		return nil, nil, err
	}
	items, err := w.verifier().ValidationData(ctx, record)
	if errors.Is(err, verify.ErrFetch) { // verifying the result tells what is lacking
		err = nil
	}
	return record, items, err
}

func (p *Plan) build(h *holder.Holder, edits []container.Edit) (*holder.Holder, error) {
	if p.Build != nil {
		return p.Build(h, edits)
	}
	return h.Splice(edits...)
}

// About puts the name of a proof's place, if it has one, before an error.
func About(proof holder.Proof, err error) error {
	if err == nil || proof.Name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", proof.Name, err)
}
