package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

type revocation struct{}

var (
	compromiseClause = clause{"RFC 3161 §4", "RFC 6283 §9.4"}
	preserveClause   = rfcs("§4.2", "§3.3")
	crlClause        = cite("RFC 5280 §6.3.3")
	ocspClause       = cite("RFC 6960 §3.2")

	// successor renews what the usual TSA signed, and is never revoked.
	successor = issue(root, testtsa.Template{Name: "Next TSA"})
	responder = responderWith(root)
	// lately is when revocation data is issued: after every event, and current
	// at the usual time of verification.
	lately = date(2025, 12, 1)
)

func responderWith(ca *testtsa.Identity, extensions ...testtsa.Extension) *testtsa.Identity {
	return issue(ca, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Extensions: append(extensions,
		testtsa.Extension{OID: "1.3.6.1.5.5.7.48.1.5", Value: null})}) // id-pkix-ocsp-nocheck
}

func listing(revoked ...testtsa.Revoked) testtsa.List {
	return testtsa.List{From: lately, Until: dusk, Revoked: revoked}
}

func answer(about *testtsa.Identity) testtsa.Answer {
	return testtsa.Answer{About: about, From: lately, Until: dusk}
}

func (v *vector) withCRLs(lists ...[]byte) recipe {
	v.need(crls)
	return recipe{tsa: testtsa.Authority{CRLs: lists}}
}

func (v *vector) withOCSP(responses ...[]byte) recipe {
	v.need(ocsp)
	return recipe{tsa: testtsa.Authority{OCSP: responses}}
}

// reporting returns a step whose token reports the revocation, by a CRL or by
// OCSP. The twin reports good standing.
func (v *vector) reporting(revoked bool, r testtsa.Revoked) recipe {
	if v.each("crl", "ocsp") == "crl" {
		return v.withCRLs(root.CRL(either(revoked, listing(r), listing())))
	}
	a := answer(r.Identity)
	a.Revoked = either(revoked, &r, nil)
	return v.withOCSP(responder.OCSP(a))
}

func compromised(id *testtsa.Identity, at time.Time) testtsa.Revoked {
	return testtsa.Revoked{Identity: id, At: at, Reason: pki.KeyCompromise}
}

func (revocation) KeyCompromise(v inBoth) {
	v.must(compromiseClause, "The signer's key was compromised after it signed, and the record was never renewed.")
	v.start(v.reporting(v.invalid(rule.Revoked), compromised(tsa, date(2023, 1, 1))))
}

func (revocation) NoReasonGiven(v inBoth) {
	v.must(cite("RFC 3161 §4"), "The signer's certificate was revoked after it signed, with no reason, so its key may be compromised.")
	v.start(v.reporting(v.invalid(rule.Revoked), testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1)}))
}

func (revocation) ReasonUnspecified(v inBoth) {
	v.unclear(cite("RFC 3161 §4"), "The reason code is present and says unspecified. RFC 3161 counts that as harmless, and RFC 5280 as the same as no reason.")
	list := root.CRL(listing())
	if v.invalid(rule.Revoked) {
		list = resigned(root, root.CRL(listing(compromised(tsa, date(2023, 1, 1)))),
			place{5, 0, 2, 0, 1}.replacing(octets(ber.Encode(ber.Enumerated, []byte{0}))))
	}
	v.start(v.withCRLs(list))
}

func (revocation) CompromiseBeforeRenewal(v inBoth) {
	v.must(compromiseClause, "The first signer's key was compromised a day before the renewal. In the twin that happened a day after.")
	before := v.invalid(rule.Revoked)
	if !before {
		v.notice(rule.RevokedLater)
	}
	s := v.reporting(true, compromised(tsa, date(2022, 3, 1).AddDate(0, 0, either(before, -1, 1))))
	if s.tsa.Signer = successor; s.tsa.OCSP != nil {
		s.tsa.OCSP = append(s.tsa.OCSP, responder.OCSP(answer(successor)))
	}
	v.start(recipe{})
	v.renewStamp(s)
}

