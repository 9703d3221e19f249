package token

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Lacking returns what of m is neither in held nor a repetition.
func Lacking(m, held pki.Material) pki.Material {
	filter := func(wanted, have [][]byte, key func([]byte) []byte) (missing [][]byte) {
		for _, item := range wanted {
			same := func(other []byte) bool { return bytes.Equal(key(other), key(item)) }
			if !slices.ContainsFunc(have, same) && !slices.ContainsFunc(missing, same) {
				missing = append(missing, item)
			}
		}
		return missing
	}
	itself := func(der []byte) []byte { return der }
	basic := func(der []byte) []byte {
		if inner, err := pki.UnwrapOCSP(der); err == nil {
			return inner
		}
		return der
	}
	return pki.Material{
		Certificates: filter(m.Certificates, held.Certificates, itself),
		CRLs:         filter(m.CRLs, held.CRLs, itself),
		OCSP:         filter(m.OCSP, held.OCSP, basic),
	}
}

// With returns the token with m added to its certificates and crls fields,
// which the signature does not cover (RFC 4998 §4.2). All values that were
// there keep their bytes. An OCSP response is stored in the form that it has.
func (t *Token) With(m pki.Material) ([]byte, error) {
	if m = Lacking(m, t.Material); m.Empty() {
		return t.Raw, nil
	}
	r, err := openSignedData(t.Raw)
	if err != nil {
		return nil, err
	}
	version := r.Any().Full
	digests := r.Any().Full
	content := r.Any().Full
	revocations := m.CRLs
	for _, response := range m.OCSP {
		choice, needsVersion5 := OCSPChoice(response)
		revocations = append(revocations, choice)
		if needsVersion5 {
			version = ber.EncodeInt(5)
		}
	}
	extend := func(tag ber.Tag, added [][]byte) []byte {
		field, _ := r.Optional(tag)
		if len(added) == 0 {
			return field.Full
		}
		for present := r.Over(field.Body); present.More(); {
			added = append(added, present.Any().Full)
		}
		return ber.EncodeSet(tag, added...)
	}
	signedData := ber.EncodeSequence(version, digests, content,
		extend(ber.Context(0), m.Certificates), extend(ber.Context(1), revocations), r.Any().Full)
	return ber.EncodeSequence(pki.OIDSignedData.DER(), ber.Encode(ber.Context(0), signedData)), r.Err()
}

// OCSPChoice returns the RevocationInfoChoice for a response in either form. RFC 5652
// §5.1 raises the version for it, but TR-03125 annex ERS keeps 3 with the basic form.
func OCSPChoice(response []byte) (choice []byte, needsVersion5 bool) {
	if pki.IsBasicOCSP(response) {
		return ber.Encode(ber.Context(1), pki.OIDBasicOCSP.DER(), response), false
	}
	return ber.Encode(ber.Context(1), pki.OIDOCSPResponse.DER(), response), true
}
