package conformance

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// scratchDirectory returns an absolute path, since an adapter may change its directory.
func scratchDirectory() (string, error) {
	dir, err := filepath.Abs(os.TempDir())
	if err == nil {
		dir, err = os.MkdirTemp(dir, "erskit-conformance-")
	}
	if err != nil {
		return "", fmt.Errorf("making a temporary directory: %v; set TMPDIR to a place that can be written", err)
	}
	return dir, nil
}

// scratchCopy returns a new directory with the files of the vectors. It copies
// whole folders, since a record may name a file beside it.
func scratchCopy(vectors []Vector) (string, error) {
	var folders []string
	for _, v := range vectors {
		for _, name := range append([]string{v.Record, v.Trust, v.Policy}, v.Data...) {
			if folder := path.Dir(name); name != "" && !slices.Contains(folders, folder) {
				folders = append(folders, folder)
			}
		}
	}
	dir, err := scratchDirectory()
	if err != nil {
		return "", err
	}
	for _, folder := range folders {
		if err := os.CopyFS(filepath.Join(dir, folder), embeddedDirectory("vectors/"+folder)); err != nil {
			_ = os.RemoveAll(dir) // the system clears what is left
			return "", fmt.Errorf("copying the vectors for the adapter: %w", err)
		}
	}
	return dir, nil
}

// withoutDirectory makes paths relative, so that two runs give the same report.
func withoutDirectory(text, dir string) string {
	return strings.ReplaceAll(text, dir+string(filepath.Separator), "")
}
