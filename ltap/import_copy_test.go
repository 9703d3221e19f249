package ltap_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

// importAll returns every outcome of an import, in order.
func importAll(t *testing.T, store string, source archive.Directory, options ltap.ImportOptions) (results []ltap.Imported) {
	Must(store, ltap.Import(t.Context(), store, source, options, func(i ltap.Imported) { results = append(results, i) }))
	return results
}

func hasCode(findings []verify.Finding, code string) bool {
	return slices.ContainsFunc(findings, func(f verify.Finding) bool { return f.Code == code })
}

func TestImportKeepsModeAndTime(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no modes")
	}
	source, store := t.TempDir(), t.TempDir()
	pair(t, source, "a", Create(ers.ASN1, At(2010), "a"))
	data := filepath.Join(source, "a")
	Must(data, errors.Join(os.Chmod(data, 0o400), os.Chtimes(data, time.Time{}, Year(2009))))
	copied := filepath.Join(store, objectDir(imported(t, store, source, ltap.ImportOptions{})["a"].Reference), "data")
	if info := Must(os.Stat(copied)); info.Mode().Perm() != 0o400 || !info.ModTime().Equal(Year(2009)) {
		t.Errorf("%s, %s", info.Mode(), info.ModTime())
	}
}

func TestImportAccountsForEveryEntry(t *testing.T) {
	source, outside := t.TempDir(), t.TempDir()
	pair(t, source, "a", Create(ers.ASN1, At(2010), "a", "member"))
	Write(t, source, "member", "member")
	pair(t, source, "b", Create(ers.ASN1, At(2011), "b", "member"))
	Write(t, source, "b.ers.ers", Create(ers.ASN1, At(2012), Snapshot(t, source)["b.ers"]).Bytes())
	Write(t, source, "bare", "bare")
	Write(t, source, "draft.tmp", "draft")
	pair(t, outside, "linked", Create(ers.ASN1, At(2010), "linked"))
	Write(t, source, "linked", "linked")
	if errors.Join(os.Symlink(outside, filepath.Join(source, "folder")), os.Symlink(filepath.Join(outside, "linked.ers"), filepath.Join(source, "linked.ers"))) != nil {
		t.Skip("links cannot be made")
	}
	var entries, outcomes []string
	var references []ltap.Reference
	store := t.TempDir()
	for _, i := range importAll(t, store, archive.Directory{Path: source, Exclude: "*.tmp"}, ltap.ImportOptions{AllFiles: true}) {
		switch name := filepath.Base(i.Path); {
		case i.File != nil:
			entries = append(entries, name)
		case i.Reference != "":
			outcomes, references = append(outcomes, name), append(references, i.Reference)
		case i.NoRecord:
			outcomes = append(outcomes, name+" left")
		default:
			outcomes = append(outcomes, name+" failed")
		}
	}
	if listed := Must(os.ReadDir(source)); !slices.EqualFunc(listed, entries, func(e os.DirEntry, name string) bool { return e.Name() == name }) {
		t.Errorf("it accounts for %v", entries)
	}
	// The member of two groups keeps both proofs, and a record that another covers is data too.
	if want := []string{"a", "b", "b.ers", "bare left", "linked failed", "linked.ers failed", "member", "member"}; !slices.Equal(outcomes, want) {
		t.Errorf("the outcomes are %q", outcomes)
	}
	if got := all(t, startIn(t, store, ltap.ServerOptions{}).Client); !slices.Equal(got, references) {
		t.Errorf("the store lists %v", got)
	}
}
