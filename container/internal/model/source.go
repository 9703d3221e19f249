package model

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"sort"

	"github.com/erskit/erskit/ers"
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
func (s Source) WriteTo(w io.Writer) (int64, error) {
	n, err := io.CopyBuffer(struct{ io.Writer }{w}, s.Reader(), make([]byte, min(s.Bytes.Size()+1, 256<<10)))
	if err == nil && n < s.Bytes.Size() {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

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
	s.Bytes = Join(append(parts, io.NewSectionReader(s.Bytes, done, s.Bytes.Size()-done))...)
	return s, nil
}

// Join returns the parts one after another, without copying them.
func Join(parts ...*io.SectionReader) *io.SectionReader {
	j := joined{parts: parts}
	var size int64
	for _, part := range parts {
		size += part.Size()
		j.ends = append(j.ends, size)
	}
	return io.NewSectionReader(j, 0, size)
}

type joined struct {
	parts []*io.SectionReader
	ends  []int64
}

func (j joined) ReadAt(p []byte, offset int64) (n int, err error) {
	for i := sort.Search(len(j.ends), func(i int) bool { return j.ends[i] > offset }); n < len(p); i++ {
		if i == len(j.parts) {
			return n, io.EOF
		}
		left := j.ends[i] - offset - int64(n)
		want := int(min(left, int64(len(p)-n)))
		got, err := j.parts[i].ReadAt(p[n:n+want], j.parts[i].Size()-left)
		n += got
		if got < want {
			return n, err
		}
	}
	return n, nil
}

// Section returns a reader of content.
func Section(content []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))
}
