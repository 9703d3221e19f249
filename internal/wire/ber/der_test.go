package ber_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// drawValue returns a value in DER, and in a BER that takes every freedom.
func drawValue(t *rapid.T, depth int) (der, loose []byte) {
	frame := func(tag ber.Tag, body []byte) []byte {
		switch form := rapid.IntRange(0, 3).Draw(t, "form"); {
		case form == 0:
			return slices.Concat([]byte{byte(tag), 0x83, byte(len(body) >> 16), byte(len(body) >> 8), byte(len(body))}, body)
		case form == 1 && tag&ber.Constructed != 0:
			return slices.Concat([]byte{byte(tag), 0x80}, body, []byte{0, 0})
		}
		return ber.Encode(tag, body)
	}
	tag := rapid.SampledFrom([]ber.Tag{ber.Integer, ber.OctetString, ber.Sequence, ber.Set, ber.Context(1)}).Draw(t, "tag")
	if depth == 0 || tag&ber.Constructed == 0 {
		tag, body := min(tag, ber.OctetString), bytes.Repeat([]byte{rapid.Byte().Draw(t, "byte")}, rapid.IntRange(0, 140).Draw(t, "size"))
		if half := len(body) / 2; tag == ber.OctetString && rapid.Bool().Draw(t, "split") {
			return ber.Encode(tag, body), frame(tag|ber.Constructed, slices.Concat(frame(tag, body[:half]), frame(tag, body[half:])))
		}
		return ber.Encode(tag, body), frame(tag, body)
	}
	var members [][]byte
	for range rapid.IntRange(0, 3).Draw(t, "members") {
		member, looseMember := drawValue(t, depth-1)
		members, loose = append(members, member), append(loose, looseMember...)
	}
	if tag == ber.Set {
		return ber.EncodeSet(tag, members...), frame(tag, loose)
	}
	return ber.Encode(tag, members...), frame(tag, loose)
}

func TestEveryBERGivesItsDER(t *testing.T) {
	Property(t, func(p *rapid.T) {
		der, loose := drawValue(p, 4)
		if got := Must(ber.ToDER(Must(ber.Parse(loose)))); !bytes.Equal(got, der) || !ber.IsDER(der) || ber.IsDER(loose) != bytes.Equal(loose, der) {
			p.Fatalf("%x gives %x", loose, got)
		}
	})
}

func TestManyValuesTakeFewAllocations(t *testing.T) {
	nulls := bytes.Repeat([]byte{5, 0}, 100_000)
	der, loose := ber.Encode(ber.Set, nulls), Must(ber.Parse(slices.Concat([]byte{0x31, 0x80}, nulls, []byte{0, 0})))
	if count := testing.AllocsPerRun(1, func() { ber.IsDER(der) }); count > 0 {
		t.Errorf("recognising DER allocates %v times", count)
	}
	if count := testing.AllocsPerRun(1, func() { Must(ber.ToDER(loose)) }); count > 10 {
		t.Errorf("re-encoding allocates %v times", count)
	}
}

func TestWorkOnBERIsBounded(t *testing.T) {
	pastLimit := func(what string, err error) {
		if !errors.As(err, new(*limits.Error)) {
			t.Errorf("%s: %v", what, err)
		}
	}
	_, err := ber.Parse(slices.Concat([]byte{0x30, 0x80}, bytes.Repeat([]byte{5, 0}, limits.IndefiniteValues+1), []byte{0, 0}))
	pastLimit("an indefinite length", err)
	_, err = ber.ToDER(Must(ber.Parse(ber.Encode(ber.Set, bytes.Repeat([]byte{5, 0, 4, 0}, limits.UnsortedMembers)))))
	pastLimit("a long SET", err)
	nested := ber.Encode(ber.OctetString, make([]byte, 1<<20))
	for range 40 {
		nested = ber.Encode(ber.Set, nested, ber.EncodeInt(1))
	}
	_, err = ber.ToDER(Must(ber.Parse(nested)))
	pastLimit("unsorted SETs within one another", err)
}
