package creation

import (
	"context"
	"errors"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// InCMS plans a further record in a holder that was opened as CMS (RFC 4998 Appendix A).
type InCMS struct {
	pipeline.Basic
	Place cms.Placement
	// Content is what the message signs or encrypts, if that is detached.
	Content []*ers.Object
	// Record is embedded, after any conversion that it needs. If it is nil, New makes one.
	Record     *ers.Record
	Conversion conversion.Options
	New        Planner
}

// Expect implements pipeline.Planner.
func (p InCMS) Expect(h *holder.Holder) {
	forms := []ers.Form{p.New.form().Plain()}
	records := []*ers.Record{}
	if p.Record != nil {
		records = append(records, p.Record)
		forms = []ers.Form{renewal.FormIn(holder.Proof{}, ers.Form{Hash: p.Conversion.Hash})}
	}
	for _, proof := range h.Proofs() {
		records = append(records, proof.Record)
	}
	for _, record := range records {
		for _, chain := range record.Chains {
			forms = append(forms, chain.Form())
		}
	}
	for hash := range h.CMS.MessageDigests() {
		forms = append(forms, ers.Form{Hash: hash})
	}
	for _, object := range p.Content {
		object.Expect(forms...)
	}
}

// Plan implements pipeline.Planner.
func (p InCMS) Plan(ctx context.Context, h *holder.Holder, _ *verify.Report) (*pipeline.Plan, error) {
	switch {
	case h.CMS.Detached() && len(p.Content) == 0:
		return nil, errors.New("the content is detached, and a record must cover it too; name it last")
	case !h.CMS.Detached() && len(p.Content) > 0:
		return nil, errors.New("the container holds its content; name no other")
	}
	subject, err := h.CMS.Subject(p.Place)
	if err != nil {
		return nil, err
	}
	data := append([]*ers.Object{subject}, p.Content...)
	for _, object := range data {
		defer object.Watch(ctx)()
	}
	plan := &pipeline.Plan{Method: method.Embedded, Build: p.embed}
	if plan.Findings, err = checkContent(h.CMS, p.Content); err != nil {
		return nil, err
	}
	switch {
	case p.Record == nil:
		plan.Method = method.Created
		plan.Validation = p.New.Validation
		p.New.Syntax = ers.ASN1
		return plan, plan.AddDraft(h, container.Edit{}, func(*holder.Holder) (*ers.Draft, error) { return p.New.draft(data) })
	case p.Record.Syntax == ers.ASN1 && !p.Record.Draft:
		plan.Add(container.Edit{Record: p.Record})
		return plan, nil
	}
	return plan, p.addConverted(ctx, plan, data)
}

func (p InCMS) addConverted(ctx context.Context, plan *pipeline.Plan, data []*ers.Object) error {
	source, err := holder.Of(p.Record, data)
	if err != nil {
		return err
	}
	p.Conversion.To = ers.ASN1
	converted, err := p.Conversion.Pipeline().InMemory(ctx, source, conversion.Planner{Options: p.Conversion})
	if err == nil {
		plan.Method = converted.Plan.Method
		plan.Findings = append(plan.Findings, converted.Plan.Findings...)
		plan.Add(container.Edit{Record: converted.Record})
	}
	return err
}

func (p InCMS) embed(h *holder.Holder, edits []container.Edit) (*holder.Holder, error) {
	edited, err := h.CMS.Embed(edits[0].Record, p.Place)
	if err != nil {
		return nil, err
	}
	return holder.OfCMS(edited, p.Content), nil
}

// Explain implements pipeline.Planner.
func (p InCMS) Explain(err error) error {
	if p.Record != nil {
		return blameRecord(err)
	}
	return err
}
