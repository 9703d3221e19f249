package ltap

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// splitter takes the data out of a message as that arrives, and leaves empty
// strings in its place. It knows only the way there: the parser judges the rest.
type splitter struct {
	scanner

	rest   bytes.Buffer
	toRest io.Writer

	spool   *spool
	inline  int64 // how large rest may grow with data
	element int   // the index of the one that is being read
	taken   map[int]rawData
}

// newSplitter shows memory each byte that it is about to hold.
func newSplitter(r io.Reader, to *spool, memory io.Writer) *splitter {
	s := &splitter{scanner: newScanner(r), spool: to, inline: limits.LTAPInlineBytes, taken: map[int]rawData{}}
	s.toRest = io.MultiWriter(memory, &s.rest)
	return s
}

// request is ParseRequest for the stream.
func (s *splitter) request() (*Request, error) {
	if err := s.split("request", 1); err != nil {
		return nil, err
	}
	request, err := ParseRequest(s.rest.Bytes())
	if err == nil {
		s.restore(request.Data)
	}
	return request, err
}

// response is ParseResponse for the stream.
func (s *splitter) response() (*Response, error) {
	if err := s.split("response", 2); err != nil {
		return nil, err
	}
	response, err := ParseResponse(s.rest.Bytes())
	if err == nil {
		s.restore(response.Data)
	}
	return response, err
}

// turn is one step on the way to the data: a value's place in its parent, and its tag.
type turn struct {
	index int
	tag   ber.Tag
}

// everyElement is the index of the turn into a list of elements.
const everyElement = -1

// split reads a whole message, whose data is the field with that index.
func (s *splitter) split(kind string, dataField int) error {
	way := []turn{{0, ber.Sequence}, {1, ber.Context(0)}, {0, ber.Sequence}, {dataField, ber.Sequence}, {everyElement, ber.Sequence}}
	h, err := s.header()
	if err == nil {
		err = s.follow(way, 0, h)
	}
	if err == nil {
		if _, err = s.in.Peek(1); err == nil {
			err = badEncoding{errors.New("bytes follow the end of the encoding")}
		} else if err == io.EOF {
			return nil
		}
	}
	const withinContent = 2
	switch {
	case !errors.As(err, new(badEncoding)):
		return err
	case s.depth < withinContent || err == errCutShort:
		return fmt.Errorf("%w: %w", errNotLTAP, err)
	}
	return fmt.Errorf("%w %s: %w", errMalformed, kind, err)
}

func (s *splitter) restore(elements []Element) {
	for i, data := range s.taken {
		elements[i].Content = data
	}
}

func (s *splitter) hold(octets ...byte) error {
	_, err := s.toRest.Write(octets)
	return err
}

// holdOpen holds a value with the indefinite length, which needs no mending when
// data is taken out of it.
func (s *splitter) holdOpen(start []byte, h valueHeader, each func(int, valueHeader) error) error {
	if err := s.hold(start...); err != nil {
		return err
	}
	if err := s.children(h, each); err != nil {
		return err
	}
	return s.hold(0, 0)
}

func (s *splitter) holdWhole(_ int, h valueHeader) error {
	if h.Length == ber.Indefinite {
		return s.holdOpen(h.octets[:h.Size], h, s.holdWhole)
	}
	if err := s.hold(h.octets[:h.Size]...); err != nil {
		return err
	}
	return s.pass(s.toRest, h.Length)
}

func (t turn) matches(tag ber.Tag, index int) bool {
	return t.tag == tag && (t.index == index || t.index == everyElement)
}

// follow reads the value at the index. way is the rest of the path from there
// down to the fields of a data element.
func (s *splitter) follow(way []turn, index int, h valueHeader) error {
	switch {
	case len(way) == 0 && index == 0 && s.wanted(h):
		return s.take(h)
	case len(way) == 0 || !way[0].matches(h.Tag, index):
		return s.holdWhole(index, h)
	}
	s.element = index
	return s.holdOpen([]byte{byte(h.Tag), 0x80}, h, func(index int, child valueHeader) error { return s.follow(way[1:], index, child) })
}

// wanted reports whether h starts data that may be too large for the memory.
func (s *splitter) wanted(h valueHeader) bool {
	tag := h.Tag &^ ber.Constructed
	large := h.Length == ber.Indefinite || int64(s.rest.Len())+h.Length > s.inline
	isString := tag == ber.OctetString || tag == ber.UTF8String
	return isString && large && s.element < limits.LTAPElements
}

func (s *splitter) take(h valueHeader) (err error) {
	data := rawData{tag: h.Tag &^ ber.Constructed}
	data.bytes, err = s.spool.keep(func(w io.Writer) error {
		if data.tag == ber.OctetString {
			return s.passString(w, h)
		}
		text := transform.NewWriter(w, encoding.UTF8Validator)
		return cmp.Or(s.passString(text, h), text.Close())
	})
	if errors.Is(err, encoding.ErrInvalidUTF8) {
		return badEncoding{errors.New("a UTF8String is not UTF-8")}
	}
	s.taken[s.element] = data
	return cmp.Or(err, s.hold(byte(data.tag), 0))
}
