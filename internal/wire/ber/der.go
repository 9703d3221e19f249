package ber

import (
	"bytes"
	"errors"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
)

// IsDER reports whether b is one value of definite lengths that ToDER would
// leave as it is. It allocates nothing.
func IsDER(b []byte) bool {
	rest, ok := skipDER(b, 1)
	return ok && len(rest) == 0
}

// Shortest reports whether e's own header is as DER writes it.
func (e Element) Shortest() bool {
	h, err := ParseHeader(e.Full)
	return err == nil && h.Length != Indefinite && h.Size == headerSize(h.Length)
}

func skipDER(b []byte, depth int) (rest []byte, ok bool) {
	if size := shortValue(b); size > 0 && Tag(b[0])&Constructed == 0 && depth <= limits.Nesting {
		return b[size:], true
	}
	h, err := ParseHeader(b)
	fits := h.Length != Indefinite && h.Length <= int64(len(b)-h.Size)
	if err != nil || h.Tag == 0 || !fits || depth > limits.Nesting {
		return nil, false
	}
	body := b[h.Size : h.Size+int(h.Length)]
	rest = b[h.Size+int(h.Length):]
	switch {
	case h.Tag.wide():
		return rest, true
	case h.Size != headerSize(h.Length) || h.Tag == OctetString|Constructed:
		return nil, false
	case h.Tag&Constructed == 0:
		return rest, true
	}
	for previous := []byte(nil); len(body) > 0; {
		after, ok := skipDER(body, depth+1)
		member := body[:len(body)-len(after)]
		if !ok || h.Tag == Set && bytes.Compare(previous, member) > 0 {
			return nil, false
		}
		previous = member
		body = after
	}
	return rest, true
}

// ToDER re-encodes e as far as that can be done without its type: shortest
// definite lengths, primitive octet strings, sorted universal SETs. Content is
// left as it is, even a BOOLEAN's, so that no changed byte hashes as the original.
// The work is linear in the size of e; what would take more is past a limit.
func ToDER(e Element) ([]byte, error) {
	if e.Tag.wide() {
		return e.Full, nil
	}
	r := recoder{out: make([]byte, 0, len(e.Body)+MaxHeader), movable: limits.RecodingMoves*len(e.Body) + 1<<20}
	if _, err := r.value(Header{Tag: e.Tag, Length: int64(len(e.Body))}, e.Body, 1); err != nil {
		return nil, err
	}
	return r.out, nil
}

// recoder writes DER in one pass over BER.
type recoder struct {
	out     []byte
	movable int // bytes that may yet be moved to fit a header or to sort
	sorted  int // members of SETs that were out of order
}

// value appends the value whose header is h and whose contents start b.
func (r *recoder) value(h Header, b []byte, depth int) (rest []byte, err error) {
	if depth > limits.Nesting {
		return nil, errNesting
	}
	if h.Tag&Constructed == 0 {
		r.out = append(AppendHeader(r.out, h.Tag, h.Length), b[:h.Length]...)
		return b[h.Length:], nil
	}
	// The header is a guess until the contents are written.
	start := len(r.out)
	guess := h.Length
	if guess == Indefinite {
		guess = int64(len(b))
	}
	r.out = AppendHeader(r.out, h.Tag, guess)
	body := len(r.out)
	if h.Tag == OctetString|Constructed {
		r.out, rest, err = appendSegments(r.out, h, b, 1)
		h.Tag = OctetString
	} else {
		rest, err = eachMember(h, b, func(member Header, b []byte) ([]byte, error) { return r.member(member, b, depth+1) })
	}
	if err == nil && h.Tag == Set {
		err = r.sort(r.out[body:])
	}
	if err != nil {
		return nil, err
	}
	header := AppendHeader(make([]byte, 0, MaxHeader), h.Tag, int64(len(r.out)-body))
	if len(header) != body-start {
		err = r.move(len(r.out) - body)
	}
	r.out = slices.Replace(r.out, start, body, header...)
	return rest, err
}

// member appends the value at the start of b, whose header is h.
func (r *recoder) member(h Header, b []byte, depth int) ([]byte, error) {
	if !h.Tag.wide() {
		return r.value(h, b[h.Size:], depth)
	}
	e, rest, err := Split(b)
	r.out = append(r.out, e.Full...)
	return rest, err
}

func (r *recoder) move(size int) error {
	r.movable -= size
	if r.movable < 0 {
		return limits.Exceeded("times that re-encoding may move each byte", limits.RecodingMoves)
	}
	return nil
}

// sort puts the contents of a SET in order, in place.
func (r *recoder) sort(contents []byte) error {
	count := 0
	inOrder := true
	var previous []byte
	for members := NewReader(contents); members.More(); count++ {
		member := members.Any().Full
		inOrder = inOrder && bytes.Compare(previous, member) <= 0
		previous = member
	}
	if inOrder {
		return nil
	}
	r.sorted += count
	if r.sorted > limits.UnsortedMembers {
		return limits.Exceeded("members of unsorted SETs", limits.UnsortedMembers)
	}
	all := make([][]byte, 0, count)
	for members := NewReader(contents); members.More(); {
		all = append(all, members.Any().Full)
	}
	slices.SortFunc(all, bytes.Compare)
	copy(contents, slices.Concat(all...))
	return r.move(2 * len(contents))
}

// eachMember visits the values in the contents, which start b, of a value with
// the header h. visit gets a member's header and what starts with that member,
// and returns what follows it. So no indefinite length is searched for twice.
func eachMember(h Header, b []byte, visit func(Header, []byte) ([]byte, error)) (rest []byte, err error) {
	if h.Length != Indefinite {
		rest = b[h.Length:]
		b = b[:h.Length]
	}
	for len(b) > 0 || h.Length == Indefinite {
		member, err := ParseHeader(b)
		switch {
		case err != nil:
			return nil, err
		case member.Tag == 0 && h.Length == Indefinite:
			return b[member.Size:], nil
		case member.Tag == 0:
			return nil, errStrayMarker
		case member.Length > int64(len(b)-member.Size):
			return nil, ErrTruncated
		}
		if b, err = visit(member, b); err != nil {
			return nil, err
		}
	}
	return rest, nil
}

// appendSegments appends the octets of a constructed string. See eachMember.
func appendSegments(out []byte, h Header, b []byte, depth int) (_, rest []byte, err error) {
	if depth > limits.Nesting {
		return nil, nil, errNesting
	}
	rest, err = eachMember(h, b, func(segment Header, b []byte) (rest []byte, err error) {
		b = b[segment.Size:]
		switch segment.Tag {
		case OctetString:
			out = append(out, b[:segment.Length]...)
			rest = b[segment.Length:]
		case OctetString | Constructed:
			out, rest, err = appendSegments(out, segment, b, depth+1)
		default:
			err = errors.New("a string segment is not an OCTET STRING")
		}
		return rest, err
	})
	if err != nil {
		return nil, nil, err
	}
	return out, rest, nil
}
