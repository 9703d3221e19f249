package container_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// judgement is all that the verifier says of a file's records after the first few.
func judgement(t *testing.T, c container.Container, skipped int) string {
	report, err := verify.Integrity().VerifyContainer(t.Context(), c)
	if err != nil {
		return "unreadable"
	}
	text := fmt.Sprintln(report.Verdict, len(report.Uncovered)-skipped) // the envelope is named too
	for i, inner := range report.Embedded[skipped:] {
		text += fmt.Sprintln(inner.Verdict, inner.ExistedAt, inner.RenewBy)
		place := c.Contents().Records[skipped+i]
		for _, other := range slices.Concat(place.CoveredBy, place.RenewedBy) {
			text += fmt.Sprintln("under", other-skipped)
		}
	}
	for _, f := range report.Findings {
		text += fmt.Sprintln(f.Code, f.Place)
	}
	return text
}

func TestAContainerInAnAnswerIsJudgedAsItIsAlone(t *testing.T) {
	leading := binaryPO("", strings.Replace(string(XAIP(At(2010), "text")), "<xaip:AOID>example</xaip:AOID>", "", 1))
	damaged := deflated(sample(file{"spare", strings.Repeat("spare", 9)})...)
	damaged[strings.Index(string(damaged), "spare")+len("spare")+2] ^= 1 // in an entry that no record covers
	contents := map[string]string{"a damaged entry": string(damaged)}
	for _, family := range []string{"asic", "xaip", "xades"} {
		for _, path := range Must(filepath.Glob("../conformance/vectors/" + family + "/*")) {
			contents[path] = string(Must(os.ReadFile(path)))
		}
	}
	compared := 0
	for name, content := range contents {
		alone, err := openAnswer(t, content)
		if err != nil || alone.Contents().Err() != nil || alone.Contents().OnlyStamps {
			continue
		}
		compared++
		within := Must(openAnswer(t, retrievePO(leading, binaryPO("", content))))
		if want, got := judgement(t, alone, 0), judgement(t, within, 1); got != want {
			t.Errorf("%s is\n%s\nand within an answer\n%s", name, want, got)
		}
	}
	if compared < 200 {
		t.Errorf("only %d were compared", compared)
	}
}

// inclusiveXAIP protects one element, which was hashed as canonical.
func inclusiveXAIP(element, canonical string) string {
	return `<x:XAIP xmlns:x="` + XAIPNamespace + `"><x:packageHeader packageID="h"><x:versionManifest VersionID="V1"><x:packageInfoUnit packageUnitID="u">` +
		`<x:protectedObjectPointer>DO</x:protectedObjectPointer></x:packageInfoUnit></x:versionManifest>` +
		`<CanonicalizationMethod xmlns="http://www.w3.org/2000/09/xmldsig#" Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/></x:packageHeader>` +
		`<x:dataObjectsSection><x:dataObject dataObjectID="DO"><x:xmlData>` + element + `</x:xmlData></x:dataObject></x:dataObjectsSection>` +
		`<x:credentialsSection><x:credential credentialID="ER">` + strings.ReplaceAll(strings.Replace(Wrapped(Create(ers.ASN1, At(2010), canonical), "", "V1"), ` xmlns:xaip="`+XAIPNamespace+`"`, "", 1), "xaip:", "x:") +
		`</x:credential></x:credentialsSection></x:XAIP>`
}

func TestTheSearchForNamespacesChangesNoMeaning(t *testing.T) {
	answer := Answer("ArchiveRetrieval", OK, inclusiveXAIP(`<sum>vendor:euro</sum>`, `<sum xmlns:x="`+XAIPNamespace+`">vendor:euro</sum>`))
	report := judge(t, Must(openAnswer(t, answer)))
	if report.Verdict != verify.Intact || !slices.Contains(report.Uncovered, "the namespace of the prefix vendor") {
		t.Errorf("%s, but for %q", report.Verdict, report.Uncovered)
	}
	// A reader of this answer finds the element in another namespace than the record has.
	moved := strings.Replace(answer, "<S:Body", `<S:Body xmlns="urn:example:other"`, 1)
	if report := judge(t, Must(openAnswer(t, moved))); report.Verdict != verify.Invalid {
		t.Errorf("it is %s", report.Verdict)
	}
}

func TestTheSearchForNamespacesNamesOnlyWhatItLeavesOut(t *testing.T) {
	canonical := `<sum xmlns:tr="http://www.bsi.bund.de/tr-esor/api/1.3" xmlns:vendor="urn:example:vendor" xmlns:x="` + XAIPNamespace + `">vendor:euro</sum>`
	report := judge(t, Must(openAnswer(t, Answer("ArchiveRetrieval", OK, inclusiveXAIP(`<sum>vendor:euro</sum>`, canonical)))))
	if report.Verdict != verify.Intact || strings.Contains(fmt.Sprint(report.Uncovered), "prefix") {
		t.Errorf("%s, but for %q", report.Verdict, report.Uncovered)
	}
}

func TestTheSearchForNamespacesPassesOverADamagedRecord(t *testing.T) {
	xaip := strings.Replace(inclusiveXAIP("<sum/>", "any"), "asn1EvidenceRecord>MI", "asn1EvidenceRecord>!!", 1)
	if report := judge(t, Must(openAnswer(t, Answer("ArchiveRetrieval", OK, xaip)))); !has(report, "record-unreadable") {
		t.Errorf("%s, %v", report.Verdict, report.Findings)
	}
}

func TestTheSearchForNamespacesEnds(t *testing.T) {
	var declarations strings.Builder
	for i := range 60 {
		fmt.Fprintf(&declarations, ` xmlns:n%d="n"`, i)
	}
	answer := Answer("ArchiveRetrieval", OK, inclusiveXAIP("<sum/>", "another"))
	if report := judge(t, Must(openAnswer(t, strings.Replace(answer, "<S:Body", "<S:Body"+declarations.String(), 1)))); report.Verdict != verify.Invalid {
		t.Errorf("it is %s", report.Verdict)
	}
}

func TestARecordIsLeftOutOnlyIfThePackageHoldsItForThatVersion(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010), At(2012))
	xaip = strings.Replace(xaip, "</xaip:XAIP>", `<xaip:credentialsSection><xaip:credential credentialID="ER">`+records[0]+"</xaip:credential></xaip:credentialsSection></xaip:XAIP>", 1)
	relabelled := strings.Replace(records[0], `"V1"`, `"V2"`, 1)
	parcel := parcelsOf(Must(openAnswer(t, Answer("ArchiveEvidence", OK, records[0], relabelled, records[1]), xaip)))[0]
	if len(parcel.Records) != 2 || parcel.Records[0].Index != 1 {
		t.Errorf("%d records lie beside it", len(parcel.Records))
	}
}

func TestTheRecordsOfAnAnswerShareOneLimit(t *testing.T) {
	record := `<x:evidenceRecord xmlns:x="x"><!--` + strings.Repeat("x", limits.RecordBytes/2) + `--></x:evidenceRecord>`
	if _, err := openAnswer(t, Answer("ArchiveEvidence", OK+record+record)); !limits.WasExceeded(err) {
		t.Error(err)
	}
}
