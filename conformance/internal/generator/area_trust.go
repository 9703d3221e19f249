package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

type trust struct{}

var (
	pathClause        = cite("RFC 5280 §6.1")
	constraintsClause = cite("RFC 5280 §6.1.4")
	namesClause       = cite("RFC 5280 §4.2.1.10")
	purposeClause     = cite("RFC 3161 §2.3")

	issuingCA = authorityWith()
	// shortLived signs the usual first time-stamp, and expires before the usual
	// time of verification.
	shortLived = issue(root, testtsa.Template{Name: "Short-lived TSA", From: date(2020, 1, 1), Until: date(2023, 1, 1)})
)

func by(signer *testtsa.Identity) recipe { return recipe{tsa: testtsa.Authority{Signer: signer}} }

func (s recipe) on(at time.Time) recipe {
	s.at = at
	return s
}

func authorityWith(extensions ...testtsa.Extension) *testtsa.Identity {
	return issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Extensions: extensions})
}

func signerWith(ca *testtsa.Identity, extensions ...testtsa.Extension) *testtsa.Identity {
	return issue(ca, testtsa.Template{Extensions: extensions})
}

func (trust) NoAnchor(v inBoth) {
	v.must(pathClause, "Nothing is trusted. The root that the token holds is no anchor.")
	v.start(recipe{tsa: testtsa.Authority{Certificates: tsa.Chain()}})
	if v.indeterminate(rule.NoTrustAnchor) {
		v.trust = document{}
	}
}

func (trust) OtherAnchor(v inBoth) {
	v.must(pathClause, "The anchor is not the signer's root, and that root is no anchor just because the record holds it.")
	other := oneOf(v.vector, map[string]document{
		"unrelated": anchor("unrelated", selfSigned(testtsa.Template{Name: "Unrelated Root"})),
		"same-name": anchor("same-name", selfSigned(testtsa.Template{Name: "Vector Root", Seed: "another key"})),
	})
	v.info = []attribute{{kindCertificate, root.Cert.Raw}}
	v.start(recipe{tsa: testtsa.Authority{Certificates: tsa.Chain()}})
	if v.indeterminate(rule.PathUntrusted) {
		v.trust = other
	}
}

func (trust) UntrustedInHistory(v inBoth) {
	v.must(chainChecks, "One of two linked time-stamps is by an authority that signed its own certificate.")
	stranger := either(v.indeterminate(rule.PathUntrusted), issue(nil, testtsa.Template{Name: "Self-made TSA"}), tsa)
	first := v.each("first", "last") == "first"
	v.start(by(either(first, stranger, tsa)))
	v.renewStamp(by(either(first, tsa, stranger)))
}

func (trust) CertificateSignatureWrong(v inBoth) {
	v.must(cite("RFC 5280 §6.1.3"), "The signer's certificate names the trusted root as its issuer, but another key signed it.")
	impostor := *root
	if v.indeterminate(rule.PathUntrusted) {
		impostor.Key = testtsa.NewKey(testtsa.P256, "impostor")
	}
	v.start(recipe{tsa: testtsa.Authority{Signer: signerWith(&impostor), CRLs: goodStanding(tsa, date(2021, 3, 1))}})
}

func (trust) IntermediateMissing(v inBoth) {
	v.must(pathClause, "The certificate between the signer and the root is nowhere in the record.")
	signer := signerWith(issuingCA)
	v.start(recipe{tsa: testtsa.Authority{Signer: signer, Certificates: signer.Chain()[:either(v.indeterminate(rule.PathUntrusted), 1, 2)]}})
}

func (trust) IntermediateKeptIn(v inBoth) {
	v.should(rfcs("§3.1", "§3.1.3"), "The certificate between the signer and the root is not in the token's certificates field, but elsewhere in the record.")
	signer := signerWith(issuingCA)
	keptIn(v.vector, testtsa.Authority{Signer: signer, Certificates: signer.Chain()[:1]}, attribute{kindCertificate, issuingCA.Cert.Raw})
}

