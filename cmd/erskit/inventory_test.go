package main

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

func noted(t *testing.T, dir string) erskit.Summary {
	return Must(erskit.TakeInventory(t.Context(), erskit.Input{Path: dir}, erskit.Options{}, nil))
}

// surveyed verifies the directory, and returns the codes of the inventory's findings.
func surveyed(t *testing.T, dir string) (summary erskit.Summary, codes string) {
	summary = Must(erskit.Verify(t.Context(), erskit.Input{Path: dir}, erskit.Options{}, func(v erskit.Verified) {
		if v.Report == nil {
			return
		}
		for _, f := range v.Report.Findings {
			if code, isOfIt := strings.CutPrefix(f.Code, "inventory-"); isOfIt && !strings.Contains(codes, code) {
				codes += code + " "
			}
		}
	}))
	return summary, strings.TrimSpace(codes)
}

func wantSurvey(t *testing.T, when, dir, want string, fails bool) {
	t.Helper()
	if summary, codes := surveyed(t, dir); codes != want || summary.Failed > 0 != fails {
		t.Errorf("%s: %d failures and %q, want %q", when, summary.Failed, codes, want)
	}
}

func TestTheInventoryRemembersEveryKindOfHolder(t *testing.T) {
	t.Parallel()
	for _, kind := range holderKinds(t) {
		if _, isRefused := kind.refused["renew"]; isRefused {
			continue
		}
		dir := t.TempDir()
		for name, content := range kind.files {
			Write(t, dir, "old/"+name, content)
		}
		if summary := noted(t, dir); summary.Failed > 0 || summary.Inventory.Came.Count != 1 {
			t.Fatalf("%s: %+v", kind.name, summary)
		}
		Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: Now(), Containers: true}, nil))
		wantSurvey(t, kind.name+" renewed", dir, "", false)

		Must(t, os.Rename(filepath.Join(dir, "old"), filepath.Join(dir, "new")))
		wantSurvey(t, kind.name+" moved", dir, "moved", false)
		noted(t, dir)
		wantSurvey(t, kind.name+" moved and noted", dir, "", false)

		destination := filepath.Join(t.TempDir(), "migrated")
		Must(erskit.Convert(t.Context(), erskit.Input{Path: dir}, erskit.Options{To: ers.XML, Output: destination, CopyData: true}, nil))
		Must(t, os.RemoveAll(filepath.Join(destination, "new")))
		wantSurvey(t, kind.name+" migrated and lost", destination, "lost", true)

		Write(t, dir, "new/"+kind.file, kind.files[kind.file])
		wantSurvey(t, kind.name+" put back", dir, "went-back", true)
		Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: Now(), Containers: true}, nil))
		noted(t, dir)
		wantSurvey(t, kind.name+" put back and renewed", dir, "went-back", true)

		Must(t, os.RemoveAll(filepath.Join(dir, "new")))
		wantSurvey(t, kind.name+" lost", dir, "lost", true)
		Must(erskit.TakeInventory(t.Context(), erskit.Input{Path: dir}, erskit.Options{Forget: []string{"new"}}, nil))
		wantSurvey(t, kind.name+" forgotten", dir, "", false)
	}
}

func groupTree(t *testing.T) string {
	dir := t.TempDir()
	Write(t, dir, "a", "a")
	Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "a", "annex").Bytes())
	Write(t, dir, "far/annex", "annex")
	Write(t, dir, "b.xml", "<b/>")
	Write(t, dir, "b.xml.ers", Create(ers.ASN1, authorityUntil(Year(2190)), "<b/>").Bytes())
	return dir
}

// quietly changes a file, and keeps its size and time.
func quietly(t *testing.T, path, content string) {
	before := Must(os.Stat(path))
	Must(t, os.WriteFile(path, []byte(content), 0o644))
	Must(t, os.Chtimes(path, time.Time{}, before.ModTime()))
}

