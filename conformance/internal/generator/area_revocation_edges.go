package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

func superseded(id *testtsa.Identity) testtsa.Revoked {
	return testtsa.Revoked{Identity: id, At: date(2020, 1, 1), Reason: pki.Superseded}
}

func (revocation) SameSerialFromAnotherIssuer(v inASN1) {
	v.should(crlClause, "The CA's key has a second certificate, with the same serial number but from another issuer. Only that one was superseded.")
	v.need(pathValidation)
	other := issue(root, testtsa.Template{Name: "Other CA", Role: testtsa.CA})
	second := issue(other, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Serial: issuingCA.Cert.Serial})
	v.start(v.alongside(signerWith(issuingCA), []*testtsa.Identity{second, other}, issuingCA.CRL(listing()), root.CRL(listing()), other.CRL(listing(superseded(second)))))
}

func (revocation) IssuingPointMalformed(v inASN1) {
	v.should(cite("RFC 5280 §5.2.5"), "The issuing distribution point of the only CRL has a field too many.")
	v.need(crlScope)
	v.unusable(v.withCRLs(crlWith(root, issuingPoint(append(flag(1), flag(6)...)))), v.withCRLs(crlWith(root, issuingPoint(flag(1)))))
}

// listedBy returns a signer whose one distribution point has a name and another issuer, and that issuer.
func listedBy(name []byte) (signer, lister *testtsa.Identity) {
	lister = issue(root, testtsa.Template{Name: "Vector CRL Issuer", Role: testtsa.Plain, Extensions: []testtsa.Extension{testtsa.KeyUsage(testtsa.UsageCRLSign)}})
	point := ber.EncodeSequence(name, ber.Encode(ber.Context(2), directoryName(lister.Cert.Subject.Raw)))
	return signerWith(issuingCA, testtsa.Extension{OID: "2.5.29.31", Value: ber.EncodeSequence(point)}), lister
}

func (revocation) PointOfAnotherIssuer(v inASN1) {
	v.should(crlClause, "The only CRL is of the signer's distribution point, but from its CA and not from the issuer that the point names.")
	v.need(indirectCRLs)
	name := place{0, 0}.in(testtsa.CRLPoint("urn:example:crl:1").Value)
	signer, lister := listedBy(name)
	from := func(issuer *testtsa.Identity) recipe {
		return v.alongside(signer, []*testtsa.Identity{lister}, crlWith(issuer, issuingPoint(append(name[:len(name):len(name)], flag(4)...))), root.CRL(listing()))
	}
	v.unusable(from(issuingCA), from(lister))
}

func (revocation) DeltaOfAnotherIssuer(v inASN1) {
	v.should(cite("RFC 5280 §5.2.4"), "The complete CRL has run out, and the current delta is from another issuer.")
	v.under(strict)
	v.need(indirectCRLs, deltaCRLs)
	signer, lister := listedBy(nil)
	complete := numbered(7, lately, 7)
	delta := deltaTo(7)
	complete.Extensions = append(complete.Extensions, issuingPoint(flag(4)))
	delta.Extensions = append(delta.Extensions, issuingPoint(flag(4)))
	issuer := either(v.indeterminate(rule.RevocationStale), issuingCA, lister)
	v.start(v.alongside(signer, []*testtsa.Identity{lister}, lister.CRL(complete), issuer.CRL(delta), root.CRL(listing())))
}

func (revocation) DeltaOfAnotherKey(v inASN1) {
	v.should(crlClause, "The complete CRL has run out, and the current delta is signed with another key of the CA.")
	v.under(strict)
	v.need(indirectCRLs, deltaCRLs)
	newKey := newKeyOfCA(testtsa.Template{})
	delta := either(v.indeterminate(rule.RevocationStale), newKey, issuingCA).CRL(deltaTo(7))
	v.start(v.alongside(signerWith(issuingCA), []*testtsa.Identity{newKey}, issuingCA.CRL(numbered(7, lately, 7)), delta, root.CRL(listing())))
}

