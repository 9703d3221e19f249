package xaip_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

const (
	xmlMeta = `<x:metaDataObject metaDataID="o"><x:xmlMetaData><a>1</a></x:xmlMetaData></x:metaDataObject>`
	report  = `<x:credential credentialID="o"><x:other><a>1</a></x:other></x:credential>`
	twoOCSP = `<x:revocationValues><xades:OCSPValues><xades:EncapsulatedOCSPValue Id="first">QQ==</xades:EncapsulatedOCSPValue>` +
		`<xades:EncapsulatedOCSPValue Id="o">Qg==</xades:EncapsulatedOCSPValue></xades:OCSPValues></x:revocationValues>`
	outsideXML = "<file  />"
)

func xmlData(content string) string {
	return `<x:dataObject dataObjectID="o"><x:xmlData>` + content + `</x:xmlData></x:dataObject>`
}

func TestWhatEachKindOfObjectHashes(t *testing.T) {
	nested := `<x:versionManifest VersionID="V"><x:packageInfoUnit packageUnitID="outer">%s</x:packageInfoUnit></x:versionManifest>`
	unit := `<x:packageInfoUnit packageUnitID="o">` + pointers("o") + `</x:packageInfoUnit>`
	inner := Create(ers.ASN1, At(2005), "A")
	for name, c := range map[string]struct {
		parts
		hashed string
	}{
		"binary data":       {parts{data: binaryObject("o", "<raw  />")}, "<raw  />"},
		"empty data":        {parts{data: `<x:dataObject dataObjectID="o"><x:binaryData/></x:dataObject>`}, ""},
		"Base64 in pieces":  {parts{data: strings.Replace(binaryObject("o", "ABCD"), "QUJDRA==", " Q<!--c-->U&#13;\r\n<![CDATA[JD]]>R\tA= =", 1)}, "ABCD"},
		"XML data":          {parts{data: xmlData("\n<x:a  b='1'/><!--c-->")}, `<x:a` + declaresX + ` b="1"></x:a>`},
		"binary metadata":   {parts{meta: `<x:metaDataObject metaDataID="o"><x:binaryMetaData>QQ==</x:binaryMetaData></x:metaDataObject>`}, "A"},
		"XML metadata":      {parts{meta: xmlMeta}, canonical(xmlMeta)},
		"manifest":          {parts{header: version("o", "o")}, canonical(version("o", "o"))},
		"nested unit":       {parts{header: fmt.Sprintf(nested, unit)}, canonical(unit)},
		"signature":         {parts{credentials: credential("o", `<dss:SignatureObject><dss:Base64Signature>QQ==</dss:Base64Signature></dss:SignatureObject>`)}, "A"},
		"token":             {parts{credentials: credential("o", `<dss:SignatureObject><dss:Timestamp><dss:RFC3161TimeStampToken>QQ==</dss:RFC3161TimeStampToken></dss:Timestamp></dss:SignatureObject>`)}, "A"},
		"certificate":       {parts{credentials: credential("o", `<x:certificateValues><xades:EncapsulatedX509Certificate>QQ==</xades:EncapsulatedX509Certificate></x:certificateValues>`)}, "A"},
		"CRL":               {parts{credentials: credential("o", `<x:revocationValues><xades:CRLValues><xades:EncapsulatedCRLValue>QQ==</xades:EncapsulatedCRLValue></xades:CRLValues></x:revocationValues>`)}, "A"},
		"one value of two":  {parts{credentials: credential("both", twoOCSP)}, "B"},
		"record":            {parts{credentials: credential("o", wrapped("", inner))}, string(inner.Bytes())},
		"other credential":  {parts{credentials: report}, canonical(report)},
		"outside data":      {parts{data: xmlData(reference("file", outsideXML))}, outsideXML},
		"outside metadata":  {parts{meta: strings.Replace(xmlMeta, "<a>1</a>", reference("file", outsideXML), 1)}, outsideXML},
		"outside signature": {parts{credentials: strings.Replace(report, "<a>1</a>", reference("file", outsideXML), 1)}, outsideXML},
	} {
		if c.header == "" {
			c.header = version("V", " o ", "o")
		}
		c.header += exclusive
		for syntax := range Codecs {
			from := source(c.String(), map[string]string{"file": outsideXML})
			from.Detached = finished(ers.Create(Codecs[syntax], ers.SHA256, ers.Bytes("hashed", []byte(c.hashed)).Plain())).Bytes()
			if got := expect(t, name, Must(xaip.Open(from)), verify.Intact); len(got.Dialects) > 0 {
				t.Errorf("%s: in the dialects %v", name, got.Dialects)
			}
		}
	}
}

