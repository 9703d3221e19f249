package pki

import (
	"bytes"
	"errors"

	"github.com/erskit/erskit/internal/wire/ber"
)

// No signature covers the tags and lengths around a certificate, a CRL or an
// OCSP response, so a stray byte among them could hide a revocation. Where they
// fail, items are known by the three fields of X.509's SIGNED alone.

// definite splits off the value at the start of b if it has the tag and a
// definite length, which takes constant time.
func definite(b []byte, tag ber.Tag) (body, rest []byte, ok bool) {
	if len(b) < 2 || ber.Tag(b[0]) != tag || b[1] > 0x88 {
		return nil, nil, false
	}
	h, err := ber.ParseHeader(b)
	if err != nil || h.Length == ber.Indefinite || h.Length > int64(len(b)-h.Size) {
		return nil, nil, false
	}
	end := h.Size + int(h.Length)
	return b[h.Size:end], b[end:], true
}

// signedFields returns the content, algorithm and signature at the start of b, or nil.
func signedFields(b []byte) []byte {
	_, rest, _ := definite(b, ber.Sequence)
	algorithm, rest, _ := definite(rest, ber.Sequence)
	if _, _, named := definite(algorithm, ber.ObjectID); !named {
		return nil
	}
	if _, rest, ok := definite(rest, ber.BitString); ok && len(b)-len(rest) >= smallestItem {
		return b[:len(b)-len(rest)]
	}
	return nil
}

// looksSigned reports whether der has the outline of a certificate, a CRL or an OCSP response.
func looksSigned(der []byte) bool {
	body, _, _ := definite(der, ber.Sequence)
	if _, _, wrapped := definite(body, ber.Enumerated); wrapped {
		basic, _ := UnwrapOCSP(der)
		body, _, _ = definite(basic, ber.Sequence)
	}
	return signedFields(body) != nil
}

// hidesItems reports whether the items that were read from container leave room for another.
func hidesItems(container []byte, read ...[][]byte) bool {
	unread := len(container)
	for _, items := range read {
		for _, item := range items {
			if looksSigned(item) {
				unread -= len(item)
			}
		}
	}
	return unread >= smallestItem
}

// chanceOverlap allows for bytes within a true item that look like the start of another.
const chanceOverlap = 8 << 20

var errOverlap = errors.New("damaged: its certificates or revocation data overlap")

// salvage adds the items that lie anywhere in damaged. It looks inside each as
// well, since a false one may have swallowed a true one.
func (m *Material) salvage(damaged []byte) error {
	room := len(damaged) + min(3*len(damaged), chanceOverlap)
	for rest := damaged; ; rest = rest[1:] {
		next := bytes.IndexByte(rest, byte(ber.Sequence))
		if next < 0 {
			return nil
		}
		rest = rest[next:]
		if fields := signedFields(rest); fields != nil {
			room -= len(fields)
			if room < 0 {
				return errOverlap
			}
			list := m.listFor(fields)
			*list = append(*list, ber.EncodeSequence(fields))
		}
	}
}

// listFor tells the kinds apart by how their signed content begins.
func (m *Material) listFor(fields []byte) *[][]byte {
	content, _, _ := definite(fields, ber.Sequence)
	for _, tag := range []ber.Tag{ber.Context(0), ber.Integer, ber.Sequence, ber.Sequence} {
		if _, rest, ok := definite(content, tag); ok {
			content = rest
		}
	}
	switch r := ber.NewReader(content); {
	case r.Peek(ber.Context(1)), r.Peek(ber.Context(2)): // a ResponderID
		return &m.OCSP
	case r.PeekTime():
		return &m.CRLs
	}
	return &m.Certificates
}
