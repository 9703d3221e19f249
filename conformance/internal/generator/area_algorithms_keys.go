package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

var dsaSignatures = optIn("dsa", "Verifies DSA signatures.")

// spoilt gives the token of s a wrong signature, unless the twin is built.
func (v *vector) spoilt(s recipe) recipe {
	s.tsa.Fault = either(v.invalid(rule.TokenSignature), testtsa.BadSignature, testtsa.NoFault)
	return s
}

func (algorithms) RSAWideExponent(v inBoth) {
	v.must(cite("RFC 8017 §3.1"), "One bit is changed in a signature by an RSA key whose exponent has 33 bits, which the RFC allows.")
	v.start(v.spoilt(v.signedWith(scheme{key: testtsa.RSAWideExponent})))
}

func (algorithms) DSA(v inASN1) {
	v.must(cite("RFC 5754 §3.1"), "One bit is changed in a DSA signature, which is verified while its key's size was sound.")
	v.need(dsaSignatures)
	v.entry.At = date(2005, 1, 1)
	v.start(v.spoilt(v.signedWith(scheme{key: testtsa.DSA1024})).on(date(2004, 3, 1)))
}

func (algorithms) WeakDSA(v inASN1) {
	v.should(strengthClause, "The token's DSA key of 1024 bits has become weak, and no renewal replaced it.")
	v.need(dsaSignatures)
	v.aged(rule.SignatureWeak, v.signedWith(scheme{key: testtsa.DSA1024}))
}

func pssParameters(digest, mask hash, salt int64) []byte {
	return ber.EncodeSequence(ber.Encode(ber.Context(0), digest.Identifier()),
		ber.Encode(ber.Context(1), ber.EncodeSequence(ber.MustOID("1.2.840.113549.1.1.8").DER(), mask.Identifier())),
		ber.Encode(ber.Context(2), ber.EncodeInt(salt)))
}

func (algorithms) PSSKeyRestricted(v inASN1) {
	v.must(cite("RFC 4056 §3"), "The signer's key is certified for other RSASSA-PSS parameters than it used: another hash, another mask, or a longer salt.")
	other := oneOf(v.vector, map[string][]byte{
		"hash": pssParameters(sha512, sha256, 32), "mask": pssParameters(sha256, sha512, 32), "salt": pssParameters(sha256, sha256, 33),
	})
	allowed := either(v.invalid(rule.TokenSignature), other, pssParameters(sha256, sha256, 24))
	s := v.signedWith(scheme{key: testtsa.RSA2048, signing: testtsa.Signing{PSS: true}, pssKey: true})
	s.tsa.Signer = reissued(s.tsa.Signer, func(content []byte) []byte { return place{6, 0}.extend(content, allowed) })
	v.start(s)
}

func (algorithms) RSASignatureMisplaced(v inASN1) {
	v.must(cite("RFC 8017 §8"), "The signature is a good one over another token, or has a zero octet put before it.")
	variant := v.each("pss-of-another", "leading-zero")
	s := v.signedWith(either(variant == "leading-zero", rsaPKCS1, rsaWithPSS))
	change := signatureValue.changing(func(value []byte) []byte { return octets(append([]byte{0}, contents(value)...)) })
	if variant != "leading-zero" {
		change = signatureValue.replacing(signatureValue.in(v.another(v.syntax).start(s.on(date(2020, 3, 1))).token))
	}
	s.alter = either(v.invalid(rule.TokenSignature), change, nil)
	v.start(s)
}

func (algorithms) RSAExponentUnusable(v inASN1) {
	v.must(cite("RFC 8017 §3.1"), "The signer's certificate has an RSA exponent of 1, under which anyone can sign, or an even one.")
	s := v.signedWith(rsaPKCS1)
	exponent := oneOf(v.vector, map[string]int64{"one": 1, "even": 4})
	if v.indeterminate(rule.SignatureUnsupported) {
		s.tsa.Signer = reissued(s.tsa.Signer, place{6, 1}.changing(func(key []byte) []byte {
			return ber.Encode(ber.BitString, []byte{0}, place{1}.set(contents(key)[1:], ber.EncodeInt(exponent)))
		}))
	}
	v.start(s)
}

func (algorithms) DSAMislabelled(v inASN1) {
	v.must(signatureCheck, "The DSA signature is good, but its algorithm identifier names ECDSA.")
	v.need(dsaSignatures)
	v.entry.At = date(2005, 1, 1)
	s := v.signedWith(scheme{key: testtsa.DSA1024}).on(date(2004, 3, 1))
	s.alter = either(v.invalid(rule.TokenSignature), signatureAlgorithm.then(0).replacing(ber.MustOID("1.2.840.10045.4.3.2").DER()), nil)
	v.start(s)
}
