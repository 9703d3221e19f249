package files

import (
	"io"
	"sort"
	"strings"
)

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

// Text returns a reader of text, for Join.
func Text(text string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
}

// Copy writes all of content, from a position of its own. It fails if the file below has shrunk.
func Copy(w io.Writer, content *io.SectionReader) (int64, error) {
	size := content.Size()
	n, err := io.CopyBuffer(struct{ io.Writer }{w}, io.NewSectionReader(content, 0, size), make([]byte, min(size+1, 256<<10)))
	if err == nil && n < size {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
