package convert_test

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/verify"
)

func TestRottenDataIsNeverCopied(t *testing.T) {
	m := newMigration(t)
	bare := m
	bare.Destination = t.TempDir()
	run(t, bare)
	m.CopyData, bare.CopyData = true, true
	run(t, m)
	Write(t, m.Source, "d0/f0.txt", "d0/f?.txt")
	for _, m.Force = range []bool{false, true} {
		for _, m := range []convert.Migration{m, bare} {
			_, failures := run(t, m)
			if got := Snapshot(t, m.Destination)["d0/f0.txt"]; len(failures) != 1 || !errors.As(failures["f0.txt.ers"], new(*verify.RefusedError)) || got == "d0/f?.txt" {
				t.Errorf("the copy is %q, after %v", got, failures)
			}
		}
	}
	if Snapshot(t, m.Destination)["d0/f0.txt"] != "d0/f0.txt" {
		t.Error("the good copy is gone")
	}
}

func TestForceMendsACopyAndKeepsTheOldOne(t *testing.T) {
	m := newMigration(t)
	m.CopyData = true
	run(t, m)
	// Rot leaves the size and the time as they were.
	source := Must(os.Stat(filepath.Join(m.Source, "d0/f0.txt")))
	Must(m, os.Chtimes(Write(t, m.Destination, "d0/f0.txt", "d0/f?.txt"), time.Time{}, source.ModTime()))
	m.Force = true
	run(t, m)
	kept := slices.Collect(maps.Values(Snapshot(t, filepath.Join(m.Destination, ".erskit", "superseded"))))
	if Snapshot(t, m.Destination)["d0/f0.txt"] != "d0/f0.txt" || !slices.Equal(kept, []string{"d0/f?.txt"}) {
		t.Errorf("kept: %q", kept)
	}
}

func TestCopiesKeepModeOwnerAndTime(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it needs Unix permissions")
	}
	m := newMigration(t)
	m.CopyData = true
	modes := map[string]fs.FileMode{".": 0o750, "d0": 0o700, "d0/f0.txt": 0o400, "d0/f0.txt.ers": 0o640}
	for name, mode := range modes {
		Must(m, os.Chmod(filepath.Join(m.Source, name), mode))
	}
	data := filepath.Join(m.Source, "d0/f0.txt")
	_ = os.Chown(data, 4998, 6283) // only root may
	Must(m, os.Chtimes(data, time.Time{}, Year(2006)))
	run(t, m)
	modes["d0/f0.txt.ers.xml"], modes[".erskit"] = modes["d0/f0.txt.ers"], modes["."]
	delete(modes, "d0/f0.txt.ers")
	for name, want := range modes {
		if got := Must(os.Stat(filepath.Join(m.Destination, name))).Mode().Perm(); got != want {
			t.Errorf("%s has mode %v", name, got)
		}
	}
	copied := filepath.Join(m.Destination, "d0/f0.txt")
	owner := func(path string) []string { return strings.Fields(string(peer.Run(t, "", "ls", "-ln", path)))[2:4] }
	if !Must(os.Stat(copied)).ModTime().Equal(Year(2006)) || !slices.Equal(owner(copied), owner(data)) {
		t.Errorf("the copy belongs to %v", owner(copied))
	}
}

func TestCopyDataLeavesNothingBehind(t *testing.T) {
	m := convert.Migration{Source: t.TempDir(), DataRoot: t.TempDir(), Destination: t.TempDir(), CopyData: true, Exclude: "*.tmp", Options: convert.Options{To: ers.XML, TSA: At(2025)}}
	Write(t, m.Source, "in/doc.pdf.ers", History(ers.ASN1, "doc", "signature").Bytes())
	Write(t, m.Source, "README", "about")
	for name, content := range map[string]string{"in/doc.pdf": "doc", "in/doc.pdf.p7s": "signature", "in/loose": "loose", "in/x.tmp": "", "Thumbs.db": ""} {
		Write(t, m.DataRoot, name, content)
	}
	expect(t, m, convert.Summary{Records: 1, Sealed: 1, Requests: 1})
	got := slices.DeleteFunc(slices.Sorted(maps.Keys(Snapshot(t, m.Destination))), func(name string) bool { return strings.HasPrefix(name, ".erskit/") })
	if want := []string{"README", "in/doc.pdf", "in/doc.pdf.ers.xml", "in/doc.pdf.p7s", "in/loose"}; !slices.Equal(got, want) {
		t.Errorf("the destination holds %q", got)
	}
	seal := Must(anyers.ReadFile(filepath.Join(m.Destination, "in/doc.pdf.ers.xml")))
	if report := Must(verify.Integrity().Verify(t.Context(), seal, Data("signature")...)); report.Verdict != verify.Intact {
		t.Error(report.Findings)
	}
}

func TestARottenMemberNeverReplacesItsGoodCopy(t *testing.T) {
	m := convert.Migration{Source: t.TempDir(), Destination: t.TempDir(), CopyData: true, Force: true, Options: convert.Options{To: ers.XML}}
	const kept = ".erskit/superseded/0123456789abcdef/old.ers"
	for name, content := range map[string]string{"doc": "doc", "annex": "annex", kept: "old", "doc.ers": string(Create(ers.ASN1, At(2010), "doc", "annex").Bytes())} {
		Write(t, m.Source, name, content)
	}
	run(t, m)
	Write(t, m.Source, "annex", "rotten")
	_, failures := run(t, m)
	if copies := Snapshot(t, m.Destination); failures["annex"] == nil || copies["annex"] != "annex" || copies[kept] != "old" {
		t.Errorf("the copy is %q, after %v", copies["annex"], failures)
	}
}
