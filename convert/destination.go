package convert

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
)

// destination is the tree that a migration writes. No link in it is followed,
// so nothing is ever written outside it.
type destination struct {
	root     string
	sources  []string // the trees whose directories its own take after
	tag      string   // of temporary files
	readOnly bool
	sweep    bool // an earlier run may have left temporary files

	mu       sync.Mutex
	prepared map[string]bool
}

// checkApart refuses a source that holds the destination, or lies within it. It
// keeps only those on the disk, whose directories the destination can take after.
func (d *destination) checkApart(system files.System) error {
	given := d.sources
	d.sources = nil
	for _, source := range given {
		if info, err := system.Stat(source); err != nil {
			return err
		} else if !info.IsDir() {
			return fmt.Errorf("%s is not a directory", source)
		}
		source = system.OnDisk(source)
		if source == "" {
			continue
		}
		d.sources = append(d.sources, source)
		if overlap, err := layout.Overlap(source, d.root); err != nil || overlap {
			return cmp.Or(err, fmt.Errorf("%s and %s lie within one another; choose a destination apart from the source", source, d.root))
		}
	}
	return nil
}

// prepare makes sure that dir, and all above it, is a real directory.
func (d *destination) prepare(dir string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.prepared == nil {
		d.prepared = map[string]bool{}
	}
	return d.prepareLocked(dir)
}

func (d *destination) prepareLocked(dir string) (err error) {
	if d.prepared[dir] {
		return nil
	}
	full := filepath.Join(d.root, dir)
	stat := os.Lstat
	if dir == "." {
		stat = os.Stat
	} else if err := d.prepareLocked(path.Dir(dir)); err != nil {
		return err
	}
	switch info, statErr := stat(full); {
	case statErr != nil && d.readOnly:
	case statErr != nil:
		if err := d.make(dir); err != nil {
			return err
		}
	case !info.IsDir():
		err = errors.New("it is a link or a file, where a directory should be")
	case d.sweep && !d.readOnly:
		err = atomicfile.Sweep(full, d.tag)
	}
	if err != nil {
		return &atomicfile.WriteError{Path: full, Err: err}
	}
	d.prepared[dir] = true
	return nil
}

// make creates dir like the less open of its sources.
func (d *destination) make(dir string) error {
	full := filepath.Join(d.root, dir)
	if dir == layout.Own { // the journal names every file
		dir = "."
	}
	var like fs.FileInfo
	for _, source := range d.sources {
		if info, err := os.Stat(filepath.Join(source, dir)); err == nil && (like == nil || like.Mode().Perm()&^info.Mode().Perm() != 0) {
			like = info
		}
	}
	if err := os.MkdirAll(filepath.Dir(filepath.Clean(full)), 0o777); err != nil {
		return &atomicfile.WriteError{Path: full, Err: err}
	}
	return atomicfile.MakeDir(full, like)
}

// find returns the path of rel, and fs.ErrNotExist if no file is there yet.
func (d *destination) find(rel string) (string, fs.FileInfo, error) {
	full := filepath.Join(d.root, rel)
	if err := d.prepare(path.Dir(rel)); err != nil {
		return full, nil, err
	}
	info, err := os.Lstat(full)
	if err == nil && !info.Mode().IsRegular() {
		err = &atomicfile.WriteError{Path: full, Err: errors.New("it is a link or a directory; move it away")}
	}
	return full, info, err
}

func (d *destination) taken(rel string) error {
	return &atomicfile.WriteError{Path: filepath.Join(d.root, rel), Err: fs.ErrExist}
}
