package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// alongside returns a token by signer that holds its path, more certificates and the lists.
func (v *vector) alongside(signer *testtsa.Identity, more []*testtsa.Identity, lists ...[]byte) recipe {
	s := v.withCRLs(lists...)
	chain := signer.Chain()
	s.tsa.Signer = signer
	s.tsa.Certificates = chain[:len(chain)-1]
	for _, id := range more {
		s.tsa.Certificates = append(s.tsa.Certificates, id.Cert.Raw)
	}
	return s
}

// secondCertificate is another of issuingCA's, for the same key.
func secondCertificate(extensions ...testtsa.Extension) *testtsa.Identity {
	return issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Until: dusk.AddDate(1, 0, 0), Extensions: extensions})
}

func (revocation) CATwinCannotSignCRLs(v inASN1) {
	v.unclear(crlClause, "The CA has revoked the signer. A second certificate for its key may not sign CRLs, which does not undo that.")
	signer := signerWith(issuingCA)
	list := either(v.invalid(rule.Revoked), listing(compromised(signer, date(2023, 1, 1))), listing())
	v.start(v.alongside(signer, []*testtsa.Identity{secondCertificate(testtsa.KeyUsage(testtsa.UsageCertSign))}, issuingCA.CRL(list), root.CRL(listing())))
}

func (revocation) CATwinOfCompromisedKey(v inASN1) {
	v.unclear(cite("RFC 5280 §6.1.3"), "One of two certificates for the CA's key was revoked for compromise, which is the key's. In the twin it was only superseded.")
	r := testtsa.Revoked{Identity: issuingCA, At: date(2020, 1, 1), Reason: either(v.invalid(rule.Revoked), pki.KeyCompromise, pki.Superseded)}
	v.start(v.alongside(signerWith(issuingCA), []*testtsa.Identity{secondCertificate()}, issuingCA.CRL(listing()), root.CRL(listing(r))))
}

func (revocation) UnusableCRLNamesSigner(v inASN1) {
	v.unclear(cite("RFC 5280 §5.3"), "Beside an older good CRL lies an authentic one that lists the signer, but cannot be used. In the twin it lists another certificate.")
	r := compromised(either(v.indeterminate(rule.RevocationUnusable), tsa, successor), date(2023, 1, 1))
	var list []byte
	switch v.each("extension", "entry-extension", "malformed", "not-marked-indirect") {
	case "extension":
		l := listing(r)
		l.Extensions = unknownExtension(true)
		list = root.CRL(l)
	case "entry-extension":
		r.Extensions = unknownExtension(true)
		list = root.CRL(listing(r))
	case "malformed":
		list = resigned(root, root.CRL(listing(r)), place{}.overfull())
	default:
		r.Extensions = []testtsa.Extension{issuedBy(root)}
		list = root.CRL(listing(r))
	}
	v.start(v.withCRLs(goodStanding(tsa, date(2021, 3, 1))[0], list))
}

func issuedBy(ca *testtsa.Identity) testtsa.Extension {
	return testtsa.Extension{OID: "2.5.29.29", Critical: true, Value: ber.EncodeSequence(directoryName(ca.Cert.Subject.Raw))}
}

func newKeyOfCA(t testtsa.Template) *testtsa.Identity {
	t.Name = "Vector CA"
	t.Role = testtsa.CA
	t.Seed = "new key"
	return issue(root, t)
}

func (revocation) RevokedByNewKey(v inASN1) {
	v.should(crlClause, "The CRL that revokes the signer is signed with its CA's new key.")
	v.under(strict)
	v.need(indirectCRLs)
	signer := signerWith(issuingCA)
	newKey := newKeyOfCA(testtsa.Template{})
	list := either(v.invalid(rule.Revoked), listing(compromised(signer, date(2023, 1, 1))), listing())
	v.start(v.alongside(signer, []*testtsa.Identity{newKey}, newKey.CRL(list), root.CRL(listing())))
}

func (revocation) NewKeyUnfit(v inASN1) {
	v.should(crlClause, "The only CRL for the signer is signed with a new key of its CA, whose certificate does not hold.")
	v.need(indirectCRLs)
	with := func(newKey *testtsa.Identity, revoked ...testtsa.Revoked) recipe {
		return v.alongside(signerWith(issuingCA), []*testtsa.Identity{newKey}, newKey.CRL(listing()), root.CRL(listing(revoked...)))
	}
	good := newKeyOfCA(testtsa.Template{})
	v.unusable(oneOf(v.vector, map[string]recipe{
		"revoked":           with(good, compromised(good, date(2023, 1, 1))),
		"superseded":        with(good, testtsa.Revoked{Identity: good, At: date(2023, 1, 1), Reason: pki.Superseded}),
		"expired":           with(newKeyOfCA(testtsa.Template{Until: date(2024, 1, 1)})),
		"key-usage":         with(newKeyOfCA(testtsa.Template{Extensions: []testtsa.Extension{testtsa.KeyUsage(testtsa.UsageCertSign)}})),
		"unknown-extension": with(newKeyOfCA(testtsa.Template{Extensions: unknownExtension(true)})),
		"self-made":         with(selfSigned(testtsa.Template{Name: "Vector CA", Seed: "new key"})),
	}), with(good))
}

// indirectly returns a token whose signer leaves its CRLs to another issuer, and that one's list.
func (v *vector) indirectly(marked bool, entries func(signer *testtsa.Identity) []testtsa.Revoked) recipe {
	v.need(indirectCRLs)
	signer, lister := listedBy(nil)
	l := listing(entries(signer)...)
	l.Extensions = []testtsa.Extension{issuingPoint(flag(either(marked, 4, 1)))}
	return v.alongside(signer, []*testtsa.Identity{lister}, lister.CRL(l), root.CRL(listing()))
}

func (revocation) IndirectCRLRevokes(v inASN1) {
	v.should(cite("RFC 5280 §5.3.3"), "An indirect CRL lists the signer after an entry that names its CA. In the twin that serial number is the list's own issuer's.")
	v.under(strict)
	v.start(v.indirectly(true, func(signer *testtsa.Identity) []testtsa.Revoked {
		first := compromised(successor, date(2020, 1, 1))
		if v.invalid(rule.Revoked) {
			first.Extensions = []testtsa.Extension{issuedBy(issuingCA)}
		}
		return []testtsa.Revoked{first, compromised(signer, date(2023, 1, 1))}
	}))
}

func (revocation) IndirectCRLNotMarked(v inASN1) {
	v.should(crlClause, "The only CRL is from the issuer that the signer's certificate names, but does not say that it is indirect.")
	empty := func(*testtsa.Identity) []testtsa.Revoked { return nil }
	v.unusable(v.indirectly(false, empty), v.indirectly(true, empty))
}

func (revocation) AnchorRevokedByItsRoot(v inASN1) {
	v.unclear(cite("RFC 5280 §6.1.1"), "The anchor is a CA below the root, and the record holds the root's report of its compromise. RFC 5280 does not ask whether an anchor is revoked.")
	v.trust = anchor("issuing-ca", issuingCA)
	v.notice(rule.AnchorBelowRoot)
	list := either(v.invalid(rule.Revoked), listing(compromised(issuingCA, date(2023, 1, 1))), listing())
	v.start(v.alongside(signerWith(issuingCA), []*testtsa.Identity{root}, issuingCA.CRL(listing()), root.CRL(list)))
}