func (revocation) NewKeyWithoutStatus(v inASN1) {
	v.should(crlClause, "The only CRL is signed with a new key of the CA, and nothing shows whether that key's certificate was revoked.")
	v.need(indirectCRLs)
	newKey := newKeyOfCA(testtsa.Template{})
	with := func(responses ...[]byte) recipe {
		s := v.alongside(signerWith(issuingCA), []*testtsa.Identity{newKey}, newKey.CRL(listing()))
		s.tsa.OCSP = v.withOCSP(responses...).tsa.OCSP
		return s
	}
	v.unusable(with(root.OCSP(answer(issuingCA))), with(root.OCSP(answer(issuingCA)), root.OCSP(answer(newKey))))
}

func (revocation) NewKeyCompromisedUnderAnotherCertificate(v inASN1) {
	v.unclear(crlClause, "The CA's new key signed the only CRL, and one of its two certificates was revoked for compromise. In the twin it was superseded.")
	v.need(indirectCRLs)
	first := newKeyOfCA(testtsa.Template{})
	second := newKeyOfCA(testtsa.Template{Until: dusk.AddDate(1, 0, 0)})
	with := func(r testtsa.Revoked) recipe {
		return v.alongside(signerWith(issuingCA), []*testtsa.Identity{first, second}, first.CRL(listing()), root.CRL(listing(r)))
	}
	v.unusable(with(compromised(first, date(2023, 1, 1))), with(superseded(first)))
}

func (revocation) RevokedByUnfitKey(v inASN1) {
	v.unclear(crlClause, "Beside a good CRL lies one that lists the signer, signed with a key of the CA whose certificate did not hold then.")
	v.need(indirectCRLs)
	signer := signerWith(issuingCA)
	newKey := newKeyOfCA(testtsa.Template{})
	ofRoot := listing()
	if v.each("superseded", "not-yet-valid") == "superseded" {
		ofRoot = listing(superseded(newKey))
	} else {
		newKey = newKeyOfCA(testtsa.Template{From: lately.AddDate(0, 0, 7)})
	}
	list := either(v.indeterminate(rule.RevocationUnusable), listing(compromised(signer, date(2023, 1, 1))), listing())
	v.start(v.alongside(signer, []*testtsa.Identity{newKey}, issuingCA.CRL(listing()), newKey.CRL(list), root.CRL(ofRoot)))
}

func (revocation) UnusableAnswerRevokes(v inASN1) {
	v.unclear(ocspClause, "Beside a good CRL lies an authentic report of the signer's compromise that cannot be used.")
	a := answer(tsa)
	a.Revoked = either(v.indeterminate(rule.RevocationUnusable), new(compromised(tsa, date(2023, 1, 1))), nil)
	response := inResponse(root.OCSP(a), func(basic []byte) []byte { return resigned(root, basic, place{2, 0, 0, 0}.replacing(unknownID)) })
	if v.each("unknown-hash", "backdated") == "backdated" {
		v.need(delegatedOCSP)
		a.Produced = date(2012, 1, 1)
		response = issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, Until: date(2013, 1, 1)}).OCSP(a)
	}
	s := v.withOCSP(response)
	s.tsa.CRLs = v.withCRLs(root.CRL(listing())).tsa.CRLs
	v.start(s)
}

func (revocation) ResponderNotYetValid(v inASN1) {
	v.should(ocspClause, "The only OCSP response was produced before its responder's certificate became valid.")
	v.need(delegatedOCSP)
	early := issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder, From: lately.AddDate(0, 0, 7)})
	v.unusable(v.withOCSP(early.OCSP(answer(tsa))), v.withOCSP(responder.OCSP(answer(tsa))))
}

func (revocation) ResponderOnHold(v inASN1) {
	v.should(cite("RFC 6960 §4.2.2.2.1"), "The responder was on hold when it gave the only answer. In the twin the hold began afterwards.")
	v.need(delegatedOCSP)
	checked := issue(root, testtsa.Template{Name: "Vector Responder", Role: testtsa.Responder})
	since := func(days int) recipe {
		a := answer(checked)
		a.From = lately.AddDate(0, 0, 7)
		a.Revoked = &testtsa.Revoked{At: lately.AddDate(0, 0, days), Reason: pki.CertificateHold}
		return v.withOCSP(checked.OCSP(answer(tsa)), root.OCSP(a))
	}
	v.unusable(since(-1), since(1))
}
