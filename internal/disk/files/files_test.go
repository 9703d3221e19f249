package files_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/files"
)

func TestAnEntryOfAZIPIsReadAtAnyOffset(t *testing.T) {
	content := strings.Repeat("0123456789", 300_000) // more than a spool keeps in memory
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	Must(io.WriteString(Must(w.Create("dir/file")), content))
	Must(w, w.Close())
	section := Must(files.From(Must(zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len())))).Section("./dir/file"))
	for _, offset := range []int{3, 2_999_995, 17, 1_500_001} {
		got := make([]byte, 5)
		if n, _ := section.ReadAt(got, int64(offset)); string(got[:n]) != content[offset:offset+5] {
			t.Errorf("at %d: %q", offset, got[:n])
		}
	}
	Must(section, section.Close())
}

func TestNoLinkLeadsOutside(t *testing.T) {
	link := func(target string) *fstest.MapFile {
		return &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte(target)}
	}
	tree := fstest.MapFS{"secret": {}, "dir/file": {}, "dir/near": link("file"), "dir/far": link("../secret")}
	dir := t.TempDir()
	if err := os.CopyFS(dir, tree); err != nil {
		t.Skip("links cannot be made here:", err)
	}
	t.Chdir(dir)
	for _, system := range []files.System{files.Disk, files.From(tree), files.From(os.DirFS(dir))} {
		for rel, want := range map[string]bool{"file": true, "near": true, "far": false, "../secret": false, "absent": false, ".": false} {
			if got := system.Below("dir", rel) != nil; got != want {
				t.Errorf("%s is opened: %t", rel, got)
			}
		}
		if !system.Same("dir/near", "dir/file") || system.Same("dir/far", "dir/file") || system.Same("dir", "dir/file") {
			t.Error("links are not followed to their files")
		}
	}
}

func TestHeldContentHidesTheFile(t *testing.T) {
	base := files.From(fstest.MapFS{"a": {Data: []byte("old")}, "b": {Data: []byte("other")}})
	system := files.From(base.With("a", io.NewSectionReader(strings.NewReader("newer"), 0, 5)))
	for path, want := range map[string]string{"a": "newer", "b": "other"} {
		if got := string(system.Head(path, make([]byte, 9))); got != want || Must(system.Stat(path)).Size() != 5 {
			t.Errorf("%s: %q", path, got)
		}
	}
}

func TestACopyOfAFileThatHasShrunkFails(t *testing.T) {
	for size, want := range map[int64]error{4: nil, 5: io.ErrUnexpectedEOF} {
		var written strings.Builder
		_, err := files.Copy(&written, io.NewSectionReader(strings.NewReader("text"), 0, size))
		if !errors.Is(err, want) || written.String() != "text" {
			t.Errorf("%d bytes: wrote %q, %v", size, written.String(), err)
		}
	}
}
