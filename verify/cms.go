package verify

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
)

const syntaxCMS = "cms"

// VerifyCMS judges every record in container; content is what it signs or
// encrypts, if that is detached. The verdict is the weakest of theirs, and
// ExistedAt the earliest. The signature itself is not judged. Without a record
// the error is cms.ErrNoRecord.
func (v *Verifier) VerifyCMS(ctx context.Context, container *cms.Container, content ...*ers.Object) (*Report, error) {
	records := container.Records()
	if len(records) == 0 {
		return nil, cms.ErrNoRecord
	}
	anyExternal := slices.ContainsFunc(records, func(e cms.Embedded) bool { return e.External })
	var copies []string
	if !anyExternal {
		content, copies = withoutCopies(content, container)
	}
	coversContent := func(e cms.Embedded) bool { return e.External || !anyExternal }
	jobs := make([]*job, len(records))
	var layer subject // parallel records share its digests
	for i, e := range records {
		if i == 0 || e.Layer != records[i-1].Layer {
			layer = containerSubject(e)
		}
		subjects := []subject{layer}
		for _, object := range content {
			if coversContent(e) {
				subjects = append(subjects, subject{object: object})
			}
		}
		var err error
		if jobs[i], err = v.newJob(ctx, e.Record, subjects); err != nil {
			return nil, fmt.Errorf("embedded record %d: %w", i+1, err)
		}
	}
	report := jobs[slices.IndexFunc(records, coversContent)].newReport(syntaxCMS)
	report.TimeStamps, report.Data = []TimeStamp{}, append(report.Data, copies...)
	report.Findings = append(report.Findings, newFinding(rule.SignatureNotJudged, ers.ASN1, "", "only the evidence records were judged, and not the signature or the encryption itself"))
	if anyExternal && len(content) == 0 {
		report.Findings = append(report.Findings, newFinding(rule.DataNotChecked, ers.ASN1, "", "the record also covers the detached content, which was not given; name it after the container"))
	}
	present := v.horizon()
	for i, e := range records {
		// A further record takes over as a renewal does, if it covers as much.
		at, next := present, slices.IndexFunc(records, func(n cms.Embedded) bool { return n.Layer > e.Layer && (n.External || !e.External) })
		if next >= 0 {
			at = horizon{time: records[next].Record.Initial().Time()}
		}
		inner, err := jobs[i].judge(jobs[i].nest, at)
		if err != nil {
			return nil, fmt.Errorf("embedded record %d: %w", i+1, err)
		}
		inner.Record = fmt.Sprintf("record %d", i+1)
		report.Embedded = append(report.Embedded, inner)
		report.adopt(inner, inner.Record)
		if coversContent(e) && inner.ExistedAt != nil && (report.ExistedAt == nil || inner.ExistedAt.Before(*report.ExistedAt)) {
			report.ExistedAt = inner.ExistedAt
		}
		if report.At = inner.At; next < 0 && !inner.RenewBy.IsZero() && (report.RenewBy.IsZero() || inner.RenewBy.Before(report.RenewBy)) {
			report.RenewBy, report.RenewKind, report.RenewReason = inner.RenewBy, inner.RenewKind, inner.RenewReason
		}
	}
	report.conclude(v.best())
	return report, nil
}

// withoutCopies takes out the objects that equal the attached content, which a
// record covers as part of the container.
func withoutCopies(data []*ers.Object, container *cms.Container) (others []*ers.Object, copies []string) {
	if len(data) == 0 { // finding content in BER takes a pass over it
		return nil, nil
	}
	attached := container.Content()
	if attached == nil {
		return data, nil
	}
	for _, object := range data {
		own, ownErr := attached.Digest(ers.Form{Hash: ers.SHA256})
		if digest, err := object.Digest(ers.Form{Hash: ers.SHA256}); err == nil && ownErr == nil && bytes.Equal(digest, own) {
			copies = append(copies, object.Name)
		} else {
			others = append(others, object)
		}
	}
	return others, copies
}

func containerSubject(e cms.Embedded) subject {
	codings := e.Codings()
	s := subject{object: codings[0].Object, plain: true}
	for _, coding := range codings[1:] {
		s.variants = append(s.variants, variant{coding.Dialect, coding.Object})
	}
	return s
}

// DescribeCMS lists the records in container. Without one the error is cms.ErrNoRecord.
func DescribeCMS(container *cms.Container) (*Description, error) {
	d := &Description{Syntax: syntaxCMS, Container: "SignedData"}
	if container.Enveloped() {
		d.Container = "EnvelopedData"
	}
	d.Detached = container.Detached()
	for _, e := range container.Records() {
		inner, err := Describe(e.Record)
		if err != nil {
			return nil, err
		}
		inner.Signer, inner.Layer, inner.Detached = e.Signer, e.Layer, e.External
		d.Embedded = append(d.Embedded, inner)
	}
	if d.Embedded == nil {
		return nil, cms.ErrNoRecord
	}
	return d, nil
}