func TestHeaderIsHashedInPlace(t *testing.T) {
	header := `<x:packageHeader` + others + declaresX + declaresXAdES + ` packageID="header" xml:lang="de"><x:AOID>aoid</x:AOID>` + version("V", "header") + `</x:packageHeader>`
	file := strings.Replace(parts{header: version("V", "header"), credentials: proof(header)}.String(), "<x:XAIP", `<x:XAIP xml:lang="de"`, 1)
	expect(t, "as it is", open(file), verify.Intact)
	expect(t, "with a new declaration", open(strings.Replace(file, "<x:XAIP", `<x:XAIP xmlns:new="urn:new"`, 1)), verify.Invalid, "data-mismatch")
}

func TestMethod(t *testing.T) {
	withList := strings.Replace(exclusive, "/>", `><InclusiveNamespaces xmlns="http://www.w3.org/2001/10/xml-exc-c14n#" PrefixList="xades"/></ds:CanonicalizationMethod>`, 1)
	for _, c := range []struct {
		method, hashed string
		want           verify.Verdict
	}{
		{"", canonical(xmlMeta), verify.Intact}, // as BSI's verifier has it
		{withList, strings.Replace(xmlMeta, " ", declaresX+declaresXAdES+" ", 1), verify.Intact},
		{withList, canonical(xmlMeta), verify.Invalid},
		{`<ds:CanonicalizationMethod Algorithm="urn:unknown"/>`, canonical(xmlMeta), verify.Indeterminate},
	} {
		expect(t, c.method, open(parts{header: version("V", "o") + c.method, meta: xmlMeta, credentials: proof(c.hashed)}.String()), c.want)
	}
}

func TestObjectsThatCannotBeHashed(t *testing.T) {
	const malformed = "xaip-object-malformed"
	base64 := func(text string) parts { return parts{data: strings.Replace(binaryObject("o", "A"), "QQ==", text, 1)} }
	for name, c := range map[string]struct {
		parts
		want verify.Verdict
		code string
	}{
		"no such ID":        {parts{}, verify.Invalid, malformed},
		"in the wrong part": {parts{meta: binaryObject("o", "A")}, verify.Invalid, malformed},
		"two contents":      {base64("QQ==</x:binaryData><x:binaryData>Qg=="), verify.Invalid, malformed},
		"no content":        {parts{data: `<x:dataObject dataObjectID="o"/>`}, verify.Invalid, malformed},
		"unused bits":       {base64("QR=="), verify.Invalid, malformed},
		"no padding":        {base64("QQ"), verify.Invalid, malformed},
		"after the padding": {base64("QQ==QQ=="), verify.Invalid, malformed},
		"odd character":     {base64("QQ==!"), verify.Invalid, malformed},
		"element in Base64": {base64("QQ==<a>Qg==</a>"), verify.Invalid, malformed},
		"two values":        {parts{credentials: credential("o", strings.Replace(twoOCSP, `"o"`, `"second"`, 1))}, verify.Invalid, malformed},
		"no digest":         {parts{data: xmlData(`<asic:DataObjectReference URI="file"/>`)}, verify.Invalid, malformed},
		"wrong digest":      {parts{data: xmlData(reference("file", "B"))}, verify.Invalid, "declared-digest-mismatch"},
		"absent file":       {parts{data: xmlData(reference("absent", "A"))}, verify.Indeterminate, "data-not-checked"},
		"two XML elements":  {parts{data: xmlData("<a/><b/>")}, verify.Indeterminate, "xaip-object-unsupported"},
		"text beside XML":   {parts{data: xmlData("<a/>text")}, verify.Indeterminate, "xaip-object-unsupported"},
	} {
		c.header, c.credentials = version("V", "o"), c.credentials+proof("A")
		expect(t, name, Must(xaip.Open(source(c.String(), map[string]string{"file": "A"}))), c.want, c.code)
	}
	delta := strings.ReplaceAll(parts{header: version("V", "o"), credentials: proof("A")}.String(), "x:XAIP", "x:DXAIP")
	delta = strings.Replace(delta, "</x:DXAIP>", `<x:updateSection><x:placeHolder objectID="o"/></x:updateSection></x:DXAIP>`, 1)
	expect(t, "placeholder", open(delta), verify.Indeterminate, "data-not-checked")
	expect(t, "no pointer", open(parts{header: version("V"), credentials: proof("A")}.String()), verify.Invalid, malformed)
}

func TestGroupMustBeWhole(t *testing.T) {
	data := binaryObject("a", "A") + binaryObject("copy", "A")
	expect(t, "a pointer taken out", open(parts{header: version("V", "a"), data: data, credentials: proof("A", "B")}.String()), verify.Invalid, "group-mismatch")
	expect(t, "a pointer added", open(parts{header: version("V", "a", "copy"), data: data, credentials: proof("A")}.String()), verify.Invalid, "group-mismatch")
}

func checkSum(content string) string {
	return fmt.Sprintf(`<x:checkSum><x:checkSumAlgorithm>SHA-256</x:checkSumAlgorithm><x:checkSum>%X</x:checkSum></x:checkSum>`, ers.SHA256.Sum([]byte(content)))
}