func (trust) IntermediateMalformed(v inASN1) {
	v.should(cite("RFC 5280 §4.1"), "The root signed the CA's certificate, but that breaks the syntax.")
	inSigned := func(change edit) edit { return func(c []byte) []byte { return resigned(root, c, change) } }
	lastExtension := func(oid string, value []byte) edit {
		return inSigned(place{-1, 0, -1}.replacing(ber.EncodeSequence(ber.MustOID(oid).DER(), ber.Encode(ber.Boolean, []byte{0xff}), octets(value))))
	}
	change := oneOf(v.vector, map[string]edit{
		"algorithms-differ":   inSigned(place{2}.replacing(ber.EncodeSequence(ber.MustOID("1.2.840.10045.4.3.3").DER()))),
		"extension-twice":     inSigned(place{-1, 0, 0}.changing(twice)),
		"signed-part-too-big": inSigned(place{}.overfull()),
		"field-too-many":      place{}.overfull(),
		"empty-key-usage":     lastExtension("2.5.29.15", ber.Encode(ber.BitString)),
		"unknown-constraint":  lastExtension("2.5.29.30", ber.EncodeSequence(null)),
	})
	signer := signerWith(issuingCA)
	if v.broken {
		v.notice(rule.TokenPartsUnjudged)
	}
	v.start(recipe{tsa: testtsa.Authority{Signer: signer,
		Certificates: [][]byte{signer.Cert.Raw, either(v.indeterminate(rule.PathUntrusted), change, unchanged)(issuingCA.Cert.Raw)}}})
}

func (trust) IntermediateIsAnchor(v inBoth) {
	v.should(cite("RFC 5280 §6.1.1"), "The anchor is a CA below the root.")
	v.trust = anchor("issuing-ca", issuingCA)
	v.notice(rule.AnchorBelowRoot)
	v.start(by(signerWith(issuingCA)))
}

func (trust) OneOfTwoPathsHolds(v inBoth) {
	v.should(pathClause, "The CA has two certificates for one key. One has expired, and the other is enough.")
	v.need(pathValidation)
	expired := issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Until: date(2010, 1, 1)})
	signer := signerWith(issuingCA)
	v.start(recipe{tsa: testtsa.Authority{Signer: signer, Certificates: [][]byte{signer.Cert.Raw, expired.Cert.Raw, issuingCA.Cert.Raw}}})
}

func version1(content []byte) []byte { return place{-1}.set(place{0}.set(content)) }

func (trust) IssuerIsNoCA(v inBoth) {
	v.must(constraintsClause, "The signer's certificate was issued by one that may not issue certificates.")
	issuer := oneOf(v.vector, map[string]*testtsa.Identity{
		"ca-false":         authorityWith(testtsa.BasicConstraints(false, -1)),
		"no-constraints":   authorityWith(testtsa.Extension{OID: "2.5.29.19"}),
		"no-key-cert-sign": authorityWith(testtsa.KeyUsage(testtsa.UsageCRLSign)),
		"version-1":        reissued(issuingCA, version1),
	})
	v.start(by(signerWith(either(v.indeterminate(rule.PathNotCA), issuer, issuingCA))))
}

func (trust) AnchorOfVersion1(v inBoth) {
	v.should(cite("RFC 5280 §6.1.1"), "The anchor is a version 1 certificate, which has no way to say that it is a CA.")
	v.trust = anchor("version-1", reissued(root, version1))
}

func (trust) AnchorIsNoCA(v inBoth) {
	v.unclear(cite("RFC 5937"), "The anchor's own certificate says that it is no CA. RFC 5280 takes only a name and a key from an anchor.")
	if v.indeterminate(rule.PathNotCA) {
		v.trust = anchor("no-ca", selfSigned(testtsa.Template{Name: "Vector Root", Extensions: []testtsa.Extension{testtsa.BasicConstraints(false, -1)}}))
	}
}

func (trust) AnchorExpired(v inBoth) {
	v.unclear(cite("RFC 5280 §6.1.1"), "The anchor's own certificate has expired. RFC 5280 takes only a name and a key from an anchor.")
	if v.indeterminate(rule.Expired) {
		v.trust = anchor("expired", selfSigned(testtsa.Template{Name: "Vector Root", Until: date(2023, 1, 1)}))
	}
}

