package layout

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/erskit/erskit/internal/disk/files"
)

// place is the top of a tree, in the files that hold it.
type place struct {
	system files.System
	root   string
}

func (t Tree) recordTop() place { return place{t.Files, t.Root} }

func (t Tree) dataTop() place { return place{t.Files, cmp.Or(t.DataRoot, t.Root)} }

func (p place) path(rel string) string { return filepath.Join(p.root, filepath.FromSlash(rel)) }

// checkFile refuses anything but a regular file within the tree, or a link to one.
func (p place) checkFile(rel string) error {
	if !filepath.IsLocal(filepath.FromSlash(rel)) {
		return fmt.Errorf("%s leads outside %s: use paths relative to it", rel, p.root)
	}
	switch inside, err := p.system.Within(p.root, p.path(rel)); {
	case err != nil:
		return err
	case inside == "":
		return fmt.Errorf("%s is a link that leads outside %s: copy the file in", rel, p.root)
	case !p.system.IsRegular(p.path(rel)):
		return fmt.Errorf("%s is not a regular file", rel)
	}
	return nil
}

// CheckRecord refuses anything but a regular file at rel below Root, or a link to one there.
func (t Tree) CheckRecord(rel string) error { return t.recordTop().checkFile(rel) }

// isRealDir reports whether rel lies in the tree with no link on the way.
func (p place) isRealDir(rel string) bool {
	resolved, _ := p.system.Within(p.root, p.path(rel))
	return resolved == rel
}

// Overlap reports whether one of two directories lies within the other. The first
// must exist. The second is one on the disk, and may be yet to be made.
func Overlap(existing, other string) (bool, error) {
	absolute, err := filepath.Abs(other)
	if err != nil {
		return false, err
	}
	inExisting, err := files.Disk.Within(existing, NearestExisting(absolute))
	inOther, _ := files.Disk.Within(other, existing) // what is not there holds nothing
	return inExisting != "" || inOther != "", err
}

// NearestExisting returns path if it exists, and otherwise the closest directory above it that does.
func NearestExisting(path string) string {
	for {
		if _, err := os.Stat(path); err == nil || path == filepath.Dir(path) {
			return path
		}
		path = filepath.Dir(path)
	}
}