func TestAssignmentsKeepObjectsFromBeingSwapped(t *testing.T) {
	list := `<x:idAssignmentList idAssignmentListID="list"><x:idAssignmentPointer objectRef="a">` + checkSum("A") + `</x:idAssignmentPointer></x:idAssignmentList>`
	p := parts{
		header:      strings.Replace(version("V", "a", "b", "list"), "</x:versionManifest>", list+"</x:versionManifest>", 1) + exclusive,
		data:        binaryObject("a", "A") + binaryObject("b", "B"),
		credentials: proof("A", "B", canonical(list)),
	}
	expect(t, "as it is", open(p.String()), verify.Intact, "xaip-manifest-unprotected")
	p.data = binaryObject("a", "B") + binaryObject("b", "A")
	expect(t, "swapped", open(p.String()), verify.Invalid, "declared-digest-mismatch")
}

func TestWrongCheckSumOnlyWarns(t *testing.T) {
	for content, warns := range map[string]bool{"A": false, "B": true} {
		data := strings.Replace(binaryObject("a", "A"), "</x:dataObject>", checkSum(content)+"</x:dataObject>", 1)
		got := expect(t, content, open(parts{header: version("V", "a"), data: data, credentials: proof("A")}.String()), verify.Intact)
		if has(got, "declared-digest-mismatch") != warns {
			t.Errorf("with the check sum of %s: %v", content, got.Findings)
		}
	}
}

func TestReserialised(t *testing.T) {
	const esor = ` xmlns:esor="` + namespace12 + `"`
	as12 := func(s string) string { return strings.ReplaceAll(s, XAIPNamespace, namespace12) }
	meta := "<x:metaDataObject metaDataID=\"o\">\n <a>\n  <b> </b>\n </a>\n</x:metaDataObject>"
	signature := credential("o", "\n<dss:SignatureObject><dss:Base64Signature>QQ\n==</dss:Base64Signature></dss:SignatureObject>")
	const dss = `<dss:SignatureObject xmlns:dss="urn:oasis:names:tc:dss:1.0:core:schema">`
	for name, c := range map[string]struct {
		parts
		hashed string
	}{
		"unindented":       {parts{meta: meta}, as12(canonical(`<x:metaDataObject metaDataID="o"><a><b> </b></a></x:metaDataObject>`))},
		"renamed":          {parts{meta: meta}, `<esor:metaDataObject` + esor + ` metaDataID="o"><a><b> </b></a></esor:metaDataObject>`},
		"foreign as it is": {parts{meta: meta}, `<esor:metaDataObject` + esor + " metaDataID=\"o\"><a>\n  <b> </b>\n </a></esor:metaDataObject>"},
		"whole credential": {parts{credentials: signature}, `<esor:credential` + esor + ` credentialID="o">` + dss + `<dss:Base64Signature>QQ==</dss:Base64Signature></dss:SignatureObject></esor:credential>`},
	} {
		c.header, c.credentials = version("V", "o")+exclusive, c.credentials+proof(c.hashed)
		if got := expect(t, name, open(as12(c.String())), verify.Intact); !slices.Equal(got.Dialects, []string{"xaip-reserialised"}) {
			t.Errorf("%s: dialects %v", name, got.Dialects)
		}
	}
	in13 := parts{header: version("V", "o") + exclusive, meta: meta, credentials: proof(canonical(`<x:metaDataObject metaDataID="o"><a><b> </b></a></x:metaDataObject>`))}
	expect(t, "indented in 1.3", open(in13.String()), verify.Invalid)
	clash := parts{
		header:      version("V", "o") + exclusive,
		meta:        `<x:metaDataObject metaDataID="o" xmlns:esor="urn:other"><esor:a/></x:metaDataObject>`,
		credentials: proof(`<esor:metaDataObject` + esor + ` metaDataID="o"><esor:a></esor:a></esor:metaDataObject>`),
	}
	expect(t, "esor means something else", open(as12(clash.String())), verify.Invalid)
}

func TestIndentationIsJudgedOnceNoFileIsAbsent(t *testing.T) {
	p := parts{header: version("V", "V", "o") + exclusive, data: xmlData(reference("file", "A")), credentials: proof(canonical(version("V", "V", "o")), "A")}
	indented := strings.Replace(p.String(), "<x:packageInfoUnit", "\n <x:packageInfoUnit", 1)
	expect(t, "without the file", open(indented), verify.Indeterminate)
	expect(t, "with the file", Must(xaip.Open(source(indented, map[string]string{"file": "A"}))), verify.Invalid, "data-mismatch")
	expect(t, "changed, without the file", open(strings.Replace(indented, "unit-V", "other", 1)), verify.Invalid, "data-mismatch")
}
