package ber

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
)

// AppendHeader appends the shortest header for contents of the length.
func AppendHeader(out []byte, tag Tag, length int64) []byte {
	out = append(out, byte(tag))
	if length < 0x80 {
		return append(out, byte(length))
	}
	count := (bits.Len64(uint64(length)) + 7) / 8
	out = append(out, 0x80|byte(count))
	for i := count - 1; i >= 0; i-- {
		out = append(out, byte(length>>(8*i)))
	}
	return out
}

// Encode returns the value with the tag whose contents are parts, joined.
func Encode(tag Tag, parts ...[]byte) []byte {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	out := AppendHeader(make([]byte, 0, length+6), tag, int64(length))
	for _, part := range parts {
		out = append(out, part...)
	}
	return out
}

// EncodeSequence returns the SEQUENCE of the values; nil ones are left out.
func EncodeSequence(values ...[]byte) []byte { return Encode(Sequence, values...) }

// EncodeSet returns the values in the order that DER gives a SET OF.
func EncodeSet(tag Tag, values ...[]byte) []byte {
	return Encode(tag, slices.SortedFunc(slices.Values(values), bytes.Compare)...)
}

// EncodeAttribute returns an Attribute with the values in the given order.
func EncodeAttribute(kind OID, values ...[]byte) []byte {
	return EncodeSequence(kind.DER(), Encode(Set, values...))
}

// EncodeBig returns the non-negative n as an INTEGER or ENUMERATED.
func EncodeBig(tag Tag, n *big.Int) []byte {
	return Encode(tag, n.FillBytes(make([]byte, n.BitLen()/8+1)))
}

// EncodeInt returns the non-negative n as an INTEGER.
func EncodeInt(n int64) []byte { return EncodeBig(Integer, big.NewInt(n)) }

// EncodeTime returns t as a GeneralizedTime.
func EncodeTime(t time.Time) []byte {
	return Encode(GeneralizedTime, []byte(t.UTC().Format("20060102150405.999999999Z")))
}

// ToDER re-encodes e as far as that can be done without its type: shortest
// definite lengths, primitive octet strings, sorted universal SETs. Content is
// left as it is, even a BOOLEAN's, so that no changed byte hashes as the original.
func ToDER(e Element) ([]byte, error) { return toDER(e, 1) }

func toDER(e Element, depth int) ([]byte, error) {
	if depth > limits.Nesting {
		return nil, errNesting
	}
	switch {
	case e.Tag&0x1f == 0x1f:
		return e.Full, nil
	case e.Tag&Constructed == 0 || e.Tag == OctetString|Constructed:
		b, err := e.Octets()
		return Encode(e.Tag&^Constructed, b), err
	}
	var children [][]byte
	r := NewReader(e.Body)
	for r.More() {
		child, err := toDER(r.Any(), depth+1)
		r.Fail(err)
		children = append(children, child)
	}
	if e.Tag == Set {
		return EncodeSet(Set, children...), r.Err()
	}
	return Encode(e.Tag, children...), r.Err()
}
