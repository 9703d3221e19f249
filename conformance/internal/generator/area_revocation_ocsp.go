package generator

import (
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

var delegatedOCSP = ocsp.part("ocsp-delegated", "Takes OCSP responses from a responder that the CA appointed.")

func (revocation) OCSPNotAuthentic(v inBoth) {
	v.must(ocspClause, "The only OCSP response is signed neither by the signer's CA nor by a responder that it appointed.")
	v.need(delegatedOCSP)
	impostor := selfSigned(testtsa.Template{Name: "Vector Root", Seed: "impostor"})
	v.unusable(v.withOCSP(oneOf(v.vector, map[string][]byte{
		"signature-wrong":    inResponse(responder.OCSP(answer(tsa)), place{2}.changing(flipped)),
		"no-ocsp-purpose":    successor.OCSP(answer(tsa)),
		"forged-appointment": responderWith(impostor).OCSP(answer(tsa)),
	})), v.withOCSP(responder.OCSP(answer(tsa))))
}

func (revocation) OCSPResponderUnfit(v inASN1) {
	v.must(cite("RFC 6960 §4.2.2.2"), "The certificate of the responder that signed the only OCSP response does not hold.")
	v.need(delegatedOCSP)
	v.unusable(v.withOCSP(oneOf(v.vector, map[string]*testtsa.Identity{
		"expired":           issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Until: date(2024, 1, 1)}),
		"key-usage":         responderWith(root, testtsa.KeyUsage(testtsa.UsageEncipher)),
		"unknown-extension": responderWith(root, unknownExtension(true)...),
		"other-issuer-name": responderWith(selfSigned(testtsa.Template{Name: "Other Name", Seed: "Vector Root"})),
	}).OCSP(answer(tsa))), v.withOCSP(responder.OCSP(answer(tsa))))
}

func (revocation) OCSPResponderRevoked(v inASN1) {
	v.should(cite("RFC 6960 §4.2.2.2.1"), "The responder's key was compromised, or it had ceased before it answered. In the twin it ceased afterwards.")
	v.need(crlScope)
	v.need(delegatedOCSP)
	checked := issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder})
	with := func(r testtsa.Revoked) recipe {
		l := listing(r)
		l.From = date(2025, 12, 20)
		l.Extensions = []testtsa.Extension{issuingPoint(ber.Encode(ber.Primitive(3), []byte{2, 0x44}))} // silent on the signer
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
	good := root.OCSP(answer(tsa))
	unknown := answer(tsa)
	extended := answer(tsa)
	unknown.Unknown = true
	extended.Extensions = unknownExtension(true)
	inSigned := func(change edit) []byte {
		return inResponse(good, func(basic []byte) []byte { return resigned(root, basic, change) })
	}
	critical := place{2, 0, -1}.in(place{0}.in(basicResponse(root.OCSP(extended))))
	bad := v.withOCSP(oneOf(v.vector, map[string][]byte{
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
	}))
	v.unusable(bad, v.withOCSP(good))
	if slices.Contains([]string{"status-unknown", "answer-extension", "response-extension", "malformed"}, v.variants[v.variant]) {
		v.indeterminate(rule.RevocationUnusable) // these name the signer
	}
}

func (revocation) OCSPWithoutNextUpdate(v inBoth) {
	v.should(cite("RFC 6960 §4.2.2.1"), "The only OCSP response has no next update and is a month old. In the twin it is from the time of verification.")
	v.under(strict)
	a := testtsa.Answer{About: tsa, From: either(v.indeterminate(rule.RevocationStale), lately, v.entry.At)}
	v.start(v.withOCSP(root.OCSP(a)))
}

func (revocation) OCSPResponderRevokedByForgery(v inASN1) {
	v.should(crlClause, "A CRL reports the responder's compromise, but its signature is wrong, so the response stands.")
	v.need(delegatedOCSP)
	v.under(strict)
	s := v.withOCSP(responder.OCSP(answer(tsa)))
	s.tsa.CRLs = [][]byte{flipped(root.CRL(listing(compromised(responder, date(2023, 1, 1)))))}
	v.start(s)
}

