package ber

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"time"
)

func headerSize(length int64) int {
	if length < 0x80 {
		return 2
	}
	return 2 + (bits.Len64(uint64(length))+7)/8
}

// AppendHeader appends the shortest header for contents of the length.
func AppendHeader(out []byte, tag Tag, length int64) []byte {
	out = append(out, byte(tag))
	if length < 0x80 {
		return append(out, byte(length))
	}
	count := headerSize(length) - 2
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
