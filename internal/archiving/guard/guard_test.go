package guard_test

import (
	"encoding/base64"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/testtsa"
)

func keptIn(t *testing.T, dir string) (kept []string) {
	for name, content := range Snapshot(t, dir) {
		if layout.IsSuperseded(name) {
			kept = append(kept, content)
		}
	}
	return kept
}

func TestWhatAReplacementWouldLoseIsKept(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "a")
	renewed := Renew(record, At(2015))
	shortLived := By(Root().Issue(testtsa.Template{Name: "Short", From: Year(2000), Until: time.Now().AddDate(1, 0, 0)}), time.Time{})
	for name, c := range map[string]struct {
		old, new []byte
		kept     bool
	}{
		"a renewal":             {record.Bytes(), renewed.Bytes(), false},
		"no evidence":           {[]byte("notes"), record.Bytes(), false},
		"an earlier state":      {renewed.Bytes(), record.Bytes(), true},
		"a later date":          {record.Bytes(), Create(ers.ASN1, At(2020), "a").Bytes(), true},
		"a shorter life":        {record.Bytes(), Renew(record, shortLived).Bytes(), true},
		"no record":             {record.Bytes(), []byte("notes"), true},
		"a damaged record":      {record.Bytes()[:100], record.Bytes(), true},
		"armour":                {base64.StdEncoding.AppendEncode(nil, record.Bytes()), renewed.Bytes(), true},
		"a time-stamp":          {record.Initial().Token, record.Bytes(), true},
		"a container":           {XAIP(At(2010), "a"), XAIP(At(2020), "a"), true},
		"a container cut short": {XAIP(At(2010), "a")[:900], record.Bytes(), true},
	} {
		dir := t.TempDir()
		w := guard.Write{Path: Write(t, dir, "file", c.old), Content: atomicfile.Content(c.new)}
		if _, err := new(guard.Guard).Write(t.Context(), w); !errors.Is(err, fs.ErrExist) {
			t.Errorf("%s, without force: %v", name, err)
		}
		findings := Must((&guard.Guard{Force: true}).Write(t.Context(), w))
		if slices.Equal(keptIn(t, dir), []string{string(c.old)}) != c.kept || (len(findings) > 0) != c.kept || Snapshot(t, dir)["file"] != string(c.new) {
			t.Errorf("%s: %d kept, with %v", name, len(keptIn(t, dir)), findings)
		}
	}
}

// editOf returns the write that puts record in place of the one at path.
func editOf(t *testing.T, path string, record *ers.Record) guard.Write {
	h := Must(holder.Source{Path: path}.Open())
	t.Cleanup(h.Close)
	return guard.Write{Path: path, Over: h, Holder: Must(h.Splice(container.Edit{Record: record}))}
}

func TestAnEditThatWeakensAProofIsRefused(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "a")
	dir := t.TempDir()
	path := Write(t, dir, "a.ers", record.Bytes())
	if _, err := new(guard.Guard).Write(t.Context(), editOf(t, path, Create(ers.ASN1, At(2020), "a"))); !errors.Is(err, guard.ErrWeakens) {
		t.Errorf("with a later date: %v", err)
	}
	Write(t, dir, "far/proof.ers", Create(ers.ASN1, At(2012), string(record.Bytes())).Bytes())
	if _, err := (&guard.Guard{Root: dir}).Write(t.Context(), editOf(t, path, Renew(record, At(2020)))); !errors.Is(err, guard.ErrCovered) {
		t.Errorf("under a record elsewhere in the tree: %v", err)
	}
	if files := Snapshot(t, dir); len(files) != 2 || files["a.ers"] != string(record.Bytes()) {
		t.Errorf("%d files are left", len(files))
	}
}

func TestAFileThatChangedMeanwhileStays(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "a")
	dir := t.TempDir()
	path := Write(t, dir, "a.ers", record.Bytes())
	staged := Must(new(guard.Guard).Stage(t.Context(), editOf(t, path, Renew(record, At(2020)))))
	theirs := Renew(record, At(2021)).Bytes()
	Write(t, dir, "a.ers", theirs)
	if err := guard.Commit(staged); !errors.Is(err, holder.ErrChanged) || !maps.Equal(Snapshot(t, dir), map[string]string{"a.ers": string(theirs)}) {
		t.Error(err)
	}
}

func TestFilesAreWrittenAllOrNone(t *testing.T) {
	dir := t.TempDir()
	input := Write(t, dir, "input", "old")
	writes := []guard.Write{{Path: filepath.Join(dir, "made", "below", "new"), Content: atomicfile.Content(nil)}, {Path: input, Content: atomicfile.Content(nil)}}
	_, err := (&guard.Guard{Force: true}).WriteAll(t.Context(), dir, writes, []string{input})
	if !errors.Is(err, guard.ErrInput) || !maps.Equal(Snapshot(t, dir), map[string]string{"input": "old"}) {
		t.Error(err, Snapshot(t, dir))
	}
	if _, err := os.Stat(filepath.Join(dir, "made")); err == nil {
		t.Error("a directory is left behind")
	}
}
