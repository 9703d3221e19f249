package archive

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// Embedded is the Method of a record that went into a container as it was.
const Embedded convert.Method = "embedded"

// CMSResult is an edited container, all of whose records have been verified.
// Record is the one that was added or renewed.
type CMSResult struct {
	convert.Result
	Container *cms.Container
}

// cmsEdit is the adding of a record to a container.
type cmsEdit struct {
	message  *cms.Container
	content  []*ers.Object
	place    cms.Placement
	verifier *verify.Verifier
	data     []*ers.Object // what the record must cover
	findings []verify.Finding
}

// beginCMS checks the content. The caller has said which digests it will need of that.
func beginCMS(message *cms.Container, content []*ers.Object, place cms.Placement, v *verify.Verifier) (*cmsEdit, error) {
	switch {
	case message.Detached() && len(content) == 0:
		return nil, errors.New("the content is detached, and a record must cover it too; name it last")
	case !message.Detached() && len(content) > 0:
		return nil, errors.New("the container holds its content; name no other")
	}
	subject, err := message.Subject(place)
	if err != nil {
		return nil, err
	}
	e := &cmsEdit{message: message, content: content, place: place, verifier: cmp.Or(v, verify.Integrity()), data: append([]*ers.Object{subject}, content...)}
	e.findings, err = checkContent(message, content)
	return e, err
}

func (e *cmsEdit) check(ctx context.Context, message *cms.Container) (*verify.Report, error) {
	return e.verifier.CheckContainer(ctx, container.FromCMS(message, e.content...))
}

// finish embeds the record of result, and verifies the whole.
func (e *cmsEdit) finish(ctx context.Context, result *convert.Result) (*CMSResult, error) {
	edited, err := e.message.Embed(result.Record, e.place)
	if err != nil {
		return nil, err
	}
	report, err := e.check(ctx, edited)
	if err != nil {
		return nil, err
	}
	if result.Report != nil {
		e.findings = append(e.findings, remarks(result.Report, report)...)
	}
	report.Findings = slices.Insert(report.Findings, 0, e.findings...)
	return &CMSResult{convert.Result{Record: result.Record, Method: result.Method, Report: report}, edited}, nil
}

// expect lets one reading of the content serve the new record and those in message.
func expect(message *cms.Container, content []*ers.Object, forms ...ers.Form) {
	for h := range message.MessageDigests() {
		forms = append(forms, ers.Form{Hash: h})
	}
	for _, e := range message.Records() {
		forms = append(forms, formsOf(e.Record)...)
	}
	for _, object := range content {
		object.Expect(forms...)
	}
}

func formsOf(record *ers.Record) (forms []ers.Form) {
	for _, chain := range record.Chains {
		forms = append(forms, chain.Form())
	}
	return forms
}

// remarks returns what was said while making a record that verification does not repeat.
func remarks(made, verified *verify.Report) (only []verify.Finding) {
	repeated := map[string]bool{}
	for _, f := range verified.Findings {
		repeated[f.Code] = true
	}
	for _, f := range made.Findings {
		if !repeated[f.Code] {
			only = append(only, f)
		}
	}
	return only
}

// EmbedCMS adds record to message. An XML or draft-01 record is converted first,
// as options say. A record that does not cover the container and its detached
// content gives a *verify.RefusedError, and so does content that was not signed.
func EmbedCMS(ctx context.Context, message *cms.Container, record *ers.Record, content []*ers.Object, place cms.Placement, options convert.Options) (*CMSResult, error) {
	expect(message, content, formsOf(record)...)
	if options.TSA != nil {
		expect(message, content, ers.Form{Hash: cmp.Or(options.Hash, ers.SHA512)})
	}
	e, err := beginCMS(message, content, place, options.Verifier)
	if err != nil {
		return nil, err
	}
	result := &convert.Result{Record: record, Method: Embedded}
	options.To = ers.ASN1
	if record.Syntax != ers.ASN1 || record.Draft {
		if result, err = convert.Convert(ctx, record, e.data, options); err != nil {
			return nil, err
		}
	}
	return e.finish(ctx, result)
}

// ProtectCMS creates a record for message and embeds it. Detached content that
// was not signed gives a *verify.RefusedError.
func ProtectCMS(ctx context.Context, message *cms.Container, content []*ers.Object, place cms.Placement, options CreateOptions) (*CMSResult, error) {
	options.Syntaxes = nil
	if _, err := options.fill(); err != nil {
		return nil, err
	}
	expect(message, content, ers.Form{Hash: options.Hash})
	e, err := beginCMS(message, content, place, options.Verifier)
	if err != nil {
		return nil, err
	}
	if len(message.Records()) > 0 {
		before, err := e.check(ctx, message)
		if err != nil {
			return nil, err
		}
		e.findings = append(e.findings, renewal.IfLapsed(before)...)
	}
	result, err := Create(ctx, e.data, options)
	if err != nil {
		return nil, err
	}
	protected, err := e.finish(ctx, result)
	return protected, unsound(err)
}

// RenewCMS is RenewContainer for CMS: it renews the latest record, and those parallel to it.
func RenewCMS(ctx context.Context, message *cms.Container, content []*ers.Object, options RenewOptions) (*CMSResult, error) {
	if len(message.Records()) == 0 {
		return nil, cms.ErrNoRecord
	}
	result, err := RenewContainer(ctx, container.FromCMS(message, content...), options)
	if err != nil {
		return nil, err
	}
	return &CMSResult{result.Result, result.Container.(interface{ CMS() *cms.Container }).CMS()}, nil
}
