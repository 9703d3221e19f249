package container_test

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/verify"
	"github.com/erskit/erskit/xmlers"
)

// openAnswer opens the first file, with the others as its data.
func openAnswer(t testing.TB, contents ...string) (*container.File, error) {
	fsys := fstest.MapFS{}
	options := container.Options{FS: fsys}
	for i, content := range contents {
		fsys[fmt.Sprint(i)] = &fstest.MapFile{Data: []byte(content)}
		if i > 0 {
			options.Data = append(options.Data, ers.FileIn(fsys, fmt.Sprint(i)))
		}
	}
	f, err := container.Open("0", options)
	if err == nil {
		t.Cleanup(func() { _ = f.Close() })
	}
	return f, err
}

func asMTOM(message string) string {
	_, body := MTOM(message, "edge")
	return body
}

// retrievePO returns an answer of TS 119 512, in SOAP 1.2.
func retrievePO(objects ...string) string {
	return `<e:Envelope xmlns:e="http://www.w3.org/2003/05/soap-envelope"><e:Body><p:RetrievePOResponse xmlns:p="http://uri.etsi.org/19512/v1.1.2#">` +
		`<Result xmlns="http://docs.oasis-open.org/dss-x/ns/base"><ResultMajor>urn:oasis:names:tc:dss:1.0:resultmajor:Success</ResultMajor></Result>` +
		strings.Join(objects, "") + `</p:RetrievePOResponse></e:Body></e:Envelope>`
}

func binaryPO[T string | []byte](attrs string, content T) string {
	return `<p:PO ` + attrs + `><p:binaryData>` + base64.StdEncoding.EncodeToString([]byte(content)) + `</p:binaryData></p:PO>`
}

func xmlPO(document string) string {
	if strings.HasPrefix(document, "<?xml") {
		_, document, _ = strings.Cut(document, "?>")
	}
	return `<p:PO><p:xmlData>` + document + `</p:xmlData></p:PO>`
}

func TestAnswersInEveryShape(t *testing.T) {
	embedded := string(XAIP(At(2010), "text"))
	xaip, records := VersionedXAIP("a", At(2010), At(2012))
	other, otherRecords := VersionedXAIP("b", At(2014))
	retrieval := Answer("ArchiveRetrieval", OK, xaip)
	evidence := Answer("ArchiveEvidence", OK, records...)
	plain := Create(ers.ASN1, At(2010), "text")
	unnamed := strings.Replace(records[0], ` AOID="a"`, "", 1)
	for name, c := range map[string]struct {
		files   []string
		records int
	}{
		"a package with its record":      {[]string{Answer("ArchiveRetrieval", OK, embedded)}, 1},
		"records, and their package":     {[]string{evidence, xaip}, 2},
		"after a blank line":             {[]string{"\r\n<?xml version='1.0'?>" + evidence, xaip}, 2},
		"two answers":                    {[]string{evidence, retrieval}, 2},
		"a record, and plain data":       {[]string{Answer("ArchiveEvidence", OK, Wrapped(plain, "a", "V1")), "text"}, 1},
		"inline, with records beside":    {[]string{retrievePO(xmlPO(xaip), xmlPO(records[0]), xmlPO(records[1]))}, 2},
		"two packages":                   {[]string{retrievePO(xmlPO(other), xmlPO(xaip), xmlPO(records[0]), xmlPO(otherRecords[0]))}, 2},
		"a binary XAIP":                  {[]string{retrievePO(binaryPO("", embedded))}, 1},
		"an ASiC file":                   {[]string{retrievePO(binaryPO("", zipped(sample()...)))}, 1},
		"data and its record":            {[]string{retrievePO(binaryPO("", "text"), binaryPO("", plain.Bytes()))}, 1},
		"data and its XML record":        {[]string{retrievePO(binaryPO("", "text"), xmlPO(string(Create(ers.XML, At(2010), "text").Bytes())))}, 1},
		"a record for one of two":        {[]string{retrievePO(binaryPO(`ID="x"`, "text"), binaryPO(`ID="y"`, "more"), binaryPO(`RelatedObjects="x"`, plain.Bytes()))}, 1},
		"a package, and other data":      {[]string{retrievePO(binaryPO("", embedded), binaryPO(`ID="x"`, "text"), binaryPO(`RelatedObjects="x"`, plain.Bytes()))}, 2},
		"a record for one package":       {[]string{retrievePO(binaryPO(`ID="x"`, other), binaryPO(`ID="y"`, xaip), binaryPO(`RelatedObjects="y"`, unnamed))}, 1},
		"a message without its wrapping": {[]string{`<ArchiveEvidenceResponse xmlns="http://www.bsi.bund.de/tr-esor/api/1.2">` + records[0] + `</ArchiveEvidenceResponse>`, xaip}, 1},
	} {
		attached := slices.Clone(c.files)
		for i, file := range attached {
			if strings.Contains(file, "Envelope") {
				attached[i] = asMTOM(file)
			}
		}
		for _, files := range [][]string{c.files, attached} {
			f, err := openAnswer(t, files...)
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			report := judge(t, f)
			if report.Verdict != verify.Intact || report.ExistedAt.Year() != 2010 || len(report.Embedded) != c.records || report.Syntax != "soap" {
				t.Errorf("%s: %s with %d records: %v", name, report.Verdict, len(report.Embedded), report.Findings)
			}
			if _, err := f.Splice(container.Edit{Record: plain}); !errors.Is(err, container.ErrFrozen) || string(bytesOf(f)) != files[0] {
				t.Errorf("%s can be rewritten: %v", name, err)
			}
		}
	}
}

