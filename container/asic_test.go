package container_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

// changed returns the sample with a replacement made in one of its files.
func changed(index int, old, replacement string) []file {
	files := sample()
	files[index].content = strings.Replace(files[index].content, old, replacement, 1)
	return files
}

func TestRulesOfASiC(t *testing.T) {
	const manifest = 3
	simple := file{"mimetype", "application/vnd.etsi.asic-s+zip"}
	record := file{"META-INF/evidencerecord.ers", string(Create(ers.ASN1, At(2010), first.content).Bytes())}
	extension := func(list, critical, content string) string {
		return "<" + list + `Extensions><Extension Critical="` + critical + `">` + content + "</Extension></" + list + "Extensions>"
	}
	within := func(critical, content string) []file {
		return changed(manifest, "</DataObjectReference>", extension("DataObjectReference", critical, content)+"</DataObjectReference>")
	}
	named := func(name, uri string) []file {
		return append(protecting(1, At(2010), file{uri, "text"}), file{name, "text"})
	}
	for name, c := range map[string]struct {
		name  string
		files []file
		want  verify.Verdict
		code  string
	}{
		"sound":                 {"c.zip", sample(), verify.Intact, ""},
		"changed data":          {"c.zip", changed(0, "first", "other"), verify.Invalid, "data-mismatch"},
		"changed digest":        {"c.zip", changed(manifest, "Value>", "Value>AAAA"), verify.Invalid, "declared-digest-mismatch"},
		"digest behind comment": {"c.zip", changed(manifest, "</ds:DigestValue>", "<!---->AAAA</ds:DigestValue>"), verify.Invalid, "declared-digest-mismatch"},
		"full stop in a digest": {"c.zip", changed(manifest, "</ds:DigestValue>", ".</ds:DigestValue>"), verify.Intact, ""},
		"unknown algorithm":     {"c.zip", changed(manifest, "#sha256", "#other"), verify.Indeterminate, "declared-digest-unknown"},
		"missing entry":         {"c.zip", sample()[1:], verify.Indeterminate, "asic-entry-missing"},
		"entry outside":         {"c.zip", changed(manifest, `"a.txt`, `"../a.txt`), verify.Indeterminate, "asic-entry-missing"},
		"missing manifest":      {"c.zip", sample()[:manifest], verify.Indeterminate, "asic-group-unknown"},
		"damaged manifest":      {"c.zip", sample(file{"META-INF/ASiCEvidenceRecordManifest2.xml", "<"}), verify.Indeterminate, "asic-group-unknown"},
		"orphaned manifest":     {"c.zip", sample(protecting(2, At(2010), first)[1]), verify.Intact, "asic-irregular"},
		"second manifest":       {"c.zip", sample(file{"c", "c"}, file{"META-INF/ASiCEvidenceRecordManifest2.xml", manifestText(sample()[2].name, file{"c", "c"})}), verify.Invalid, "data-mismatch"},
		"critical extension":    {"c.zip", within("true", "<x/>"), verify.Indeterminate, "asic-group-unknown"},
		"harmless extension":    {"c.zip", within("false", "<x/>"), verify.Intact, ""},
		"transformed file":      {"c.zip", within("true", `<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#base64"/>`), verify.Indeterminate, "asic-group-unknown"},
		"critical for all":      {"c.zip", changed(manifest, "</ASiCManifest>", extension("ASiCManifest", "1", "<x/>")+"</ASiCManifest>"), verify.Indeterminate, "asic-group-unknown"},
		"encoded name":          {"c.zip", named("a b+ü", "a%20b+u%CC%88"), verify.Intact, ""},
		"unencoded name":        {"c.zip", named("100%", "100%"), verify.Intact, ""},
		"wrong extension":       {"c.asics", []file{first, {"META-INF/evidencerecord.xml", record.content}}, verify.Invalid, "record-unreadable"},
		"simple by name":        {"c.ASICS", []file{first, record}, verify.Intact, ""},
		"extended by name":      {"c.asice", []file{first, record}, verify.Indeterminate, "asic-group-unknown"},
		"simple by type":        {"c.asice", []file{first, record, simple}, verify.Intact, ""},
		"extended by files":     {"c.asics", sample(), verify.Intact, ""},
		"two files in simple":   {"c.asics", []file{simple, first, second, record}, verify.Indeterminate, "asic-group-unknown"},
		"numbered in simple":    {"c.asics", []file{first, {"META-INF/evidencerecord1.ers", record.content}}, verify.Intact, "asic-irregular"},
		"older than it covers":  {"c.zip", sample(protecting(2, At(2009), sample()[2])...), verify.Invalid, "time-order"},
	} {
		if report := judge(t, open(t, c.name, zipped(c.files...))); report.Verdict != c.want || c.code != "" && !has(report, c.code) {
			t.Errorf("%s is %s: %v", name, report.Verdict, report.Findings)
		}
	}
}

