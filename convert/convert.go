// Package convert turns an evidence record into one of the other syntax, and
// migrates directories of them.
//
// Renewals hash the encoding of what they renew, so a renewed record that is
// copied field by field is false. The methods here are the sound alternatives.
// Every conversion verifies its source first and its result afterwards.
package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/remark"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Method is a way to convert.
type Method string

// The methods.
const (
	// Auto takes Restored or Direct where sound, else Sealed if there is a TSA,
	// else Carried.
	Auto Method = "auto"
	// Direct writes the same tree and token. It is for records never renewed.
	Direct Method = "direct"
	// Carried writes the initial time-stamp, and the source's bytes beside it.
	Carried Method = "carried"
	// Sealed writes a new record over the data and the source's bytes.
	Sealed Method = "sealed"
	// Restored gives back the source of a carried record. It is never asked for.
	Restored Method = "restored"
)

// Options configures a conversion. The zero value converts to the other syntax.
type Options struct {
	To     ers.Syntax
	Method Method
	TSA    ers.Stamper // for seals
	Hash   ers.Hash    // of a seal; SHA-512 if empty
	// Verifier checks the source and the result; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

// Result is a converted record.
type Result struct {
	Record *ers.Record
	Method Method
	// Report is the verification of Record. Its Findings include what the
	// conversion itself has to say.
	Report *verify.Report
}

// NoMethodError reports that the method asked for would not be sound.
type NoMethodError struct{ Cause, Remedy string }

func (e *NoMethodError) Error() string { return "no sound method: " + e.Cause + "; " + e.Remedy }

// Convert converts source. Without data, Direct and Carried still work, and
// warn. A source that does not verify gives a *verify.RefusedError.
func Convert(ctx context.Context, source *ers.Record, data []*ers.Object, options Options) (*Result, error) {
	p, err := prepare(ctx, source, data, options)
	if err != nil {
		return nil, err
	}
	if p.seal != nil {
		if p.record, err = p.seal.Stamp(ctx, options.TSA); err != nil {
			return nil, err
		}
	}
	return p.finish(ctx)
}

// plan is a conversion that lacks at most a time-stamp.
type plan struct {
	Options
	source   *ers.Record
	data     []*ers.Object
	codec    ers.Codec
	method   Method
	record   *ers.Record // or
	seal     *ers.Draft
	dialects []string // of the source
	findings []verify.Finding
}

func (o *Options) fill(from ers.Syntax) error {
	other := ers.ASN1
	if from == ers.ASN1 {
		other = ers.XML
	}
	o.To, o.Method, o.Hash = cmp.Or(o.To, other), cmp.Or(o.Method, Auto), cmp.Or(o.Hash, ers.SHA512)
	if o.Verifier == nil {
		o.Verifier = verify.Integrity()
	}
	if !slices.Contains([]Method{Auto, Direct, Carried, Sealed}, o.Method) {
		return fmt.Errorf("unknown method %q: use auto, direct, carried or sealed", string(o.Method))
	}
	_, err := anyers.Codec(o.To)
	return err
}

func prepare(ctx context.Context, source *ers.Record, data []*ers.Object, options Options) (*plan, error) {
	if err := options.fill(source.Syntax); err != nil {
		return nil, err
	}
	p := &plan{Options: options, source: source, data: data}
	p.codec, _ = anyers.Codec(p.To)
	for _, object := range data {
		if p.TSA != nil {
			object.Expect(ers.Form{Hash: p.Hash, Canonicalization: p.codec.Canonicalization()})
		}
		for _, method := range p.canonicalizations() {
			object.Expect(ers.Form{Hash: source.Initial().Hash, Canonicalization: method})
		}
	}
	report, err := p.Verifier.Check(ctx, source, data...)
	if errors.As(err, new(*verify.RefusedError)) && report.Obstacle().Code == rule.TokenUnsupported.Code {
		return nil, &NoMethodError{"a time-stamp is not an RFC 3161 token, so it cannot be verified",
			"keep the record as it is, and protect it and its data as a group with erskit create"}
	}
	if err != nil {
		return nil, err
	}
	p.dialects = report.Dialects
	return p, p.choose(ctx)
}

func (p *plan) choose(ctx context.Context) error {
	original := Original(p.source)
	switch {
	case p.Method == Sealed:
		return p.draftSeal(ctx, original)
	case original != p.source && original.Syntax == p.To:
		p.method, p.record = Restored, original
		return nil
	case p.source.Syntax == p.To && !p.source.Draft:
		p.method, p.record = Direct, p.source
		return nil
	}
	unsound := p.whyNotDirect()
	var err error
	switch {
	case p.Method == Direct && unsound != "":
		return &NoMethodError{unsound, "use --method carried, or --method sealed with --tsa"}
	case p.Method == Carried || unsound != "" && p.TSA == nil:
		err = p.carry()
	case unsound == "":
		err = p.direct()
	default:
		return p.draftSeal(ctx, original)
	}
	if p.Method == Auto && p.TSA != nil && errors.As(err, new(*NoMethodError)) {
		return p.draftSeal(ctx, original)
	}
	return err
}

func (p *plan) draftSeal(ctx context.Context, original *ers.Record) error {
	switch {
	case p.TSA == nil:
		return &NoMethodError{"a seal needs a time-stamp", "name an authority with --tsa"}
	case len(p.data) == 0:
		return &NoMethodError{"a seal covers the data, and none was given", "name the data, or use --method carried"}
	}
	p.method, p.findings = Sealed, remark.IfMembersLeft(original, len(p.data))
	if old := original.Latest().Hash; p.Hash.WeakerThan(old) {
		p.note(rule.HashWeakened, fmt.Sprintf("the seal uses %s, which is weaker than the source's %s", p.Hash, old))
	}
	validation, err := p.Verifier.ValidationData(ctx, original)
	if err != nil {
		return err
	}
	p.seal, err = ers.Seal(p.codec, p.Hash, original, validation, p.data...)
	if errors.Is(err, ers.ErrNoDigest) {
		return &NoMethodError{err.Error(), "add that digest to --digest, or choose another --hash"}
	}
	return err
}

func (p *plan) note(r rule.Rule, message string) {
	p.findings = append(p.findings, remark.New(r, p.To, message))
}

func (p *plan) finish(ctx context.Context) (*Result, error) {
	report, err := p.Verifier.Check(ctx, p.record, p.data...)
	if errors.As(err, new(*verify.RefusedError)) {
		return nil, &NoMethodError{fmt.Sprintf("the %s result would not verify: %v", p.method, report.Obstacle()), "try another method or authority"}
	}
	if err != nil {
		return nil, err
	}
	if p.seal != nil {
		p.findings = append(p.findings, remark.IfOverdue(report)...)
	}
	report.Findings = slices.Insert(report.Findings, 0, p.findings...)
	return &Result{Record: p.record, Method: p.method, Report: report}, nil
}
