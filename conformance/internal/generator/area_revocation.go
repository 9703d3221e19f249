package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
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
	v.need(delegatedOCSP)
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
	v.unclear(cite("RFC 3161 §4"), "The reason code is present and says unspecified. RFC 3161 counts that as harmless, though RFC 5280 would have the code left out instead.")
	v.notice(rule.RevokedLater)
	v.start(v.withCRLs(root.CRL(listing(testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1), Stated: true}))))
}

func (revocation) CompromiseBeforeRenewal(v inBoth) {
	v.must(compromiseClause, "The first signer's key was compromised a day before the renewal. In the twin that happened a day after.")
	before := v.invalid(rule.Revoked)
	if !before {
		v.notice(rule.RevokedLater)
	}
	s := v.reporting(true, compromised(tsa, date(2022, 3, 1).AddDate(0, 0, either(before, -1, 1))))
	s.tsa.Signer = successor
	if s.tsa.OCSP != nil {
		s.tsa.OCSP = append(s.tsa.OCSP, responder.OCSP(answer(successor)))
	}
	v.start(recipe{})
	v.renewStamp(s)
}

func (revocation) CompromiseKnownLater(v inBoth) {
	v.should(cite("RFC 5280 §5.3.2"), "The certificate was revoked after the renewal, but its invalidity date is before it.")
	r := compromised(tsa, date(2023, 1, 1))
	r.Invalid = date(2022, 6, 1)
	if v.invalid(rule.Revoked) {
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
	r := testtsa.Revoked{Identity: tsa, At: date(2023, 1, 1), Reason: oneOf(v.vector, map[string]pki.Reason{
		"cessation": pki.CessationOfOperation, "superseded": pki.Superseded,
		"affiliation-changed": pki.AffiliationChanged, "privilege-withdrawn": pki.PrivilegeWithdrawn,
	})}
	v.should(cite("RFC 3161 §4"), "The signer's certificate was revoked after it signed, for a reason that leaves its key safe.")
	if r.Reason == pki.PrivilegeWithdrawn {
		v.unclear(cite("RFC 3161 §4"), "The signer's privilege was withdrawn after it signed. RFC 3161 names that neither as harmless nor as a compromise.")
		if v.indeterminate(rule.RevokedUnclear) {
			v.start(v.withCRLs(root.CRL(listing(r))))
			return
		}
		r.Reason = pki.Superseded
	}
	v.notice(rule.RevokedLater)
	v.start(v.withCRLs(root.CRL(listing(r))))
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
	a := answer(tsa)
	r := compromised(tsa, date(2023, 1, 1))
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
	impostor := selfSigned(testtsa.Template{Name: "Vector Root", Seed: "impostor"})
	a := answer(tsa)
	r := compromised(tsa, date(2020, 1, 1))
	a.Revoked = &r
	s := v.withCRLs(root.CRL(listing()))
	if v.each("crl", "ocsp") == "crl" {
		s.tsa.CRLs = append(s.tsa.CRLs, impostor.CRL(listing(r)))
	} else {
		s.tsa.OCSP = v.withOCSP(impostor.OCSP(a)).tsa.OCSP
	}
	v.start(s)
}
