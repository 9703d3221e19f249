package generator

import (
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

type profiles struct{}

var (
	profileDoc = cite("docs/verification.md")
	annexERS   = cite("BSI TR-03125 annex ERS")
)

// refusedDialect reports whether to build the dialect, which strict refuses.
func (v *vector) refusedDialect(name string) bool {
	v.should(profileDoc, "The record holds only in the dialect "+name+", which the strict profile refuses.")
	v.under(strict)
	if v.invalid(rule.DialectRefused) {
		v.inDialect(name)
		delete(v.needed, dialects) // refusing takes no knowledge of it
	}
	return v.broken
}

func (profiles) StrictDialect(v inASN1) {
	name := v.each("single-leaf-hashed", "parent-listed", "renewal-sorted", "draft-01")
	if !v.refusedDialect(name) {
		return
	}
	v.draft = name == "draft-01"
	if name == "parent-listed" {
		v.data = group[:2]
	}
	v.start(recipe{shape: map[string]shape{"single-leaf-hashed": loneValueHashed, "parent-listed": parentListed}[name]})
	if name == "renewal-sorted" {
		v.renewTree(recipe{joining: sortedFirst})
	}
}

func (profiles) StrictRawXMLData(v inXML) {
	v.data = []document{invoice}
	if v.refusedDialect("xml-data-raw") {
		v.data[0].canonical = nil
	}
}

func (profiles) StrictContainerDialect(v inCMS) {
	name := v.each("cms-der", "cms-empty-attributes")
	refused := v.refusedDialect(name)
	c := v.protected(container{content: contract, emptyField: refused && name == "cms-empty-attributes"})
	c.streamed = refused && name == "cms-der"
	v.present(c)
}

func (profiles) StrictListUnsorted(v inXML) {
	v.must(rfc6283("§3.2.1"), "The values of a <Sequence> are stored in descending order.")
	v.under(strict)
	v.data = group[:2]
	s := v.start(recipe{})
	if v.invalid(rule.ListUnsorted) {
		slices.Reverse(s.tree[0])
	}
}

func (profiles) StrictListUnsortedInASN1(v inASN1) {
	v.unclear(rfc4998("§4.2"), "A list is stored in descending order, which no MUST of RFC 4998 forbids.")
	v.under(strict)
	slices.Reverse(v.start(recipe{}).tree[0])
}

func (profiles) StrictHashWeakens(v inXML) {
	v.must(rfc6283("§4.1.1"), "The new chain goes from SHA-512 to SHA-256.")
	v.under(strict)
	v.start(recipe{hash: sha512})
	v.renewTree(recipe{hash: either(v.invalid(rule.HashWeakened), sha256, sha512)})
}

func (profiles) StrictSignerPurposeLoose(v inBoth) {
	v.must(purposeClause, "The signer's extended key usage is not critical, or is not time-stamping alone.")
	v.under(strict)
	v.start(by(either(v.invalid(rule.SignerPurposeLoose), loosePurposes(v.vector), tsa)))
}

func (profiles) StrictRevocationMissing(v inBoth) {
	v.must(preserveClause, "The record holds no revocation data for the signer.")
	v.unusable(recipe{tsa: testtsa.Authority{CRLs: none}}, recipe{})
}

func (profiles) StrictRevocationStale(v inBoth) {
	v.should(compromiseClause, "The only CRL ran out a week after the token was made, years before the time of verification.")
	v.under(strict)
	v.start(either(v.indeterminate(rule.RevocationStale), v.withCRLs(shortCRL(date(2021, 3, 1))), recipe{}))
}

// selfContained puts the vector under tr-esor, and the root into the token.
func (v *vector) selfContained(s recipe) recipe {
	v.under(trESOR)
	if s.tsa.Certificates == nil {
		s.tsa.Certificates = tsa.Chain()
	}
	return s
}

func (profiles) TrEsor(v inBoth) {
	v.must(annexERS, "Each token holds its whole path and all revocation data, and the record nothing optional.")
	v.start(v.selfContained(recipe{}))
	basic, _ := pki.UnwrapOCSP(responder.OCSP(answer(tsa))) // it was just made
	v.renewTree(v.selfContained(recipe{tsa: testtsa.Authority{OCSP: [][]byte{basic}}}))
	v.need(ocsp)
}

func (profiles) TrEsorOCSPForm(v inASN1) {
	v.unclear(annexERS, "The token holds its OCSP response in the form of RFC 5940, where the profile demands a BasicOCSPResponse.")
	v.notice(rule.TRESOROCSPForm)
	v.start(v.selfContained(recipe{tsa: testtsa.Authority{OCSP: [][]byte{responder.OCSP(answer(tsa))}}}))
	v.need(ocsp)
}

func (profiles) TrEsorOptionalField(v inBoth) {
	v.should(annexERS, "The record has an optional field that the profile advises against, which is no reason to refuse it.")
	v.notice(rule.TRESORExtras)
	var s recipe
	switch v.each("record", "time-stamp", "encryption") {
	case "record":
		v.info = []attribute{remark}
	case "time-stamp":
		s.attributes = []attribute{remark}
	default:
		v.encrypt()
	}
	v.start(v.selfContained(s))
}

func (profiles) TrEsorHash(v inBoth) {
	v.unclear(annexERS, "The tree uses SHA3-224, which the profile does not list.")
	v.notice(rule.TRESORHash)
	v.start(v.selfContained(recipe{hash: hash{hashalg.ByName("sha3-224")}}))
}

func (profiles) TrEsorTokenAttribute(v inBoth) {
	v.should(annexERS, "The token has an attribute beyond the three that the profile names, which is no reason to refuse it.")
	v.notice(rule.TRESORAttributes)
	a := oneOf(v.vector, map[string]testtsa.Authority{
		"signed": {SignedAttributes: [][]byte{otherAttribute}}, "unsigned": {UnsignedAttributes: [][]byte{otherAttribute}},
	})
	if a.UnsignedAttributes != nil {
		v.notice(rule.TokenPartsUnjudged)
	}
	v.start(v.selfContained(recipe{tsa: a}))
}

func (profiles) TrEsorSigner(v inBoth) {
	v.must(annexERS, "The SignerInfo is not of version 1, or does not name the signer by issuer and serial number.")
	s := oneOf(v.vector, map[string]recipe{
		"version-3":      {alter: signerInfo.then(0).replacing(ber.EncodeInt(3))},
		"key-identifier": {alter: signerInfo.then(0).replacing(ber.EncodeInt(1)), tsa: testtsa.Authority{ByKeyID: true}},
	})
	v.start(v.selfContained(either(v.invalid(rule.TRESORSigner), s, recipe{})))
}

func (profiles) TrEsorOldBinding(v inBoth) {
	v.must(annexERS, "The token has the first version of the ESS attribute in place of signing-certificate-v2.")
	var s recipe
	if v.invalid(rule.TRESORSigner) {
		v.notice(rule.TRESORAttributes)
		s.tsa.Binding = testtsa.ESSv1
	}
	v.start(v.selfContained(s))
}

func (profiles) TrEsorRootMissing(v inBoth) {
	v.must(annexERS, "The token does not hold its signer's root.")
	v.start(v.selfContained(recipe{tsa: testtsa.Authority{Certificates: either(v.indeterminate(rule.TRESORPath), tsa.Chain()[:1], nil)}}))
}

func (profiles) TrEsorBorrowsFromEarlierToken(v inBoth) {
	v.must(annexERS, "The renewal's token leaves out the signer's certificate, or the CRL, that the first token holds.")
	v.start(v.selfContained(recipe{}))
	var s recipe
	if v.each("certificate", "crl") == "certificate" {
		s.tsa.Certificates = either(v.indeterminate(rule.TRESORPath), root.Chain(), nil)
	} else {
		s.tsa.CRLs = either(v.indeterminate(rule.TRESORRevocations), none, nil)
	}
	v.renewStamp(v.selfContained(s))
}

func (profiles) TrEsorRevocationMissing(v inBoth) {
	v.must(annexERS, "The record holds no revocation data for the signer.")
	var s recipe
	if v.indeterminate(rule.TRESORRevocations) {
		v.notice(rule.RevocationMissing)
		s.tsa.CRLs = none
	}
	v.start(v.selfContained(s))
}

func (profiles) TrEsorRevocationStale(v inBoth) {
	v.should(annexERS, "The token holds the CRL that was current when it was made, which is all that the profile asks.")
	v.notice(rule.RevocationStale)
	v.start(v.selfContained(v.withCRLs(shortCRL(date(2021, 3, 1)))))
}

func (profiles) TrEsorTokenHashDiffers(v inASN1) {
	v.must(annexERS, "The tree uses SHA-512 and the token SHA-256, where the profile has one algorithm for a chain.")
	v.start(v.selfContained(either(v.invalid(rule.TokenHashDiffers), recipe{hash: sha512, imprint: sha256, shape: rehashedRoot(sha256)}, recipe{})))
}
