package xaip_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

func metadata(content string) string {
	return `<x:metaDataObject metaDataID="M"><x:xmlMetaData>` + content + `</x:xmlMetaData></x:metaDataObject>`
}

// withMetadata returns a package whose record covers the manifest, the metadata and one object.
func withMetadata(content string) string {
	manifest := version("V1", "V1", "M", "D")
	return parts{
		header: manifest + exclusive, meta: metadata(content), data: binaryObject("D", "text"),
		credentials: proof(canonical(manifest), canonical(metadata(content)), "text"),
	}.String()
}

var offset = regexp.MustCompile(` at byte \d+`)

func TestWhatWasNotHashedIsNamed(t *testing.T) {
	file := withMetadata(`<m type="t:T"></m>`)
	for _, c := range []struct{ after, added, want string }{
		{"</x:AOID>", "<x:packageInfo>pay 999</x:packageInfo>", "<packageInfo>"},
		{"</x:versionManifest>", "<x:extension><order/></x:extension>", "<extension>"},
		{"</x:binaryData>", `<x:transformInfo><x:transformObject transformObjectID="T"/></x:transformInfo>`, "<transformInfo>"},
		{"</x:credentialsSection>", `<x:updateSection><x:dataObject dataObjectID="Z"/></x:updateSection>`, "<dataObject>"},
		{"</x:AOID>", "pay 999", "the text in header"},
		{"<x:binaryData", ` MimeType="text/html"`, "the attribute MimeType of <binaryData>"},
		{"<x:XAIP", ` XAIPVersion="pay 999"`, "the attribute XAIPVersion of <XAIP>"},
		{"<x:binaryData>", "<!-- pay 999 -->", "the comments in <binaryData>"},
		{`type="t:T">`, "<!-- pay 999 -->", "the comments in <m>"},
		{"<x:asn1EvidenceRecord>", "<?pay 999?>", "the processing instructions in <asn1EvidenceRecord>"},
		{"</x:XAIP>", "<?pay 999?>", "the processing instructions outside the root element"},
		{"<x:XAIP", ` xmlns:t="urn:other"`, "the namespace of the prefix t in <m>"},
	} {
		report := expect(t, c.added, open(strings.Replace(file, c.after, c.after+c.added, 1)), verify.Intact)
		names := strings.Split(offset.ReplaceAllString(strings.Join(report.Uncovered, "|"), ""), "|")
		if got := slices.DeleteFunc(names, func(name string) bool { return name == "<AOID>" }); !slices.Equal(got, []string{c.want}) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

// Exclusive canonicalisation declares t on the inner element, which the text after it is not in.
func TestAPrefixIsLooseAgainAfterTheElementThatUsesIt(t *testing.T) {
	file := strings.Replace(withMetadata(`<m><t:a xmlns:t="urn:t"></t:a>t:T</m>`), "<x:XAIP", `<x:XAIP xmlns:t="urn:t"`, 1)
	if named := expect(t, "t", open(file), verify.Intact).Uncovered; !slices.Contains(named, "the namespace of the prefix t in <m>") {
		t.Errorf("uncovered: %q", named)
	}
}

func TestSignedMetadataFreezesNothing(t *testing.T) {
	const signature = `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo><Reference URI=""></Reference></SignedInfo></Signature>`
	for _, content := range []string{"<m>" + signature + "</m>", signature} {
		c := open(withMetadata(content))
		expect(t, content, c, verify.Intact)
		if r := c.Contents().Records[0]; r.Frozen != "" || !r.Beside {
			t.Errorf("%s: frozen %q, beside %t", content, r.Frozen, r.Beside)
		}
	}
}

func TestAnMTOMPartIsOnlyAbsent(t *testing.T) {
	const include = `<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:1%40archive"/>`
	whole := withMetadata("<m></m>")
	file := strings.Replace(whole, ">"+encoded("text")+"<", ">"+include+"<", 1)
	expect(t, "absent", open(file), verify.Indeterminate, "data-not-checked")
	for content, verdict := range map[string]verify.Verdict{"text": verify.Intact, "other": verify.Invalid} {
		expect(t, content, Must(xaip.Open(source(file, map[string]string{"1%40archive": content}))), verdict)
	}
	expect(t, "with text", open(strings.Replace(file, include, include+"QQ==", 1)), verify.Invalid, "xaip-object-malformed")
	withoutRecord := regexp.MustCompile(`(<x:asn1EvidenceRecord>)[^<]*`).ReplaceAllString(whole, "${1}"+include)
	expect(t, "record", open(withoutRecord), verify.Indeterminate, "xaip-record-absent")
}

func TestARelabelledPackageIsCalledSo(t *testing.T) {
	relabel := strings.NewReplacer(XAIPNamespace, namespace12).Replace
	manifest := version("V1", "V1", "D")
	of12 := parts{
		header: manifest + exclusive, data: binaryObject("D", "text"),
		credentials: credential("ER", wrapped("", Create(ers.ASN1, At(2010), relabel(canonical(manifest)), "text"))),
	}.String()
	expect(t, "as stored", open(relabel(of12)), verify.Intact)
	indented := strings.Replace(of12, "<x:packageInfoUnit", "\n  <x:packageInfoUnit", 1)
	of13 := withMetadata("<m></m>")
	for name, file := range map[string]string{"to 1.3": of12, "to 1.3, indented": indented, "to 1.2": relabel(of13)} {
		expect(t, name, open(file), verify.Invalid, "xaip-relabelled", "data-mismatch")
	}
	changed := expect(t, "changed", open(strings.Replace(of13, "<m>", "<m>pay", 1)), verify.Invalid, "data-mismatch")
	if has(changed.Embedded[0], "xaip-relabelled") {
		t.Error("a changed package is called relabelled")
	}
}