func (revocation) CompromiseKnownLater(v inBoth) {
	v.should(cite("RFC 5280 §5.3.2"), "The certificate was revoked after the renewal, but its invalidity date is before it.")
	r := compromised(tsa, date(2023, 1, 1))
	if r.Invalid = date(2022, 6, 1); v.invalid(rule.Revoked) {
		r.Invalid = date(2022, 1, 1)
	} else {
		v.notice(rule.RevokedLater)
	}
	s := v.withCRLs(root.CRL(listing(r)))
	s.tsa.Signer = successor
	v.start(recipe{})
	v.renewStamp(s)
}

func (revocation) HarmlessReason(v inBoth) {
	v.should(compromiseClause, "The signer's certificate was revoked after it signed, for a reason that leaves its key safe.")
	v.notice(rule.RevokedLater)
	v.start(v.withCRLs(root.CRL(listing(testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1), Reason: oneOf(v.vector, map[string]pki.Reason{
		"cessation": pki.CessationOfOperation, "superseded": pki.Superseded,
		"affiliation-changed": pki.AffiliationChanged, "privilege-withdrawn": pki.PrivilegeWithdrawn,
	})}))))
}

func (revocation) SignedAfterCessation(v inBoth) {
	v.must(cite("RFC 3161 §4"), "The token is dated after its signer's certificate was revoked for cessation of operation.")
	v.start(v.reporting(v.invalid(rule.Revoked), testtsa.Revoked{Identity: tsa, At: date(2021, 2, 28), Reason: pki.CessationOfOperation}))
}

func (revocation) IntermediateCompromised(v inBoth) {
	v.must(cite("RFC 5280 §6.1.3"), "The signer is in good standing, but its CA was revoked for key compromise.")
	s := v.withCRLs(issuingCA.CRL(listing()), root.CRL(either(v.invalid(rule.Revoked), listing(compromised(issuingCA, date(2023, 1, 1))), listing())))
	s.tsa.Signer = signerWith(issuingCA)
	v.start(s)
}

func (revocation) AnotherCertificateRevoked(v inBoth) {
	v.must(crlClause, "The CRL lists another certificate of the same CA.")
	v.start(v.withCRLs(root.CRL(listing(compromised(successor, date(2020, 1, 1))))))
}

func (revocation) OlderCRLIsSilent(v inBoth) {
	v.must(compromiseClause, "One CRL, still current, does not list the signer, and a later one does.")
	v.start(v.withCRLs(goodStanding(tsa, date(2021, 3, 1))[0], root.CRL(either(v.invalid(rule.Revoked), listing(compromised(tsa, date(2023, 1, 1))), listing()))))
}

func (revocation) CRLKeptIn(v inBoth) {
	v.should(rfcs("§4.2", "§3.1.3"), "A CRL that reports the signer's compromise is not in the token's crls field, but elsewhere in the record.")
	v.need(crls)
	list := either(v.invalid(rule.Revoked), listing(compromised(tsa, date(2023, 1, 1))), listing())
	keptIn(v.vector, testtsa.Authority{CRLs: none}, attribute{kindCRL, root.CRL(list)})
}

func (revocation) OCSPKeptIn(v inBoth) {
	v.should(rfcs("§4.2", "§3.1.3"), "An OCSP response that reports the signer's compromise is not in the token's crls field, but elsewhere in the record.")
	v.need(ocsp)
	a, r := answer(tsa), compromised(tsa, date(2023, 1, 1))
	a.Revoked = either(v.invalid(rule.Revoked), &r, nil)
	keptIn(v.vector, testtsa.Authority{CRLs: none}, attribute{kindOCSP, root.OCSP(a)})
}

func (revocation) OnHold(v inBoth) {
	v.should(cite("RFC 5280 §5.3.1"), "The latest CRL has the signer on hold. In the twin a still later one has lifted that.")
	hold := listing(testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1), Reason: pki.CertificateHold})
	clean := testtsa.List{From: either(v.indeterminate(rule.OnHold), date(2022, 1, 1), lately.AddDate(0, 0, 1)), Until: dusk}
	v.start(v.withCRLs(root.CRL(hold), root.CRL(clean)))
}

