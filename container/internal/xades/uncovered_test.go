package xades_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/verify"
)

const (
	filter2       = "http://www.w3.org/2002/06/xmldsig-filter2"
	decodesBase64 = "http://www.w3.org/2000/09/xmldsig#base64"
)

func filtered(operation, path string) string {
	return x.Transform(filter2, `<f:XPath xmlns:f="`+filter2+`" Filter="`+operation+`">`+path+`</f:XPath>`)
}

func TestWhatWasNotHashedIsNamed(t *testing.T) {
	const tags = "the tags of <doc>"
	exclusive := x.Transform(x.Exclusive)
	listsT := x.Transform(x.Exclusive, `<InclusiveNamespaces xmlns="`+x.Exclusive+`" PrefixList="t"/>`)
	for _, c := range []struct {
		text, reference string
		want            []string
	}{
		{`<doc state="void"><q Id="q"/>@</doc>`, x.Reference("#q"), []string{tags, "the attribute state of <doc>"}},
		{`<doc><void><q Id="q"/></void>@</doc>`, x.Reference("#q"), []string{tags, "the tags of <void> in <doc>"}},
		{`<?style a?><doc><q Id="q"/>@</doc>`, x.Reference("#q"), []string{"the processing instructions outside the root element", tags}},
		{`<?style a?><doc>@</doc>`, document, nil},
		{`<doc><!-- void -->@</doc>`, document, []string{"the comments in <doc>"}},
		{`<doc><!-- void -->@</doc>`, x.Reference("#xpointer(/)", x.Transform(x.Enveloped), x.Transform(x.Exclusive+"WithComments")), nil},
		{`<doc xmlns:t="urn:t" type="t:T">@</doc>`, document, []string{"the namespace of the prefix t in <doc>"}},
		{`<doc xmlns:t="urn:t" type="t:T">@</doc>`, x.Reference("", x.Transform(x.Enveloped), listsT), nil},
		{`<t:doc xmlns:t="urn:t"><q>t:T</q>@</t:doc>`, document, nil},
		{`<doc><q Id="q">QQ<i/>==</q>@</doc>`, x.Reference("#q", x.Transform(decodesBase64)),
			[]string{tags, "the tags of <q> in <doc>", "the attribute Id of <q>", "the tags of <i> in <q>"}},
		{`<doc><q Id="q"><i/><j/></q>@</doc>`, x.Reference("#q", exclusive, filtered("intersect", "//i")), []string{"<q> in <doc>", tags}},
		{`<doc><q Id="q"><i/><j/></q>@</doc>`, x.Reference("#q", exclusive, exclusive), []string{tags}},
	} {
		text := seal(edit(c.text, "@", signature(c.reference, property, "")), ers.ASN1)
		if diff := cmp.Diff(c.want, want(t, text, nil, verify.Intact, "").Uncovered); diff != "" {
			t.Errorf("%s: %s", c.text, diff)
		}
	}
}

func TestContentBesideARecordIsNamed(t *testing.T) {
	text := seal(letter(signature(document, property, "")), ers.ASN1)
	for _, c := range []struct{ old, changed, want string }{
		{sealing, sealing + "pay 999", "the text in <en:SealingEvidenceRecords> in <UnsignedSignatureProperties>"},
		{"<en:ASN1EvidenceRecord", `<en:ASN1EvidenceRecord pay="999"`, "the attribute pay of <en:ASN1EvidenceRecord>"},
		{"<ds:Object", `<ds:Object MimeType="pay/999"`, "the attribute MimeType of <ds:Object>"},
		{"<QualifyingProperties", `<QualifyingProperties Target="#other"`, "the attribute Target of <QualifyingProperties>"},
	} {
		if got := want(t, edit(text, c.old, c.changed), nil, verify.Intact, "").Uncovered; !slices.Equal(got, []string{c.want}) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAFileIsCoveredWholeOnlyIfNothingIsDropped(t *testing.T) {
	original := maps.Clone(files)
	t.Cleanup(func() { files = original })
	const order = `<order><item>QQ==</item><payee>Alice</payee></order>`
	item := filtered("intersect", "//item")
	for _, c := range []struct {
		content, references string
		whole               bool
	}{
		{order, x.Reference("order.xml", item), false},
		{order, x.Reference("order.xml", filtered("subtract", "//payee")), false},
		{order, x.Reference("order.xml", item, x.Transform(decodesBase64)), false},
		{"<!-- void -->" + order, x.Reference("order.xml", x.Transform(x.Exclusive)), false},
		{order, x.Reference("order.xml", x.Transform(x.Exclusive)), true},
		{order, x.Reference("order.xml", filtered("intersect", "/order")), true},
		{order, x.Reference("order.xml", item) + x.Reference("order.xml"), true},
		{"QQ==", x.Reference("order.xml", x.Transform(decodesBase64)), true},
	} {
		files["order.xml"] = c.content
		text := seal(signature(c.references, property, ""), ers.ASN1)
		var code, uncovered string
		data := "order.xml"
		if !c.whole {
			code = "data-partly-covered"
			data = "a part of order.xml"
			uncovered = "order.xml (outside the part that a signature takes)"
		}
		report := want(t, text, files, verify.Intact, code)
		if !slices.Equal(report.Data, []string{"signature 1", data}) || strings.Join(report.Uncovered, ",") != uncovered {
			t.Errorf("%s: data %q, uncovered %q", c.references, report.Data, report.Uncovered)
		}
		if got := Must(open(text, files)).Contents().Records[0].Excerpted; (got == nil) != c.whole {
			t.Errorf("%s: excerpted %q", c.references, got)
		}
	}
}