func TestNoAnswerMakesABadRecordGood(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010), At(2012))
	other, otherRecords := VersionedXAIP("b", At(2010))
	retrieval := Answer("ArchiveRetrieval", OK, xaip)
	evidence := Answer("ArchiveEvidence", OK, records...)
	changed := func(text, old, new string) string {
		if !strings.Contains(text, old) {
			t.Fatalf("%s is not there", old)
		}
		return strings.Replace(text, old, new, 1)
	}
	rootAlone := func(message string) string {
		_, root, _ := strings.Cut(asMTOM(message), "\r\n\r\n")
		root, _, _ = strings.Cut(root, "\r\n--edge")
		return root
	}
	for name, c := range map[string]struct {
		files   []string
		verdict verify.Verdict
		code    string
	}{
		"a changed manifest":     {[]string{evidence, changed(retrieval, "unit-V2", "unit-v2")}, verify.Invalid, "data-mismatch"},
		"a changed part":         {[]string{evidence, changed(asMTOM(retrieval), "a in V2", "a in V3")}, verify.Invalid, "data-mismatch"},
		"a changed namespace":    {[]string{evidence, changed(retrieval, "example:unused", "example:other")}, verify.Invalid, "data-mismatch"},
		"another package":        {[]string{evidence, Answer("ArchiveRetrieval", OK, other)}, verify.Invalid, "xaip-other-package"},
		"a damaged record":       {[]string{changed(evidence, "asn1EvidenceRecord>MI", "asn1EvidenceRecord>!!"), xaip}, verify.Invalid, "record-unreadable"},
		"other plain data":       {[]string{evidence, "text"}, verify.Invalid, "data-mismatch"},
		"no package":             {[]string{evidence}, verify.Indeterminate, "data-not-checked"},
		"a record of no package": {[]string{retrievePO(xmlPO(xaip), xmlPO(xaip), xmlPO(records[0]), xmlPO(otherRecords[0]))}, verify.Indeterminate, "data-not-checked"},
		"no part for the data":   {[]string{evidence, rootAlone(retrieval)}, verify.Indeterminate, "data-not-checked"},
		"no part for a record":   {[]string{rootAlone(evidence), xaip}, verify.Indeterminate, "xaip-record-absent"},
		"no related object":      {[]string{retrievePO(binaryPO(`ID="x"`, "text"), binaryPO(`RelatedObjects="x y"`, Create(ers.ASN1, At(2010), "text", "more").Bytes()))}, verify.Indeterminate, "data-not-checked"},
		"unrelated data":         {[]string{evidence, xaip, "text"}, verify.Indeterminate, "data-unrelated"},
		"a partial success":      {[]string{Answer("ArchiveEvidence", AnswerResult("warning", "requestOnlyPartlySuccessfulWarning", ""), records[0]), xaip}, verify.Intact, "answer-not-ok"},
	} {
		if report := judge(t, Must(openAnswer(t, c.files...))); report.Verdict != c.verdict || !has(report, c.code) {
			t.Errorf("%s: %s, %v", name, report.Verdict, report.Findings)
		}
	}
}

