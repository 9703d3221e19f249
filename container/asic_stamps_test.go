package container_test

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

const (
	firstStamp      = "META-INF/timestamp.tst"
	secondStamp     = "META-INF/timestamp002.tst"
	archiveManifest = "META-INF/ASiCArchiveManifest.xml"
)

func stampOver(name string, tsa *TSA, covered file) file {
	return file{name, string(tsa.Token("sha256", ers.SHA256.Sum([]byte(covered.content))))}
}

// renewing returns a manifest with the text, and its time-stamp.
func renewing(tsa *TSA, text string) []file {
	manifest := file{archiveManifest, text}
	return []file{manifest, stampOver(secondStamp, tsa, manifest)}
}

func endingIn(year int, stampedIn int) *TSA {
	return By(Root().Issue(testtsa.Template{Name: "Short TSA", From: Year(2000), Until: Year(year)}), Year(stampedIn))
}

func trusted(t *testing.T, name string, content []byte) *verify.Report {
	options := verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: Year(2025)}
	return Must(Must(verify.New(options)).VerifyContainer(t.Context(), open(t, name, content)))
}

func TestLaterStampTakesOver(t *testing.T) {
	for _, kind := range []string{"S", "E"} {
		content := StampedASiC(kind, "text", endingIn(2012, 2010), endingIn(2016, 2011), endingIn(2030, 2015))
		report := trusted(t, "a.zip", content)
		if !report.Verdict.Good() || !report.ExistedAt.Equal(Year(2010)) || report.RenewBy.Sub(Year(2030)).Abs() > time.Second {
			t.Errorf("%s: %s until %v: %v", kind, report.Verdict, report.RenewBy, report.Findings)
		}
		if !slices.Contains(report.Data, "a.txt") || len(report.Uncovered) > 0 {
			t.Errorf("%s: protects %v, and not %v", kind, report.Data, report.Uncovered)
		}
		bare := unzipped(content)[1:]
		slices.Reverse(bare)
		c := open(t, "a.zip", zipped(bare...))
		contents := c.Contents()
		if contents.Kind != "ASiC-"+kind || !contents.OnlyStamps || contents.Records[0].Name != firstStamp {
			t.Errorf("%s without a mimetype: %+v", kind, contents)
		}
		if _, err := c.Splice(container.Edit{Index: 2, Record: contents.Records[2].Record}); err == nil || contents.Records[2].Frozen == "" {
			t.Errorf("%s: the last time-stamp can be replaced", kind)
		}
		if late := trusted(t, "a.zip", StampedASiC(kind, "text", endingIn(2012, 2010), At(2013))); late.Verdict.Good() {
			t.Errorf("%s: a late renewal is %s", kind, late.Verdict)
		}
		if backwards := trusted(t, "a.zip", StampedASiC(kind, "text", At(2013), At(2010))); backwards.Verdict.Good() {
			t.Errorf("%s: a renewal before its time-stamp is %s", kind, backwards.Verdict)
		}
	}
}

func TestRenewalTakesOverOnlyWithDataAndToken(t *testing.T) {
	token := stampOver(firstStamp, endingIn(2012, 2010), first)
	for _, listed := range [][]file{{token, first}, {token}, {first}} {
		files := append(renewing(At(2011), manifestText(secondStamp, listed...)), first, token)
		if report := trusted(t, "a.asics", zipped(files...)); report.Verdict.Good() != (len(listed) == 2) {
			t.Errorf("%d files from %s: %s", len(listed), listed[0].name, report.Verdict)
		}
	}
}

func TestHashOfAManifestAges(t *testing.T) {
	weakDigest := base64.StdEncoding.EncodeToString(ers.Hash("sha1").Sum([]byte(first.content)))
	weaken := strings.NewReplacer(ers.SHA256.URI(), ers.Hash("sha1").URI(), digestText(first), weakDigest)
	manifest := file{"META-INF/ASiCManifest.xml", weaken.Replace(manifestText(firstStamp, first))}
	files := []file{first, manifest, stampOver(firstStamp, At(2005), manifest)}
	if report := trusted(t, "a.asice", zipped(files...)); report.Verdict.Good() || !has(report, "hash-weak") {
		t.Errorf("alone: %s, %v", report.Verdict, report.Findings)
	}
	if report := judge(t, open(t, "a.asice", zipped(files...))); report.RenewBy.IsZero() || report.RenewBy.After(Year(2020)) {
		t.Errorf("it is to be renewed by %v", report.RenewBy)
	}
	for year, good := range map[int]bool{2006: true, 2024: false} {
		renewed := append(renewing(At(year), manifestText(secondStamp, files...)), files...)
		if report := trusted(t, "a.asice", zipped(renewed...)); report.Verdict.Good() != good {
			t.Errorf("renewed in %d: %s, %v", year, report.Verdict, report.Findings)
		}
	}
}

