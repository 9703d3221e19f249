package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/dev/peer/s4server"
)

func TestRealPackagesKeepTheirDatesThroughPull(t *testing.T) {
	t.Parallel()
	all := s4server.Intact(t)
	for _, options := range []s4server.Options{
		{API: "1.3"}, {API: "1.3", MTOM: true, DieAfter: 23}, {API: "1.3", EmbedsRecords: true, DieAfter: 24}, {API: "1.3", MTOM: true, EmbedsRecords: true},
		{API: "1.2", DieAfter: 5}, {API: "1.2", MTOM: true},
	} {
		t.Run(fmt.Sprintf("%+v", options), func(t *testing.T) {
			t.Parallel()
			cases := slices.DeleteFunc(slices.Clone(all), func(c s4server.Case) bool { return c.API != options.API })
			dir := t.TempDir()
			var packages []s4server.Package
			var ids []string
			for _, c := range cases {
				packages = append(packages, c.Package)
				ids = append(ids, c.AOID)
				for _, path := range c.Outside {
					Write(t, dir, filepath.Base(path), contentOf(path))
				}
			}
			pull := func(code exitCode) map[string]pulledLine {
				server := s4server.Start(t, options, packages...)
				lines, _ := pulled(t, code, append(pullArgs(t, dir, server.URL, ids...), "--api", options.API)...)
				if err := s4server.Validate(t, options.API, server.Requests()...); err != nil || len(lines) != len(ids) {
					t.Errorf("%d lines: %v", len(lines), err)
				}
				return lines
			}
			if options.DieAfter > 0 {
				pull(exitFailed)
				options.DieAfter = 0
			}
			lines := pull(exitOK)
			migrated := t.TempDir()
			exits(t, 0, "migrate", dir, migrated, "--to", "xml", "--copy-data", "--tsa", serveTSA(t, Now()))
			exits(t, 0, "compare", dir, migrated)
			dates := earliestOfPackages(t, dir)
			for _, c := range cases {
				if line := lines[c.AOID]; !line.ExistedAt.Equal(c.ExistedAt) || !dates[line.Output].Equal(c.ExistedAt) {
					t.Errorf("%s is of %s, and pull says %s, and verify %s", c.ID, c.ExistedAt, line.ExistedAt, dates[line.Output])
				}
			}
		})
	}
}

// earliestOfPackages verifies a directory, and returns the date of each XAIP in it.
func earliestOfPackages(t *testing.T, dir string) map[string]time.Time {
	dates := map[string]time.Time{}
	summary := Must(erskit.Verify(t.Context(), erskit.Input{Path: dir}, erskit.Options{}, func(v erskit.Verified) {
		if v.Report == nil || v.Report.ExistedAt == nil {
			return
		}
		stem, _, _ := strings.Cut(v.Report.Record, ".xaip")
		if known, isKnown := dates[stem+".xaip"]; !isKnown || v.Report.ExistedAt.Before(known) {
			dates[stem+".xaip"] = *v.Report.ExistedAt
		}
	}))
	if summary.Failed > 0 {
		t.Errorf("%d do not verify", summary.Failed)
	}
	return dates
}

func TestEverySampleMessageIsReadOrRefusedForItsReason(t *testing.T) {
	t.Parallel()
	samples := filepath.Join(peer.TRESOR(t), "samples")
	reasons := []struct {
		inName string
		code   int
		says   string
	}{
		{"Verify-request", 0, "existed at 2022-08-18"}, {"equest.xml", 2, "is the request"}, {"Verify", 2, "another verifier's report"},
		{"soap-fault", 2, "only verify operation is supported"}, {"Err-005", 2, "unknownAOID"}, {"Err-013", 2, "unknownAOID"},
		{"Err-015", 2, "only a part"}, {"Err-007", 3, "only a part"}, {"RPO-006", 3, `the package "aoid-44aad496`},
		{"RPO-005", 2, "a package, but no evidence record"}, {"RPO-001", 1, "does not cover CR-01"}, // it was indented afterwards
	}
	paths := Must(filepath.Glob(filepath.Join(samples, "s4-*", "*.xml")))
	if len(paths) == 0 {
		t.Fatal("there is no sample")
	}
	for _, path := range paths {
		i := 0
		for i < len(reasons) && !strings.Contains(filepath.Base(path), reasons[i].inName) {
			i++
		}
		if i == len(reasons) {
			t.Errorf("%s has no expected result", path)
			continue
		}
		said := exits(t, reasons[i].code, "verify", path, "--integrity-only")
		if checkSays(t, said, reasons[i].says); strings.Contains(said, "XAdES") {
			t.Errorf("%s: %s", path, said)
		}
	}
}

func TestSavedAnswersAreExtractedAsPullStoresThem(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.holds("A/1", 2010, 2012)
	saved := t.TempDir()
	_, body := MTOM(a.answerTo(s4Request{operation: "ArchiveRetrieval", aoid: "A/1"}, OK), "edge")
	retrieval := Write(t, saved, "retrieval", body)
	evidence := Write(t, saved, "evidence.xml", a.answerTo(s4Request{operation: "ArchiveEvidence", aoid: "A/1"}, OK))
	fetched := t.TempDir()
	exits(t, 0, pullArgs(t, fetched, a.URL, "A/1")...)
	extracted := t.TempDir()
	exits(t, 0, "extract", evidence, retrieval, "-o", extracted)
	if got := Snapshot(t, extracted); len(got) != 3 || !maps.Equal(got, Snapshot(t, fetched)) {
		t.Errorf("it wrote %v", slices.Sorted(maps.Keys(got)))
	}
	checkSays(t, exits(t, 0, "inspect", evidence, retrieval), "version V2", "DO-V2")
	checkSays(t, exits(t, 0, "verify", Write(t, saved, "record", a.records["A/1"][1]), retrieval, "--integrity-only"), "existed at 2012")

	// Each alone gives its part, under the same names.
	apart := t.TempDir()
	checkSays(t, exits(t, 0, "extract", retrieval, "-o", apart), "no record")
	exits(t, 3, "extract", evidence, "-o", apart)
	if got := slices.Sorted(maps.Keys(Snapshot(t, apart))); !slices.Equal(got, slices.Sorted(maps.Keys(Snapshot(t, fetched)))) {
		t.Errorf("it wrote %v", got)
	}

	// An LXAIP takes its files along.
	logical := Write(t, saved, "logical.xml", Answer("ArchiveRetrieval", OK, lxaip("files/a.txt", "text", Create(ers.ASN1, At(2010), "text"))))
	Write(t, saved, "files/a.txt", "text")
	out := t.TempDir()
	exits(t, 0, "extract", logical, "-o", out)
	Must(t, os.RemoveAll(saved))
	exits(t, 0, "verify", out, "--integrity-only", "--require-records")
}
