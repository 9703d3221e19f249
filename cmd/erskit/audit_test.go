package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/webpage"
)

// resultsOf keeps the JSON of a run in a file, whatever its exit code.
func resultsOf(t *testing.T, args ...string) string {
	out, _ := exec.Command("erskit", append(args, "--json")...).Output()
	return fixture.Write(t, t.TempDir(), "results.jsonl", out)
}

func sortedRows(path string) [][]string {
	rows := fixture.Must(csv.NewReader(strings.NewReader(string(fixture.Must(os.ReadFile(path))))).ReadAll())
	slices.SortFunc(rows, slices.Compare)
	return rows
}

func TestShardsMergeIntoTheReportOfOneRun(t *testing.T) {
	source, destination := sampleArchive(t, 60), t.TempDir()
	fixture.Write(t, source, "loose", "no record")
	exits(t, 0, "migrate", source, destination, "--to", "xml", "--copy-data")
	fixture.Write(t, destination, "d1/f1", "rotten")
	for _, command := range [][]string{
		{"verify", destination, "--integrity-only"}, {"verify", destination, "--integrity-only", "--all-files"},
		{"compare", source, destination}, {"compare", source, destination, "--all-files"},
	} {
		out := t.TempDir()
		whole, merged, page := filepath.Join(out, "whole.csv"), filepath.Join(out, "merged.csv"), filepath.Join(out, "merged.html")
		exits(t, 1, append(command, "--csv", whole)...)
		var parts []string
		for shard := range 3 {
			parts = append(parts, resultsOf(t, append(command, "--shard", fmt.Sprint(shard+1, "/3"))...))
		}
		if said := exits(t, 1, append([]string{"report", "--csv", merged, "--html", page}, parts...)...); strings.Contains(said, "warning") {
			t.Errorf("%s: %s", command, said)
		}
		if a, b := sortedRows(whole), sortedRows(merged); len(a) <= 60 || !slices.EqualFunc(a, b, slices.Equal) {
			t.Errorf("%s: one run gives\n%q\nand the shards\n%q", command, a, b)
		}
		if !strings.Contains(string(fixture.Must(os.ReadFile(page))), webpage.SHA256(fixture.Must(os.ReadFile(merged)))) {
			t.Errorf("%s: the page does not name the digest of the CSV", command)
		}
		said, err := exec.Command("erskit", "report", parts[0], fixture.Write(t, out, "died.jsonl", ""), parts[2]).CombinedOutput()
		if err == nil || !strings.Contains(string(said), "missing for shard 2/3") {
			t.Errorf("%s: without a shard: %v, %s", command, err, said)
		}
	}
}

func TestEmptyResultIsNoShard(t *testing.T) {
	dir := sampleArchive(t, 1)
	var parts []string
	for shard := range 4 {
		parts = append(parts, resultsOf(t, "verify", dir, "--integrity-only", "--all-files", "--shard", fmt.Sprint(shard, "/4")))
	}
	exits(t, 0, append([]string{"report"}, parts...)...)
	for i, part := range parts {
		if !strings.Contains(string(fixture.Must(os.ReadFile(part))), `"record":`) {
			parts[i] = fixture.Write(t, t.TempDir(), "died.jsonl", "")
			break
		}
	}
	exits(t, 3, append([]string{"report"}, parts...)...)
}

func TestReportRefusesOrMarksBadResults(t *testing.T) {
	dir := sampleArchive(t, 20)
	whole := resultsOf(t, "verify", dir, "--integrity-only", "--all-files")
	exits(t, 0, "report", whole)
	text := string(fixture.Must(os.ReadFile(whole)))
	for content, want := range map[string]struct {
		code int
		says string
	}{
		text[:len(text)-20]: {2, "line 40 is damaged or cut short"},
		text[:strings.LastIndex(text[:len(text)-1], "\n")+1]: {3, "a run that did not end"},
		"":                                    {2, "no record"},
		"20 records: 20 intact\n":             {2, "line 1: it is not the JSON result"},
		`{"record":"a","method":"created"}`:   {2, "line 1: it is not the JSON result"},
		`{"record":"a","verdict":"splendid"}`: {1, "invalid"},
	} {
		if said := exits(t, want.code, "report", fixture.Write(t, t.TempDir(), "r.jsonl", content)); !strings.Contains(said, want.says) {
			t.Errorf("want %q in %s", want.says, said)
		}
	}
	exits(t, 2, "report", whole, whole)
}

func TestEqualFailuresPrintOnce(t *testing.T) {
	dir := sampleArchive(t, 43)
	for i := range 43 {
		name := fmt.Sprintf("d%d/f%d", i%7, i)
		if i < 3 {
			fixture.Write(t, dir, name, "rotten")
		} else {
			fixture.Write(t, dir, name+".ers", "")
		}
	}
	for _, command := range [][]string{{"verify", dir, "--integrity-only"}, {"migrate", dir, t.TempDir(), "--to", "xml"}} {
		said := exits(t, 1, command...)
		if strings.Count(said, "an empty file") != 1 || !strings.Contains(said, "40 files in all") || strings.Count(said, "[data-mismatch]") != 3 {
			t.Errorf("%s: %s", command[0], said)
		}
	}
}

func TestShardsWriteToOneTreeAtOnce(t *testing.T) {
	dir, url := t.TempDir(), serveTSA(t, fixture.Now())
	for i := range 90 {
		fixture.Write(t, dir, fmt.Sprintf("d%d/f%d", i%2, i), fmt.Sprint(i%40))
	}
	for _, command := range []string{"create", "renew"} {
		var all sync.WaitGroup
		for shard := range 3 {
			all.Go(func() {
				if out, err := exec.Command("erskit", command, dir, "--tsa", url, "--shard", fmt.Sprint(shard, "/3")).CombinedOutput(); err != nil {
					t.Errorf("%s: %v\n%s", command, err, out)
				}
			})
		}
		all.Wait()
	}
	said := exits(t, 0, "verify", dir, "--integrity-only", "--json")
	if !strings.Contains(said, "180 files: 90 records, 90 data") || strings.Count(said, `"place":"1.2","time"`) != 90 || strings.Contains(said, `"place":"1.3"`) {
		t.Errorf("not each file was stamped once and renewed once: %.2000s", said)
	}
}

func TestReportsKeepCredentialsOut(t *testing.T) {
	for value, want := range map[string]string{
		"https://user:secret@tsa.example/x?key=secret": "https://tsa.example/x", "user:secret@proxy:3128": "proxy:3128", "a@b.csv": "a@b.csv",
	} {
		if got := withoutSecrets(value); got != want {
			t.Errorf("%s becomes %s", value, got)
		}
	}
}
