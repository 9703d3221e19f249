package convert_test

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

const journalFile = ".erskit/journal.jsonl"

// newMigration returns a migration to XML of ten fresh records and ten renewed ones.
func newMigration(t *testing.T) convert.Migration {
	m := convert.Migration{Source: t.TempDir(), Destination: filepath.Join(t.TempDir(), "new", "dst"), Options: convert.Options{To: ers.XML}}
	for i := range 20 {
		name := fmt.Sprintf("d%d/f%d.txt", i%3, i)
		record := Create(ers.ASN1, At(2010), name)
		if i >= 10 {
			record = Renew(record, At(2015))
		}
		Write(t, m.Source, name, name)
		Write(t, m.Source, name+".ers", record.Bytes())
	}
	return m
}

// run returns the summary, and the failures by base name.
func run(t *testing.T, m convert.Migration) (convert.Summary, map[string]error) {
	t.Helper()
	before, failures := Snapshot(t, m.Source), map[string]error{}
	summary, err := m.Run(t.Context(), func(o convert.Outcome) {
		if o.Err != nil {
			failures[filepath.Base(o.Record)] = o.Err
		}
	})
	if err != nil || !maps.Equal(before, Snapshot(t, m.Source)) {
		t.Errorf("the source changed, or: %v", err)
	}
	return summary, failures
}

func expect(t *testing.T, m convert.Migration, want convert.Summary) map[string]error {
	t.Helper()
	got, failures := run(t, m)
	if got != want {
		t.Errorf("summary = %+v, want %+v; %v", got, want, failures)
	}
	return failures
}

func countIntact(t *testing.T, dir archive.Directory) (intact int) {
	for report, err := range archive.Verify(t.Context(), verify.Integrity(), Must(dir.Entries())) {
		if err == nil && report.Verdict == verify.Intact {
			intact++
		}
	}
	return intact
}

func TestMigrationGoesOnPastBadRecords(t *testing.T) {
	m := newMigration(t)
	Write(t, m.Source, "d0/f0.txt", "changed")
	Write(t, m.Source, "junk.ers", "junk")
	Write(t, m.Source, "d1/f1.txt.ER", Snapshot(t, m.Source)["d1/f1.txt.ers"])
	Write(t, m.Source, "draft.ers", Draft01("draft", true))
	Write(t, m.Source, "draft.doc", "draft")
	want := convert.Summary{Records: 23, Direct: 9, Carried: 11, Failed: 3}
	m.DryRun = true
	if expect(t, m, want); len(Snapshot(t, filepath.Dir(filepath.Dir(m.Destination)))) > 0 {
		t.Error("the dry run wrote")
	}
	m.DryRun = false
	failures := expect(t, m, want)
	if !errors.As(failures["f0.txt.ers"], new(*verify.RefusedError)) || failures["junk.ers"] == nil || failures["f1.txt.ers"] == nil {
		t.Error(failures)
	}
	if intact := countIntact(t, archive.Directory{Path: m.Destination, DataRoot: m.Source}); intact != 20 {
		t.Errorf("%d are intact", intact)
	}
	first := Snapshot(t, m.Destination)
	want.Unchanged = 20
	if expect(t, m, want); !maps.Equal(first, Snapshot(t, m.Destination)) || strings.Count(first[journalFile], "\n") != 25 {
		t.Error(cmp.Diff(first[journalFile], Snapshot(t, m.Destination)[journalFile]))
	}
}

func TestMigrationRedoesWhatChanged(t *testing.T) {
	m := newMigration(t)
	m.CopyData = true
	run(t, m)
	complete := Snapshot(t, m.Destination)
	Write(t, m.Destination, "d0/f0.txt.ers.xml", "damaged")
	Write(t, m.Destination, journalFile, complete[journalFile][:len(complete[journalFile])-150])
	if err := errors.Join(os.Remove(filepath.Join(m.Destination, "d1/f1.txt.ers.xml")), os.Remove(filepath.Join(m.Destination, "d2/f2.txt"))); err != nil {
		t.Fatal(err)
	}
	expect(t, m, convert.Summary{Records: 20, Direct: 10, Carried: 10, Unchanged: 17})
	complete[fmt.Sprintf(".erskit/superseded/%.8x/d0/f0.txt.ers.xml", ers.SHA256.Sum([]byte("damaged")))] = "damaged"
	redone := Snapshot(t, m.Destination)
	if redone[journalFile] = complete[journalFile]; !maps.Equal(complete, redone) {
		t.Error(cmp.Diff(complete, redone))
	}
	renew := func(dir, name string) string {
		return string(Must(os.ReadFile(Write(t, dir, name, Renew(Must(anyers.ReadFile(filepath.Join(dir, name))), At(2020)).Bytes()))))
	}
	renew(m.Source, "d0/f0.txt.ers")
	renewedOutput := renew(m.Destination, "d1/f1.txt.ers.xml")
	expect(t, m, convert.Summary{Records: 20, Direct: 9, Carried: 11, Unchanged: 19})
	// With both renewed, neither holds all of the evidence.
	renew(m.Source, "d1/f1.txt.ers")
	failures := expect(t, m, convert.Summary{Records: 20, Direct: 8, Carried: 11, Failed: 1, Unchanged: 19})
	if !errors.Is(failures["f1.txt.ers"], fs.ErrExist) || Snapshot(t, m.Destination)["d1/f1.txt.ers.xml"] != renewedOutput || countIntact(t, archive.Directory{Path: m.Destination}) != 20 {
		t.Error("a renewal in the destination was lost", failures)
	}
}