func (trust) PathTooLong(v inBoth) {
	v.must(constraintsClause, "A CA with a path length of 0 has another CA below it.")
	upper := authorityWith(testtsa.BasicConstraints(true, either(v.indeterminate(rule.PathTooLong), 0, 1)))
	v.start(by(signerWith(issue(upper, testtsa.Template{Name: "Lower CA", Role: testtsa.CA}))))
}

func (trust) UnknownCriticalExtension(v inBoth) {
	v.must(cite("RFC 5280 §4.2"), "A certificate of the path has an extension that no one knows, and marks it critical.")
	extension := unknownExtension(v.indeterminate(rule.PathExtension))
	v.start(by(either(v.each("signer", "ca") == "signer", signerWith(root, extension...), signerWith(authorityWith(extension...)))))
}

func (trust) ExplicitPolicyDemanded(v inBoth) {
	v.must(cite("RFC 5280 §6.1.5"), "The CA demands an explicit certificate policy, and the path has none. The twin only inhibits policy mapping.")
	v.need(policyConstraints)
	constraint := ber.Encode(ber.Primitive(either(v.indeterminate(rule.PathPolicy), 0, 1)), []byte{0})
	v.start(by(signerWith(authorityWith(testtsa.Extension{OID: "2.5.29.36", Critical: true, Value: ber.EncodeSequence(constraint)}))))
}

func (trust) SignerIsNoTSA(v inBoth) {
	v.must(purposeClause, "The signer's extended key usage does not name time-stamping.")
	purposes := oneOf(v.vector, map[string]testtsa.Extension{
		"absent":      testtsa.Purposes(true),
		"other":       testtsa.Purposes(true, pki.PurposeOCSPSigning),
		"any-purpose": testtsa.Purposes(true, ber.MustOID("2.5.29.37.0")),
	})
	v.start(by(either(v.invalid(rule.SignerPurpose), signerWith(root, purposes), tsa)))
}

func loosePurposes(v *vector) *testtsa.Identity {
	return signerWith(root, oneOf(v, map[string]testtsa.Extension{
		"not-critical": testtsa.Purposes(false, pki.PurposeTimeStamping),
		"two-purposes": testtsa.Purposes(true, pki.PurposeTimeStamping, pki.PurposeOCSPSigning),
	}))
}

func (trust) SignerPurposeLoose(v inBoth) {
	v.unclear(purposeClause, "The signer's purpose is not critical, or not time-stamping alone. That binds the TSA, and real ones have broken it.")
	v.notice(rule.SignerPurposeLoose)
	v.start(by(loosePurposes(v.vector)))
}

func (trust) SignerKeyUsage(v inBoth) {
	v.must(cite("RFC 5280 §4.2.1.3"), "The signer's key is for encipherment only. In the twin it is for non-repudiation.")
	v.need(pathValidation)
	v.start(by(signerWith(root, testtsa.KeyUsage(either[byte](v.invalid(rule.SignerKeyUsage), testtsa.UsageEncipher, 0x40)))))
}

func (trust) RealWorldPath(v inBoth) {
	v.should(pathClause, "The path has a trait of real ones that some libraries refuse, and that RFC 5280's validation does not.")
	v.start(by(oneOf(v.vector, map[string]*testtsa.Identity{
		"negative-serial":      issue(root, testtsa.Template{Serial: []byte{0x80, 1}}),
		"ca-for-other-purpose": signerWith(authorityWith(testtsa.Purposes(false, pki.PurposeOCSPSigning))),
		"no-key-usage":         signerWith(root, testtsa.Extension{OID: "2.5.29.15"}),
	})))
}

