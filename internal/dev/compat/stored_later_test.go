package compat_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/internal/archiving/audit"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

func TestStoredSealsOfVersion2(t *testing.T) {
	anchors := Must(verify.ReadCertificates(Must(os.ReadFile("testdata/v2/root.pem"))))
	verifier := Must(verify.New(verify.Options{Anchors: anchors, At: Year(2028)}))
	for _, name := range []string{"sealed.ers", "sealed.ers.xml"} {
		record := Must(anyers.ReadFile("testdata/v2/" + name))
		report := Must(verifier.Verify(t.Context(), record, Data("data")...))
		if report.Verdict != verify.Valid || report.ExistedAt.Year() != 2010 || len(record.SealedMembers()) != 3 {
			t.Errorf("%s: %s with %d members, %v", name, report.Verdict, len(record.SealedMembers()), report.Findings)
		}
	}
}

func TestStoredResults(t *testing.T) {
	var table bytes.Buffer
	merger := audit.Merger{Report: audit.New(&table, Year(2028))}
	var text string
	for _, name := range []string{"shard-0.jsonl", "shard-1.jsonl"} {
		text = string(Must(os.ReadFile("testdata/results-v1/" + name)))
		Must(name, merger.Read(name, strings.NewReader(text)))
	}
	merger.Finish()
	Must(merger, merger.Report.Flush())
	valid := 0
	for _, row := range Must(csv.NewReader(&table).ReadAll()) {
		if row[3] == string(verify.Valid) {
			valid++
		}
	}
	if gaps := merger.Report.Gaps(); valid != 5 || len(gaps) > 0 {
		t.Errorf("%d are valid, with the gaps %q", valid, gaps)
	}
	later := strings.Replace(text, `"format":1`, `"format":2`, 1)
	if err := merger.Read("later", strings.NewReader(later)); err == nil || !strings.Contains(err.Error(), "format 2") {
		t.Errorf("a later format gives %v", err)
	}
}
