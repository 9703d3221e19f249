package xaip_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/verify"
)

// sample is a real package, as the manifest of ERSKIT_CONTAINERS describes it.
type sample struct {
	ID, Syntax, Container, Record string
	Expect                        verify.Verdict
	ExistedAt                     time.Time
	Embedded                      int
	Data, Dialects                []string
}

func eachSample(t *testing.T, test func(*testing.T, sample, model.Source)) {
	dir := peer.Dir(t, "ERSKIT_CONTAINERS")
	read := func(name string) []byte { return Must(os.ReadFile(filepath.Join(dir, name))) }
	var samples []sample
	Must(dir, json.Unmarshal(read("manifest.json"), &samples))
	for _, s := range samples {
		if s.Syntax != "xaip" {
			continue
		}
		files := map[string]string{}
		for _, name := range s.Data {
			files[filepath.Base(name)] = string(read(name))
		}
		from := source(string(read(s.Container)), files)
		if s.Record != "" {
			from.Detached = read(s.Record)
		}
		t.Run(filepath.Base(s.ID), func(t *testing.T) { test(t, s, from) })
	}
}

func TestRealPackages(t *testing.T) {
	eachSample(t, func(t *testing.T, s sample, from model.Source) {
		report := judge(t, Must(xaip.Open(from)))
		if report.Verdict != s.Expect || len(report.Embedded) != s.Embedded {
			t.Fatalf("%s with %d records, want %s with %d: %v", report.Verdict, len(report.Embedded), s.Expect, s.Embedded, report.Findings)
		}
		if s.Expect.Good() && (!report.ExistedAt.Truncate(time.Second).Equal(s.ExistedAt.Truncate(time.Second)) || !slices.Equal(slices.Sorted(slices.Values(report.Dialects)), s.Dialects)) {
			t.Errorf("it existed at %s in %v, want %s in %v", report.ExistedAt, report.Dialects, s.ExistedAt, s.Dialects)
		}
	})
}

func TestRealPackagesStillFitTheSchemaWhenSpliced(t *testing.T) {
	schema := filepath.Join(peer.Dir(t, "ERSKIT_SCHEMAS"), "tr-esor-xaip-v1.3.xsd")
	dir, outputs := t.TempDir(), []string{}
	eachSample(t, func(t *testing.T, s sample, from model.Source) {
		if !s.Expect.Good() || s.Record != "" {
			return
		}
		before := Must(xaip.Open(from))
		place := before.Contents().Records[0]
		data := Must(place.Data())
		after := Must(before.Splice(
			model.Edit{Record: finished(ers.RenewHashTree(place.Record, ers.SHA512, data...))},
			model.Edit{Record: finished(ers.Create(Codecs[ers.XML], ers.SHA256, data...)), Beside: true}))
		written := text(after)
		from.Bytes = model.Section([]byte(written))
		report := judge(t, Must(xaip.Open(from)))
		if !report.Verdict.Good() || len(report.Embedded) != s.Embedded+1 || !report.ExistedAt.Equal(*judge(t, before).ExistedAt) {
			t.Fatalf("%s with %d records: %v", report.Verdict, len(report.Embedded), report.Findings)
		}
		if !bytes.Contains([]byte(written), []byte("xaip/1.2")) {
			outputs = append(outputs, Write(t, dir, filepath.Base(s.ID), written))
		}
	})
	if len(outputs) < 10 {
		t.Fatalf("only %d packages were spliced", len(outputs))
	}
	peer.Run(t, dir, "xmllint", append([]string{"--noout", "--nonet", "--schema", schema}, outputs...)...)
}