func TestAMemberElsewhereIsRemembered(t *testing.T) {
	dir := groupTree(t)
	if out := exits(t, 0, "inventory", dir) + exits(t, 0, "verify", dir, "--integrity-only"); strings.Contains(out, "unprotected") {
		t.Errorf("the member counts as unprotected:\n%s", out)
	}
	rehash := func() int {
		return Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: Now(), Hash: ers.SHA512}, nil)).Failed
	}
	annex := filepath.Join(dir, "far/annex")
	Must(t, os.Remove(annex))
	if before := contentOf(dir, "a.ers"); rehash() == 0 || contentOf(dir, "a.ers") != before {
		t.Error("a renewal dropped a member that may come back")
	}
	Write(t, dir, "far/annex", "annex")
	if rehash() != 0 {
		t.Error("the renewal fails")
	}
	exits(t, 0, "verify", filepath.Join(dir, "a.ers"), annex, "--integrity-only")

	if out := exits(t, 2, "verify", filepath.Dir(annex), "--integrity-only"); !strings.Contains(out, "is not checked") {
		t.Errorf("a part of the archive:\n%s", out)
	}

	quietly(t, annex, "ANNEX")
	wantSurvey(t, "changed", dir, "changed", true)
	exits(t, 1, "inventory", dir)
	exits(t, 2, "inventory", dir, "--forget", "far/other")
	exits(t, 0, "inventory", dir, "--forget", annex)
	wantSurvey(t, "forgotten", dir, "", false)
	for _, text := range Snapshot(t, filepath.Join(dir, ".erskit", "inventory")) {
		if !strings.Contains(text, "forgotten\t"+time.Now().UTC().Format(time.DateOnly)) {
			t.Errorf("the day is not on file:\n%s", text)
		}
	}
}

func TestWhatIsNotDueIsNotRead(t *testing.T) {
	dir := groupTree(t)
	noted(t, dir)
	quietly(t, filepath.Join(dir, "b.xml"), "<c/>") // whoever reads it finds the record invalid
	renew := func(o erskit.Options, year int) erskit.Summary {
		o.DueBy = Year(year)
		o.TSA = authorityUntil(Year(2195))
		return Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, o, nil))
	}
	trusting := erskit.Options{Verifier: Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}}))}
	for i, o := range []erskit.Options{{}, trusting, trusting} {
		if s := renew(o, 2030); s.Failed > 0 || s.Unchanged != 2 {
			t.Errorf("run %d: %+v", i, s)
		}
	}
	if s := renew(trusting, 2180); s.Failed > 0 || s.Unchanged != 1 || s.Requests != 1 {
		t.Errorf("with one due: %+v", s)
	}
	otherAnchors := erskit.Options{Verifier: Must(verify.New(verify.Options{Anchors: [][]byte{}}))}
	if s := renew(otherAnchors, 2030); s.Failed != 2 {
		t.Errorf("with other anchors: %+v", s)
	}
	exits(t, 1, "verify", dir, "--integrity-only")
}

func TestOurWritersRaiseNoAlarm(t *testing.T) {
	dir := groupTree(t)
	noted(t, dir)
	in := func(name string) erskit.Input { return erskit.Input{Path: filepath.Join(dir, name)} }
	Write(t, dir, "c", "c")
	Must(erskit.Create(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: Now(), SkipExisting: true}, nil))
	Must(erskit.Create(t.Context(), in("b.xml"), erskit.Options{TSA: Now(), Force: true}, nil))
	Must(erskit.Pack(t.Context(), in("c.ers"), erskit.Options{Output: in("far/c.asice").Path}))
	first := contentOf(dir, "c.ers")
	Must(erskit.Renew(t.Context(), in("c.ers"), erskit.Options{TSA: Now()}, nil))
	wantSurvey(t, "written", dir, "", false)

	Write(t, dir, "c.ers", first)
	Must(t, os.Remove(in("far/c.asice").Path))
	wantSurvey(t, "undone", dir, "went-back lost", true)

	Must(t, os.Remove(in("b.xml").Path))
	Must(t, os.Remove(in("b.xml.ers").Path))
	forget := erskit.Options{Forget: []string{"b.xml", "c", "far/c.asice"}}
	for _, forget.Force = range []bool{false, true} {
		copies := Must(erskit.TakeInventory(t.Context(), erskit.Input{Path: dir}, forget, nil)).Copies
		if _, err := os.Stat(copies[0]); len(copies) != 1 || (err != nil) != forget.Force {
			t.Errorf("with force %t: %q, %v", forget.Force, copies, err)
		}
	}
	wantSurvey(t, "forgotten", dir, "", false)
}