func TestAnAnswerNamesWhatItDoesNotJudge(t *testing.T) {
	message := Answer("ArchiveRetrieval", OK+"<dss:OptionalOutputs><vendor:Note/></dss:OptionalOutputs>", string(XAIP(At(2010), "text")))
	message = strings.NewReplacer("<S:Body>", "<S:Header><vendor:Token/></S:Header><S:Body>", "</S:Body>", "<vendor:Second/></S:Body><vendor:Last/>").Replace(message)
	message = strings.Replace(asMTOM(message), "--edge--", "--edge\r\nContent-ID: <spare>\r\n\r\nmore\r\n--edge--", 1)
	named := strings.Join(judge(t, Must(openAnswer(t, message))).Uncovered, "; ")
	for _, part := range []string{"envelope", "<Note>", "<Token>", "<Second>", "<Last>", `"spare"`} {
		if !strings.Contains(named, part) {
			t.Errorf("%s is not in %s", part, named)
		}
	}
	plain := Create(ers.ASN1, At(2010), "text").Bytes()
	two := retrievePO(binaryPO(`ID="x"`, "text"), binaryPO(`ID="y"`, "more"), binaryPO(`RelatedObjects="x"`, plain))
	if named := judge(t, Must(openAnswer(t, two))).Uncovered; !slices.Contains(named, "y") || slices.Contains(named, "x") {
		t.Errorf("uncovered: %v", named)
	}
}

func parcelsOf(f *container.File) []tresor.Parcel { return f.Container.(tresor.Parcelled).Parcels() }

func TestAPackageIsCutOutAsItsRecordsNeedIt(t *testing.T) {
	xaip, records := VersionedXAIP("a", At(2010))
	_, rest, _ := strings.Cut(xaip, " XAIPVersion")
	retrieval := Answer("ArchiveRetrieval", OK, xaip)
	crowded := retrieval
	for i := range 30 {
		crowded = strings.Replace(crowded, "<tr:ArchiveRetrievalResponse", fmt.Sprintf(`<tr:ArchiveRetrievalResponse xmlns:n%d="urn:n%[1]d"`, i), 1)
	}
	unmoved := strings.Replace(Answer("ArchiveRetrieval", OK+xaip), "<S:Body", `<S:Body xml:lang="de"`, 1)
	for _, message := range []string{retrieval, asMTOM(retrieval), crowded, unmoved} {
		parcel := parcelsOf(Must(openAnswer(t, Answer("ArchiveEvidence", OK, records...), message)))[0]
		cut := string(Must(io.ReadAll(parcel.Content)))
		root, _, _ := strings.Cut(cut, " XAIPVersion")
		if !strings.HasSuffix(cut, rest+"\n") || strings.Count(root, "xmlns") != 2 || !strings.Contains(root, "xmlns:unused") {
			t.Errorf("the package is now %s", cut)
		}
	}
}

func TestAnXMLRecordKeepsTheNamespacesThatItHashed(t *testing.T) {
	inclusive := ers.Canonicalization{URI: "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"}
	group := XAIPGroup(Data("text")...)
	first := Must(Must(ers.Form{Hash: ers.SHA256, Canonicalization: inclusive}.Create(Codecs[ers.XML], group...)).Stamp(t.Context(), At(2010)))
	// The record is renewed as it stands in the package, whose root declares two prefixes.
	text := string(first.Bytes())
	text = strings.Replace(text, "EvidenceRecord ", `EvidenceRecord xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:xaip="`+XAIPNamespace+`" `, 1)
	inPlace := Must(xmlers.Parse([]byte(text)))
	rehashed := Must(Must(ers.Form{Hash: ers.SHA512, Canonicalization: inclusive}.RenewHashTree(inPlace, group...)).Stamp(t.Context(), At(2012)))
	var bare strings.Builder
	Must(t, WriteXAIP(&bare, nil, Data("text")...))
	for name, record := range map[string]*ers.Record{"not renewed": inPlace, "renewed": Renew(inPlace, At(2012)), "rehashed": rehashed} {
		_, element, _ := strings.Cut(string(record.Bytes()), "?>")
		element = strings.Replace(element, ` xmlns:ds="http://www.w3.org/2000/09/xmldsig#"`, "", 1)
		xaip := strings.Replace(bare.String(), "</xaip:XAIP>", `<xaip:credentialsSection><xaip:credential credentialID="ER"><xaip:evidenceRecord><xaip:xmlEvidenceRecord>`+
			element+`</xaip:xmlEvidenceRecord></xaip:evidenceRecord></xaip:credential></xaip:credentialsSection></xaip:XAIP>`, 1)
		xaip = strings.Replace(xaip, "<ds:CanonicalizationMethod", `<CanonicalizationMethod xmlns="http://www.w3.org/2000/09/xmldsig#"`, 1) // so no name needs ds
		beside := retrievePO(xmlPO(bare.String()), binaryPO("", record.Bytes()))
		for i, file := range []string{xaip, Answer("ArchiveRetrieval", OK, xaip), beside} {
			if report := judge(t, Must(openAnswer(t, file))); report.Verdict != verify.Intact {
				t.Errorf("%s, file %d: %v", name, i, report.Findings)
			}
		}
	}
}

