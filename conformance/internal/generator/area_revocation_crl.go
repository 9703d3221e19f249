package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// unusable builds a record under the strict profile, where revocation data
// that does not count shows as a refusal.
func (v *vector) unusable(bad, good recipe) {
	v.under(strict)
	v.start(either(v.indeterminate(rule.RevocationMissing), bad, good))
}

func crlWith(ca *testtsa.Identity, extensions ...testtsa.Extension) []byte {
	l := listing()
	l.Extensions = extensions
	return ca.CRL(l)
}

func issuingPoint(field []byte) testtsa.Extension {
	return testtsa.Extension{OID: "2.5.29.28", Critical: true, Value: ber.EncodeSequence(field)}
}

func flag(tag int) []byte { return ber.Encode(ber.Primitive(tag), []byte{0xff}) }

func (revocation) CRLNotAuthentic(v inBoth) {
	v.must(crlClause, "The only CRL has a wrong signature, or is that of another CA.")
	v.unusable(v.withCRLs(oneOf(v.vector, map[string][]byte{
		"signature-wrong": flipped(root.CRL(listing())), "other-issuer": issuingCA.CRL(listing()),
	})), v.withCRLs(root.CRL(listing())))
}

func (revocation) CRLSignerNotEntitled(v inBoth) {
	v.must(crlClause, "The key usage of the CA that signed the only CRL does not allow that.")
	v.need(crls)
	v.unusable(by(signerWith(authorityWith(testtsa.KeyUsage(testtsa.UsageCertSign)))), by(signerWith(issuingCA)))
}

func (revocation) CRLOutOfScope(v inASN1) {
	v.must(crlClause, "The only CRL would not list the signer even if it were revoked.")
	v.need(crlScope)
	v.unusable(v.withCRLs(crlWith(root, oneOf(v.vector, map[string]testtsa.Extension{
		"delta":                  {OID: "2.5.29.27", Critical: true, Value: ber.EncodeInt(1)},
		"cas-only":               issuingPoint(flag(2)),
		"some-reasons":           issuingPoint(ber.Encode(ber.Primitive(3), []byte{3, 0x08})),
		"attribute-certificates": issuingPoint(flag(5)),
	}))), v.withCRLs(crlWith(root, issuingPoint(flag(1)))))
}

func (revocation) CRLForEndEntitiesOnly(v inASN1) {
	v.must(crlClause, "The root's only CRL is for end entities, and so says nothing of the CA.")
	v.need(crlScope)
	with := func(only int) recipe {
		s := v.withCRLs(issuingCA.CRL(listing()), crlWith(root, issuingPoint(flag(only))))
		s.tsa.Signer = signerWith(issuingCA)
		return s
	}
	v.unusable(with(1), with(2))
}

func (revocation) CRLOfOtherPoint(v inASN1) {
	v.must(crlClause, "The only CRL belongs to another distribution point than the signer's certificate names.")
	v.need(crlScope)
	at := func(point string) recipe {
		s := v.withCRLs(crlWith(root, issuingPoint(place{0, 0}.in(testtsa.CRLPoint(point).Value))))
		s.tsa.Signer = signerWith(root, testtsa.CRLPoint("urn:example:crl:1"))
		return s
	}
	v.unusable(at("urn:example:crl:2"), at("urn:example:crl:1"))
}

func (revocation) CRLNotUnderstood(v inASN1) {
	v.must(cite("RFC 5280 §5"), "The only CRL has an unknown critical extension, or breaks the syntax.")
	critical := ber.EncodeSequence(exampleOID.DER(), ber.Encode(ber.Boolean, []byte{0xff}), octets(null))
	good := root.CRL(listing(compromised(successor, date(2020, 1, 1))))
	v.unusable(v.withCRLs(oneOf(v.vector, map[string][]byte{
		"extension":           crlWith(root, unknownExtension(true)...),
		"entry-extension":     resigned(root, good, place{5, 0, 2, 0}.replacing(critical)),
		"signed-part-too-big": resigned(root, good, place{}.overfull()),
		"field-too-many":      place{}.extend(good, null),
	})), v.withCRLs(good))
}

func (revocation) DataRanOutBeforeSigning(v inBoth) {
	v.must(crlClause, "The only CRL had run out before the token was made.")
	v.unusable(v.withCRLs(shortCRL(date(2021, 1, 1))), v.withCRLs(root.CRL(listing())))
}

func (revocation) IssuedAfterExpiry(v inBoth) {
	v.should(cite("RFC 5280 §3.3"), "The only data on the first signer dates from after its expiry, when a CA may drop it. The twin's says that it keeps such entries.")
	v.under(strict)
	since := ber.EncodeTime(date(2020, 1, 1))
	if v.indeterminate(rule.RevocationMissing) {
		since = nil
	}
	var s recipe
	switch v.each("crl", "crl-keeps-less", "ocsp") {
	case "crl":
		s = v.withCRLs(crlWith(root, testtsa.Extension{OID: "2.5.29.60", Value: since}))
	case "crl-keeps-less":
		s = v.withCRLs(crlWith(root, testtsa.Extension{OID: "2.5.29.60", Value: either(since == nil, ber.EncodeTime(date(2024, 1, 1)), since)}))
	default:
		a := answer(shortLived)
		a.Extensions = []testtsa.Extension{{OID: "1.3.6.1.5.5.7.48.1.6", Value: since}}
		s = v.withOCSP(root.OCSP(a), root.OCSP(answer(tsa)))
	}
	v.start(recipe{tsa: testtsa.Authority{Signer: shortLived, CRLs: none}})
	v.renewStamp(s)
}

