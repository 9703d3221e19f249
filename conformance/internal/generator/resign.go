package generator

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Places in a token.
var (
	signedData         = place{1, 0}
	tstInfo            = signedData.then(2, 1, 0)
	signerInfo         = signedData.then(-1, 0)
	signedAttributes   = signerInfo.then(3)
	signatureAlgorithm = signerInfo.then(4)
	signatureValue     = signerInfo.then(5)
)

var (
	oidData          = ber.MustOID("1.2.840.113549.1.7.1")
	oidContentType   = ber.MustOID("1.2.840.113549.1.9.3")
	oidMessageDigest = ber.MustOID("1.2.840.113549.1.9.4")
	oidSigningCertV2 = ber.MustOID("1.2.840.113549.1.9.16.2.47")
)

// inAttribute changes the signed attribute of the kind in a token of the usual
// TSA, which signs again: the signature is then not the defect.
func inAttribute(kind ber.OID, change edit) edit {
	return func(token []byte) []byte {
		all := fields(signedAttributes.in(token))
		i := slices.IndexFunc(all, func(a []byte) bool { return bytes.Equal(fields(a)[0], kind.DER()) })
		all[i] = change(all[i])
		token = signedAttributes.set(token, ber.EncodeSet(ber.Context(0), all...))
		return signatureValue.set(token, octets(tsa.Key.Sign(testtsa.Signing{}, ber.EncodeSet(ber.Set, all...))))
	}
}

// inTSTInfo is inAttribute for the signed content.
func inTSTInfo(change edit) edit {
	return func(token []byte) []byte {
		info := change(contents(tstInfo.in(token)))
		return inAttribute(oidMessageDigest, place{1, 0}.replacing(octets(sha256.Sum(info))))(tstInfo.set(token, octets(info)))
	}
}

// resigned changes the signed part of a certificate, CRL or basic OCSP response.
func resigned(signer *testtsa.Identity, value []byte, change edit) []byte {
	content := change(place{0}.in(value))
	return place{2}.set(place{0}.set(value, content), ber.Encode(ber.BitString, []byte{0}, signer.Key.Sign(testtsa.Signing{}, content)))
}

// reissued returns id with a change to the signed part of its certificate.
func reissued(id *testtsa.Identity, change edit) *testtsa.Identity {
	changed := *id
	changed.Cert = mustCertificate(resigned(either(id.Issuer == nil, id, id.Issuer), id.Cert.Raw, change))
	return &changed
}

func mustCertificate(der []byte) *pki.Certificate {
	certificate, err := pki.ParseCertificate(der)
	if err != nil {
		panic(err)
	}
	return certificate
}

// inResponse changes the BasicOCSPResponse inside an OCSPResponse.
func inResponse(response []byte, change edit) []byte {
	return place{1, 0, 1}.set(response, octets(change(basicResponse(response))))
}
