package xmlers_test

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
	"github.com/erskit/erskit/xmlers"
)

func TestEveryFieldFitsTheSchema(t *testing.T) {
	record := Rich(ers.XML)
	for _, want := range []string{`<SupportingInformation Type="CERT">`, `<CryptographicInformation Type="OCSP" Order="3">`, `<Attribute Type="urn:oid:2.999.1" Order="1">`} {
		if !bytes.Contains(record.Bytes(), []byte(want)) {
			t.Errorf("%s is missing", want)
		}
	}
	peer.Run(t, "", "xmllint", "--noout", "--nonet", "--schema", peer.Schema(t), Write(t, t.TempDir(), "record", record.Bytes()))
}

func TestStampDigestAgreesWithXmllint(t *testing.T) {
	record := Rich(ers.XML)
	element := regexp.MustCompile(`(?s)<TimeStamp>.*</TimeStamp>`).Find(record.Bytes())
	alone := bytes.Replace(element, []byte("<TimeStamp>"), []byte(`<TimeStamp xmlns="`+xmlers.Namespace+`">`), 1)
	canonical := peer.Run(t, "", "xmllint", "--exc-c14n", Write(t, t.TempDir(), "element", alone))
	if !bytes.Equal(Must(record.StampDigests(0, 0, ers.SHA256))[0], ers.SHA256.Sum(canonical)) {
		t.Error("the digests differ")
	}
}

// edited returns text with the first match of pattern replaced.
func edited(t *testing.T, text []byte, pattern, replacement string) []byte {
	expression := regexp.MustCompile("(?s)" + pattern)
	match := expression.FindSubmatchIndex(text)
	if match == nil {
		t.Fatalf("%s does not match", pattern)
	}
	return append(expression.Expand(bytes.Clone(text[:match[0]]), []byte(replacement), text, match), text[match[1]:]...)
}

// The verifier must judge exactly what it hashes, so nothing may be ambiguous.
func TestParseRefuses(t *testing.T) {
	good := History(ers.XML, "data").Bytes()
	for _, c := range []struct{ pattern, replacement, want string }{
		{`<ArchiveTimeStampSequence>.*</ArchiveTimeStampSequence>`, "$0$0", "repeated"},
		{`<TimeStamp>.*?</TimeStamp>`, "$0$0", "repeated"},
		{`<TimeStampToken .*?</TimeStampToken>`, "$0$0", "repeated"},
		{`<DigestMethod .*?/>`, "$0$0", "wrong place"},
		{`(<HashTree>.*?</HashTree>)\s*(<TimeStamp>.*?</TimeStamp>)`, "$2$1", "wrong place"},
		{`<ArchiveTimeStamp Order="2"`, `<ArchiveTimeStamp Order="01"`, "same Order"},
		{`<ArchiveTimeStampChain Order="2"`, `<ArchiveTimeStampChain Order="1"`, "same Order"},
		{`<Sequence Order="2"`, `<Sequence Order="1"`, "same Order"},
		{`<Sequence Order="1"`, `<Sequence Order="0"`, "Order of 1"},
		{`<Sequence Order="1"`, `<Sequence xmlns:x="urn:x" x:Order="1"`, "Order of 1"},
		{`<HashTree>`, `<HashTree xmlns="urn:other">`, "not an element"},
		{`<HashTree>`, `$0 text`, "holds text"},
		{`<DigestValue>`, `$0<DigestValue/>`, "base64"},
		{`=</DigestValue>`, `</DigestValue>`, "base64"},
		{`<DigestValue>.*?</DigestValue>`, ``, "lacks <DigestValue>"},
		{` Version="1.0"`, ``, "lacks its Version"},
		{`Version="1.0"`, `Version="2.0"`, "only 1.x"},
		{`Version="1.0"`, `Version="0.10"`, "only 1.x"},
		{`<EvidenceRecord`, `<!DOCTYPE a [<!ENTITY e SYSTEM "record">]>$0`, "DOCTYPE"},
		{`</EvidenceRecord>`, `$0 trailing`, "malformed XML"},
	} {
		if _, err := xmlers.Parse(edited(t, good, c.pattern, c.replacement)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s to %s: want %q, got %v", c.pattern, c.replacement, c.want, err)
		}
	}
}