func TestResumingNeverLosesASeal(t *testing.T) {
	m := newMigration(t)
	run(t, m)
	m.TSA = At(2025)
	expect(t, m, convert.Summary{Records: 20, Direct: 10, Sealed: 10, Unchanged: 10, Requests: 1})
	sealed := Snapshot(t, m.Destination)
	m.TSA = nil
	Must(m, os.Remove(filepath.Join(m.Source, "d1/f10.txt")))
	Write(t, m.Source, "d2/f11.txt.ers", Create(ers.ASN1, At(2024), "d2/f11.txt").Bytes())
	expect(t, m, convert.Summary{Records: 20, Direct: 11, Sealed: 9, Unchanged: 19})
	kept := slices.Collect(maps.Values(Snapshot(t, filepath.Join(m.Destination, ".erskit", "superseded"))))
	if len(kept) != 1 || kept[0] != sealed["d2/f11.txt.ers.xml"] || !strings.Contains(Snapshot(t, m.Destination)[journalFile], "output-superseded") {
		t.Errorf("%d outputs were kept", len(kept))
	}
}

func TestResumingAppliesItsOwnTrust(t *testing.T) {
	m := newMigration(t)
	run(t, m)
	m.Verifier = Must(verify.New(verify.Options{}))
	expect(t, m, convert.Summary{Records: 20, Failed: 20})
	m.Verifier = nil
	expect(t, m, convert.Summary{Records: 20, Direct: 10, Carried: 10, Unchanged: 20})
}

func TestMigrationLeavesOthersFiles(t *testing.T) {
	m, outside := newMigration(t), t.TempDir()
	m.CopyData = true
	Write(t, m.Destination, "d0/f0.txt.ers.xml", "not ours")
	Write(t, m.Destination, "d0/f3.txt", "d0/f?.txt")
	if err := errors.Join(os.Symlink(outside, filepath.Join(m.Destination, "d1")), os.Symlink(Write(t, outside, "x", "x"), filepath.Join(m.Destination, "d0/f6.txt.ers.xml"))); err != nil {
		t.Skip(err)
	}
	if summary, _ := run(t, m); summary.Failed != 10 || Snapshot(t, m.Destination)["d0/f0.txt.ers.xml"] != "not ours" {
		t.Errorf("%+v", summary)
	}
	m.Force = true
	if summary, _ := run(t, m); summary.Failed != 8 || !maps.Equal(Snapshot(t, outside), map[string]string{"x": "x"}) {
		t.Errorf("with Force: %+v, and outside is %v", summary, Snapshot(t, outside))
	}
	for _, m.Destination = range []string{m.Source, filepath.Join(m.Source, "a", "b"), filepath.Dir(m.Source)} {
		if _, err := m.Run(t.Context(), func(convert.Outcome) {}); err == nil || !strings.Contains(err.Error(), "within one another") {
			t.Errorf("%s: %v", m.Destination, err)
		}
	}
}

func TestSealsAreBatchedAndSurviveAnOutage(t *testing.T) {
	defer func(n int) { batch.TasksPerRequest = n }(batch.TasksPerRequest)
	batch.TasksPerRequest = 4
	m, tsa := newMigration(t), At(2025)
	m.TSA, m.DryRun = tsa, true
	want := convert.Summary{Records: 20, Direct: 10, Sealed: 10, Requests: 3}
	expect(t, m, want)
	m.DryRun, tsa.Err = false, errors.New("down")
	interrupted, err := m.Run(t.Context(), func(convert.Outcome) {})
	if !errors.Is(err, tsa.Err) || interrupted.Direct == 0 || tsa.Requests.Load() != 1 {
		t.Fatalf("%+v, %v", interrupted, err)
	}
	tsa.Err, want.Unchanged = nil, interrupted.Direct
	expect(t, m, want)
	want.Unchanged, want.Requests = 20, 0
	if expect(t, m, want); tsa.Requests.Load() != 4 || countIntact(t, archive.Directory{Path: m.Destination, DataRoot: m.Source}) != 20 {
		t.Errorf("%d requests", tsa.Requests.Load())
	}
}