func TestALossFailsEveryDirectoryCommand(t *testing.T) {
	dir := groupTree(t)
	place := filepath.Join(t.TempDir(), "memory")
	exits(t, 2, "verify", dir, "--integrity-only", "--inventory", place)
	exits(t, 0, "inventory", dir, "--inventory", place)
	if _, err := os.Stat(filepath.Join(dir, ".erskit")); err == nil {
		t.Error("the archive was written to")
	}
	Must(t, os.Remove(filepath.Join(dir, "b.xml")))
	Must(t, os.Remove(filepath.Join(dir, "b.xml.ers")))
	destination := filepath.Join(t.TempDir(), "migrated")
	page := filepath.Join(t.TempDir(), "report.html")
	for _, command := range [][]string{
		{"migrate", dir, destination, "--to", "xml"}, {"compare", dir, destination}, {"inventory", dir}, {"ltap", "import", dir, "--dir", t.TempDir()},
		{"verify", dir, "--integrity-only", "--html", page}, {"renew", dir, "--dry-run", "--due", "1d"},
	} {
		if out := exits(t, 1, append(command, "--inventory", place)...); !strings.Contains(out, "b.xml.ers is gone") || !strings.Contains(out, place) {
			t.Errorf("%s says:\n%s", command[0], out)
		}
	}
	for _, text := range Snapshot(t, place) {
		if sum := hex.EncodeToString(ers.SHA256.Sum([]byte(text))); !strings.Contains(contentOf(page), sum) || !strings.Contains(contentOf(page), "2 lost") {
			t.Errorf("the page lacks the losses, or the hash %s", sum)
		}
	}
}

func TestARenewalAcceptsNoChangeFromOutside(t *testing.T) {
	dir := t.TempDir()
	record := Create(ers.XML, authorityUntil(Year(2190)), "a").Bytes()
	Write(t, dir, "a", "a")
	Write(t, dir, "a.ers.xml", record)
	noted(t, dir)
	Write(t, dir, "a.ers.xml", string(record)+"<!-- changed -->")
	Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: Now(), DueBy: Year(2030)}, nil))
	wantSurvey(t, "not due", dir, "changed", true)
}

func TestARenewalKnowsAMemberElsewhereAsData(t *testing.T) {
	dir := groupTree(t)
	noted(t, dir)
	if out := exits(t, 0, "renew", dir, "--dry-run", "--due", "1d"); strings.Contains(out, "unprotected") {
		t.Errorf("the member counts as unprotected:\n%s", out)
	}
}

func TestWhatAMapPairedIsRememberedWithoutIt(t *testing.T) {
	dir := t.TempDir()
	record := Create(ers.ASN1, At(2010), "one")
	data := Write(t, dir, "far/doc", "one")
	Write(t, dir, "r.ers", record.Bytes())
	exits(t, 0, "inventory", dir, "--map", Write(t, t.TempDir(), "map.csv", "record,data\nr.ers,far/doc\n"))
	quietly(t, data, "two")
	wantSurvey(t, "changed", dir, "changed", true)
}

func TestAnEntryKeepsWhatALaterRunDoesNotFind(t *testing.T) {
	dir := t.TempDir()
	record := Create(ers.ASN1, At(2010), "one")
	data := Write(t, dir, "far/doc", "one")
	Write(t, dir, "r.ers", record.Bytes())
	noted(t, dir)
	Write(t, dir, "r.ers", Rehash(record, At(2012), "one").Bytes())
	Must(erskit.TakeInventory(t.Context(), erskit.Input{Path: dir, Exclude: []string{"far"}}, erskit.Options{}, nil))
	Must(t, os.Remove(data))
	wantSurvey(t, "lost", dir, "lost", true)
}

func TestAnInventoryOutOfReachIsAnError(t *testing.T) {
	dir := groupTree(t)
	noted(t, dir)
	own := filepath.Join(dir, ".erskit")
	Must(t, os.Chmod(own, 0))
	defer func() { Must(t, os.Chmod(own, 0o755)) }()
	command := obeyingModes(t, Must(os.Executable()), "-test.run=^TestCommandOfTheModel$")
	command.Env = append(os.Environ(), clockVariable+"="+time.Now().Format(time.RFC3339), lineVariable+"=verify . --integrity-only")
	command.Dir = dir
	if out, err := command.CombinedOutput(); err == nil || !strings.Contains(string(out), "whether there is an inventory") {
		t.Errorf("%v:\n%s", err, out)
	}
}

func TestCompareUsesTheInventoryOfTheDestination(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "a", "a")
	Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "a").Bytes())
	noted(t, dir)
	destination := filepath.Join(t.TempDir(), "migrated")
	exits(t, 0, "migrate", dir, destination, "--to", "xml", "--copy-data")
	exits(t, 0, "compare", dir, destination)
	migrated := contentOf(destination, "a.ers.xml")
	Must(erskit.Renew(t.Context(), erskit.Input{Path: destination}, erskit.Options{TSA: Now()}, nil))
	exits(t, 0, "compare", dir, destination)
	Write(t, destination, "a.ers.xml", migrated)
	if out := exits(t, 1, "compare", dir, destination); !strings.Contains(out, "went back") {
		t.Errorf("compare says:\n%s", out)
	}
}
