package tsd

import (
	"errors"
	"fmt"
	"io"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// scanner keeps track of the values that are open.
type scanner struct {
	*ber.Scanner
	// ends has the end of each open value, or ber.Indefinite.
	ends []int64
}

func scan(file *io.SectionReader, offset int64) *scanner {
	return &scanner{Scanner: ber.NewScanner(file, offset)}
}

// peek is Peek for a value that must lie within the file.
func (s *scanner) peek() (ber.Header, error) {
	h, err := s.Peek()
	if err == nil && h.Length > s.Left()-int64(h.Size) {
		err = ber.ErrTruncated
	}
	return h, err
}

// enter opens the next value, which must have the constructed tag.
func (s *scanner) enter(tag ber.Tag) error {
	h, err := s.peek()
	switch {
	case err != nil:
		return err
	case h.Tag != tag:
		return fmt.Errorf("found %s where %s should be", h.Tag, tag)
	case len(s.ends) == limits.Nesting:
		return limits.Exceeded("nested ASN.1 values", limits.Nesting)
	case h.Length == ber.Indefinite:
		s.ends = append(s.ends, ber.Indefinite)
	default:
		s.ends = append(s.ends, s.Offset()+int64(h.Size)+h.Length)
	}
	return s.Skip(int64(h.Size))
}

// leave closes the innermost open value if it ends here.
func (s *scanner) leave() (ended bool, err error) {
	last := len(s.ends) - 1
	switch end := s.ends[last]; {
	case end == ber.Indefinite:
		h, err := s.peek()
		if err != nil || h.Tag != 0 {
			return false, err
		}
		s.ends = s.ends[:last]
		return true, s.Skip(int64(h.Size))
	case s.Offset() > end:
		return false, errors.New("a value runs past the end of the one that holds it")
	case s.Offset() == end:
		s.ends = s.ends[:last]
		return true, nil
	}
	return false, nil
}

// finish closes all open values, after which the file must end.
func (s *scanner) finish() error {
	for len(s.ends) > 0 {
		ended, err := s.leave()
		if err != nil {
			return err
		}
		if !ended {
			return errors.New("a value follows the temporal evidence")
		}
	}
	if s.Left() > 0 {
		return fmt.Errorf("%d bytes follow the end of the encoding", s.Left())
	}
	return nil
}

// value reads the next value into memory. what names it, if it is past the limit.
func (s *scanner) value(what string, limit int64) (ber.Element, error) {
	h, err := s.peek()
	if err != nil {
		return ber.Element{}, err
	}
	size := int64(h.Size) + h.Length
	switch {
	case h.Length == ber.Indefinite:
		size = s.Left()
	case size > limit:
		return ber.Element{}, limits.Exceeded("bytes in "+what, limit)
	}
	window := make([]byte, min(size, limit))
	if n, err := s.Rest().ReadAt(window, 0); n < len(window) {
		return ber.Element{}, err
	}
	e, _, err := ber.Split(window)
	switch {
	case errors.Is(err, ber.ErrTruncated) && size > limit:
		return e, limits.Exceeded("bytes in "+what, limit)
	case err != nil:
		return e, err
	}
	return e, s.Skip(int64(len(e.Full)))
}

// octets reads the value of an OCTET STRING, which may come in segments (X.690 §8.7.3).
type octets struct {
	*scanner
	depth   int // of the open values around the string
	started bool
	unread  int64 // of the present segment
}

func (s *scanner) octets() *octets { return &octets{scanner: s, depth: len(s.ends)} }

// nextSegment moves to the bytes of the next segment. After the last it returns io.EOF.
func (o *octets) nextSegment() error {
	for {
		if len(o.ends) > o.depth {
			ended, err := o.leave()
			if err != nil {
				return err
			}
			if ended {
				continue
			}
		} else if o.started {
			return io.EOF
		}
		o.started = true
		h, err := o.peek()
		if err != nil {
			return err
		}
		if h.Tag == ber.OctetString {
			o.unread = h.Length
			return o.Skip(int64(h.Size))
		}
		if err := o.enter(ber.OctetString | ber.Constructed); err != nil {
			return err
		}
	}
}

// pass checks the form of the string, and moves past it.
func (o *octets) pass() error {
	for {
		err := o.nextSegment()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = o.Skip(o.unread)
		}
		if err != nil {
			return err
		}
	}
}

func (o *octets) Read(p []byte) (filled int, err error) {
	for filled < len(p) && err == nil {
		if o.unread == 0 {
			err = o.nextSegment()
			continue
		}
		var n int
		n, err = o.Scanner.Read(p[filled:][:min(int64(len(p)-filled), o.unread)])
		filled += n
		o.unread -= int64(n)
		if err == io.EOF { // the file has shrunk
			err = io.ErrUnexpectedEOF
		}
	}
	return filled, err
}
