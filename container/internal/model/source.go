package model

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
)

// Source is what a format reads.
type Source struct {
	// Name is that of the file, or of the ZIP entry.
	Name  string
	Bytes *io.SectionReader
	// Find returns the file that a URI in the container names, or nil. The same
	// file gives the same object. A format asks for every file that it refers
	// to, protected or not: given data that nobody asks for is reported.
	Find func(uri string) *ers.Object
	// Detached is the file of a record that travels apart from its XAIP, or nil.
	Detached []byte
}

// Reader returns a reader of the bytes, with a position of its own.
func (s Source) Reader() *io.SectionReader { return io.NewSectionReader(s.Bytes, 0, s.Bytes.Size()) }

// WriteTo writes the bytes.
func (s Source) WriteTo(w io.Writer) (int64, error) { return files.Copy(w, s.Bytes) }

// Patch replaces the bytes from Start up to End. With Start equal to End it inserts.
type Patch struct {
	Start, End int64
	Bytes      []byte
}

// Patched returns s with the patches applied, without copying it. Insertions at
// one place keep their order.
func (s Source) Patched(patches ...Patch) (Source, error) {
	patches = slices.Clone(patches)
	slices.SortStableFunc(patches, func(a, b Patch) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
	var parts []*io.SectionReader
	var done int64
	for _, p := range patches {
		if p.Start < done || p.End < p.Start || p.End > s.Bytes.Size() {
			return s, errors.New("the edits overlap, or lie outside the container")
		}
		parts = append(parts, io.NewSectionReader(s.Bytes, done, p.Start-done), Section(p.Bytes))
		done = p.End
	}
	s.Bytes = files.Join(append(parts, io.NewSectionReader(s.Bytes, done, s.Bytes.Size()-done))...)
	return s, nil
}

// Section returns a reader of content.
func Section(content []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))
}

// PathOf returns the path in a URI, and whether the URI was relative.
func PathOf(uri string) (name string, relative bool) {
	name = strings.ReplaceAll(strings.TrimSpace(uri), `\`, "/")
	scheme, rest, hasScheme := strings.Cut(name, ":")
	hasScheme = hasScheme && !strings.Contains(scheme, "/")
	if hasScheme {
		name = rest
	}
	if decoded, err := url.PathUnescape(name); err == nil {
		name = decoded
	}
	return path.Clean(strings.TrimLeft(name, "/")), !hasScheme && !strings.HasPrefix(name, "/")
}
