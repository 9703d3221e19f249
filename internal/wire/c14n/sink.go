package c14n

import (
	"fmt"
	"io"
	"sync"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

const flushBytes = 32 << 10

// sink buffers output and keeps the first write error.
type sink struct {
	w       io.Writer
	buf     []byte
	err     error
	flushed int64
	lent    *[]byte // from buffers
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

func (s *sink) open(w io.Writer) {
	s.w = w
	s.lent = buffers.Get().(*[]byte)
	s.buf = (*s.lent)[:0]
}

func (s *sink) close() {
	s.flush()
	*s.lent = s.buf
	s.buf = nil
	buffers.Put(s.lent)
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
	s.flushed += int64(len(s.buf))
	s.buf = s.buf[:0]
}

// characters come as bytes from a stream and as strings from a tree.
type characters interface{ string | []byte }

// Canonical XML 1.0 section 2.3.
var (
	references       = [...]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
	textEscapes      = xmlread.NewStops("&<>\r")
	attributeEscapes = xmlread.NewStops("&<\"\t\n\r")
	noEscapes        = xmlread.NewStops("")
)

func span[T characters](stops *xmlread.Stops, data T) int {
	if text, isString := any(data).(string); isString {
		return stops.SpanString(text)
	}
	return stops.Span([]byte(data))
}

// AppendText appends character data, escaped so that a reader gets it back as it is.
func AppendText(out []byte, text string) []byte { return appendEscaped(out, text, textEscapes) }

// AppendValue is AppendText for an attribute's value between double quotes.
func AppendValue(out []byte, value string) []byte { return appendEscaped(out, value, attributeEscapes) }

func appendEscaped[T characters](out []byte, data T, escapes *xmlread.Stops) []byte {
	for len(data) > 0 {
		plain := span(escapes, data)
		out = append(out, data[:plain]...)
		if plain < len(data) {
			out = append(out, references[data[plain]]...)
			plain++
		}
		data = data[plain:]
	}
	return out
}

func putEscaped[T characters](s *sink, data T, escapes *xmlread.Stops) {
	for len(data) > 0 {
		piece := data[:min(len(data), flushBytes)]
		s.buf = appendEscaped(s.buf, piece, escapes)
		data = data[len(piece):]
		s.flushIfFull()
	}
}
