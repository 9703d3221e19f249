package pki_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

func part(tag ber.Tag, text string) []byte {
	return ber.EncodeSequence(ber.MustOID("2.5.4.3").DER(), ber.Encode(tag, []byte(text)))
}

func TestNamesMatch(t *testing.T) {
	rdn := func(parts ...[]byte) []byte { return ber.Encode(ber.Set, parts...) }
	utf8 := func(text string) []byte { return part(ber.UTF8String, text) }
	a, b := utf8("a"), utf8("b")
	for name, c := range map[string]struct {
		first, second []byte
		match         bool
	}{
		"case, spaces and string type": {rdn(utf8(" Time  Stamps")), rdn(part(ber.PrintableString, "time stamps")), true},
		"the order within a set":       {rdn(a, b), rdn(b, a), true},
		"a set and a sequence":         {rdn(a, b), append(rdn(a), rdn(b)...), false},
		"a missing space":              {rdn(utf8("a b")), rdn(utf8("ab")), false},
		"stray bytes":                  {rdn(utf8("\xfe")), rdn(utf8("\xff")), false},
	} {
		r := ber.NewReader(append(ber.EncodeSequence(c.first), ber.EncodeSequence(c.second)...))
		if first, second := pki.ReadName(r), pki.ReadName(r); (first.Key == second.Key) != c.match || r.Err() != nil {
			t.Errorf("%s: %q, %q, %v", name, first.Key, second.Key, r.Err())
		}
	}
}

func TestNamesAreLimited(t *testing.T) {
	for _, rdns := range [][]byte{
		bytes.Repeat(ber.Encode(ber.Set, part(ber.UTF8String, "a")), limits.NameParts+1),
		ber.Encode(ber.Set, part(ber.UTF8String, string(make([]byte, limits.NameBytes)))),
	} {
		r := ber.NewReader(ber.EncodeSequence(rdns))
		if pki.ReadName(r); !errors.As(r.Err(), new(*limits.Error)) {
			t.Errorf("%d bytes: %v", len(rdns), r.Err())
		}
	}
}
