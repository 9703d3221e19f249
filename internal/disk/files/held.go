package files

import (
	"io"
	"io/fs"
	"path/filepath"
	"time"
)

// With returns s with content at path, whatever lies there. That is how a stream,
// or a file that is not yet written, is read like any other.
func (s System) With(path string, content *io.SectionReader) System {
	s.held = &heldFile{path, content, s.held}
	return s
}

// Holds reports whether path was given to With.
func (s System) Holds(path string) bool { return s.held.at(path) != nil }

func (h *heldFile) at(path string) *heldFile {
	for h != nil && h.path != path {
		h = h.earlier
	}
	return h
}

// heldFile is an fs.FileInfo.
type heldFile struct {
	path    string
	content *io.SectionReader
	earlier *heldFile
}

func (h *heldFile) Name() string       { return filepath.Base(h.path) }
func (h *heldFile) Size() int64        { return h.content.Size() }
func (h *heldFile) Mode() fs.FileMode  { return 0o644 }
func (h *heldFile) ModTime() time.Time { return time.Time{} }
func (h *heldFile) IsDir() bool        { return false }
func (h *heldFile) Sys() any           { return nil }

func (h *heldFile) open() fs.File {
	return heldReader{io.NewSectionReader(h.content, 0, h.content.Size()), h}
}

type heldReader struct {
	*io.SectionReader
	info *heldFile
}

func (r heldReader) Stat() (fs.FileInfo, error) { return r.info, nil }
func (heldReader) Close() error                 { return nil }