func (revocation) HoldAfterRenewal(v inBoth) {
	v.should(compromiseClause, "The first signer was put on hold after its time-stamp had been renewed.")
	s := v.withCRLs(root.CRL(listing(testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1), Reason: pki.CertificateHold})))
	s.tsa.Signer = successor
	v.start(recipe{})
	v.renewStamp(s)
}

func (revocation) NoData(v inBoth) {
	v.unclear(preserveClause, "The record holds no revocation data. Both RFCs want it kept, and most real records lack it.")
	v.notice(rule.RevocationMissing)
	v.start(recipe{tsa: testtsa.Authority{CRLs: none}})
}

func shortCRL(from time.Time) []byte {
	return root.CRL(testtsa.List{From: from, Until: from.AddDate(0, 0, 7)})
}

func (revocation) StaleData(v inBoth) {
	v.unclear(chainChecks, "The only CRL was current when the token was made, and ran out long before the time of verification.")
	v.notice(rule.RevocationStale)
	v.start(v.withCRLs(shortCRL(date(2021, 3, 1))))
}

func (revocation) ForgedRevocation(v inBoth) {
	v.should(crlClause, "Beside a good CRL lies a report of the signer's compromise, which its CA did not sign.")
	impostor, a, r := selfSigned(testtsa.Template{Name: "Vector Root", Seed: "impostor"}), answer(tsa), compromised(tsa, date(2020, 1, 1))
	a.Revoked = &r
	s := v.withCRLs(root.CRL(listing()))
	if v.each("crl", "ocsp") == "crl" {
		s.tsa.CRLs = append(s.tsa.CRLs, impostor.CRL(listing(r)))
	} else {
		s.tsa.OCSP = v.withOCSP(impostor.OCSP(a)).tsa.OCSP
	}
	v.start(s)
}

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
	v.unusable(v.withCRLs(crlWith(root, oneOf(v.vector, map[string]testtsa.Extension{
		"delta":                  {OID: "2.5.29.27", Critical: true, Value: ber.EncodeInt(1)},
		"cas-only":               issuingPoint(flag(2)),
		"some-reasons":           issuingPoint(ber.Encode(ber.Primitive(3), []byte{3, 0x08})),
		"attribute-certificates": issuingPoint(flag(5)),
	}))), v.withCRLs(crlWith(root, issuingPoint(flag(1)))))
}

func (revocation) CRLForEndEntitiesOnly(v inASN1) {
	v.must(crlClause, "The root's only CRL is for end entities, and so says nothing of the CA.")
	with := func(only int) recipe {
		s := v.withCRLs(issuingCA.CRL(listing()), crlWith(root, issuingPoint(flag(only))))
		s.tsa.Signer = signerWith(issuingCA)
		return s
	}
	v.unusable(with(1), with(2))
}

func (revocation) CRLOfOtherPoint(v inASN1) {
	v.must(crlClause, "The only CRL belongs to another distribution point than the signer's certificate names.")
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

func (revocation) OCSPNotAuthentic(v inBoth) {
	v.must(ocspClause, "The only OCSP response is signed neither by the signer's CA nor by a responder that it appointed.")
	impostor := selfSigned(testtsa.Template{Name: "Vector Root", Seed: "impostor"})
	v.unusable(v.withOCSP(oneOf(v.vector, map[string][]byte{
		"signature-wrong":    inResponse(responder.OCSP(answer(tsa)), place{2}.changing(flipped)),
		"no-ocsp-purpose":    successor.OCSP(answer(tsa)),
		"forged-appointment": responderWith(impostor).OCSP(answer(tsa)),
	})), v.withOCSP(responder.OCSP(answer(tsa))))
}

func (revocation) OCSPResponderUnfit(v inASN1) {
	v.must(cite("RFC 6960 §4.2.2.2"), "The certificate of the responder that signed the only OCSP response does not hold.")
	v.unusable(v.withOCSP(oneOf(v.vector, map[string]*testtsa.Identity{
		"expired":           issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Until: date(2024, 1, 1)}),
		"key-usage":         responderWith(root, testtsa.KeyUsage(testtsa.UsageEncipher)),
		"unknown-extension": responderWith(root, unknownExtension(true)...),
		"other-issuer-name": responderWith(selfSigned(testtsa.Template{Name: "Other Name", Seed: "Vector Root"})),
	}).OCSP(answer(tsa))), v.withOCSP(responder.OCSP(answer(tsa))))
}