var (
	crlScope     = crls.part("crl-scope", "Reads the issuing distribution point of a CRL.")
	deltaCRLs    = optIn("delta-crl", "Combines a delta CRL with the complete one that it updates.")
	indirectCRLs = optIn("indirect-crl", "Takes CRLs from another key or issuer than the certificate's.")
)

func numbered(number int64, from time.Time, days int, revoked ...testtsa.Revoked) testtsa.List {
	return testtsa.List{From: from, Until: from.AddDate(0, 0, days), Revoked: revoked,
		Extensions: []testtsa.Extension{{OID: "2.5.29.20", Value: ber.EncodeInt(number)}}}
}

// deltaTo returns a current delta, number 9, of the complete list with that number.
func deltaTo(base int64, revoked ...testtsa.Revoked) testtsa.List {
	l := numbered(9, lately.AddDate(0, 0, 30), 7, revoked...)
	l.Extensions = append(l.Extensions, testtsa.Extension{OID: "2.5.29.27", Critical: true, Value: ber.EncodeInt(base)})
	return l
}

func held(id *testtsa.Identity) testtsa.Revoked {
	return testtsa.Revoked{Identity: id, At: date(2023, 1, 1), Reason: pki.CertificateHold}
}

func (revocation) DeltaDoesNotFit(v inASN1) {
	v.should(cite("RFC 5280 §5.2.4"), "The complete CRL has run out, and the current delta updates another one.")
	v.under(strict)
	v.need(deltaCRLs)
	complete := numbered(7, lately, 7)
	delta := deltaTo(7)
	switch kind := v.each("later-base", "earlier-delta", "other-scope"); {
	case !v.indeterminate(rule.RevocationStale):
	case kind == "later-base":
		delta = deltaTo(8)
	case kind == "earlier-delta":
		complete = numbered(10, lately, 7)
	default:
		delta.Extensions = append(delta.Extensions, issuingPoint(flag(1)))
	}
	v.start(v.withCRLs(root.CRL(complete), root.CRL(delta)))
}

func (revocation) DeltaRevokes(v inASN1) {
	v.should(crlClause, "The complete CRL is current and does not list the signer, but its delta does.")
	v.need(deltaCRLs)
	delta := either(v.invalid(rule.Revoked), deltaTo(7, compromised(tsa, lately.AddDate(0, 0, 2))), deltaTo(7))
	v.start(v.withCRLs(root.CRL(numbered(7, lately, 60)), root.CRL(delta)))
}

func (revocation) DeltaLeavesHold(v inASN1) {
	v.should(crlClause, "The complete CRL has the signer on hold, and its delta is silent. In the twin the delta removes the entry.")
	v.need(deltaCRLs)
	removal := testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1), Reason: pki.RemoveFromCRL}
	v.start(v.withCRLs(root.CRL(numbered(7, lately, 60, held(tsa))), root.CRL(either(v.indeterminate(rule.OnHold), deltaTo(7), deltaTo(7, removal)))))
}

func (revocation) HoldAfterRenewalUnderStrict(v inASN1) {
	v.should(compromiseClause, "The only CRL has the first signer on hold since after the renewal, which shows that it was not revoked before.")
	v.under(strict)
	s := v.withCRLs(root.CRL(listing(held(tsa))))
	s.tsa.Signer = successor
	v.start(recipe{tsa: testtsa.Authority{CRLs: none}})
	v.renewStamp(s)
}

func someReasons(flags ...byte) testtsa.Extension {
	return issuingPoint(ber.Encode(ber.Primitive(3), flags))
}

func (revocation) ReasonsPartitioned(v inASN1) {
	v.should(crlClause, "The CRLs are split by reason, and the one for compromise is missing.")
	v.need(crlScope)
	compromise := crlWith(root, someReasons(5, 0x60))
	rest := crlWith(root, someReasons(7, 0x1f, 0x80))
	v.unusable(v.withCRLs(rest), v.withCRLs(rest, compromise))
}

func (revocation) HoldNotLiftedByOtherReasons(v inASN1) {
	v.should(crlClause, "The signer is on hold, and the later CRL that is silent on it lists only compromises.")
	v.need(crlScope)
	later := numbered(9, lately.AddDate(0, 0, 1), 60)
	if v.indeterminate(rule.OnHold) {
		later.Extensions = append(later.Extensions, someReasons(5, 0x60))
	}
	v.start(v.withCRLs(root.CRL(listing(held(tsa))), root.CRL(later)))
}
