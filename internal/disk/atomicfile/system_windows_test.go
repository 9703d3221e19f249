package atomicfile_test

import (
	"os"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func TestReplacementWaitsForAReaderOnWindows(t *testing.T) {
	dir := fixture.Must(os.MkdirTemp("", "atomicfile"))
	defer os.RemoveAll(dir) //nolint:errcheck // it fails under Wine 8, and so would t.TempDir
	path := fixture.Write(t, dir, "file", "old")
	fixture.Must(path, os.Chmod(path, 0o444))
	reader := fixture.Must(os.Open(path))
	check := func(want string) {
		t.Helper()
		if diff := cmp.Diff(map[string]string{"file": want}, fixture.Snapshot(t, dir)); diff != "" {
			t.Error(diff)
		}
		if fixture.Must(os.Stat(path)).Mode()&0o200 != 0 {
			t.Errorf("the %s file is not read-only", want)
		}
	}
	if err := atomicfile.Write(path, []byte("new"), atomicfile.Replace); err == nil {
		t.Error("a file that stayed open was replaced")
	}
	check("old")
	time.AfterFunc(200*time.Millisecond, func() { _ = reader.Close() })
	if err := atomicfile.Write(path, []byte("new"), atomicfile.Replace); err != nil {
		t.Error(err)
	}
	check("new")
}