func (trust) SignedOutsideValidity(v inBoth) {
	v.must(cite("RFC 5280 §6.1.3"), "The token is dated one second outside the validity of its signer's certificate.")
	edge := shortLived.Cert.NotBefore
	off := -time.Second
	if v.each("before", "after") == "after" {
		edge = shortLived.Cert.NotAfter
		off = time.Second
	}
	s := by(shortLived).on(edge.Add(either(v.indeterminate(rule.CertificateNotValid), off, -off)))
	s.tsa.CRLs = goodStanding(shortLived, date(2019, 12, 1))
	v.start(s)
	v.entry.At = either(off < 0, date(2021, 1, 1), s.at)
}

func (trust) Expired(v inBoth) {
	v.must(chainChecks, "The signer's certificate expired a second before the time of verification, and the record was never renewed.")
	v.start(by(shortLived))
	v.entry.At = shortLived.Cert.NotAfter.Add(either(v.indeterminate(rule.Expired), time.Second, -time.Second))
}

func (trust) LastSecondCounts(v inBoth) {
	v.must(cite("RFC 5280 §4.1.2.5"), "The time of verification is the very notAfter of the signer's certificate, which belongs to its validity.")
	v.start(by(shortLived))
	v.entry.At = shortLived.Cert.NotAfter
}

func (trust) IntermediateExpired(v inBoth) {
	v.must(cite("RFC 5280 §6.1.3"), "The signer's certificate is still valid, but that of its CA has expired.")
	ca := issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Until: either(v.indeterminate(rule.Expired), date(2023, 1, 1), dusk)})
	v.start(by(signerWith(ca)))
}

func (trust) RenewalExpired(v inBoth) {
	v.must(chainChecks, "The first time-stamp's certificate is still valid, but the last one's has expired.")
	v.start(recipe{})
	v.renewStamp(by(either(v.indeterminate(rule.Expired), shortLived, tsa)))
}

func (trust) RenewedLate(v inBoth) {
	v.must(chainChecks, "The renewal came a day after the first signer's certificate expired. In the twin it came a day before.")
	renew := oneOf(v.vector, map[string]func(recipe) *stamp{"time-stamp": v.renewStamp, "hash-tree": v.renewTree})
	v.start(by(shortLived))
	renew(recipe{at: shortLived.Cert.NotAfter.AddDate(0, 0, either(v.indeterminate(rule.RenewedLate), 1, -1))})
}

func (trust) DatedInFuture(v inBoth) {
	v.should(chainChecks, "The token is dated a day after the time of verification.")
	v.entry.At = v.start(recipe{}).at.AddDate(0, 0, either(v.indeterminate(rule.TimeInFuture), -1, 0))
}

func (trust) LapseWithoutAnchor(v inASN1) {
	v.must(pathClause, "Nothing is trusted. Besides, the first signer's certificate had expired a day before the renewal.")
	late := v.indeterminate(rule.NoTrustAnchor)
	if late {
		v.trust = document{}
		v.notice(rule.Lapsed)
	}
	v.start(by(shortLived))
	v.renewStamp(recipe{at: shortLived.Cert.NotAfter.AddDate(0, 0, either(late, 1, -1))})
}

func (trust) FirstOfTwoPathsHolds(v inASN1) {
	v.should(pathClause, "The CA has two certificates for one key, in either order. One is not valid yet, and the other is enough.")
	v.need(pathValidation)
	signer := signerWith(issuingCA)
	future := issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, From: date(2090, 1, 1)})
	inToken := issuingCA
	beside := future
	if v.each("good-in-token", "good-beside") == "good-beside" {
		inToken = future
		beside = issuingCA
	}
	v.need(validationData)
	v.start(recipe{tsa: testtsa.Authority{Signer: signer, Certificates: [][]byte{signer.Cert.Raw, inToken.Cert.Raw},
		UnsignedAttributes: encodeAttributes([]attribute{{kindCertificate, beside.Cert.Raw}})}})
}

func (trust) OneKeyUnderTwoNames(v inASN1) {
	v.should(pathClause, "A CA has changed its name, and has certified the same key for the new one.")
	v.need(pathValidation)
	v.start(by(signerWith(issue(issuingCA, testtsa.Template{Name: "Renamed CA", Seed: "Vector CA", Role: testtsa.CA}))))
}