func (revocation) HoldNotLiftedByOCSP(v inASN1) {
	v.should(ocspClause, "A CRL has the signer on hold. The later good answer is from a responder that had expired, or is dated in the future.")
	v.need(delegatedOCSP)
	a := answer(tsa)
	signer := responder
	a.From = lately.AddDate(0, 0, 7)
	switch kind := v.each("backdated", "from-the-future", "dated-after-production"); {
	case !v.indeterminate(rule.OnHold):
	case kind == "backdated":
		a.Produced = date(2012, 1, 1)
		signer = issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Until: date(2013, 1, 1)})
	case kind == "from-the-future":
		a.From = date(2098, 1, 1)
	default:
		a.Produced = lately
	}
	s := v.withOCSP(signer.OCSP(a))
	s.tsa.CRLs = v.withCRLs(root.CRL(listing(held(tsa)))).tsa.CRLs
	v.start(s)
}

func (revocation) DataFromTheFuture(v inASN1) {
	v.should(cite("RFC 6960 §4.2.2.1"), "The only OCSP response is dated decades after the time of verification.")
	v.unusable(v.withOCSP(root.OCSP(testtsa.Answer{About: tsa, From: date(2098, 1, 1), Until: dusk})), v.withOCSP(root.OCSP(answer(tsa))))
}

func (revocation) AnswerOutlivesResponder(v inASN1) {
	v.unclear(ocspClause, "The only OCSP response claims to be current for decades, but its responder's certificate has expired since.")
	v.under(strict)
	v.need(delegatedOCSP)
	until := either(v.indeterminate(rule.RevocationStale), lately.AddDate(0, 0, 7), dusk)
	v.start(v.withOCSP(issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Until: until}).OCSP(answer(tsa))))
}

func (revocation) OCSPResponderRevokedByOCSP(v inASN1) {
	v.should(cite("RFC 6960 §4.2.2.2.1"), "The CA's own OCSP response reports the compromise of the responder that vouches for the signer.")
	v.need(delegatedOCSP)
	checked := issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder})
	bad := answer(checked)
	bad.Revoked = new(compromised(checked, date(2023, 1, 1)))
	v.unusable(v.withOCSP(checked.OCSP(answer(tsa)), root.OCSP(bad)), v.withOCSP(checked.OCSP(answer(tsa)), root.OCSP(answer(checked))))
}

func (revocation) RevokedByUnfitResponder(v inASN1) {
	v.unclear(ocspClause, "Beside a good CRL lies an authentic report of the signer's compromise, from a responder that had expired.")
	v.need(delegatedOCSP)
	a := answer(tsa)
	a.Revoked = either(v.indeterminate(rule.RevocationUnusable), new(compromised(tsa, date(2023, 1, 1))), nil)
	s := v.withOCSP(issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Until: date(2024, 1, 1)}).OCSP(a))
	s.tsa.CRLs = v.withCRLs(goodStanding(tsa, date(2021, 3, 1))...).tsa.CRLs
	v.start(s)
}

func (revocation) ResponderAmongStrangers(v inASN1) {
	v.should(ocspClause, "Twenty forged responders were put before the true one, in the part of an OCSP response that is not signed. It reports a compromise.")
	v.need(delegatedOCSP)
	a := answer(tsa)
	impostor := selfSigned(testtsa.Template{Name: "Vector Root", Seed: "impostor"})
	a.Revoked = either(v.invalid(rule.Revoked), new(compromised(tsa, date(2023, 1, 1))), nil)
	var certificates [][]byte
	for i := range 20 {
		certificates = append(certificates, issue(impostor, testtsa.Template{Name: "Vector Responder", Seed: "impostor", Role: testtsa.Responder, Until: dusk.AddDate(0, 0, i)}).Cert.Raw)
	}
	v.start(v.withOCSP(inResponse(responder.OCSP(a), place{3, 0}.replacing(ber.EncodeSequence(append(certificates, responder.Cert.Raw)...)))))
}
