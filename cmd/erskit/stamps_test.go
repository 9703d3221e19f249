package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/trust/token"
)

func tokenFor(tsa *TSA, text string) []byte { return tsa.Token("sha256", ers.SHA256.Sum([]byte(text))) }

// stampedFolder has files that hold their own names, each stamped in 2010, and what else lies among such.
func stampedFolder(t *testing.T) (dir string, names []string) {
	dir = t.TempDir()
	pairs := map[string]string{"a.txt": "a.txt.tsr", "b.txt": "b.tsr", "c.txt": "c.authority.tsr", "d.txt": "response.tst", "sub/e.json": "sub/e.asn1", "f": "f.tsr"}
	for name, stamp := range pairs {
		Write(t, dir, name, name)
		Write(t, dir, stamp, token.Granted(tokenFor(At(2010), name)))
		names = append(names, name)
	}
	Write(t, dir, "a.later.tsr", tokenFor(At(2015), "a.txt"))
	Write(t, dir, "a.txt.tsq", "a request")
	Write(t, dir, "refused.tsr", token.Rejected(2, "no"))
	Write(t, dir, "orphan.tsr", tokenFor(At(2010), "nothing here"))
	Write(t, dir, "unit.tst", "no time-stamp at all")
	return dir, names
}

// datesIn returns the earliest year from which a good verdict proves each file.
func datesIn(t *testing.T, dir string) map[string]int {
	years := map[string]int{}
	Must(erskit.Verify(t.Context(), erskit.Input{Path: dir}, erskit.Options{}, func(v erskit.Verified) {
		if v.Report == nil || !v.Report.Verdict.Good() {
			return
		}
		for _, path := range v.Report.Data {
			rel := strings.TrimPrefix(path, dir+"/")
			if year := v.Report.ExistedAt.Year(); years[rel] == 0 || year < years[rel] {
				years[rel] = year
			}
		}
	}))
	return years
}

func TestAFolderOfPairsKeepsItsDates(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		dir, names := stampedFolder(t)
		wantDates := func(when, dir string) {
			t.Helper()
			years := datesIn(t, dir)
			for _, name := range names {
				if years[name] != 2010 {
					t.Errorf("%s: %s is dated %d", when, name, years[name])
				}
			}
		}
		wantDates("as it is", dir)
		exits(t, 0, "verify", filepath.Join(dir, "response.tst"), "--integrity-only")
		if out := exits(t, 4, "renew", dir, "--dry-run", "--due", "300y"); !strings.Contains(out, "adopt") {
			t.Errorf("renew says:\n%s", out)
		}
		unadopted := migrated(t, dir, erskit.Options{})
		wantDifference(t, "not adopted", dir, unadopted, "")
		Must(t, os.Remove(filepath.Join(unadopted, "b.tsr")))
		exits(t, 1, "compare", dir, unadopted)

		before := Snapshot(t, dir)
		for range 2 {
			exits(t, 0, "create", dir, "--adopt", "--to", string(syntax))
		}
		if after := Snapshot(t, dir); len(after) != len(before)+len(names) {
			t.Errorf("%d files have become %d", len(before), len(after))
		}
		exits(t, 0, "inventory", dir)
		Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: authorityUntil(Year(2190)), DueBy: Year(2180)}, nil))
		wantDates("adopted and renewed", dir)
		destination := migrated(t, dir, erskit.Options{CopyData: true, TSA: authorityUntil(Year(2190))})
		wantDifference(t, "adopted", dir, destination, "")
		wantDates("migrated", destination)
		wantDifference(t, "records alone", dir, migrated(t, dir, erskit.Options{}), "")
	})
}

func TestBouncyCastleAcceptsAnAdoptedRecord(t *testing.T) {
	dir, names := stampedFolder(t)
	exits(t, 0, "create", dir, "--adopt")
	var jobs [][]string
	for _, name := range names {
		jobs = append(jobs, []string{filepath.Join(dir, name+".ers"), filepath.Join(dir, name)})
	}
	for _, verdict := range peer.BouncyCastleVerdicts(t, jobs) {
		if verdict != "ok" {
			t.Error(verdict)
		}
	}
}

func TestAnEditedFileIsNotAdopted(t *testing.T) {
	dir, _ := stampedFolder(t)
	Write(t, dir, "b.txt", "edited")
	Write(t, dir, "a.txt.tsr", tokenFor(At(2005), "an earlier draft"))
	exits(t, 1, "verify", dir, "--integrity-only")
	exits(t, 1, "create", dir, "--adopt")
	if out := exits(t, 0, "create", dir, "--adopt", "--tsa", "dev"); !strings.Contains(out, "time-stamp-not-adopted") {
		t.Errorf("it says:\n%s", out)
	}
	exits(t, 0, "verify", dir, "--integrity-only")
	if years := datesIn(t, dir); years["a.txt"] != 2015 || years["b.txt"] < 2026 || years["unit.tst"] == 0 || years["b.tsr"] != 0 {
		t.Errorf("the dates are %v", years)
	}
}

func TestPlainCreationWarnsOfAnEarlierDate(t *testing.T) {
	for _, target := range []string{".", "a.txt"} {
		dir, _ := stampedFolder(t)
		path := filepath.Join(dir, target)
		if out := exits(t, 0, "create", path, "--tsa", "dev"); !strings.Contains(out, "existed on 2010-01-01") {
			t.Errorf("it says:\n%s", out)
		}
		exits(t, 4, "create", path, "--adopt")
		exits(t, 0, "create", path, "--adopt", "--force")
		if year := datesIn(t, dir)["a.txt"]; year != 2010 {
			t.Errorf("a.txt is dated %d", year)
		}
	}
}

