// Package files is the one way in which erskit reads: from the disk, or from
// any fs.FS that a caller gives in its place.
package files

import (
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/internal/disk/plainfile"
)

// System is where files are read from. The zero value is the disk. Paths are
// those of package filepath; in an fs.FS they start at its root.
type System struct {
	fsys fs.FS
	held *heldFile
}

// Disk is the operating system's own files.
var Disk System

// From returns the System that reads fsys, or the disk if that is nil.
func From(fsys fs.FS) System {
	if system, ok := fsys.(System); ok {
		return system
	}
	return System{fsys: fsys}
}

// nameIn returns a path as an fs.FS spells it.
func nameIn(file string) string {
	return path.Clean("./" + strings.TrimPrefix(filepath.ToSlash(file), "/"))
}

// Open makes a System an fs.FS, so that it can be handed on as one.
func (s System) Open(path string) (fs.File, error) {
	switch {
	case s.Holds(path):
		return s.held.at(path).open(), nil
	case s.fsys != nil:
		return s.fsys.Open(nameIn(path))
	}
	return os.Open(path)
}

// Read opens a file that one goroutine reads once.
func (s System) Read(path string) (io.ReadCloser, error) {
	if s.fsys != nil || s.Holds(path) {
		return s.Open(path)
	}
	return plainfile.Read(path)
}

// Head fills buffer from the start of a file, and returns the part that it
// filled. Of a file that cannot be read it returns nothing.
func (s System) Head(path string, buffer []byte) []byte {
	f, err := s.Read(path)
	if err != nil {
		return nil
	}
	defer f.Close()                //nolint:errcheck // only read
	n, _ := io.ReadFull(f, buffer) // a short file has a short head
	return buffer[:n]
}

// Stat describes a file, and follows links.
func (s System) Stat(path string) (fs.FileInfo, error) {
	switch {
	case s.Holds(path):
		return s.held.at(path), nil
	case s.fsys != nil:
		return fs.Stat(s.fsys, nameIn(path))
	}
	return os.Stat(path)
}

// Lstat is Stat, but describes a link itself.
func (s System) Lstat(path string) (fs.FileInfo, error) {
	switch {
	case s.Holds(path):
		return s.held.at(path), nil
	case s.fsys != nil:
		return fs.Lstat(s.fsys, nameIn(path))
	}
	return os.Lstat(path)
}

// IsRegular reports whether path is a regular file, or a link to one.
func (s System) IsRegular(path string) bool {
	info, err := s.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// IsDir reports whether path is a directory, or a link to one.
func (s System) IsDir(path string) bool {
	info, err := s.Stat(path)
	return err == nil && info.IsDir()
}

// ReadDir returns the entries of a directory, sorted by name.
func (s System) ReadDir(dir string) ([]fs.DirEntry, error) {
	if s.fsys != nil {
		return fs.ReadDir(s.fsys, nameIn(dir))
	}
	return os.ReadDir(dir)
}

// namesPerRead bounds what the system hands over at once.
const namesPerRead = 1024

// List calls each for the entries of a directory, in no order. On the disk it
// holds only a few of them at a time.
func (s System) List(dir string, each func(fs.DirEntry)) error {
	if s.fsys != nil {
		entries, err := s.ReadDir(dir)
		for _, e := range entries {
			each(e)
		}
		return err
	}
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // only read
	for {
		entries, err := f.ReadDir(namesPerRead)
		for _, e := range entries {
			each(e)
		}
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
	}
}
