package main

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func serveOutage(t *testing.T) string {
	return serveTSA(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }))
}

func TestReportPassesOnlyWhatWasDone(t *testing.T) {
	source := sampleArchive(t, 12)
	Write(t, source, "z", "z")
	Write(t, source, "z.ers", History(ers.ASN1, "z").Bytes())
	saved := func(lines ...string) string { return Write(t, t.TempDir(), "r.jsonl", strings.Join(lines, "")) }
	for listing, count := range map[string]int{"--all-files=false": 13, "--all-files": 26} {
		migrate := func(destination string, flags ...string) string {
			return resultsOf(t, append([]string{"migrate", source, destination, "--to", "xml", listing}, flags...)...)
		}
		one, other := t.TempDir(), t.TempDir()
		first := migrate(one, "--shard", "0/2")
		second := migrate(one+"/.", "--shard", "1/2", "--csv", filepath.Join(t.TempDir(), "r.csv"))
		exits(t, 0, "report", first, second)
		exits(t, 0, "report", saved(contentOf(first), contentOf(second)))
		whole := contentOf(migrate(other))
		lines := strings.SplitAfter(whole, "\n")
		if len(lines) != count+1 {
			t.Errorf("%s gives %d lines", listing, len(lines)-1)
		}
		for i, c := range []struct {
			says    string
			results []string
		}{
			{"dry run", []string{migrate(t.TempDir(), "--dry-run")}},
			{"cut short", []string{migrate(t.TempDir(), "--tsa", serveOutage(t), "--tsa-attempts", "1")}},
			{"did not end", []string{saved(lines[:count-1]...)}},
			{"did not end", []string{saved(lines[0], lines[1], whole)}},
			{"did not end", []string{saved(whole), saved()}},
			{"lacks lines", []string{saved(lines[2:]...)}},
			{"exit code 4", []string{saved(strings.Replace(whole, `"lines":`, `"exit":4,"lines":`, 1))}},
			{"missing for shard 1/2", []string{first}},
			{"different jobs", []string{first, migrate(other, "--shard", "1/2")}},
			{"different jobs", []string{first, migrate(one, "--shard", "1/2", "--exclude", "d1")}},
		} {
			said := exits(t, 3, append([]string{"report"}, c.results...)...)
			if !strings.Contains(said, c.says) || !strings.Contains(said, "incomplete: ") {
				t.Errorf("%s, case %d: %s", listing, i, said)
			}
		}
	}
}

func TestReportReadsWhatPowerShellSaved(t *testing.T) {
	dir := t.TempDir()
	for i := range 8 { // more than one buffer
		Write(t, dir, fmt.Sprint("Übergabe", i), "text")
		Write(t, dir, fmt.Sprint("Übergabe", i, ".ers"), Create(ers.ASN1, At(2010), "text").Bytes())
	}
	results := resultsOf(t, "verify", dir, "--integrity-only", "--all-files")
	want := exits(t, 0, "report", results, "--csv", "-")
	text := strings.ReplaceAll(contentOf(results), "\n", "\r\n \r\n")
	for _, charset := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		saved := Write(t, t.TempDir(), "r.jsonl", Must(charset.NewEncoder().String(text)))
		if got := exits(t, 0, "report", saved, "--csv", "-"); got != want {
			t.Errorf("%s: %s", charset, got)
		}
	}
}

func TestNoOutputHoldsTheKeyOfAnAuthority(t *testing.T) {
	source, out := sampleArchive(t, 1), t.TempDir()
	Write(t, source, "z", "z")
	Write(t, source, "z.ers", History(ers.ASN1, "z").Bytes())
	address := strings.Replace(serveOutage(t), "//", "//S3CRET:S3CRET@", 1) + "/?apikey=S3CRET"
	said := exits(t, 4, "migrate", source, filepath.Join(out, "new"), "--to", "xml", "--tsa", address, "--tsa-attempts", "1",
		"--json", "--html", filepath.Join(out, "r.html"), "--csv", filepath.Join(out, "r.csv"))
	written := Snapshot(t, out)
	if !strings.Contains(written["r.html"], "HTTP 503") {
		t.Error("the page does not say why the run was cut short")
	}
	written["the output"] = said
	for name, text := range written {
		if strings.Contains(text, "S3CRET") {
			t.Errorf("%s holds the key", name)
		}
	}
}
