package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

// postQuantum is mostly in ASN.1 alone, as its signatures are large.
type postQuantum struct{}

var (
	mlDSA  = optIn("ml-dsa", "Verifies ML-DSA signatures on tokens, certificates and revocation data.")
	slhDSA = optIn("slh-dsa", "Verifies SLH-DSA signatures, with SHA-2 and with SHAKE.")

	mlDSAInCMS  = cite("RFC 9882 §3")
	mlDSAInPKIX = cite("RFC 9881")
)

func init() { addArea[postQuantum](mlDSA) }

func mlDSAWith(digest string) scheme {
	return scheme{key: testtsa.MLDSA65, signing: testtsa.Signing{Hash: digest}}
}

func (postQuantum) SignatureWrong(v inBoth) {
	v.must(mlDSAInCMS, "One bit is changed in an ML-DSA signature of the parameter set that the id names.")
	v.start(v.spoilt(v.signedWith(oneOf(v.vector, map[string]scheme{
		"ml-dsa-44": {key: testtsa.MLDSA44}, "ml-dsa-65": {key: testtsa.MLDSA65}, "ml-dsa-87": {key: testtsa.MLDSA87},
	}))))
}

func (postQuantum) HashBasedSignatureWrong(v inASN1) {
	v.must(cite("RFC 9814"), "One bit is changed in an SLH-DSA signature of the parameter set that the id names.")
	v.need(slhDSA)
	v.start(v.spoilt(v.signedWith(oneOf(v.vector, map[string]scheme{
		"sha2-128f":  {key: testtsa.SLHDSA128, signing: testtsa.Signing{Hash: "sha256"}},
		"shake-128f": {key: testtsa.SLHDSAShake128, signing: testtsa.Signing{Hash: "shake128"}},
	}))))
}

func (postQuantum) Shake256Digest(v inASN1) {
	v.should(mlDSAInCMS, "The signed attributes cover the TSTInfo by 64 bytes of SHAKE256.")
	v.start(v.signedWith(mlDSAWith("shake256")))
}

func (postQuantum) DigestTooShort(v inASN1) {
	v.unclear(mlDSAInCMS, "ML-DSA-65 signs a SHA-256 digest of the TSTInfo, which is weaker than itself. The twin has SHA-384.")
	v.start(v.signedWith(mlDSAWith(either(v.indeterminate(rule.TokenDigestShort), "sha256", "sha384"))))
}

func (postQuantum) OtherParameterSet(v inASN1) {
	v.must(mlDSAInCMS, "The signature is good, but the token calls it ML-DSA-87, and the key is one of ML-DSA-65.")
	s := v.signedWith(mlDSAWith(""))
	s.alter = either(v.invalid(rule.TokenSignature), signatureAlgorithm.then(0).replacing(ber.MustOID("2.16.840.1.101.3.4.3.19").DER()), nil)
	v.start(s)
}

func (postQuantum) PreHashIdentifier(v inASN1) {
	v.should(mlDSAInCMS, "The signature is a pure one, but the token names HashML-DSA, which is another algorithm.")
	s := v.signedWith(mlDSAWith(""))
	s.alter = either(v.indeterminate(rule.SignatureUnsupported), signatureAlgorithm.then(0).replacing(ber.MustOID("2.16.840.1.101.3.4.3.33").DER()), nil)
	v.start(s)
}

func underMLDSA() *testtsa.Identity {
	return signerWith(issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Key: testtsa.MLDSA44}))
}

func (postQuantum) CertificateSignatureWrong(v inASN1) {
	v.must(mlDSAInPKIX, "One bit is changed in the ML-DSA signature on the signer's certificate.")
	v.need(pathValidation)
	signer := underMLDSA()
	if v.indeterminate(rule.PathUntrusted) {
		signer.Cert = mustCertificate(place{2}.changing(flipped)(signer.Cert.Raw))
	}
	v.start(by(signer))
}

func (postQuantum) RevocationSignatureWrong(v inASN1) {
	v.must(mlDSAInPKIX, "One bit is changed in the ML-DSA signature on the signer's only CRL.")
	v.under(strict)
	v.need(pathValidation, crls)
	s := by(underMLDSA())
	s.tsa.CRLs = goodStanding(s.tsa.Signer, date(2021, 3, 1))
	if v.indeterminate(rule.RevocationMissing) {
		s.tsa.CRLs[0] = flipped(s.tsa.CRLs[0])
	}
	v.start(s)
}

func (postQuantum) TakesOverFromRSA(v inBoth) {
	v.should(strengthClause, "A token with RSA of 1024 bits is renewed with ML-DSA after that size became weak, and in the twin before.")
	v.need(algorithmAge)
	v.start(v.signedWith(scheme{key: testtsa.RSA1024}).on(date(2004, 3, 1)))
	v.renewStamp(v.signedWith(scheme{key: testtsa.MLDSA44}).on(date(either(v.indeterminate(rule.SignatureWeak), 2025, 2005), 3, 1)))
}

func (postQuantum) NotInPolicy(v inASN1) {
	v.should(dsscClause, "The policy lists ML-DSA-44, and the token is signed with ML-DSA-65.")
	v.obey("ml-dsa-44", sha512.suitable(), suitable("ML-DSA-44", "2.16.840.1.101.3.4.3.17"))
	v.start(v.signedWith(scheme{key: either(v.indeterminate(rule.SignatureWeak), testtsa.MLDSA65, testtsa.MLDSA44)}))
}