func TestManifestOfAnotherAlgorithmIsADialect(t *testing.T) {
	files := sample()
	files[2].content = string(CreateWith(ers.ASN1, ers.SHA512, At(2010), first.content, second.content).Bytes())
	c := open(t, "c.asice", zipped(files...))
	strict := Must(Must(verify.New(verify.Options{IntegrityOnly: true, Profile: verify.Strict})).VerifyContainer(t.Context(), c))
	if report := judge(t, c); report.Verdict != verify.Intact || !slices.Equal(report.Dialects, []string{"manifest-algorithm"}) || !has(strict, "dialect-refused") {
		t.Error(report.Findings, strict.Findings)
	}
}

func TestReportNamesWhatIsLeftOut(t *testing.T) {
	late := file{"late.txt", "late"}
	left := file{"left.txt", "left"}
	report := judge(t, open(t, "c.asice", zipped(slices.Concat(protecting(0, At(2020), late), sample(late, left))...)))
	// The date must not be claimed for the file that came later.
	datesOnlyTheEarlier := report.ExistedAt.Equal(Year(2010)) && slices.Equal(report.Data, []string{first.name, second.name})
	if !datesOnlyTheEarlier || !slices.Equal(report.Uncovered, []string{left.name}) {
		t.Error(report.Uncovered, report.ExistedAt, report.Data)
	}
}

func TestCoveredRecordIsFrozenAndTakenOver(t *testing.T) {
	brief := By(Root().Issue(testtsa.Template{Name: "Brief", From: Year(2009), Until: Year(2012)}), Year(2010))
	earlier := protecting(1, brief, first, second)
	trusting := Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: Year(2030)}))
	for want, listed := range map[verify.Verdict][]file{verify.Valid: {first, second}, verify.Indeterminate: {first}} {
		files := slices.Concat([]file{first, second}, earlier, protecting(2, At(2011), slices.Concat(earlier, listed)...))
		c := open(t, "c.asice", zipped(files...))
		if report := Must(trusting.VerifyContainer(t.Context(), c)); report.Verdict != want {
			t.Errorf("want %s: %v", want, report.Findings)
		}
		if _, err := c.Splice(container.Edit{Record: c.Contents().Records[0].Record}); !errors.Is(err, container.ErrFrozen) {
			t.Error(err)
		}
		renewed := Must(archive.RenewContainer(t.Context(), c, archive.RenewOptions{TSA: At(2020), Hash: ers.SHA512}))
		after := unzipped(bytesOf(renewed.Container))
		othersUnchanged := slices.Equal(after[:4], files[:4]) && after[5] == files[5]
		if after[4] == files[4] || !othersUnchanged || has(renewed.Report, "record-kept") != (want != verify.Valid) {
			t.Errorf("more or less than the later record was renewed: %v", renewed.Report.Findings)
		}
	}
}

func TestSignedRecordIsFrozen(t *testing.T) {
	c := open(t, "c.asice", zipped(sample(file{"META-INF/ASiCArchiveManifest.xml", manifestText("META-INF/timestamp.tst", sample()[2])})...))
	if _, err := archive.RenewContainer(t.Context(), c, archive.RenewOptions{TSA: At(2020)}); !errors.Is(err, container.ErrFrozen) {
		t.Error(err)
	}
}

func TestConversionInASiC(t *testing.T) {
	source := zipped(sample()...)
	converted := func(c container.Container, options convert.ContainerOptions) (*convert.ContainerResult, []file) {
		result := Must(convert.ConvertContainer(t.Context(), c, options))
		if report := judge(t, open(t, "c.zip", bytesOf(result.Container))); report.Verdict != verify.Intact || !report.ExistedAt.Equal(Year(2010)) || len(report.Dialects)+len(report.Uncovered) > 0 {
			t.Errorf("%+v", report)
		}
		return result, unzipped(bytesOf(result.Container))
	}
	both, files := converted(open(t, "c.asice", source), convert.ContainerOptions{})
	if entries := source[:bytes.Index(source, []byte("PK\x01\x02"))]; len(files) != 6 || !bytes.HasPrefix(bytesOf(both.Container), entries) {
		t.Errorf("%d files, or the old entries were touched", len(files))
	}
	if _, again := converted(both.Container, convert.ContainerOptions{}); !slices.Equal(again, files) {
		t.Error("a second conversion added more")
	}
	sealed, files := converted(open(t, "c.asice", source), convert.ContainerOptions{Replace: true, Options: convert.Options{Method: convert.Sealed, TSA: At(2020)}})
	replaced := len(files) == 4 && files[2].name == "META-INF/evidencerecord1.xml" && strings.Contains(files[3].content, ers.SHA512.URI())
	if !replaced || sealed.Method != convert.Sealed {
		t.Error(files)
	}
	simple := open(t, "c.asics", zipped(first, file{"META-INF/evidencerecord.ers", string(History(ers.ASN1, first.content).Bytes())}))
	if _, err := convert.ConvertContainer(t.Context(), simple, convert.ContainerOptions{}); !errors.Is(err, convert.ErrReplaceNeeded) {
		t.Error(err)
	}
	if carried, files := converted(simple, convert.ContainerOptions{Replace: true}); carried.Method != convert.Carried || files[1].name != "META-INF/evidencerecord.xml" {
		t.Error(carried.Method, files)
	}
}

