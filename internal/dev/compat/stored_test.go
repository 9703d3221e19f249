package compat_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

// The files in testdata/v1 were written by erskit, and are never made again.
// A new version of a format gets a directory beside it.

// v1 returns a copy of them, and a verifier that trusts their authorities.
func v1(t *testing.T) (string, *verify.Verifier) {
	dir := t.TempDir()
	Must(dir, os.CopyFS(dir, os.DirFS("testdata/v1")))
	anchors := Must(verify.ReadCertificates(Must(os.ReadFile(filepath.Join(dir, "roots.pem")))))
	return dir, Must(verify.New(verify.Options{Anchors: anchors, At: Year(2028)}))
}

func TestStoredRecords(t *testing.T) {
	dir, verifier := v1(t)
	read := func(name string) *ers.Record { return Must(anyers.ReadFile(filepath.Join(dir, "records", name))) }
	for name, want := range map[string]struct {
		year   int
		source string // what it unwraps to
		back   string // what it converts to
	}{
		"carried.ers.xml": {2010, "history.ers", "history.ers"},
		"carried.ers":     {2010, "history.ers.xml", "history.ers.xml"},
		"sealed.ers.xml":  {2010, "history.ers", ""},
		"sealed.ers":      {2010, "history.ers.xml", ""},
		"direct.ers.xml":  {2010, "", "attributes.ers"},
		"direct.ers":      {2010, "", "attributes.ers.xml"},
	} {
		record := read(name)
		if report := Must(verifier.Verify(t.Context(), record, Data("data")...)); report.Verdict != verify.Valid || report.ExistedAt.Year() != want.year {
			t.Errorf("%s: %s, %v", name, report.Verdict, report.Findings)
		}
		if want.source != "" && !bytes.Equal(record.Source(), read(want.source).Bytes()) {
			t.Errorf("%s has lost its source", name)
		}
		if want.back == "" {
			continue
		}
		back := Must(convert.Convert(t.Context(), record, nil, convert.Options{})).Record
		if c := Must(verify.Integrity().Compare(t.Context(), back, read(want.back), Data("data")...)); !c.Equivalent || len(c.OnlyInFirst)+len(c.OnlyInSecond) > 0 {
			t.Errorf("%s does not come back whole: %+v", name, c)
		}
		if got, want := back.Chains[0].Canonicalization, read(want.back).Chains[0].Canonicalization; got != want {
			t.Errorf("%s comes back with %v", name, got)
		}
	}
}

func TestStoredSignature(t *testing.T) {
	dir, verifier := v1(t)
	report := Must(verifier.VerifyCMS(t.Context(), Must(cms.Parse(Must(os.ReadFile(filepath.Join(dir, "protected.p7m")))))))
	if report.Verdict != verify.Valid || len(report.Embedded) != 2 {
		t.Errorf("%s, %v", report.Verdict, report.Findings)
	}
}

func TestStoredMigration(t *testing.T) {
	dir, verifier := v1(t)
	before := Snapshot(t, dir)
	m := convert.Migration{Source: filepath.Join(dir, "source"), Destination: filepath.Join(dir, "migrated"), Map: filepath.Join(dir, "map.csv")}
	m.To = ers.XML
	for index, records := range []int{0, 2, 2} { // which also pins the hash of paths
		m.Shard = convert.Shard{Index: index, Count: 3}
		if summary := Must(m.Run(t.Context(), func(convert.Outcome) {})); summary.Records != records || summary.Unchanged != records {
			t.Errorf("shard %d: %+v", index, summary)
		}
	}
	after := Snapshot(t, dir)
	if maps.DeleteFunc(before, func(name, content string) bool { return after[name] == content || strings.HasSuffix(name, ".jsonl") }); len(before) > 0 {
		t.Errorf("%d files changed", len(before))
	}
	valid := 0
	for report, err := range archive.Verify(t.Context(), verifier, Must(archive.Directory{Path: m.Destination, DataRoot: m.Source}.Entries())) {
		if err == nil && report.Verdict == verify.Valid {
			valid++
		}
	}
	if valid != 4 {
		t.Errorf("%d records are valid", valid)
	}
}

func TestStoredTestAuthority(t *testing.T) {
	dir, verifier := v1(t)
	authority := Must(testtsa.Load(filepath.Join(dir, "dev-tsa.json")))
	tsa := &TSA{Authority: authority}
	tsa.Time = Year(2027)
	record := Create(ers.ASN1, tsa, "data")
	if report := Must(verifier.Verify(t.Context(), record, Data("data")...)); report.Verdict != verify.Valid {
		t.Error(report.Findings)
	}
	if Must(token.Parse(record.Initial().Token)).Policy != testtsa.DevPolicy {
		t.Error("its tokens are not marked as a test authority's")
	}
}
