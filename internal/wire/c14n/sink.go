package c14n

import (
	"fmt"
	"io"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

const flushBytes = 32 << 10

// sink buffers output and keeps the first write error. Unlike bufio.Writer it
// grows with use, since most subtrees are tiny.
type sink struct {
	w   io.Writer
	buf []byte
	err error
}

func (s *sink) put(text string) { s.buf = append(s.buf, text...) }

func (s *sink) putName(name xmlread.Name) {
	if name.Prefix != "" {
		s.put(name.Prefix)
		s.put(":")
	}
	s.put(name.Local)
}

func (s *sink) putAttribute(a xmlread.Attr) {
	s.put(" ")
	s.putName(a.Name)
	s.put(`="`)
	if a.Leading != nil {
		for _, piece := range *a.Leading {
			putEscaped(s, piece, attributeEscapes)
		}
	}
	putEscaped(s, a.Value, attributeEscapes)
	s.put(`"`)
	s.flushIfFull()
}

func (s *sink) flushIfFull() {
	if len(s.buf) >= flushBytes {
		s.flush()
	}
}

func (s *sink) flush() {
	if s.err == nil && len(s.buf) > 0 {
		n, err := s.w.Write(s.buf)
		if err == nil && n < len(s.buf) {
			err = io.ErrShortWrite
		}
		if err != nil {
			s.err = fmt.Errorf("writing canonical XML: %w", err)
		}
	}
	s.buf = s.buf[:0]
}

// characters come as bytes from a stream and as strings from a tree.
type characters interface{ string | []byte }

// escapes maps a byte to its index in references, or to 0 if it stands for itself.
type escapes [256]uint8

// Canonical XML 1.0 section 2.3.
var (
	references       = [...]string{1: "&amp;", 2: "&lt;", 3: "&gt;", 4: "&quot;", 5: "&#x9;", 6: "&#xA;", 7: "&#xD;"}
	textEscapes      = &escapes{'&': 1, '<': 2, '>': 3, '\r': 7}
	attributeEscapes = &escapes{'&': 1, '<': 2, '"': 4, '\t': 5, '\n': 6, '\r': 7}
	noEscapes        = &escapes{}
)

func putEscaped[T characters](s *sink, data T, table *escapes) {
	for len(data) > 0 {
		piece := data[:min(len(data), flushBytes)]
		data = data[len(piece):]
		plainFrom := 0
		for i := range len(piece) {
			if reference := table[piece[i]]; reference != 0 {
				s.buf = append(append(s.buf, piece[plainFrom:i]...), references[reference]...)
				plainFrom = i + 1
			}
		}
		s.buf = append(s.buf, piece[plainFrom:]...)
		s.flushIfFull()
	}
}
