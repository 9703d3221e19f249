package xades_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xades"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/verify"
)

const (
	sealing  = `<en:SealingEvidenceRecords xmlns:en="http://uri.etsi.org/19132/v1.1.1#">`
	sealed   = `</en:SealingEvidenceRecords>`
	slot     = "<slot/>" // for seal to fill
	property = sealing + slot + sealed
)

var (
	files    = x.Files{"a.txt": "detached", "b.xml": "<b  c='1'/>"}
	document = x.Reference("", x.Transform(x.Enveloped), x.Transform(x.Exclusive))
)

// signature returns the template of one with the unsigned properties.
func signature(references, unsigned, objects string) string {
	return x.Template(Signer(), x.ECDSASHA256, references, `<ds:Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#"><UnsignedProperties>`+
		`<UnsignedSignatureProperties>`+unsigned+`</UnsignedSignatureProperties></UnsignedProperties></QualifyingProperties></ds:Object>`+objects)
}

func letter(content string) string {
	return `<letter xmlns="urn:letter"><p>Dear reader</p>` + content + `</letter>`
}

func open(text string, outside x.Files) (model.Container, error) {
	return xades.Open(model.Source{Name: "signed.xml", Bytes: model.Section([]byte(text)), Find: func(uri string) *ers.Object {
		if content, found := outside[uri]; found {
			return ers.Bytes(uri, []byte(content))
		}
		return nil
	}})
}

func recordOver(object *ers.Object, syntax ers.Syntax, year int) *ers.Record {
	return stamp(Must(ers.Create(Codecs[syntax], ers.SHA256, object)), ers.SHA256, year)
}

// stamp completes draft in a batch with another, so that it has a tree.
func stamp(draft *ers.Draft, h ers.Hash, year int) *ers.Record {
	var batch ers.Batch
	batch.Add(draft)
	batch.Add(Must(ers.Create(Codecs[ers.ASN1], h, Data("a neighbour")...)))
	Must(draft, batch.Stamp(context.Background(), At(year)))
	return Must(batch.Finish(draft))
}

var declaration = regexp.MustCompile(`^<\?xml.*?\?>\s*`)

func asElement(r *ers.Record) string {
	if r.Syntax == ers.XML {
		return strings.TrimSpace(declaration.ReplaceAllString(string(r.Bytes()), ""))
	}
	return "<en:ASN1EvidenceRecord>" + base64.StdEncoding.EncodeToString(r.Bytes()) + "</en:ASN1EvidenceRecord>"
}

// seal signs the template and fills its slots in order, a year apart from 2010.
func seal(template string, syntax ers.Syntax) string {
	text := x.Sign(template, Signer(), files)
	for i, r := range Must(open(text, files)).Contents().Records {
		if r.Record == nil {
			object := Must(open(text, files)).Contents().Records[i].Objects[0].Data
			text = strings.Replace(text, slot, asElement(recordOver(object, syntax, 2010+i)), 1)
		}
	}
	return text
}

func textOf(c model.Container) string {
	var out bytes.Buffer
	Must(c.WriteTo(&out))
	return out.String()
}

func judge(text string, outside x.Files) (*verify.Report, error) {
	c, err := open(text, outside)
	if err != nil {
		return nil, err
	}
	return verify.Integrity().VerifyContainer(context.Background(), c)
}

// want demands the verdict, and a finding with the code unless that is empty.
func want(t *testing.T, text string, outside x.Files, verdict verify.Verdict, code string) *verify.Report {
	t.Helper()
	report := Must(judge(text, outside))
	findings, found := report.Findings, code == ""
	for _, inner := range report.Embedded {
		findings = append(findings, inner.Findings...)
	}
	for _, f := range findings {
		found = found || f.Code == code
	}
	if report.Verdict != verdict || !found {
		t.Errorf("want %s with %q, got %s with %v", verdict, code, report.Verdict, findings)
	}
	return report
}

// edit replaces the first of old, which must be there.
func edit(text, old, changed string) string {
	if !strings.Contains(text, old) {
		panic("there is no " + old)
	}
	return strings.Replace(text, old, changed, 1)
}
