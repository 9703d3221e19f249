// Package creation plans the first record of data, and the moving of a record into a container.
package creation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/verify"
)

// Planner makes the record of a blank holder.
type Planner struct {
	pipeline.Basic
	Syntax ers.Syntax
	// Form has SHA-256 if its Hash is empty.
	Form ers.Form
	// Validation is certificates and revocation data to store with the token.
	Validation []ers.Attribute
	// Findings are what to tell of the data.
	Findings []verify.Finding
}

func (p Planner) form() ers.Form {
	p.Form.Hash = cmp.Or(p.Form.Hash, ers.SHA256)
	return p.Form
}

// Plan implements pipeline.Planner.
func (p Planner) Plan(_ context.Context, h *holder.Holder, _ *verify.Report) (*pipeline.Plan, error) {
	plan := &pipeline.Plan{Method: method.Created, Findings: p.Findings, Validation: p.Validation}
	return plan, plan.AddDraft(h, container.Edit{}, func(h *holder.Holder) (*ers.Draft, error) {
		return p.draft(holder.ObjectsOf(h.Proofs()[0]))
	})
}

func (p Planner) draft(data []*ers.Object) (*ers.Draft, error) {
	codec, err := anyers.Codec(p.Syntax)
	if err != nil {
		return nil, err
	}
	return p.form().Create(codec, data...)
}

// Pack plans a new ASiC-E container of a record and its data.
type Pack struct{ pipeline.Basic }

// Plan implements pipeline.Planner.
func (Pack) Plan(_ context.Context, h *holder.Holder, before *verify.Report) (*pipeline.Plan, error) {
	proof, err := h.Sole()
	if err != nil {
		return nil, err
	}
	record := proof.Record
	data, err := holder.DataOf(proof)
	switch {
	case err != nil:
		return nil, err
	case record.Draft:
		return nil, fmt.Errorf("no other verifier reads it, and %w", ers.ErrDraft)
	case len(data) == 0:
		return nil, fmt.Errorf("to pack a record, %w", ers.ErrNoData)
	}
	plan := &pipeline.Plan{Method: method.Packed}
	plan.Add(container.Edit{Record: record})
	plan.Build = func(*holder.Holder, []container.Edit) (*holder.Holder, error) { return holder.Packed(record, data) }
	if record.Carried() {
		plan.Note(peers.Carried.Rule, record.Syntax, peers.Carried.String())
	}
	if len(before.Dialects) > 0 {
		plan.Note(peers.Dialect.Rule, record.Syntax, "it is in the dialect "+strings.Join(before.Dialects, ", ")+": "+peers.Dialect.String())
	}
	return plan, nil
}

// Explain implements pipeline.Planner.
func (Pack) Explain(err error) error { return blameRecord(err) }

// blameRecord is for a record that the user brought, and that does not hold in its new place.
func blameRecord(err error) error {
	if unsound, ok := errors.AsType[*pipeline.UnsoundError](err); ok {
		return unsound.Refusal
	}
	return err
}
