package xaip_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

var twoVersions = parts{header: version("V2", "b") + version("V1", "a"), data: binaryObject("a", "A") + binaryObject("b", "B")}

func TestVersionOfAnEmbeddedRecord(t *testing.T) {
	const unclear = "xaip-version-unclear"
	record := Create(ers.ASN1, At(2010), "A")
	for _, c := range []struct {
		labels, related string
		want            verify.Verdict
		codes           []string
	}{
		{` VersionID="V1" AOID="aoid"`, "", verify.Intact, nil},
		{"", "a V1", verify.Intact, nil},
		{` VersionID="V1"`, "V1", verify.Intact, nil},
		{` VersionID="V1"`, "a", verify.Intact, []string{"xaip-related-to-data"}},
		{` VersionID="V2"`, "", verify.Invalid, []string{"data-mismatch"}},
		{"", "", verify.Invalid, []string{unclear}},
		{` VersionID="V2"`, "V1", verify.Invalid, []string{unclear}},
		{"", "V2 V1", verify.Invalid, []string{unclear}},
		{` VersionID="a"`, "", verify.Invalid, []string{unclear}},
		{` VersionID="V1"`, "absent", verify.Invalid, []string{unclear}},
		{` VersionID="V1" AOID="other"`, "", verify.Invalid, []string{"xaip-other-package"}},
	} {
		p := twoVersions
		p.credentials = credential(`ER" relatedObjects="`+c.related, wrapped(c.labels, record))
		expect(t, c.labels+" "+c.related, open(p.String()), c.want, c.codes...)
	}
}

func TestVersionOfADetachedRecord(t *testing.T) {
	p := twoVersions
	p.credentials = proof("other")
	for file, want := range map[string]verify.Verdict{
		string(Create(ers.ASN1, At(2010), "B").Bytes()):                       verify.Intact,
		string(Create(ers.XML, At(2010), "A").Bytes()):                        verify.Invalid,
		wrapped(declaresX+` VersionID="V1"`, Create(ers.ASN1, At(2010), "A")): verify.Intact,
		wrapped(declaresX+` AOID="other"`, Create(ers.ASN1, At(2010), "B")):   verify.Invalid,
	} {
		from := source(p.String(), nil)
		from.Detached = []byte(file)
		c := Must(xaip.Open(from))
		expect(t, fmt.Sprintf("%.80q", file), c, want, "xaip-embedded-not-judged")
		renewed := Must(c.Splice(model.Edit{Record: Renew(c.Contents().Records[0].Record, At(2015))}))
		if got := expect(t, "renewed", renewed, want); len(got.Embedded[0].TimeStamps) != 2 || text(renewed) != p.String() {
			t.Error("the detached record was not renewed, or the package changed")
		}
	}
}

func TestCredentialWithoutAReadableRecord(t *testing.T) {
	good := wrapped("", Create(ers.ASN1, At(2010), "A"))
	for _, content := range []string{
		"<x:evidenceRecord/>",
		"<x:evidenceRecord><x:asn1EvidenceRecord>QQ==</x:asn1EvidenceRecord></x:evidenceRecord>",
		"<x:evidenceRecord><x:xmlEvidenceRecord><a/></x:xmlEvidenceRecord></x:evidenceRecord>",
		strings.Replace(good, "</x:evidenceRecord>", "<x:asn1EvidenceRecord/></x:evidenceRecord>", 1),
		strings.Replace(good, "</x:asn1EvidenceRecord>", "<a/></x:asn1EvidenceRecord>", 1),
	} {
		p := parts{header: version("V", "a"), data: binaryObject("a", "A"), credentials: credential("ER", content)}
		expect(t, content[:19], open(p.String()), verify.Invalid, "record-unreadable")
	}
}

func TestUncoveredIsNamed(t *testing.T) {
	p := parts{
		header: version("V1", "a", "o") + version("V2", "b"),
		meta:   "stray" + `<x:metaDataObject metaDataID="m"/>`,
		data: strings.Replace(binaryObject("a", "A"), "</x:dataObject>", checkSum("A")+"<extra/></x:dataObject>", 1) +
			binaryObject("b", "B"),
		credentials: credential("both", twoOCSP) + credential("ER", wrapped(` VersionID="V1"`, Create(ers.ASN1, At(2010), "A", "B"))),
	}
	at := func(tag string) string { return fmt.Sprintf("at byte %d", strings.Index(p.String(), tag)) }
	want := []string{"version V2", "<AOID> " + at("<x:AOID"), "the text in <metaDataSection> " + at("<x:metaDataSection"), "m", "<extra> " + at("<extra"), "b", "first"}
	if got := expect(t, "package", open(p.String()), verify.Intact).Uncovered; !slices.Equal(got, want) {
		t.Errorf("uncovered: %q, want %q", got, want)
	}
	if got := open(string(XAIP(At(2010), "A", "B"))).Contents().Uncovered; len(got) != 1 || !strings.HasPrefix(got[0], "<AOID>") {
		t.Errorf("uncovered in a whole package: %q", got)
	}
}

