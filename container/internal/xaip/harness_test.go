package xaip_test

import (
	"context"
	"encoding/base64"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

const (
	namespace12 = XAIPNamespace + "/1.2"
	declaresX   = ` xmlns:x="` + XAIPNamespace + `"`
	others      = ` xmlns:asic="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"` +
		` xmlns:dss="urn:oasis:names:tc:dss:1.0:core:schema"`
	declaresXAdES = ` xmlns:xades="http://uri.etsi.org/01903/v1.3.2#"`
	exclusive     = `<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>`
)

// parts are those of a package with the AOID "aoid", in which x is XAIP's prefix.
type parts struct{ header, meta, data, credentials string }

func (p parts) String() string {
	return `<x:XAIP` + others + declaresX + declaresXAdES + `><x:packageHeader packageID="header"><x:AOID>aoid</x:AOID>` + p.header +
		`</x:packageHeader><x:metaDataSection>` + p.meta + `</x:metaDataSection><x:dataObjectsSection>` + p.data +
		`</x:dataObjectsSection><x:credentialsSection>` + p.credentials + `</x:credentialsSection></x:XAIP>`
}

func pointers(ids ...string) (all string) {
	for _, id := range ids {
		all += "<x:protectedObjectPointer>" + id + "</x:protectedObjectPointer>"
	}
	return all
}

func version(id string, protected ...string) string {
	return `<x:versionManifest VersionID="` + id + `"><x:packageInfoUnit packageUnitID="unit-` + id + `">` + pointers(protected...) +
		`</x:packageInfoUnit></x:versionManifest>`
}

// canonical returns the exclusive form of an element that is written canonically, and uses only the prefix x.
func canonical(element string) string { return strings.Replace(element, " ", declaresX+" ", 1) }

func encoded[T string | []byte](content T) string {
	return base64.StdEncoding.EncodeToString([]byte(content))
}

func binaryObject(id, content string) string {
	return `<x:dataObject dataObjectID="` + id + `"><x:binaryData>` + encoded(content) + `</x:binaryData></x:dataObject>`
}

func credential(id, content string) string {
	return `<x:credential credentialID="` + id + `">` + content + `</x:credential>`
}

func wrapped(labels string, record *ers.Record) string {
	return `<x:evidenceRecord` + labels + `><x:asn1EvidenceRecord>` + encoded(record.Bytes()) + `</x:asn1EvidenceRecord></x:evidenceRecord>`
}

// proof returns the credential "ER" with a record of the texts.
func proof(texts ...string) string {
	return credential("ER", wrapped("", Create(ers.ASN1, At(2010), texts...)))
}

func reference(uri, content string) string {
	return `<asic:DataObjectReference URI="` + uri + `"><ds:DigestMethod Algorithm="` + ers.SHA256.URI() + `"/><ds:DigestValue>` +
		encoded(ers.SHA256.Sum([]byte(content))) + `</ds:DigestValue></asic:DataObjectReference>`
}

func source(file string, outside map[string]string) model.Source {
	return model.Source{Name: "package.xml", Bytes: model.Section([]byte(file)), Find: func(uri string) *ers.Object {
		if content, found := outside[uri]; found {
			return ers.Bytes(uri, []byte(content))
		}
		return nil
	}}
}

func open(file string) model.Container { return Must(xaip.Open(source(file, nil))) }

func text(c model.Container) string {
	var out strings.Builder
	Must(c.WriteTo(&out))
	return out.String()
}

func judge(t *testing.T, c model.Container) *verify.Report {
	return Must(verify.Integrity().VerifyContainer(t.Context(), c))
}

// expect demands the verdict, and a finding with each code.
func expect(t *testing.T, name string, c model.Container, want verify.Verdict, codes ...string) *verify.Report {
	t.Helper()
	report := judge(t, c)
	if report.Verdict != want {
		t.Errorf("%s: %s, want %s: %v", name, report.Verdict, want, report.Findings)
	}
	for _, code := range codes {
		if !slices.ContainsFunc(report.Embedded, func(r *verify.Report) bool { return has(r, code) }) && !has(report, code) {
			t.Errorf("%s: no %s in %v", name, code, report.Findings)
		}
	}
	return report
}

func has(r *verify.Report, code string) bool {
	return slices.ContainsFunc(r.Findings, func(f verify.Finding) bool { return f.Code == code })
}

// finished time-stamps a draft in 2030.
func finished(draft *ers.Draft, err error) *ers.Record {
	var batch ers.Batch
	batch.Add(Must(draft, err))
	Must(draft, batch.Stamp(context.Background(), At(2030)))
	return Must(batch.Finish(draft))
}
