package container_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/verify"
)

func TestARecordIsJudgedOnlyWithWhatItIsFor(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010))
	other, _ := VersionedXAIP("b", At(2010))
	nameless := strings.Replace(xaip, "<xaip:AOID>a</xaip:AOID>", "", 1)
	unnamed := strings.Replace(records[0], ` AOID="a"`, "", 1)
	for name, c := range map[string]struct {
		files   []string
		verdict verify.Verdict
		says    string
	}{
		"its package, beside other data": {[]string{retrievePO(binaryPO("", xaip), binaryPO(`ID="x"`, "text"), binaryPO("", records[0]))}, verify.Intact, ""},
		"two that name no AOID":          {[]string{retrievePO(binaryPO("", nameless), binaryPO("", other), binaryPO("", unnamed))}, verify.Indeterminate, "data-not-checked"},
		"data given beside a package":    {[]string{retrievePO(binaryPO("", xaip), binaryPO("", records[0])), "text"}, verify.Indeterminate, "data-unrelated"},
		"a package that is named":        {[]string{Answer("ArchiveEvidence", OK, records...)}, verify.Indeterminate, `the package "a"`},
	} {
		report := judge(t, Must(openAnswer(t, c.files...)))
		if report.Verdict != c.verdict || !strings.Contains(fmt.Sprint(report.Findings), c.says) {
			t.Errorf("%s: %s, %v", name, report.Verdict, report.Findings)
		}
	}
	if missing := Must(openAnswer(t, retrievePO(binaryPO("", unnamed)))).Contents().Records[0].Missing; missing != nil {
		t.Errorf("a record that names no package lacks %q", missing)
	}
}

func TestAGivenAnswerMustHoldAPackage(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010))
	evidence := Answer("ArchiveEvidence", OK, records...)
	retrieval := Answer("ArchiveRetrieval", OK, xaip)
	if _, err := openAnswer(t, evidence, retrievePO(binaryPO("", "text"))); err == nil || !strings.Contains(err.Error(), "holds no XAIP") {
		t.Errorf("without one: %v", err)
	}
	if _, err := openAnswer(t, evidence, retrieval[:len(retrieval)/2]); err == nil || strings.Contains(err.Error(), "holds no XAIP") {
		t.Errorf("cut short: %v", err)
	}
	// What else it holds is no part of the answer that is judged.
	f := Must(openAnswer(t, evidence, retrievePO(binaryPO("", xaip), binaryPO(`ID="x"`, "text"))))
	if leftOut := f.Container.(tresor.Parcelled).LeftOut(); slices.Contains(f.Contents().Uncovered, "x") || !slices.Equal(leftOut, []string{"x"}) {
		t.Errorf("uncovered: %q; left out: %q", f.Contents().Uncovered, leftOut)
	}
}

func TestADetachedRecordFindsItsPackageInAnAnswer(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010))
	other, _ := VersionedXAIP("b", At(2010))
	_, strangers := VersionedXAIP("c", At(2010))
	fsys := fstest.MapFS{"answer": {Data: []byte(Answer("ArchiveRetrieval", OK, other, xaip))}}
	f := Must(container.Open("answer", container.Options{FS: fsys, Record: []byte(records[0])}))
	defer f.Close() //nolint:errcheck // only read
	if report := judge(t, f); report.Verdict != verify.Intact {
		t.Errorf("%s, %v", report.Verdict, report.Findings)
	}
	if _, err := container.Open("answer", container.Options{FS: fsys, Record: []byte(strangers[0])}); !errors.Is(err, container.ErrNotContainer) {
		t.Errorf("the record of another package: %v", err)
	}
}

func TestAnObjectWithoutRecordsIsData(t *testing.T) {
	for name, data := range map[string]string{
		"a ZIP file":  string(zipped(first)),
		"a signature": string(SignedData([]byte("text"), 1)),
		"an answer":   retrievePO(binaryPO("", XAIP(At(2009), "text"))),
	} {
		report := judge(t, Must(openAnswer(t, retrievePO(binaryPO("", data), binaryPO("", Create(ers.ASN1, At(2010), data).Bytes())))))
		if report.Verdict != verify.Intact || len(report.Embedded) != 1 {
			t.Errorf("%s: %s with %d records: %v", name, report.Verdict, len(report.Embedded), report.Findings)
		}
	}
}

func TestWhatCannotBeJudgedInAnAnswerIsNotPassedOver(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "text").Bytes()
	if report := judge(t, Must(openAnswer(t, retrievePO(binaryPO("", "text"), binaryPO("", record[:len(record)-1]))))); !has(report, "record-unreadable") {
		t.Errorf("a record that is cut short: %s, %v", report.Verdict, report.Findings)
	}
	algorithms := slices.Repeat([][]byte{ber.EncodeSequence(ber.MustOID("2.999.1").DER())}, limits.TimeStamps+1)
	xaip, records := VersionedXAIP("a", At(2010))
	crowded := strings.Replace(xaip, "</xaip:XAIP>", "<xaip:credentialsSection>"+
		strings.Repeat("<xaip:credential><xaip:evidenceRecord/></xaip:credential>", limits.XAIPRecords+1)+"</xaip:credentialsSection></xaip:XAIP>", 1)
	for name, message := range map[string]string{
		"a record":          retrievePO(binaryPO("", ber.EncodeSequence(ber.EncodeInt(1), ber.EncodeSequence(algorithms...)))),
		"an inline package": retrievePO(xmlPO(crowded), xmlPO(records[0])),
		"a binary package":  retrievePO(binaryPO("", crowded), xmlPO(records[0])),
	} {
		if _, err := openAnswer(t, message); !limits.WasExceeded(err) {
			t.Errorf("%s past a limit: %v", name, err)
		}
	}
}

