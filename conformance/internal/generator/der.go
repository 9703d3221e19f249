package generator

import (
	"slices"

	"github.com/erskit/erskit/internal/wire/ber"
)

var null = ber.Encode(ber.Null)

func octets(b []byte) []byte { return ber.Encode(ber.OctetString, b) }

// optional returns nil in place of a value with no contents.
func optional(tag ber.Tag, parts ...[]byte) []byte {
	if len(slices.Concat(parts...)) == 0 {
		return nil
	}
	return ber.Encode(tag, parts...)
}

func contents(value []byte) []byte {
	e, err := ber.Parse(value)
	if err != nil {
		panic(err)
	}
	return e.Body
}

func fields(value []byte) (all [][]byte) {
	for r := ber.NewReader(contents(value)); r.More(); {
		all = append(all, r.Any().Full)
	}
	return all
}

// place leads to a value inside another. A negative index counts from the end.
type place []int

func (p place) then(more ...int) place { return slices.Concat(p, more) }

func (p place) in(value []byte) []byte {
	for _, index := range p {
		all := fields(value)
		value = all[(index+len(all))%len(all)]
	}
	return value
}

// set returns outer with the values at the place, and its lengths adapted.
func (p place) set(outer []byte, values ...[]byte) []byte {
	if len(p) == 0 {
		return slices.Concat(values...)
	}
	all := fields(outer)
	index := (p[0] + len(all)) % len(all)
	all[index] = p[1:].set(all[index], values...)
	return ber.Encode(ber.Tag(outer[0]), all...)
}

// extend returns outer with one more field in the value at the place.
func (p place) extend(outer, field []byte) []byte {
	value := p.in(outer)
	return p.set(outer, ber.Encode(ber.Tag(value[0]), contents(value), field))
}

// indefinite returns value with indefinite lengths down to the depth.
func indefinite(value []byte, depth int) []byte {
	if depth == 0 || ber.Tag(value[0])&ber.Constructed == 0 {
		return value
	}
	out := []byte{value[0], 0x80}
	for _, field := range fields(value) {
		out = append(out, indefinite(field, depth-1)...)
	}
	return append(out, 0, 0)
}

// edit changes encoded bytes.
type edit func([]byte) []byte

func (p place) replacing(values ...[]byte) edit {
	return func(outer []byte) []byte { return p.set(outer, values...) }
}

func (p place) changing(change edit) edit {
	return func(outer []byte) []byte { return p.set(outer, change(p.in(outer))) }
}

// overfull adds a field that no syntax allows there.
func (p place) overfull() edit {
	return func(outer []byte) []byte { return p.extend(outer, null) }
}

func retagged(tag ber.Tag) edit {
	return func(value []byte) []byte { return ber.Encode(tag, contents(value)) }
}

func twice(value []byte) []byte { return slices.Concat(value, value) }

func unchanged(value []byte) []byte { return value }