func TestShardsTogetherEqualOneRun(t *testing.T) {
	whole := newMigration(t)
	whole.CopyData = true
	run(t, whole)
	records := func(dir string) map[string]string {
		files := Snapshot(t, dir)
		maps.DeleteFunc(files, func(name, _ string) bool { return strings.HasPrefix(name, ".erskit/") })
		return files
	}
	for _, shards := range []string{"0/3 1/3 2/3", "1/4 2/4 3/4 4/4"} {
		m := whole
		m.Destination = t.TempDir()
		var all sync.WaitGroup
		var done atomic.Int64
		for shard := range strings.FieldsSeq(shards) {
			part := m
			part.Shard = Must(convert.ParseShard(shard))
			all.Go(func() {
				summary, _ := run(t, part)
				done.Add(int64(summary.Records))
			})
		}
		if all.Wait(); done.Load() != 20 || !maps.Equal(records(whole.Destination), records(m.Destination)) {
			t.Errorf("%s did %d records", shards, done.Load())
		}
		expect(t, m, convert.Summary{Records: 20, Direct: 10, Carried: 10, Unchanged: 20})
	}
}

func TestMappedGroupsVerifyInTheDestination(t *testing.T) {
	m := convert.Migration{Source: t.TempDir(), Destination: t.TempDir(), Options: convert.Options{To: ers.ASN1}, CopyData: true}
	Write(t, m.Source, "records/1.xml", Create(ers.XML, At(2010), "a", "b").Bytes())
	Write(t, m.Source, "records/2.xml", Create(ers.XML, At(2010), "a").Bytes())
	Write(t, m.Source, "data/a", "a")
	Write(t, m.Source, "data/b", "b")
	m.Map = Write(t, t.TempDir(), "map.csv", "record;data\r\nrecords\\1.xml;data\\a\r\nrecords\\1.xml;data\\b\r\nrecords\\2.xml;data\\a\r\n..\\x.ers;data\\a\r\n")
	if expect(t, m, convert.Summary{Records: 3, Direct: 2, Failed: 1}); countIntact(t, archive.Directory{Path: m.Destination}) != 2 {
		t.Error(slices.Sorted(maps.Keys(Snapshot(t, m.Destination))))
	}
}

func TestJournalOfAnotherKindIsRefused(t *testing.T) {
	for header, want := range map[string]string{
		`{"format":"erskit-migration-journal","version":2,"to":"xml"}`:  "version 2",
		`{"format":"erskit-migration-journal","version":1,"to":"asn1"}`: "to asn1",
		`notes`: "not a migration journal",
	} {
		m := newMigration(t)
		Write(t, m.Destination, journalFile, header+"\n")
		if _, err := m.Run(t.Context(), func(convert.Outcome) {}); err == nil || !strings.Contains(err.Error(), want) || Snapshot(t, m.Destination)[journalFile] != header+"\n" {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestOneShardRunsOnce(t *testing.T) {
	m := newMigration(t)
	var second error
	Must(m.Run(t.Context(), func(convert.Outcome) { _, second = m.Run(t.Context(), func(convert.Outcome) {}) }))
	if !errors.Is(second, convert.ErrBusy) {
		t.Errorf("the second run: %v", second)
	}
}

func TestAnotherVolumeInTheSamePlaceIsRefused(t *testing.T) {
	m := newMigration(t)
	run(t, m)
	before := Snapshot(t, m.Destination)
	for i := range 15 { // the other five are on both volumes
		name := fmt.Sprintf("d%d/f%d.txt", i%3, i)
		Write(t, m.Source, name, "other")
		Write(t, m.Source, name+".ers", Create(ers.ASN1, At(2020), "other").Bytes())
	}
	for range 2 {
		expect(t, m, convert.Summary{Records: 20, Carried: 5, Failed: 15, Unchanged: 5})
	}
	after := Snapshot(t, m.Destination)
	after[journalFile] = before[journalFile]
	if !maps.Equal(before, after) {
		t.Error("a proof was replaced")
	}
}