func TestEachZIPFileInAnAnswerIsReadToItsEnd(t *testing.T) {
	damaged := deflated(sample(file{"spare", strings.Repeat("spare", 9)})...)
	damaged[strings.Index(string(damaged), "spare")+len("spare")+2] ^= 1 // in an entry that no record covers
	bad := binaryPO("", damaged)
	for _, sound := range []string{binaryPO("", zipped(sample()...)), binaryPO("", TimeStampedData("text", At(2010)))} {
		for i, message := range []string{retrievePO(bad, sound), retrievePO(sound, bad)} {
			if _, err := verify.Integrity().VerifyContainer(t.Context(), Must(openAnswer(t, message))); err == nil {
				t.Errorf("damage in object %d was passed over", i+1)
			}
		}
		Must(verify.Integrity().VerifyContainer(t.Context(), Must(openAnswer(t, retrievePO(binaryPO("", zipped(sample()...)), sound)))))
	}
}

func TestWhatAnAnswerIsUnpackedInto(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010))
	_, otherRecords := VersionedXAIP("b", At(2010))
	holding := strings.Replace(xaip, "</xaip:XAIP>", `<xaip:credentialsSection><xaip:credential credentialID="ER">`+records[0]+"</xaip:credential></xaip:credentialsSection></xaip:XAIP>", 1)
	plain := binaryPO(`RelatedObjects="x"`, Create(ers.ASN1, At(2010), "text").Bytes())
	damaged := strings.Replace(otherRecords[0], "asn1EvidenceRecord>MI", "asn1EvidenceRecord>!!", 1)
	for name, c := range map[string]struct {
		files []string
		// want has the AOID of each parcel, and the number of records beside it.
		want string
	}{
		"a record twice":            {[]string{Answer("ArchiveEvidence", OK, records[0], records[0]), xaip}, "a 1;"},
		"the same record of b":      {[]string{Answer("ArchiveEvidence", OK, strings.Replace(records[0], `AOID="a"`, `AOID="b"`, 1)), holding}, "a 1;"},
		"records of two packages":   {[]string{Answer("ArchiveEvidence", OK, records[0], otherRecords[0], records[0])}, "a 2;b 1;"},
		"a damaged record":          {[]string{Answer("ArchiveEvidence", OK, damaged), xaip}, "a 1;"},
		"a record for other data":   {[]string{retrievePO(binaryPO(`ID="x"`, "text"), plain)}, ""},
		"that, and a damaged after": {[]string{retrievePO(binaryPO(`ID="x"`, "text"), plain, xmlPO(damaged))}, ""},
	} {
		got := ""
		for _, parcel := range parcelsOf(Must(openAnswer(t, c.files...))) {
			got += fmt.Sprintf("%s %d;", parcel.AOID, len(parcel.Records))
		}
		if got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestPartsOfAnAnswerKeepTheirKindAndName(t *testing.T) {
	for extension, content := range map[string][]byte{
		".asics": StampedASiC("S", "text", At(2010)),
		".asice": zipped(sample()...),
		".tsd":   TimeStampedData("text", At(2010)),
		".p7m":   bytesOf(Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData([]byte("text"), 1))), nil, cms.Placement{}, archive.CreateOptions{TSA: At(2010)})).Container),
	} {
		if got := parcelsOf(Must(openAnswer(t, retrievePO(binaryPO("", content)))))[0].Extension; got != extension {
			t.Errorf("%s, want %s", got, extension)
		}
	}
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		parcel := parcelsOf(Must(openAnswer(t, retrievePO(binaryPO("", Create(syntax, At(2010), "text").Bytes())))))[0]
		if parcel.Records[0].IsXML != (syntax == ers.XML) {
			t.Error("it is taken for the other syntax")
		}
	})
	xaip, records := VersionedXAIP("a", At(2010))
	other, otherRecords := VersionedXAIP("b", At(2010))
	listed := Must(openAnswer(t, Answer("ArchiveRetrieval", OK, xaip, other, records[0], otherRecords[0]))).Contents().Records
	if !strings.HasPrefix(listed[0].Name, "a: ") || !strings.HasPrefix(listed[1].Name, "b: ") {
		t.Errorf("the records are %q and %q", listed[0].Name, listed[1].Name)
	}
	alone := Must(openAnswer(t, Answer("ArchiveEvidence", OK, records[0]), "text")).Contents().Records[0]
	if alone.Name != "version V1, record 1" || !slices.Equal(alone.Files, []string{"1"}) {
		t.Errorf("%q depends on %q", alone.Name, alone.Files)
	}
}

func TestAPackageInAnAnswerTakesItsFilesAlong(t *testing.T) {
	reference := `<DataObjectReference xmlns="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" URI="a.txt">` +
		`<ds:DigestMethod Algorithm="` + ers.SHA256.URI() + `"/><ds:DigestValue>` + digestText(first) + `</ds:DigestValue></DataObjectReference>`
	fsys := fstest.MapFS{"answer": {Data: []byte(retrievePO(binaryPO("", inclusiveXAIP(reference, first.content))))}}
	digest := Must(ers.Digests(first.name, map[ers.Hash][]byte{ers.SHA256: ers.SHA256.Sum([]byte(first.content))}))
	for _, data := range []*ers.Object{ers.Bytes(first.name, []byte(first.content)), digest} {
		f := Must(container.Open("answer", container.Options{FS: fsys, Data: []*ers.Object{data}}))
		outside := parcelsOf(f)[0].Outside
		if report := judge(t, f); report.Verdict != verify.Intact || (len(outside) == 0) != data.DigestsOnly() {
			t.Errorf("%s with %d files: %v", report.Verdict, len(outside), report.Findings)
		}
		Must(f, f.Close())
	}
}
