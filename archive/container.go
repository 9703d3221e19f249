package archive

import (
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// RenewContainer renews each record in c that nothing else covers, all under one
// time-stamp for each hash algorithm. A container that does not verify gives a
// *verify.RefusedError, and one whose records are all frozen container.ErrFrozen.
func RenewContainer(ctx context.Context, c container.Container, options RenewOptions) (*convert.ContainerResult, error) {
	p, err := planContainer(ctx, c, options)
	if err != nil {
		return nil, err
	}
	stamped, err := batch.Stamp(ctx, options.TSA, p.drafts()...)
	if err != nil {
		return nil, err
	}
	return p.finish(ctx, stamped)
}

// containerPlan is the renewal of a container that lacks its time-stamps.
type containerPlan struct {
	source   container.Container
	verifier *verify.Verifier
	before   *verify.Report
	method   convert.Method // the most thorough among the renewals; NotDue if there are none
	// doubt says why the result may not prove what the container did, if it may not.
	doubt    string
	edits    []container.Edit
	renewals []*renewal.Renewal // one for each edit
	findings []verify.Finding
}

func (o RenewOptions) choicesIn(place container.Record) renewal.Options {
	choices := o.choices()
	choices.KeepTree = true
	choices.Form.Canonicalization = renewal.MethodIn(place, o.Canonicalization)
	return choices
}

func planContainer(ctx context.Context, c container.Container, options RenewOptions) (_ *containerPlan, err error) {
	p := &containerPlan{source: c, verifier: options.verifier(), method: NotDue}
	places := c.Contents().Records
	for _, place := range places {
		if place.Record != nil && place.Frozen == "" {
			options.choicesIn(place).Expect(place.Record, renewal.Standard(place))
		}
	}
	if p.before, err = p.verifier.CheckContainer(ctx, c); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(places, func(place container.Record) bool { return place.Frozen == "" }) {
		last := places[len(places)-1]
		return nil, fmt.Errorf("%s: %w: %s", last.Name, container.ErrFrozen, last.Frozen)
	}
	for i, place := range places {
		if err := p.consider(ctx, i, place, options.choicesIn(place)); err != nil {
			return nil, fmt.Errorf("%s: %w", place.Name, err)
		}
	}
	return p, nil
}

func (p *containerPlan) consider(ctx context.Context, index int, place container.Record, choices renewal.Options) error {
	if place.Frozen != "" {
		if len(place.RenewedBy) == 0 {
			p.findings = append(p.findings, renewal.Remark(rule.RecordKept, place.Record.Syntax,
				fmt.Sprintf("%s is not renewed, since %s; no other record takes over all that it protects", place.Name, place.Frozen)))
		}
		return nil
	}
	data, err := renewal.DataIn(place)
	if err != nil {
		return err
	}
	r, err := renewal.Plan(ctx, place.Record, data, p.before.Embedded[index], choices)
	if err != nil || r.Draft == nil {
		return err
	}
	if p.method == NotDue || p.method == TimeStampRenewal {
		p.method = convert.Method(r.Kind)
	}
	if r.Doubt != "" {
		p.doubt = r.Doubt
	}
	p.edits = append(p.edits, container.Edit{Index: index})
	p.renewals = append(p.renewals, r)
	p.findings = append(p.findings, r.Findings...)
	return nil
}

func (p *containerPlan) drafts() (drafts []*ers.Draft) {
	for _, r := range p.renewals {
		drafts = append(drafts, r.Draft)
	}
	return drafts
}

// finish splices the renewed records in, and verifies the result. Without
// drafts, stamped may be nil and the result is the source.
func (p *containerPlan) finish(ctx context.Context, stamped *ers.Batch) (_ *convert.ContainerResult, err error) {
	places := p.source.Contents().Records
	result := &convert.ContainerResult{Result: convert.Result{Record: places[len(places)-1].Record, Method: p.method, Report: p.before}, Container: p.source}
	for i, r := range p.renewals {
		if result.Record, err = stamped.Finish(r.Draft); err != nil {
			return nil, err
		}
		p.edits[i].Record = result.Record
	}
	if len(p.edits) > 0 {
		if result.Container, err = p.source.Splice(p.edits...); err != nil {
			return nil, err
		}
		if result.Report, err = p.verifier.CheckContainer(ctx, result.Container); err != nil {
			return nil, unsound(err)
		}
		result.Report.Findings = append(result.Report.Findings, renewal.IfOverdue(result.Report)...)
	}
	result.Report.Findings = append(result.Report.Findings, p.findings...)
	return result, nil
}
