//go:build !js

package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/dev/web/browser"
)

func beThorough(t *testing.T) {
	if os.Getenv("ERSKIT_THOROUGH_PAGE") == "" {
		t.Skip("ERSKIT_THOROUGH_PAGE is not set: see docs/contributing/testing.md")
	}
}

// realCases returns those that can be given as files, each with its proof as the Record.
func realCases(t *testing.T) []peer.Case {
	cases := peer.Corpus(t, func(c peer.Case) bool { return len(c.Digests) == 0 })
	for _, c := range peer.Containers(t) {
		if c.Record == "" {
			c.Record = c.Container
		} else {
			c.Data = slices.Insert(c.Data, 0, c.Container)
		}
		cases = append(cases, c.Case)
	}
	return cases
}

// commandSays returns the verdict and the date of the command.
func commandSays(t *testing.T, binary string, args ...string) (verdict, date string) {
	out, err := exec.Command(binary, append([]string{"verify", "--json"}, args...)...).Output()
	if failure, found := errors.AsType[*exec.ExitError](err); found && failure.ExitCode() == 2 {
		return "unreadable", ""
	}
	var report struct{ Verdict, ExistedAt string }
	if err := json.Unmarshal(out, &report); err != nil {
		t.Fatalf("%q: %v", args, err)
	}
	return report.Verdict, report.ExistedAt
}

// dateOn returns the first date in the page's sentence, as the command writes it.
func dateOn(p browser.Page) string {
	text := p.Evaluate(`document.getElementById("sentence").textContent.match(/\d+ \w+ \d{4} at [\d:]+ UTC/)?.[0] ?? ""`)
	if text == "" {
		return ""
	}
	return Must(time.Parse("2 January 2006 at 15:04:05 UTC", text)).Format(time.RFC3339)
}

func buildCommand(t *testing.T) string {
	binary := filepath.Join(t.TempDir(), "erskit")
	peer.Run(t, "", "go", "build", "-o", binary, "../erskit")
	return binary
}

func agreesWithTheCommand(t *testing.T, p browser.Page, cases []peer.Case) {
	binary := buildCommand(t)
	for _, c := range cases {
		want, wantDate := commandSays(t, binary, slices.Concat([]string{"--integrity-only", c.Record}, c.Data)...)
		got := p.Verify(c.Record, c.Data)
		if date := dateOn(p); got != want || date != wantDate {
			t.Errorf("%s: the page says %s %s, and the command %s %s\n%s", c.ID, got, date, want, wantDate, p.Text("detail"))
		}
	}
	t.Logf("%d cases", len(cases))
}

func TestRealFilesInChromium(t *testing.T) {
	beThorough(t)
	agreesWithTheCommand(t, open(t).Page, realCases(t))
}

func TestRealFilesInFirefox(t *testing.T) {
	beThorough(t)
	var few []peer.Case
	for part := range slices.Chunk(realCases(t), 20) {
		few = append(few, part[0])
	}
	p := browser.Open(t, browser.StartFirefox(t), writePage(t))
	agreesWithTheCommand(t, p, few)
	p.Click("sample")
	if verdict := p.Await("verdict"); verdict != "valid" || !strings.Contains(reportText(p), "Timeline") {
		t.Errorf("the sample is %s:\n%s", verdict, reportText(p))
	}
}

func TestRealTrustedListsAreDropped(t *testing.T) {
	beThorough(t)
	dir := filepath.Join(peer.Dir(t, "ERSKIT_LISTS"), "2026")
	lists := Must(filepath.Glob(filepath.Join(dir, "*.xml")))
	binary := buildCommand(t)
	for _, c := range peer.Corpus(t, func(c peer.Case) bool { return peer.IntactDetached(c) && len(c.Data) > 0 }) {
		verdict, _ := commandSays(t, binary, slices.Concat([]string{"--trust-lists", dir, c.Record}, c.Data)...)
		if verdict != "valid" {
			continue
		}
		v := open(t)
		v.drop(slices.Concat(lists, c.Data, []string{c.Record})...)
		v.Click("verify")
		v.expect(c.ID, v.Await("verdict"), verdict)
		v.look("lists")
		return
	}
	t.Skip("the lists make no record valid today")
}

// WebAssembly has 4 GiB of memory at most, so a file beyond that cannot have been held.
func TestALargeFileIsStreamed(t *testing.T) {
	beThorough(t)
	data := sparse(t, 4<<30+1)
	record := Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA512, ers.File(data))).Stamp(t.Context(), At(2020)))
	v := open(t)
	v.expect("the verdict", v.Verify(Write(t, t.TempDir(), "large.bin.ers", record.Bytes()), []string{data}), "intact")
}
