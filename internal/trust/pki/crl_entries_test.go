package pki

import (
	"runtime"
	"testing"

	"github.com/erskit/erskit/internal/wire/ber"
)

func TestEntriesCostTheSameForAnyNumberOfIssuers(t *testing.T) {
	const count = 20_000
	var names [][]byte
	for i := range byte(mostIssuerNames) {
		names = append(names, ber.Encode(nameURI, []byte{'a' + i}))
	}
	at := ber.Encode(ber.UTCTime, []byte("110101000000Z"))
	issuers := ber.EncodeSequence(oidCertificateIssuer.DER(), ber.Encode(ber.OctetString, ber.EncodeSequence(names...)))
	l := &CRL{point: issuingPoint{indirect: true}, rawEntries: ber.EncodeSequence(ber.Encode(ber.Integer, []byte{5}), at, ber.EncodeSequence(issuers))}
	for i := range count {
		l.rawEntries = append(l.rawEntries, ber.EncodeSequence(ber.Encode(ber.Integer, []byte{1, byte(i >> 8), byte(i)}), at)...)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	read := l.readEntries()
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / count; each > 250 {
		t.Errorf("%d bytes for each entry", each)
	}
	l.entries = func() *entries { return read }
	var work Work
	for issuer, want := range map[string]int{string(names[7]): 1, "another": 0} {
		if got := l.Entries(&Certificate{Issuer: Name{Key: issuer}, Serial: []byte{1, 2, 3}}, &work); len(got) != want {
			t.Errorf("%q: %v", issuer, got)
		}
	}
	if work.Steps() == 0 {
		t.Error("the entries were not charged")
	}
}
