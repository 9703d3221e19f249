package ber

import (
	"errors"
	"fmt"
	"time"
)

// Reader walks a series of values. The first failure sticks, for it and for
// all Readers derived from it: later calls return zero values and More is
// false, so a parser checks Err once, at its end.
type Reader struct {
	rest []byte
	err  *error
}

// NewReader returns a Reader over the values in b.
func NewReader(b []byte) *Reader { return &Reader{rest: b, err: new(error)} }

// Open returns a Reader over the contents of b, which must be one SEQUENCE.
func Open(b []byte) *Reader {
	outer := NewReader(b)
	e := outer.Next(Sequence)
	if len(outer.rest) > 0 {
		outer.Fail(fmt.Errorf("%d bytes follow the end of the encoding", len(outer.rest)))
	}
	outer.rest = e.Body
	return outer
}

// Err returns the first failure.
func (r *Reader) Err() error { return *r.err }

// Fail records err, unless it is nil or an earlier failure stands.
func (r *Reader) Fail(err error) {
	if *r.err == nil {
		*r.err = err
	}
}

// More reports whether a value remains.
func (r *Reader) More() bool { return len(r.rest) > 0 && *r.err == nil }

// Peek reports whether the next value has the tag.
func (r *Reader) Peek(tag Tag) bool { return r.More() && Tag(r.rest[0]) == tag }

// End fails if a value remains.
func (r *Reader) End() {
	if r.More() {
		r.Fail(fmt.Errorf("found an unexpected %s", Tag(r.rest[0])))
	}
}

// Count reads the remaining values, and returns their number.
func (r *Reader) Count() (n int) {
	for ; r.More(); n++ {
		r.Any()
	}
	return n
}

// Any reads the next value, whatever its tag.
func (r *Reader) Any() Element {
	if *r.err != nil {
		return Element{}
	}
	e, rest, err := Split(r.rest)
	r.Fail(err)
	r.rest = rest
	return e
}

// Next reads the next value, which must have the tag.
func (r *Reader) Next(tag Tag) Element {
	switch {
	case r.Peek(tag):
		return r.Any()
	case r.More():
		r.Fail(fmt.Errorf("found %s where %s should be", Tag(r.rest[0]), tag))
	case *r.err == nil:
		r.Fail(fmt.Errorf("%s is missing", tag))
	}
	return Element{}
}

// Optional reads the next value if it has the tag.
func (r *Reader) Optional(tag Tag) (Element, bool) {
	if !r.Peek(tag) {
		return Element{}, false
	}
	return r.Any(), true
}

// Over returns a Reader over the values in b that shares r's failure.
func (r *Reader) Over(b []byte) *Reader { return &Reader{rest: b, err: r.err} }

// Enter returns a Reader over the contents of the next value.
func (r *Reader) Enter(tag Tag) *Reader { return r.Over(r.Next(tag).Body) }

// EnterOptional is Enter, but returns an empty Reader if the value is absent.
func (r *Reader) EnterOptional(tag Tag) *Reader {
	e, _ := r.Optional(tag)
	return r.Over(e.Body)
}

// Octets reads an OCTET STRING in either form.
func (r *Reader) Octets() []byte {
	e, ok := r.Optional(OctetString | Constructed)
	if !ok {
		return r.Next(OctetString).Body
	}
	b, err := e.Octets()
	r.Fail(err)
	return b
}

// Bits reads a BIT STRING, without its count of unused bits.
func (r *Reader) Bits() []byte {
	body := r.Next(BitString).Body
	if len(body) == 0 {
		r.Fail(errors.New("a BIT STRING is empty"))
		return nil
	}
	return body[1:]
}

// Flag reads an optional BOOLEAN with the tag; absent means false.
func (r *Reader) Flag(tag Tag) bool {
	e, ok := r.Optional(tag)
	if ok && len(e.Body) != 1 {
		r.Fail(errors.New("a BOOLEAN is not one octet"))
		return false
	}
	return ok && e.Body[0] != 0
}

// BigInt reads an INTEGER as its shortest two's complement octets, so that
// equal numbers compare equal.
func (r *Reader) BigInt() []byte { return r.integer(Integer) }