func TestLimits(t *testing.T) {
	ordered := func(count int, element string) string {
		var all strings.Builder
		for i := range count {
			all.WriteString(strings.Replace(element, ">", fmt.Sprintf(` Order="%d">`, i+1), 1))
		}
		return all.String()
	}
	const token = `<TimeStamp><TimeStampToken Type="RFC3161"/></TimeStamp></ArchiveTimeStamp>`
	const stamp, methods = "<ArchiveTimeStamp>" + token, `<DigestMethod Algorithm="a"/><CanonicalizationMethod Algorithm="b"/>`
	record := func(attributes string, chains, stamps int, stamp string) []byte {
		chain := "<ArchiveTimeStampChain>" + methods + ordered(stamps, stamp) + "</ArchiveTimeStampChain>"
		return []byte(`<EvidenceRecord Version="1.0" xmlns="` + xmlers.Namespace + `"` + attributes + "><ArchiveTimeStampSequence>" +
			ordered(chains, chain) + "</ArchiveTimeStampSequence></EvidenceRecord>")
	}
	tree := func(lists, hashes int) []byte {
		list := "<Sequence>" + strings.Repeat("<DigestValue/>", hashes) + "</Sequence>"
		return record("", 1, 1, "<ArchiveTimeStamp><HashTree>"+ordered(lists, list)+"</HashTree>"+token)
	}
	for limit, build := range map[int]func(int) []byte{
		limits.Chains:        func(n int) []byte { return record("", n, 1, stamp) },
		limits.TimeStamps:    func(n int) []byte { return record("", 1, n, stamp) },
		limits.ListsPerTree:  func(n int) []byte { return tree(n, 1) },
		limits.HashesPerList: func(n int) []byte { return tree(1, n) },
		// Each time-stamp inherits a little more than 1 MiB.
		limits.RecordBytes>>20 - 1: func(n int) []byte { return record(` xml:lang="`+strings.Repeat("x", 1<<20)+`"`, 1, n, stamp) },
	} {
		if _, err := xmlers.Parse(build(limit)); err != nil {
			t.Errorf("at the limit of %d: %v", limit, err)
		}
		if _, err := xmlers.Parse(build(limit + 1)); !errors.As(err, new(*limits.Error)) {
			t.Errorf("past the limit of %d: %v", limit, err)
		}
	}
}

func TestEditsAndTheirVerdicts(t *testing.T) {
	good := History(ers.XML, "data").Bytes()
	for _, c := range []struct {
		pattern, replacement string
		want                 verify.Verdict
	}{
		{`Version="1.0"`, `Version="01.00"`, verify.Intact},
		{`Version="1.0">`, `Version="1.12"><Novelty/>`, verify.Intact},
		{`<DigestValue>....`, `$0<!-- a comment -->`, verify.Intact},
		{`<DigestValue>(....)`, `<DigestValue><![CDATA[$1]]>`, verify.Intact},
		{`(<ArchiveTimeStampChain Order="1">.*?</ArchiveTimeStampChain>)(<ArchiveTimeStampChain.*</ArchiveTimeStampChain>)`, `$2$1`, verify.Intact},
		{`(<ArchiveTimeStamp Order="1">.*?</ArchiveTimeStamp>)(\s*)(<ArchiveTimeStamp .*?</ArchiveTimeStamp>)`, `$3$2$1`, verify.Intact},
		{`</ArchiveTimeStampChain>`, "$0\n", verify.Invalid},
		{`<TimeStamp>`, "$0 ", verify.Invalid},
		{`(Order="2">\s*<DigestMethod.*)Type="RFC3161">.*?<`, `${1}Type="XMLENTRUST"><s:Signature xmlns:s="urn:s"/><`, verify.Indeterminate},
	} {
		record := Must(xmlers.Parse(edited(t, good, c.pattern, c.replacement)))
		if report := Must(verify.Integrity().Verify(t.Context(), record, Data("data")...)); report.Verdict != c.want {
			t.Errorf("%s to %s: %s: %v", c.pattern, c.replacement, report.Verdict, report.Findings)
		}
	}
}

func TestRenewalKeepsEncodingAndLineEnds(t *testing.T) {
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	text := strings.NewReplacer("\n", "\r\n", "UTF-8", "UTF-16").Replace(string(Create(ers.XML, At(2010), "data").Bytes()))
	record := Rehash(Renew(Must(xmlers.Parse(Must(utf16.NewEncoder().Bytes([]byte(text))))), At(2015)), At(2020), "data")
	renewed := string(Must(utf16.NewDecoder().Bytes(record.Bytes())))
	if report := Must(verify.Integrity().Verify(t.Context(), record, Data("data")...)); report.Verdict != verify.Intact || strings.Count(renewed, "\n") != strings.Count(renewed, "\r\n") {
		t.Error(report.Findings, renewed)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(Rich(ers.XML).Bytes())
	f.Add(History(ers.XML, "data").Bytes())
	f.Add(Must(convert.Convert(f.Context(), History(ers.ASN1, "data"), nil, convert.Options{})).Record.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if record, err := xmlers.Parse(data); err == nil {
			Exercise(t, record)
		}
	})
}