func TestAnswersWithoutEvidenceSayWhy(t *testing.T) {
	xaip, _ := VersionedXAIP("a", At(2010))
	fault := `<e:Envelope xmlns:e="http://www.w3.org/2003/05/soap-envelope"><e:Body><e:Fault><e:Code><e:Value>e:Receiver</e:Value></e:Code>` +
		`<e:Reason><e:Text>out of&#10;order</e:Text></e:Reason></e:Fault></e:Body></e:Envelope>`
	for says, message := range map[string]string{
		`refused ("unknownAOID"): "not <here>"`: Answer("ArchiveRetrieval", AnswerResult("error", "unknownAOID", "not &lt;here>")),
		`fault ("Receiver"): "out of order"`:    fault,
		"ArchiveDeletionResponse holds no":      Answer("ArchiveDeletion", OK),
		"a package, but no evidence record":     Answer("ArchiveRetrieval", OK, xaip),
		"only a part":                           Answer("ArchiveRetrieval", AnswerResult("warning", "unknownVersionID", ""), xaip),
		"data, but no evidence record":          retrievePO(binaryPO("", "text")),
	} {
		f, err := openAnswer(t, message)
		if err == nil {
			err = f.Contents().Err()
		}
		if !errors.Is(err, container.ErrNoRecord) || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", says, err)
		}
		if format := Must(container.Sniff(Write(t, t.TempDir(), "answer", message))); format != "" {
			t.Errorf("%s: a walk takes it for %s", says, format)
		}
	}
}

func TestADamagedAnswerIsNotPassedOver(t *testing.T) {
	message := Answer("ArchiveRetrieval", OK, string(XAIP(At(2010), "text")))
	for _, whole := range []string{message, asMTOM(message)} {
		path := Write(t, t.TempDir(), "answer", whole[:len(whole)-20])
		if _, err := container.Open(path, container.Options{}); !errors.Is(err, damage.ErrMalformed) || Must(container.Sniff(path)) != container.SOAP {
			t.Errorf("%.20s: %v", whole, err)
		}
	}
	if _, err := openAnswer(t, Answer("ArchiveEvidence", OK+strings.Repeat("<vendor:x/>", limits.AnswerItems+1))); !limits.WasExceeded(err) {
		t.Errorf("too many items: %v", err)
	}
}

func TestXMLIsXAdESOnlyWithASignature(t *testing.T) {
	const ds = `xmlns:ds="http://www.w3.org/2000/09/xmldsig#"`
	for _, document := range []string{
		`<invoice ` + ds + `><ds:DigestValue/><Signature/></invoice>`,
		`<a><!-- <ds:Signature ` + ds + `/> --></a>`,
		`<S:Envelope xmlns:S="http://schemas.xmlsoap.org/soap/envelope/" ` + ds + `><S:Body><order/></S:Body></S:Envelope>`,
	} {
		if _, err := openAnswer(t, document); !errors.Is(err, container.ErrNotContainer) {
			t.Errorf("%s: %v", document, err)
		}
	}
	// A signed message of another service stays what it was.
	signed := `<S:Envelope xmlns:S="http://schemas.xmlsoap.org/soap/envelope/"><S:Header><ds:Signature ` + ds + `/></S:Header><S:Body><order/></S:Body></S:Envelope>`
	if format := Must(openAnswer(t, signed)).Contents().Format; format != container.XAdES {
		t.Errorf("it is taken for %s", format)
	}
}

func FuzzAnswer(f *testing.F) {
	xaip, records := VersionedXAIP("a", At(2010))
	both := Answer("ArchiveRetrieval", OK, xaip, records[0])
	f.Add(both)
	f.Add(asMTOM(both))
	f.Add("HTTP/1.1 200 OK\r\nContent-Type: text/xml; charset=latin1\r\n\r\n" + retrievePO(binaryPO("", xaip), binaryPO("", records[0])))
	f.Fuzz(func(t *testing.T, message string) {
		file, err := openAnswer(t, message)
		if err != nil || file.Contents().Format != container.SOAP {
			return
		}
		for _, parcel := range parcelsOf(file) {
			if parcel.Content != nil {
				Must(io.Copy(io.Discard, io.NewSectionReader(parcel.Content, 0, parcel.Content.Size())))
			}
		}
		report, err := verify.Integrity().VerifyContainer(t.Context(), file)
		if err != nil || !report.Verdict.Good() {
			return
		}
		for _, record := range file.Contents().Records {
			if text := string(bytesOf(record.Objects[len(record.Objects)-1].Data)); text != "a in V1" && !strings.Contains(text, `VersionID="V1"`) {
				t.Fatalf("it proves %q", text)
			}
		}
	})
}