func TestFaultsOfStampedContainers(t *testing.T) {
	listing := manifestText(secondStamp, first)
	stamped := renewing(At(2010), listing)
	critical := `<ASiCManifestExtensions><Extension Critical="true"><x/></Extension></ASiCManifestExtensions></ASiCManifest>`
	stray := file{"META-INF/ASiCManifest.xml", manifestText(secondStamp, second)}
	note := file{"META-INF/note", "a note"}
	extended := func(content string) []file {
		extensions := `<DataObjectReferenceExtensions><Extension Critical="true">` + content + "</Extension></DataObjectReferenceExtensions>"
		return append(renewing(At(2010), strings.Replace(listing, "</DataObjectReference>", extensions+"</DataObjectReference>", 1)), first)
	}
	for name, c := range map[string]struct {
		files     []file
		verdict   verify.Verdict
		code      string
		uncovered []string
	}{
		"data changed":   {append([]file{{first.name, "other"}}, stamped...), verify.Invalid, "declared-digest-mismatch", nil},
		"data gone":      {stamped, verify.Indeterminate, "asic-entry-missing", nil},
		"manifest gone":  {[]file{first, stamped[1]}, verify.Indeterminate, "asic-group-unknown", []string{first.name}},
		"token cut":      {[]file{first, stamped[0], {secondStamp, "0"}}, verify.Invalid, "record-unreadable", nil},
		"critical":       {append(renewing(At(2010), strings.Replace(listing, "</ASiCManifest>", critical, 1)), first), verify.Indeterminate, "asic-group-unknown", nil},
		"transformed":    {extended(`<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#base64"/>`), verify.Indeterminate, "asic-group-unknown", []string{first.name}},
		"extended":       {extended("<x/>"), verify.Indeterminate, "asic-group-unknown", []string{first.name}},
		"no data listed": {append(renewing(At(2010), manifestText(secondStamp, note)), note, first), verify.Indeterminate, "asic-group-unknown", []string{first.name}},
		"stray manifest": {append([]file{first, second, stray}, stamped...), verify.Intact, "", []string{second.name, stray.name}},
		"token gone":     {append([]file{first, {stray.name, manifestText(firstStamp, first)}}, stamped...), verify.Intact, "asic-irregular", []string{stray.name}},
	} {
		report := judge(t, open(t, "a.asice", zipped(c.files...)))
		hasCode := c.code == "" || has(report, c.code)
		if report.Verdict != c.verdict || !hasCode || !slices.Equal(report.Uncovered, c.uncovered) {
			t.Errorf("%s: %s, %v, %v", name, report.Verdict, report.Findings, report.Uncovered)
		}
	}
}

func TestAStampSaysWhatIsWrongWithIt(t *testing.T) {
	extension := `<DataObjectReferenceExtensions><Extension Critical="true"><x/></Extension></DataObjectReferenceExtensions></DataObjectReference>`
	listing := manifestText(secondStamp, first, second)
	for says, files := range map[string][]file{
		"not the time-stamp that its name promises": {{archiveManifest, listing}, {secondStamp, "0"}},
		`lists "a.txt" with an extension`:           renewing(At(2010), strings.Replace(listing, "</DataObjectReference>", extension, 1)),
	} {
		report := judge(t, open(t, "a.asice", zipped(append(files, first, second)...)))
		if report.Verdict.Good() || !strings.Contains(fmt.Sprint(report.Findings), says) {
			t.Errorf("%s: %s, %v", says, report.Verdict, report.Findings)
		}
	}
}

func TestATokenOfAnotherNameCountsIfAManifestNamesIt(t *testing.T) {
	const token = "META-INF/token.tst"
	manifest := file{archiveManifest, manifestText(token, first)}
	unnamed := stampOver("META-INF/other.tst", At(2009), first)
	note := file{"META-INF/note", "a note"}
	c := open(t, "a.asice", zipped(first, manifest, stampOver(token, At(2010), manifest), unnamed, note, file{"META-INF/ASiCManifest.xml", manifestText(note.name, first)}))
	records := c.Contents().Records
	if report := judge(t, c); report.Verdict != verify.Intact || len(records) != 1 || records[0].Name != token {
		t.Errorf("%s with %d time-stamps: %v", report.Verdict, len(records), report.Findings)
	}
}

func TestNoRecordFitsInThePlaceOfAStamp(t *testing.T) {
	c := open(t, "a.asice", StampedASiC("E", "text", At(2010)))
	if _, err := c.Splice(container.Edit{Record: Create(ers.ASN1, At(2011), "text")}); !errors.Is(err, container.ErrNoRoom) {
		t.Error(err)
	}
}

func TestStampsCountOnlyWithoutARecord(t *testing.T) {
	contents := open(t, "a.asice", zipped(sample(file{firstStamp, "no token"})...)).Contents()
	if contents.OnlyStamps || len(contents.Records) != 1 || !slices.Equal(contents.Uncovered, []string{firstStamp}) {
		t.Errorf("beside a record: %+v", contents)
	}
	signed := open(t, "a.asics", zipped(first, file{"META-INF/signature.p7s", string(SignedData(nil, 1))})).Contents()
	if signed.OnlyStamps || !errors.Is(signed.Err(), container.ErrNoRecord) {
		t.Errorf("only signed: %+v", signed)
	}
}

func TestTooManyStampsAreRefused(t *testing.T) {
	files := []file{first}
	for i := range limits.ASiCRecords + 1 {
		files = append(files, file{fmt.Sprintf("META-INF/timestamp%d.tst", i), "0"})
	}
	if _, err := try(t, "a.asics", zipped(files...)); !limits.WasExceeded(err) {
		t.Error(err)
	}
}
