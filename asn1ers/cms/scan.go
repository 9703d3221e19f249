package cms

import (
	"errors"
	"io"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

func readHeader(s *ber.Scanner) (ber.Header, error) {
	h, err := s.Peek()
	if err != nil {
		return h, err
	}
	return h, s.Skip(int64(h.Size))
}

// nextNode passes over one value, and returns it unopened.
func nextNode(s *ber.Scanner) (*node, error) {
	start := s.Offset()
	rest := s.Rest()
	n := &node{}
	for open, values := 0, 0; open > 0 || s.Offset() == start; {
		first := s.Offset() == start
		h, err := readHeader(s)
		if first {
			n.tag = h.Tag
			n.indefinite = h.Length == ber.Indefinite
		}
		if h.Tag != ber.OctetString { // content comes in any number of segments
			values++
		}
		switch {
		case err != nil:
		case values > limits.CMSValues:
			err = limits.Exceeded("values within indefinite lengths", limits.CMSValues)
		case h.Tag == 0 && first:
			err = errors.New("an end-of-contents marker stands where a value should")
		case h.Tag == 0:
			open--
		case h.Length != ber.Indefinite:
			err = s.Skip(h.Length)
		case open == limits.Nesting:
			err = limits.Exceeded("nested ASN.1 values", limits.Nesting)
		default:
			open++
		}
		if err != nil {
			return nil, err
		}
	}
	n.size = s.Offset() - start
	n.source = io.NewSectionReader(rest, 0, n.size)
	return n, nil
}

// opened returns n, which must have the tag, with its children.
func (n *node) opened(tag ber.Tag) (*node, error) {
	if n.tag != tag {
		return nil, errors.New("found " + n.tag.String() + " where " + tag.String() + " should be")
	}
	if n.source == nil || n.children != nil {
		return n, nil
	}
	s := ber.NewScanner(n.source, 0)
	h, err := readHeader(s)
	if err != nil {
		return nil, err
	}
	form := &node{tag: tag, indefinite: n.indefinite}
	end := n.size
	if n.indefinite {
		end -= 2
	} else {
		form.padding = h.Size - len(ber.AppendHeader(nil, tag, h.Length))
	}
	var children []*node
	for s.Offset() < end {
		child, err := nextNode(s)
		if err != nil {
			return nil, err
		}
		children = append(children, child)
		if len(children) > limits.CMSItems {
			return nil, limits.Exceeded("items in one CMS field", limits.CMSItems)
		}
	}
	form = form.with(children...)
	form.source = n.source
	return form, nil
}

// segments passes each piece of the string value n to use, which must consume
// it. Only OCTET STRINGs may lie within (X.690 §8.7.3), since all else would be lost.
func (n *node) segments(use func(s *ber.Scanner, length int64) error) error {
	var ends []int64 // of the open values; negative for an indefinite length
	for s := ber.NewScanner(n.source, 0); s.Offset() < n.size || len(ends) > 0; {
		outermost := s.Offset() == 0
		h, err := readHeader(s)
		endOfContents := h.Tag == 0 && h.Length == 0 && h.Size == 2
		inIndefinite := len(ends) > 0 && ends[len(ends)-1] < 0
		switch {
		case err != nil:
		case endOfContents && inIndefinite:
			ends = ends[:len(ends)-1]
		case !outermost && h.Tag&^ber.Constructed != ber.OctetString:
			err = errors.New("found " + h.Tag.String() + " among the segments of the content")
		case h.Tag&ber.Constructed == 0:
			err = use(s, h.Length)
		case len(ends) == limits.Nesting:
			err = limits.Exceeded("nested ASN.1 values", limits.Nesting)
		case h.Length == ber.Indefinite:
			ends = append(ends, -1)
		default:
			ends = append(ends, s.Offset()+h.Length)
		}
		if err != nil {
			return err
		}
		// A segment that overruns its parent leaves that open, to the end of n.
		for len(ends) > 0 && ends[len(ends)-1] == s.Offset() {
			ends = ends[:len(ends)-1]
		}
	}
	return nil
}

// joined returns the string value n in primitive form, without holding it.
func (n *node) joined() (*node, error) {
	var total int64
	err := n.segments(func(s *ber.Scanner, length int64) error {
		total += length
		return s.Skip(length)
	})
	header := ber.AppendHeader(nil, n.tag&^ber.Constructed, total)
	return &node{tag: ber.Tag(header[0]), size: int64(len(header)) + total, stream: func(w io.Writer) error {
		if _, err := w.Write(header); err != nil {
			return err
		}
		return n.writeString(w)
	}}, err
}

// writeString writes the contents of the string value n.
func (n *node) writeString(w io.Writer) error {
	chunk := make([]byte, 32<<10)
	return n.segments(func(s *ber.Scanner, length int64) error {
		for ; length > 0; length -= int64(len(chunk)) {
			part := chunk[:min(length, int64(len(chunk)))]
			if _, err := io.ReadFull(s, part); err != nil {
				return err
			}
			if _, err := w.Write(part); err != nil {
				return err
			}
		}
		return nil
	})
}
