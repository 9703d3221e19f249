package ltap

import (
	"bytes"
	"io"

	"github.com/erskit/erskit/internal/wire/ber"
)

// pieces is an encoding in parts, so that the data within it is never copied
// and may stay on the disk. It can be read any number of times.
type pieces []*io.SectionReader

func section(b []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(b), 0, int64(len(b)))
}

// fromStart returns a reader of s with a position of its own.
func fromStart(s *io.SectionReader) *io.SectionReader { return io.NewSectionReader(s, 0, s.Size()) }

func piece(parts ...[]byte) pieces { return pieces{section(bytes.Join(parts, nil))} }

// enclose is ber.Encode for pieces.
func enclose(tag ber.Tag, parts ...pieces) pieces {
	all := pieces{nil}
	for _, part := range parts {
		all = append(all, part...)
	}
	all[0] = section(ber.AppendHeader(nil, tag, all[1:].size()))
	return all
}

func (p pieces) size() (total int64) {
	for _, part := range p {
		total += part.Size()
	}
	return total
}

func (p pieces) reader() io.Reader {
	readers := make([]io.Reader, len(p))
	for i, part := range p {
		readers[i] = fromStart(part)
	}
	return io.MultiReader(readers...)
}

// joined returns the encoding in one piece, or passes err on.
func joined(p pieces, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	whole := make([]byte, p.size())
	_, err = io.ReadFull(p.reader(), whole)
	return whole, err
}
