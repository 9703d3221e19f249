package ltap

import (
	"bufio"
	"errors"
	"io"
	"math"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// scanner reads BER from a stream that cannot go back.
type scanner struct {
	in          *bufio.Reader
	offset, end int64 // end is that of the innermost value with a definite length
	depth       int
}

func newScanner(r io.Reader) scanner { return scanner{in: bufio.NewReader(r), end: math.MaxInt64} }

// badEncoding is a fault of the message itself, and not of the stream or the disk.
type badEncoding struct{ error }

func (b badEncoding) Unwrap() error { return b.error }

var errCutShort = badEncoding{ber.ErrTruncated}

// valueHeader is a header with its octets.
type valueHeader struct {
	ber.Header
	octets [ber.MaxHeader]byte
}

func (s *scanner) header() (h valueHeader, err error) {
	head, readErr := s.in.Peek(ber.MaxHeader)
	if readErr != nil && readErr != io.EOF {
		return h, readErr
	}
	h.Header, err = ber.ParseHeader(head)
	switch {
	case err != nil:
		return h, badEncoding{err}
	case max(h.Length, 0) > s.end-s.offset-int64(h.Size):
		return h, badEncoding{errors.New("a value runs past the end of the one that holds it")}
	}
	copy(h.octets[:], head)
	s.offset += int64(h.Size)
	_, err = s.in.Discard(h.Size)
	return h, err
}

// children calls each, which must consume the contents, for the values within h.
func (s *scanner) children(h valueHeader, each func(index int, child valueHeader) error) error {
	s.depth++
	if s.depth > limits.Nesting {
		return badEncoding{limits.Exceeded("nested ASN.1 values", limits.Nesting)}
	}
	outerEnd := s.end
	definite := h.Length != ber.Indefinite
	if definite {
		s.end = s.offset + h.Length
	}
	for index := 0; !definite || s.offset < s.end; index++ {
		child, err := s.header()
		if err != nil {
			return err
		}
		if child.Tag == 0 && definite {
			return badEncoding{errors.New("an end-of-contents marker stands where a value should")}
		}
		if child.Tag == 0 {
			break
		}
		if err := each(index, child); err != nil {
			return err
		}
	}
	s.end = outerEnd
	s.depth--
	return nil
}

func (s *scanner) pass(w io.Writer, count int64) error {
	s.offset += count
	if _, err := io.CopyN(w, s.in, count); err != io.EOF {
		return err
	}
	return errCutShort
}

// passString joins the segments that readString does.
func (s *scanner) passString(w io.Writer, h valueHeader) error {
	if h.Tag&ber.Constructed == 0 {
		return s.pass(w, h.Length)
	}
	return s.children(h, func(_ int, segment valueHeader) error {
		if segment.Tag&^ber.Constructed != ber.OctetString && segment.Tag != h.Tag&^ber.Constructed {
			return badEncoding{errors.New("a string segment is not an OCTET STRING")}
		}
		return s.passString(w, segment)
	})
}
