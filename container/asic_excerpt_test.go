package container_test

import (
	"encoding/base64"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
)

func TestTakingOverFromASignatureNeedsTheFileOfAnExcerpt(t *testing.T) {
	document := file{"b.xml", "<b><c/><d/></b>"}
	excerpt := x.Reference(document.name, x.Transform("http://www.w3.org/TR/1999/REC-xpath-19991116", "<ds:XPath>ancestor-or-self::c</ds:XPath>"))
	const slot = "<slot/>"
	properties := `<ds:Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#"><UnsignedProperties><UnsignedSignatureProperties>` +
		`<en:SealingEvidenceRecords xmlns:en="http://uri.etsi.org/19132/v1.1.1#">` + slot + `</en:SealingEvidenceRecords>` +
		`</UnsignedSignatureProperties></UnsignedProperties></QualifyingProperties></ds:Object>`
	signature := file{"META-INF/signatures.xml", x.Sign(x.Template(Signer(), x.ECDSASHA256, excerpt, properties), Signer(), x.Files{document.name: document.content})}
	group := open(t, "c.asice", zipped(document, signature)).Contents().Records[0].Objects[0].Data
	record := Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, group)).Stamp(t.Context(), endingIn(2012, 2010)))
	signature.content = strings.Replace(signature.content, slot, "<en:ASN1EvidenceRecord>"+base64.StdEncoding.EncodeToString(record.Bytes())+"</en:ASN1EvidenceRecord>", 1)
	for _, listed := range [][]file{{signature, document}, {signature}} {
		report := trusted(t, "c.asice", zipped(append(protecting(1, At(2011), listed...), document, signature)...))
		if report.Verdict.Good() != slices.Contains(listed, document) {
			t.Errorf("with %d files: %s, %v", len(listed), report.Verdict, report.Findings)
		}
	}
}