func (revocation) OCSPResponderRevoked(v inASN1) {
	v.should(cite("RFC 6960 §4.2.2.2.1"), "The responder's key was compromised, or it had ceased before it answered. In the twin it ceased afterwards.")
	checked := issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder})
	with := func(r testtsa.Revoked) recipe {
		l := listing(r)
		l.From, l.Extensions = date(2025, 12, 20), []testtsa.Extension{issuingPoint(ber.Encode(ber.Primitive(3), []byte{2, 0x44}))} // silent on the signer
		s := v.withOCSP(checked.OCSP(answer(tsa)))
		s.tsa.CRLs = v.withCRLs(root.CRL(l)).tsa.CRLs
		return s
	}
	ceased := func(at time.Time) testtsa.Revoked {
		return testtsa.Revoked{Identity: checked, At: at, Reason: pki.CessationOfOperation}
	}
	after := lately.AddDate(0, 0, 1)
	v.unusable(with(oneOf(v.vector, map[string]testtsa.Revoked{"compromised": compromised(checked, after), "ceased": ceased(date(2025, 1, 1))})), with(ceased(after)))
}

func (revocation) OCSPSaysNothing(v inASN1) {
	v.must(ocspClause, "The only OCSP response is authentic, but does not vouch for the signer's certificate in a form that can be relied on.")
	good, unknown, extended := root.OCSP(answer(tsa)), answer(tsa), answer(tsa)
	unknown.Unknown, extended.Extensions = true, unknownExtension(true)
	inSigned := func(change edit) []byte {
		return inResponse(good, func(basic []byte) []byte { return resigned(root, basic, change) })
	}
	critical := place{2, 0, -1}.in(place{0}.in(basicResponse(root.OCSP(extended))))
	v.unusable(v.withOCSP(oneOf(v.vector, map[string][]byte{
		"status-unknown":     root.OCSP(unknown),
		"other-serial":       root.OCSP(answer(successor)),
		"other-issuer-name":  inSigned(place{2, 0, 0, 1}.changing(flipped)),
		"other-issuer-key":   inSigned(place{2, 0, 0, 2}.changing(flipped)),
		"unknown-hash":       inSigned(place{2, 0, 0, 0}.replacing(unknownID)),
		"answer-extension":   root.OCSP(extended),
		"response-extension": inSigned(func(content []byte) []byte { return place{}.extend(content, critical) }),
		"malformed":          inSigned(place{2}.overfull()),
		"not-successful":     place{0}.set(good, ber.Encode(ber.Enumerated, []byte{3})),
		"not-basic":          place{1, 0, 0}.set(good, exampleOID.DER()),
	})), v.withOCSP(good))
}

func (revocation) OCSPWithoutNextUpdate(v inBoth) {
	v.should(cite("RFC 6960 §4.2.2.1"), "The only OCSP response has no next update and is a month old. In the twin it is from the time of verification.")
	v.under(strict)
	a := testtsa.Answer{About: tsa, From: either(v.indeterminate(rule.RevocationStale), lately, v.entry.At)}
	v.start(v.withOCSP(root.OCSP(a)))
}

func (revocation) OCSPResponderRevokedByForgery(v inASN1) {
	v.should(crlClause, "A CRL reports the responder's compromise, but its signature is wrong, so the response stands.")
	v.under(strict)
	s := v.withOCSP(responder.OCSP(answer(tsa)))
	s.tsa.CRLs = [][]byte{flipped(root.CRL(listing(compromised(responder, date(2023, 1, 1)))))}
	v.start(s)
}