func (r *Reader) integer(tag Tag) []byte {
	b := r.Next(tag).Body
	if len(b) == 0 {
		r.Fail(errors.New("an INTEGER is empty"))
	}
	for len(b) > 1 && repeatsSign(b[0], b[1]) {
		b = b[1:]
	}
	return b
}

// repeatsSign reports whether the first octet of an INTEGER adds nothing to the
// sign that the second has (X.690 §8.3.2).
func repeatsSign(first, second byte) bool {
	if second < 0x80 {
		return first == 0
	}
	return first == 0xff
}

// Int reads an INTEGER or ENUMERATED with the tag that fits 32 bits.
func (r *Reader) Int(tag Tag) int {
	b := r.integer(tag)
	if len(b) > 4 {
		r.Fail(errors.New("an INTEGER is too large"))
	}
	if r.Err() != nil {
		return 0
	}
	n := int(int8(b[0]))
	for _, octet := range b[1:] {
		n = n<<8 | int(octet)
	}
	return n
}

// OID reads an OBJECT IDENTIFIER.
func (r *Reader) OID() OID {
	oid := OID(r.Next(ObjectID).Body)
	if !oid.valid() {
		r.Fail(errors.New("an OBJECT IDENTIFIER is malformed"))
		return ""
	}
	return oid
}

// PeekTime reports whether the next value is a time.
func (r *Reader) PeekTime() bool { return r.Peek(UTCTime) || r.Peek(GeneralizedTime) }

// Time reads a UTCTime or a GeneralizedTime. A time with no zone is refused.
func (r *Reader) Time() time.Time {
	var text string
	e, isUTCTime := r.Optional(UTCTime)
	switch {
	case !isUTCTime:
		text = string(r.Next(GeneralizedTime).Body)
	case string(e.Body) >= "5": // the years from 50 on are 19YY (RFC 5280 §4.1.2.5.1)
		text = "19" + string(e.Body)
	default:
		text = "20" + string(e.Body)
	}
	t, ok := parseTime(text)
	if !ok {
		r.Fail(fmt.Errorf("%.40q is not a time", text))
	}
	return t
}

func parseTime(text string) (time.Time, bool) {
	const withSeconds, secondsAt = "20060102150405Z0700", 12
	for _, layout := range []string{withSeconds, "200601021504Z0700"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.UTC(), true
		}
	}
	// A leap second, which only a month can end with, has no time.Time. It
	// counts as the last instant of the second before it.
	if len(text) > secondsAt+2 && text[secondsAt:secondsAt+2] == "60" {
		t, err := time.Parse(withSeconds, text[:secondsAt]+"59"+text[secondsAt+2:])
		next := t.UTC().Truncate(time.Second).Add(time.Second)
		if err == nil && next.Equal(time.Date(next.Year(), next.Month(), 1, 0, 0, 0, 0, time.UTC)) {
			return next.Add(-1), true
		}
	}
	return time.Time{}, false
}

// Algorithm is an AlgorithmIdentifier.
type Algorithm struct {
	OID        OID
	Parameters []byte // a whole value, or nil
	Full       []byte
}

// Plain reports whether the parameters are absent or NULL.
func (a Algorithm) Plain() bool {
	if a.Parameters == nil {
		return true
	}
	h, err := ParseHeader(a.Parameters)
	return err == nil && h.Tag == Null && h.Length == 0
}

// Algorithm reads an AlgorithmIdentifier with the tag.
func (r *Reader) Algorithm(tag Tag) Algorithm {
	e := r.Next(tag)
	fields := r.Over(e.Body)
	a := Algorithm{OID: fields.OID(), Full: e.Full}
	if fields.More() {
		a.Parameters = fields.Any().Full
	}
	fields.End()
	return a
}

// Attribute is an Attribute of X.501 and RFC 5652.
type Attribute struct {
	Type   OID
	Values []byte // the contents of the SET
	Full   []byte
}

// Attribute reads an Attribute.
func (r *Reader) Attribute() Attribute {
	e := r.Next(Sequence)
	fields := r.Over(e.Body)
	a := Attribute{Type: fields.OID(), Values: fields.Next(Set).Body, Full: e.Full}
	fields.End()
	return a
}
