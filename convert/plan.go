package convert

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/advice"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// plan is a conversion that lacks at most a time-stamp.
type plan struct {
	Options
	source   *ers.Record
	data     []*ers.Object
	codec    ers.Codec
	method   Method
	record   *ers.Record // or
	seal     *renewal.Renewal
	dialects []string // of the source
	findings []verify.Finding
	checked  *verify.Report // of record, if it has been verified already
}

func newPlan(source *ers.Record, data []*ers.Object, options Options) (*plan, error) {
	if err := options.fill(source.Syntax); err != nil {
		return nil, err
	}
	p := &plan{Options: options, source: source, data: data}
	p.codec, _ = anyers.Codec(p.To)
	if p.TSA != nil {
		p.sealForm().Expect(p.To, data...)
	}
	for _, object := range data {
		for _, method := range p.canonicalizations() {
			object.Expect(ers.Form{Hash: source.Initial().Hash, Canonicalization: method})
		}
	}
	return p, nil
}

// prepare verifies the source, and chooses the method.
func prepare(ctx context.Context, source *ers.Record, data []*ers.Object, options Options) (*plan, error) {
	p, err := newPlan(source, data, options)
	if err != nil {
		return nil, err
	}
	if carried := p.carriedAtOnce(ctx); carried != nil {
		return carried, nil
	}
	report, err := p.Verifier.Check(ctx, source, data...)
	if errors.As(err, new(*verify.RefusedError)) && report.Obstacle().Code == rule.TokenUnsupported.Code {
		return nil, noMethod("a time-stamp is not an RFC 3161 token, and cannot be verified", advice.ErrProtectAsIs)
	}
	if err != nil {
		return nil, err
	}
	p.dialects = report.Dialects
	p.findings = renewal.IfLapsed(report)
	return p, p.choose(ctx)
}

// carriedAtOnce spares a source that will be carried its own verification, since
// that of the result judges it in full. It returns nil if anything is amiss, which
// the longer way then explains.
func (p plan) carriedAtOnce(ctx context.Context) *plan {
	willCarry := p.Method == Carried || p.Method == Auto && p.TSA == nil && p.whyNotDirect() != ""
	if !willCarry || p.source.Syntax == p.To || p.source.Source() != nil {
		return nil
	}
	for _, chain := range p.source.Chains {
		for _, object := range p.data {
			object.Expect(chain.Form())
		}
	}
	if p.carry() != nil {
		return nil
	}
	report, err := p.Verifier.Check(ctx, p.record, p.data...)
	if err != nil {
		return nil
	}
	p.checked = report
	p.findings = append(renewal.IfLapsed(report), p.findings...)
	return &p
}

func (p *plan) choose(ctx context.Context) error {
	original := Original(p.source)
	switch {
	case p.Method == Sealed:
		return p.draftSeal(ctx)
	case original != p.source && original.Syntax == p.To:
		p.method = Restored
		p.record = original
		return nil
	case p.source.Syntax == p.To && !p.source.Draft:
		p.method = Direct
		p.record = p.source
		return p.placeValidation()
	}
	unsound := p.whyNotDirect()
	findings := slices.Clip(p.findings)
	var err error
	switch {
	case p.Method == Direct && unsound != "":
		return noMethod(unsound, advice.ErrCarryOrSeal)
	case p.Method == Carried || unsound != "" && p.TSA == nil:
		err = p.carry()
	case unsound == "":
		err = p.direct()
	default:
		return p.draftSeal(ctx)
	}
	if p.Method == Auto && p.TSA != nil && errors.As(err, new(*NoMethodError)) {
		p.findings = findings
		return p.draftSeal(ctx)
	}
	return err
}

func (p *plan) draftSeal(ctx context.Context) (err error) {
	switch {
	case p.TSA == nil:
		return errNoAuthority
	case len(p.data) == 0:
		return noMethod("a seal covers the data, and none was given", advice.ErrDataOrCarry)
	}
	p.method = Sealed
	p.seal, err = renewal.Seal(ctx, p.source, p.To, p.data, renewal.Options{Verifier: p.Verifier, Form: p.sealForm()})
	switch {
	case errors.Is(err, ers.ErrNoDigest):
		return noMethod(err.Error(), advice.ErrDigest)
	case err == nil:
		p.findings = append(p.findings, p.seal.Findings...)
	}
	return err
}

func (p *plan) note(r rule.Rule, message string) {
	p.findings = append(p.findings, renewal.Remark(r, p.To, message))
}

// finish verifies the result.
func (p *plan) finish(ctx context.Context) (_ *Result, err error) {
	report := p.checked
	if report == nil {
		report, err = p.Verifier.Check(ctx, p.record, p.data...)
	}
	if errors.As(err, new(*verify.RefusedError)) {
		return nil, noMethod(fmt.Sprintf("the %s result would not verify: %v", p.method, report.Obstacle()), advice.ErrOtherAttempt)
	}
	if err != nil {
		return nil, err
	}
	if p.seal != nil {
		p.findings = append(p.findings, renewal.IfOverdue(report)...)
	}
	report.Findings = slices.Insert(report.Findings, 0, p.findings...)
	return &Result{Record: p.record, Method: p.method, Report: report}, nil
}
