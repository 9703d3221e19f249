package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func TestFailureLeavesTheOldFile(t *testing.T) {
	dir, broken := t.TempDir(), errors.New("broken")
	path := Write(t, dir, "file", "old")
	if err := atomicfile.Write(path, []byte("new"), atomicfile.New); !errors.Is(err, fs.ErrExist) {
		t.Error(err)
	}
	if err := atomicfile.WriteFrom(path, atomicfile.Replace, func(w io.Writer) error {
		Must(io.WriteString(w, "half"))
		return broken
	}); !errors.Is(err, broken) {
		t.Error(err)
	}
	if diff := cmp.Diff(map[string]string{"file": "old"}, Snapshot(t, dir)); diff != "" {
		t.Error(diff)
	}
}

func TestReplacementKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it needs Unix permissions")
	}
	dir := t.TempDir()
	path, link := Write(t, dir, "file", "old"), filepath.Join(dir, "link")
	Must(dir, errors.Join(os.Chmod(path, 0o460), os.Symlink("file", link), atomicfile.Write(link, []byte("new"), atomicfile.Replace)))
	if diff := cmp.Diff(map[string]string{"file": "new"}, Snapshot(t, dir)); diff != "" {
		t.Error(diff)
	}
	if mode := Must(os.Stat(link)).Mode(); mode != 0o460 {
		t.Error(mode)
	}
}
