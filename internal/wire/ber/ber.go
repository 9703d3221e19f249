// Package ber reads BER (X.690) without copying, and writes DER. Every element
// keeps its original bytes, because hashes and signatures cover them.
package ber

import (
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/table/limits"
)

// Tag is the first identifier octet: class, form and tag number.
type Tag byte

// Universal tags.
const (
	Boolean         Tag = 0x01
	Integer         Tag = 0x02
	BitString       Tag = 0x03
	OctetString     Tag = 0x04
	Null            Tag = 0x05
	ObjectID        Tag = 0x06
	Enumerated      Tag = 0x0a
	UTF8String      Tag = 0x0c
	PrintableString Tag = 0x13
	TeletexString   Tag = 0x14
	IA5String       Tag = 0x16
	UTCTime         Tag = 0x17
	GeneralizedTime Tag = 0x18
	BMPString       Tag = 0x1e
	Sequence        Tag = 0x30
	Set             Tag = 0x31
)

// Constructed is the bit of a Tag that marks the constructed form.
const Constructed Tag = 0x20

// Context returns the constructed tag [n].
func Context(n int) Tag { return 0xa0 | Tag(n) }

// Primitive returns the primitive tag [n].
func Primitive(n int) Tag { return 0x80 | Tag(n) }

// wide reports whether the tag's number is in further octets.
func (t Tag) wide() bool { return t&0x1f == 0x1f }

// Indefinite is the Length of a value that ends with two zero octets.
const Indefinite = -1

// MaxHeader is the most octets that ParseHeader reads.
const MaxHeader = 16

// ErrTruncated reports a value that runs past the end of its container.
var ErrTruncated = errors.New("the encoding is cut short")

// Header is the identifier and length octets of a value.
type Header struct {
	Tag    Tag
	Size   int   // of the header itself
	Length int64 // of the contents, or Indefinite
}

// ParseHeader reads the header at the start of b. The contents need not follow.
func ParseHeader(b []byte) (Header, error) {
	if len(b) < 2 {
		return Header{}, ErrTruncated
	}
	h := Header{Tag: Tag(b[0]), Size: 1}
	if h.Tag.wide() {
		for more := true; more; h.Size++ {
			if h.Size > 5 {
				return Header{}, errors.New("a tag number is too large")
			}
			if h.Size+1 >= len(b) {
				return Header{}, ErrTruncated
			}
			more = b[h.Size]&0x80 != 0
		}
	}
	first := b[h.Size]
	h.Size++
	switch count := int(first & 0x7f); {
	case first < 0x80:
		h.Length = int64(first)
	case count == 0 && h.Tag&Constructed == 0:
		return Header{}, errors.New("a primitive value has an indefinite length")
	case count == 0:
		h.Length = Indefinite
	case count > 8:
		return Header{}, errors.New("a length field is too long")
	case h.Size+count > len(b):
		return Header{}, ErrTruncated
	default:
		for _, octet := range b[h.Size : h.Size+count] {
			if h.Length >= 1<<54 {
				return Header{}, errors.New("a length is too large")
			}
			h.Length = h.Length<<8 | int64(octet)
		}
		h.Size += count
	}
	if h.Tag == 0 && first != 0 {
		return Header{}, errors.New("an end-of-contents marker has contents")
	}
	return h, nil
}

// Element is one value. Its slices point into the input.
type Element struct {
	Tag  Tag
	Full []byte // header, contents and any end-of-contents marker
	Body []byte // contents alone
}

// Split reads the first value of b and returns what follows it.
func Split(b []byte) (Element, []byte, error) {
	h, err := ParseHeader(b)
	if err != nil {
		return Element{}, nil, err
	}
	if h.Tag == 0 {
		return Element{}, nil, errStrayMarker
	}
	var bodyEnd, end int
	switch {
	case h.Length == Indefinite:
		if end, err = findEnd(b, h.Size); err != nil {
			return Element{}, nil, err
		}
		bodyEnd = end - 2
	case h.Length > int64(len(b)-h.Size):
		return Element{}, nil, ErrTruncated
	default:
		end = h.Size + int(h.Length)
		bodyEnd = end
	}
	return Element{Tag: h.Tag, Full: b[:end:end], Body: b[h.Size:bodyEnd:bodyEnd]}, b[end:], nil
}

// findEnd returns the offset after the marker that closes an indefinite value
// whose contents start at offset.
func findEnd(b []byte, offset int) (int, error) {
	for open, values := 1, 0; open > 0; values++ {
		if values > limits.IndefiniteValues {
			return 0, limits.Exceeded("ASN.1 values within one indefinite length", limits.IndefiniteValues)
		}
		if size := shortValue(b[offset:]); size > 0 {
			offset += size
			continue
		}
		h, err := ParseHeader(b[offset:])
		if err != nil {
			return 0, err
		}
		offset += h.Size
		switch {
		case h.Tag == 0:
			open--
		case h.Length == Indefinite:
			open++
			if open > limits.Nesting {
				return 0, errNesting
			}
		case h.Length > int64(len(b)-offset):
			return 0, ErrTruncated
		default:
			offset += int(h.Length)
		}
	}
	return offset, nil
}

// shortValue returns the size of the value at the start of b if its header has
// two octets, and otherwise 0. Scans are mostly over such values.
func shortValue(b []byte) int {
	if len(b) < 2 {
		return 0
	}
	size := int(b[1]) + 2
	shortTag := b[0] != 0 && !Tag(b[0]).wide()
	if !shortTag || b[1] >= 0x80 || size > len(b) {
		return 0
	}
	return size
}

var (
	errNesting     = limits.Exceeded("nested ASN.1 values", limits.Nesting)
	errStrayMarker = errors.New("an end-of-contents marker stands where a value should")
)

// Parse reads b, which must be exactly one value.
func Parse(b []byte) (Element, error) {
	e, rest, err := Split(b)
	if err == nil && len(rest) > 0 {
		err = fmt.Errorf("%d bytes follow the end of the encoding", len(rest))
	}
	return e, err
}

// Octets returns the contents of a string value, joining the segments of the
// constructed form (X.690 §8.7.3).
func (e Element) Octets() ([]byte, error) {
	if e.Tag&Constructed == 0 {
		return e.Body, nil
	}
	joined, _, err := appendSegments(make([]byte, 0, len(e.Body)), Header{Length: int64(len(e.Body))}, e.Body, 1)
	return joined, err
}

var tagNames = map[Tag]string{
	Boolean: "BOOLEAN", Integer: "INTEGER", BitString: "BIT STRING", OctetString: "OCTET STRING",
	Null: "NULL", ObjectID: "OBJECT IDENTIFIER", Enumerated: "ENUMERATED", UTF8String: "UTF8String",
	PrintableString: "PrintableString", IA5String: "IA5String", UTCTime: "UTCTime",
	GeneralizedTime: "GeneralizedTime", Sequence: "SEQUENCE", Set: "SET",
}

func (t Tag) String() string {
	if name, ok := tagNames[t]; ok {
		return name
	}
	if t&0xc0 == 0x80 {
		return fmt.Sprintf("[%d]", byte(t&0x1f))
	}
	return fmt.Sprintf("tag 0x%02x", byte(t))
}