func TestRecordInTheSignatureOfASiC(t *testing.T) {
	signature := Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData(nil, 1))), Data(first.content), cms.Placement{}, archive.CreateOptions{TSA: At(2010)}))
	signed := file{"META-INF/signature.p7s", string(bytesOf(signature.Container))}
	renewed := Must(archive.RenewContainer(t.Context(), open(t, "c.asics", zipped(first, signed)), archive.RenewOptions{TSA: At(2020), Hash: ers.SHA512}))
	if report := judge(t, open(t, "c.asics", bytesOf(renewed.Container))); report.Verdict != verify.Intact || len(report.Embedded[0].TimeStamps) != 2 || len(report.Uncovered) > 0 {
		t.Errorf("%+v", report)
	}
	for want, files := range map[verify.Verdict][]file{verify.Invalid: {second, signed}, verify.Indeterminate: {signed}} {
		if report := judge(t, open(t, "c.asics", zipped(files...))); report.Verdict != want {
			t.Errorf("want %s: %v", want, report.Findings)
		}
	}
	if _, err := try(t, "c.asics", zipped(first, file{signed.name, signed.content + "x"})); err == nil {
		t.Error("a damaged signature with a record was passed over")
	}
}

func TestPointersIntoAXAIP(t *testing.T) {
	var xaip bytes.Buffer
	Must(xaip, WriteXAIP(&xaip, nil, Data("one", strings.Repeat("two", 1<<19))...))
	for id, want := range map[string]verify.Verdict{"DO-1": verify.Intact, "DO-2": verify.Invalid, "DO-3": verify.Indeterminate} {
		files := protecting(1, At(2010), file{"xaip://p.xml?q=//dataObject[@dataObjectID='" + id + "']/binaryData/text()", "one"})
		files[1].content = strings.Replace(files[1].content, "</DataObjectReference>", `<DataObjectReferenceExtensions><Extension Critical="true">`+
			`<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#base64"/></Extension></DataObjectReferenceExtensions></DataObjectReference>`, 1)
		report := judge(t, open(t, "c.asice", deflated(append(files, file{"p.xml", xaip.String()})...)))
		namesUncovered := slices.ContainsFunc(report.Uncovered, func(name string) bool { return strings.Contains(name, "DO-2") })
		if report.Verdict != want || want == verify.Intact && !namesUncovered {
			t.Errorf("%s: %v, %v", id, report.Findings, report.Uncovered)
		}
	}
}

func TestTooManyRecordsInASiC(t *testing.T) {
	var files []file
	for i := range limits.ASiCRecords + 1 {
		files = append(files, file{fmt.Sprintf("META-INF/evidencerecord%d.ers", i), ""})
	}
	open(t, "c.asice", zipped(files[1:]...))
	if _, err := try(t, "c.asice", zipped(files...)); !errors.As(err, new(*limits.Error)) {
		t.Error(err)
	}
}

func TestPack(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		const document = "<a  b='1'/>" // an XML record hashes it otherwise than the manifest
		var out bytes.Buffer
		pack := func(data ...*ers.Object) error {
			out.Reset()
			_, err := archive.Pack(t.Context(), &out, History(syntax, document, "text"), data, nil)
			return err
		}
		Must(out, pack(ers.Bytes("in/a b.xml", []byte(document)), ers.Bytes("ü%", []byte("text"))))
		report := judge(t, open(t, "any", out.Bytes()))
		startsWithType := string(out.Bytes()[30:69]) == "mimetypeapplication/vnd.etsi.asic-e+zip"
		if report.Verdict != verify.Intact || !slices.Equal(report.Data, []string{"a b.xml", "ü%"}) || !startsWithType {
			t.Errorf("%+v", report)
		}
		for name, data := range map[string][]*ers.Object{
			"other data": {ers.Bytes("a", []byte("other"))}, "no data": nil, "the name mimetype": {ers.Bytes("mimetype", []byte("text"))},
			"one name twice": {ers.Bytes("x/a", []byte("text")), ers.Bytes("y/A", []byte(document))},
		} {
			if err := pack(data...); err == nil || out.Len() > 0 {
				t.Errorf("%s was packed", name)
			}
		}
	})
}

func TestManifestsAreBounded(t *testing.T) {
	absent := slices.Repeat([]file{{"absent", ""}}, 1000)
	files := sample()
	files[3].content = manifestText(files[2].name, absent...)
	if report := judge(t, open(t, "c.asice", zipped(files...))); len(report.Findings) > 30 || !strings.Contains(fmt.Sprint(report.Findings), "980 more") {
		t.Errorf("%d findings", len(report.Findings))
	}
	for what, content := range map[string]string{
		"tags and attributes": strings.Repeat("<", limits.ASiCMarkup),
		"bytes in the":        strings.Repeat(" ", limits.ASiCMetadataBytes),
	} {
		if _, err := try(t, "c.asice", zipped(sample(file{"META-INF/ASiCManifest.xml", content})...)); !errors.As(err, new(*limits.Error)) || !strings.Contains(err.Error(), what) {
			t.Error(err)
		}
	}
}
