package ber

import (
	"bufio"
	"io"
)

// Scanner reads a file of any size in order, and skips contents without reading them.
type Scanner struct {
	source *io.SectionReader
	buffer *bufio.Reader
	offset int64
}

// NewScanner returns a Scanner of file from start on. Its offsets count from there.
func NewScanner(file *io.SectionReader, start int64) *Scanner {
	source := io.NewSectionReader(file, start, file.Size()-start)
	return &Scanner{source: source, buffer: bufio.NewReaderSize(source, int(min(source.Size(), 16<<10)))}
}

// Offset counts the bytes that were read or skipped.
func (s *Scanner) Offset() int64 { return s.offset }

// Left counts the bytes that remain.
func (s *Scanner) Left() int64 { return s.source.Size() - s.offset }

// Rest returns the bytes that remain, and leaves them unread.
func (s *Scanner) Rest() *io.SectionReader { return io.NewSectionReader(s.source, s.offset, s.Left()) }

// Peek returns the next header, and leaves it unread.
func (s *Scanner) Peek() (Header, error) {
	head, err := s.buffer.Peek(MaxHeader)
	if err != nil && err != io.EOF {
		return Header{}, err
	}
	return ParseHeader(head)
}

// Skip passes over count bytes.
func (s *Scanner) Skip(count int64) error {
	if count > s.Left() {
		return ErrTruncated
	}
	s.offset += count
	if count <= int64(s.buffer.Buffered()) {
		_, err := s.buffer.Discard(int(count))
		return err
	}
	_, err := s.source.Seek(s.offset, io.SeekStart)
	s.buffer.Reset(s.source)
	return err
}

// Read implements io.Reader.
func (s *Scanner) Read(p []byte) (int, error) {
	n, err := s.buffer.Read(p)
	s.offset += int64(n)
	return n, err
}