func TestProtectedRecordIsFrozen(t *testing.T) {
	first := Create(ers.ASN1, At(2010), "A")
	for _, c := range []struct {
		ids, texts []string
		renewedBy  []int
	}{
		{[]string{"ER", "a"}, []string{string(first.Bytes()), "A"}, []int{1}},
		{[]string{"ER"}, []string{string(first.Bytes())}, nil},
	} {
		p := parts{header: version("V1", "a") + version("V2", c.ids...), data: binaryObject("a", "A"), credentials: credential("ER", wrapped(` VersionID="V1"`, first))}
		if _, err := open(p.String()).Splice(model.Edit{Record: Renew(first, At(2020))}); !errors.Is(err, model.ErrFrozen) {
			t.Errorf("with the later record kept elsewhere: err = %v", err)
		}
		p.credentials += credential("later", wrapped(` VersionID="V2"`, Create(ers.ASN1, At(2015), c.texts...)))
		both := open(p.String())
		expect(t, "both", both, verify.Intact)
		if r := both.Contents().Records; !slices.Equal(r[0].CoveredBy, []int{1}) || !slices.Equal(r[0].RenewedBy, c.renewedBy) || r[1].Frozen != "" {
			t.Errorf("covered by %v, renewed by %v; the later is frozen: %q", r[0].CoveredBy, r[0].RenewedBy, r[1].Frozen)
		}
		expect(t, "one beside it", Must(both.Splice(model.Edit{Record: Create(ers.XML, At(2020), "A"), Beside: true})), verify.Intact)
	}
}

func TestRefusals(t *testing.T) {
	good := parts{header: version("V", "a") + exclusive, data: binaryObject("a", "A")}.String()
	with := func(before, addition string) string { return strings.Replace(good, before, addition+before, 1) }
	for file, want := range map[string]string{
		strings.ReplaceAll(good, XAIPNamespace, "http://bsi.bund.de/tr-esor/xaip/1.1"):             "XAIP 1.1",
		strings.ReplaceAll(good, XAIPNamespace, "urn:other"):                                       "not a XAIP",
		with("</x:dataObjectsSection>", binaryObject(" a", "B")):                                   `the ID "a"`,
		with("</x:credentialsSection>", credential("V", "")):                                       `the ID "V"`,
		with("</x:packageHeader>", "<x:extension><b>"+binaryObject("a", "B")+"</b></x:extension>"): `the ID "a"`,
		with("</x:XAIP>", "<x:packageHeader/>"):                                                    "2 <packageHeader>",
		with("</x:packageHeader>", exclusive):                                                      "<CanonicalizationMethod> more than once",
		with("</x:packageHeader>", "<x:AOID/>"):                                                    "<AOID> more than once",
		"<!DOCTYPE a>" + good:                                                                      "DOCTYPE",
		good + "<b/>":                                                                              "second root",
	} {
		if _, err := xaip.Open(source(file, nil)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("err = %v, want %s", err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	var units, declarations strings.Builder
	var ids []string
	for i := range 900 {
		ids = append(ids, fmt.Sprint("u", i))
		fmt.Fprintf(&units, `<x:packageInfoUnit packageUnitID="u%d">`, i)
		fmt.Fprintf(&declarations, ` xmlns:p%d="urn:%0100d"`, i, i)
	}
	nested := func(content string) string {
		return `<x:versionManifest VersionID="V">` + units.String() + pointers(ids...) + content + strings.Repeat("</x:packageInfoUnit>", 900) + `</x:versionManifest>`
	}
	empty := "<x:credential><x:evidenceRecord/></x:credential>"
	var objects strings.Builder
	for _, id := range ids {
		objects.WriteString(binaryObject(id, ""))
	}
	flat := parts{header: version("V", ids...), data: objects.String(), credentials: empty}
	many := flat
	many.credentials = strings.Repeat(empty, limits.XAIPPointers/900+1)
	xml := func(copies int, record string) string {
		holder := "<x:evidenceRecord><x:xmlEvidenceRecord>" + encoded(record) + "</x:xmlEvidenceRecord></x:evidenceRecord>"
		return parts{credentials: strings.Repeat("<x:credential>"+holder+"</x:credential>", copies)}.String()
	}
	var distinct strings.Builder
	for i := range limits.XAIPObjects + 1 {
		distinct.WriteString(pointers(fmt.Sprint("o", i)))
	}
	for want, file := range map[string]string{
		"50000 protected objects":   parts{header: strings.Replace(version("V", "o"), pointers("o"), distinct.String(), 1), credentials: empty}.String(),
		"bytes of a record to hash": xml(8, CostlyXML(15)["declarations, once"]()),
		"XML nodes in the records":  xml(16, XMLWithChains(1, func(_ int, chain string) string { return chain + strings.Repeat("<!---->", limits.XMLNodes/16) })),
		"elements in the structure": parts{data: strings.Repeat("<a/>", limits.XAIPElements)}.String(),
		"records in a XAIP":         parts{credentials: strings.Repeat(empty, limits.XAIPRecords+1)}.String(),
		"counted for each record":   many.String(),
		"nested objects":            parts{header: nested(strings.Repeat(" ", 100_000)), credentials: empty}.String(),
		"inherited attributes":      strings.Replace(flat.String(), "<x:XAIP", "<x:XAIP"+declarations.String(), 1),
	} {
		if _, err := xaip.Open(source(file, nil)); !errors.As(err, new(*limits.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("err = %v, want %s", err, want)
		}
	}
}