func TestARecordTakesOverFromAStampedContainer(t *testing.T) {
	ending := authorityUntil(Year(2040))
	ending.Time = Year(2010)
	root := Write(t, t.TempDir(), "root.der", Root().Cert.Raw)
	for name, file := range map[string][]byte{"p.asics": StampedASiC("S", "text", ending), "p.asice": StampedASiC("E", "text", ending), "p.tsd": TimeStampedData("text", ending)} {
		dir := t.TempDir()
		path := Write(t, dir, name, file)
		exits(t, 0, "inventory", dir)
		exits(t, 3, "verify", dir, "--trust", root, "--at", "2045-01-01")
		if out := exits(t, 0, "renew", dir, "--dry-run", "--due", "1d") + exits(t, 4, "renew", dir, "--dry-run", "--due", "30y"); strings.Count(out, "holds only time-stamps") != 2 {
			t.Errorf("%s: renew says:\n%s", name, out)
		}
		Must(erskit.Create(t.Context(), erskit.Input{Path: dir}, erskit.Options{Adopt: true, TSA: Now()}, nil))
		exits(t, 0, "renew", dir, "--dry-run", "--due", "30y")
		if out := exits(t, 0, "verify", dir, "--trust", root, "--at", "2045-01-01", "--json"); !strings.Contains(out, `"existedAt":"2010-01-01`) {
			t.Errorf("%s has lost its date:\n%s", name, out)
		}
		if name != "p.asice" { // its token is for a manifest
			data := Write(t, t.TempDir(), "a.txt", "text")
			if out := exits(t, 0, "create", data, "--from-token", path); !strings.Contains(out, "dated 2010") {
				t.Error(out)
			}
		}
	}
}

func TestACoveredContainerFailsNothingByItsOwnTimeStamps(t *testing.T) {
	dir := t.TempDir()
	broken := strings.Replace(string(TimeStampedData("the text", At(2010))), "the text", "THE TEXT", 1)
	Write(t, dir, "p.tsd", broken)
	exits(t, 1, "verify", dir, "--integrity-only")
	Write(t, dir, "p.tsd.ers", Create(ers.ASN1, At(2011), broken).Bytes())
	if out := exits(t, 0, "verify", dir, "--integrity-only"); !strings.Contains(out, "its own time-stamps do not hold") {
		t.Error(out)
	}
	exits(t, 0, "renew", dir, "--dry-run", "--containers")
	wantDifference(t, "covered", dir, migrated(t, dir, erskit.Options{CopyData: true}), "")
}

func TestACoveredContainerWithAnOddNameKeepsItsDate(t *testing.T) {
	for _, name := range []string{"p.tsd.der", "p.tsd.old", "p.der"} {
		dir := t.TempDir()
		Write(t, dir, name, TimeStampedData("text", At(2010)))
		exits(t, 0, "create", dir, "--adopt", "--tsa", "dev")
		if out := exits(t, 0, "verify", dir, "--integrity-only", "--json"); !strings.Contains(out, `"existedAt":"2010-01-01`) {
			t.Errorf("%s has lost its date:\n%s", name, out)
		}
	}
}

func TestATokenOfAManifestIsRefusedWithARemedy(t *testing.T) {
	dir := t.TempDir()
	path := Write(t, dir, "p.asice", StampedASiC("E", "text", At(2010)))
	out := exits(t, 2, "create", Write(t, dir, "a.txt", "text"), "--from-token", path)
	if !strings.Contains(out, "is for a manifest") || !strings.Contains(out, "erskit create CONTAINER") {
		t.Error(out)
	}
	exits(t, 0, "create", path, "--tsa", "dev")
	if out := exits(t, 0, "verify", path, path+".ers", "--integrity-only"); !strings.Contains(out, "existed at 2010") {
		t.Error(out)
	}
}

func TestInspectCallsAContainersTokensTimeStamps(t *testing.T) {
	for name, file := range map[string][]byte{"p.asice": StampedASiC("E", "text", At(2010), At(2011)), "p.tsd": TimeStampedData("text", At(2010), At(2011))} {
		out := exits(t, 0, "inspect", Write(t, t.TempDir(), name, file))
		if strings.Count(out, "RFC 3161 time-stamp") != 2 || strings.Contains(out, "RFC 4998") {
			t.Error(out)
		}
	}
}

func TestAnOldTimeStampOfAFileWithRecordsFailsNothing(t *testing.T) {
	for _, stamp := range []string{"p.asice.tsr", "p.tsr", "a.txt.ers.tsr"} {
		dir := t.TempDir()
		data := Write(t, dir, "a.txt", "text")
		record := Write(t, dir, "a.txt.ers", Create(ers.ASN1, At(2011), "text").Bytes())
		exits(t, 0, "pack", record, data, "-o", filepath.Join(dir, "p.asice"))
		Write(t, dir, stamp, tokenFor(At(2012), "the file before its renewal"))
		exits(t, 0, "verify", dir, "--integrity-only")
		exits(t, 0, "renew", dir, "--dry-run", "--containers")
		moved := migrated(t, dir, erskit.Options{CopyData: true})
		wantDifference(t, stamp, dir, moved, "")
		Must(os.Stat(filepath.Join(moved, stamp)))
	}
}
