package generator

import (
	"bytes"
	"encoding/base64"
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
)

// xaip has its scenarios on versions and structure in area_xaip_structure.go.
type xaip struct{}

var (
	xaipFeature = optIn(manifest.XAIP, "Verifies the records in a XAIP of BSI TR-03125.")
	logicalXAIP = define("lxaip", "Follows the references of a logical XAIP to the files that it is given.")
)

func init() { addArea[xaip](xaipFeature) }

func annexF(section string) clause { return cite("BSI TR-03125 annex F 1.3 " + section) }

var pointersClause = annexF("§3.1.2")

// recordFor returns an ASN.1 record of the package's last version, as it now is.
func (v inXAIP) recordFor(p *xaipPackage) *record {
	return v.inside(manifest.ASN1, recipe{}, p.group()...)
}

// presentWith makes the package the vector's file, with a record of its first version.
func (v inXAIP) presentWith(p *xaipPackage, r *record, outside ...document) {
	v.presentAsIs(p.embed(r, ofVersion("V001")), outside...)
}

func (v inXAIP) presentAsIs(p *xaipPackage, outside ...document) {
	if first := p.versions[0]; !slices.Contains(first.protected, first.id) && !slices.Contains(first.protected, "HEADER") {
		v.notice(rule.XAIPManifestUnprotected)
	}
	v.file = p.encode()
	v.data = outside
	if bytes.Contains(v.file, []byte("SignatureObject")) {
		v.notice(rule.SignatureNotJudged)
	}
}

func (v inXAIP) present(p *xaipPackage) { v.presentWith(p, v.recordFor(p)) }

func (xaip) BinaryData(v inXAIP) {
	v.must(pointersClause, "The first list holds the digests of both protected objects, decoded and without their tags.")
	p := newPackage(contract)
	v.presentWith(p, v.inside(v.eachSyntax(), recipe{}, p.group()...))
}

func (xaip) BinaryDataChanged(v inXAIP) {
	v.must(pointersClause, "A protected object differs in one byte from what the record covers.")
	v.presentWith(newPackage(contractOr(v.invalid(rule.DataMismatch))), v.inside(v.eachSyntax(), recipe{}, newPackage(contract).group()...))
}

func inBase64(d document) string { return base64.StdEncoding.EncodeToString(d.stored) }

func (xaip) Base64Rewrapped(v inXAIP) {
	v.must(pointersClause, "The Base64 text of a protected object was broken into lines, which leaves its bytes as they were.")
	v.present(newPackage(contract))
	text := inBase64(contract)
	v.rewrite(text, "\n  "+text[:16]+"\n  "+text[16:]+"\n")
}

func (xaip) Base64ContinuesAfterComment(v inXAIP) {
	v.must(pointersClause, "The Base64 text of a protected object is right up to a comment, after which it goes on.")
	unpadded := asBytes([]byte("Pay 10"))
	v.present(newPackage(unpadded))
	v.rewrite(inBase64(unpadded), inBase64(unpadded)+"<!-- cut -->"+either(v.invalid(rule.DataMismatch), "MDAw", ""))
}

func (xaip) Base64TextHashed(v inXAIP) {
	v.must(pointersClause, "The producer hashed the Base64 text of an object, and not its bytes.")
	p := newPackage(contract)
	if v.invalid(rule.DataMismatch) {
		p.hashedAs("DO-1", []byte(inBase64(contract)))
	}
	v.present(p)
}

func (xaip) XMLInBinaryData(v inXAIP) {
	v.should(pointersClause, "A binary object is XML that is not canonical. The annex has one rule for both syntaxes, so an XML record covers its bytes too.")
	p := newPackage(invoice)
	v.presentWith(p, v.inside(manifest.XML, recipe{}, p.group()...))
}

// protectable puts the content into one part of a package, and returns the ID of that.
type protectable func(p *xaipPackage, content document) string

func (v inXAIP) changeIn(kinds map[string]protectable) {
	add := oneOf(v.vector, kinds)
	holdingIt := func(content document) *xaipPackage {
		p := newPackage(contract)
		return p.protect(add(p, content))
	}
	v.presentWith(holdingIt(contractOr(v.invalid(rule.DataMismatch))), v.recordFor(holdingIt(contract)))
}

// authorOf returns a certificate that differs with the content.
func authorOf(content document) *testtsa.Identity {
	return authors[either(content.path == contract.path, 0, 1)]
}

func (xaip) BytesChanged(v inXAIP) {
	v.must(pointersClause, "A protected part whose decoded bytes are hashed was exchanged for another.")
	v.changeIn(map[string]protectable{
		"binary-metadata": func(p *xaipPackage, d document) string {
			p.addMetadata("MD-1", binary(p.tag("binaryMetaData"), "", d.stored))
			return p.hashedAs("MD-1", d.stored)
		},
		"signature": func(p *xaipPackage, d document) string {
			signature := container{content: d, detached: true}.encode()
			p.addCredential("CR-1", "DO-1", parent("dss:SignatureObject", "", binary("dss:Base64Signature", attr("Type", "urn:ietf:rfc:3369"), signature)))
			return p.hashedAs("CR-1", signature)
		},
		"certificate": func(p *xaipPackage, d document) string {
			p.addCredential("CR-1", "", parent(p.tag("certificateValues"), "", binary("xades:EncapsulatedX509Certificate", "", authorOf(d).Cert.Raw)))
			return p.hashedAs("CR-1", authorOf(d).Cert.Raw)
		},
		"crl": func(p *xaipPackage, d document) string {
			crl := root.CRL(testtsa.List{From: either(d.path == contract.path, dawn, date(2020, 1, 1)), Until: dusk})
			p.addCredential("CR-1", "", parent(p.tag("revocationValues"), "", parent("xades:CRLValues", "", binary("xades:EncapsulatedCRLValue", "", crl))))
			return p.hashedAs("CR-1", crl)
		},
	})
}

func (xaip) ElementChanged(v inXAIP) {
	v.must(pointersClause, "Text was changed in a protected part that is hashed as a whole canonical element.")
	v.changeIn(map[string]protectable{
		"xml-metadata":     (*xaipPackage).xmlMetadata,
		"package-header":   func(p *xaipPackage, d document) string { p.remark = wording(d).text; return "HEADER" },
		"version-manifest": func(p *xaipPackage, d document) string { p.versions[0].remark = wording(d).text; return "V001" },
		"info-unit": func(p *xaipPackage, d document) string {
			p.versions[0].unitRemark = wording(d).text
			return "V001-UNIT"
		},
	})
}

func (xaip) VaguePartChanged(v inXAIP) {
	v.must(pointersClause, "A protected part was changed, for which the annex does not say exactly what is hashed.")
	if !v.broken {
		v.arguable()
	}
	v.changeIn(map[string]protectable{
		"xml-data": func(p *xaipPackage, d document) string {
			p.addObject("DO-3", holding(p.tag("xmlData"), "", wording(d)))
			return p.hashedCanonical("DO-3", wording(d))
		},
		"other-credential": func(p *xaipPackage, d document) string {
			return p.hashedCanonical("CR-1", p.addCredential("CR-1", "", parent(p.tag("other"), "", wording(d))))
		},
		"value-with-id": func(p *xaipPackage, d document) string {
			p.addCredential("CR-1", "", parent(p.tag("certificateValues"), "", binary("xades:EncapsulatedX509Certificate", attr("Id", "CERT-1"), authorOf(d).Cert.Raw)))
			return p.hashedAs("CERT-1", authorOf(d).Cert.Raw)
		},
	})
}

func withMetadata(method canonicalization) *xaipPackage {
	p := newPackage(contract)
	p.method = method
	return p.protect(p.xmlMetadata(contract))
}

func (xaip) MetadataHashedWithoutTags(v inXAIP) {
	v.must(pointersClause, "The producer hashed the content of XML metadata, and not the whole metaDataObject.")
	p := withMetadata(exclusive)
	if v.invalid(rule.DataMismatch) {
		p.hashedCanonical("MD-1", wording(contract))
	}
	v.present(p)
}

func (xaip) MetadataIndented(v inXAIP) {
	v.must(pointersClause, "Protected metadata was indented, which its canonical form shows. The twin only changed its quotes and gained a comment.")
	v.present(withMetadata(exclusive))
	if v.invalid(rule.DataMismatch) {
		v.rewrite("\n<xaip:xmlMetaData>", "\n  <xaip:xmlMetaData>")
	} else {
		v.rewrite(`metaDataID="MD-1" relatedObjects="DO-1">`, `relatedObjects='DO-1'  metaDataID='MD-1'><!-- not kept -->`)
	}
}

func (xaip) Method(v inXAIP) {
	v.must(pointersClause, "Metadata is canonicalised in its place, by the header's method, or without one by Canonical XML 1.0.")
	v.present(withMetadata(oneOf(v.vector, map[string]canonicalization{"inclusive": inclusive, "unstated": {}})))
}

func (xaip) NamespaceAdded(v inXAIP) {
	v.must(pointersClause, "The root gained a namespace, which protected metadata inherits under the inclusive method. The twin's method is exclusive.")
	v.present(withMetadata(either(v.invalid(rule.DataMismatch), inclusive, exclusive)))
	v.rewrite(" XAIPVersion=", ` xmlns:shelf="urn:example:shelf" XAIPVersion=`)
}

func (xaip) UnknownMethod(v inXAIP) {
	v.must(pointersClause, "The header names a canonicalisation method that no one has defined.")
	v.present(withMetadata(either(v.indeterminate(rule.CanonicalizationUnknown), canonicalization{uri: "urn:example:c14n"}, inclusive)))
}

func (xaip) UnstatedMethodTakenAsExclusive(v inXAIP) {
	v.unclear(pointersClause, "The header names no method, and the producer took the exclusive one, as BSI's verifier does against the annex.")
	v.presentWith(withMetadata(canonicalization{}), v.recordFor(withMetadata(exclusive)))
}

func (xaip) RenewedOutOfPlace(v inXAIP) {
	v.should(c14nClause, "The XML record was renewed as a file of its own. In its place, its inclusive method takes in the package's namespaces.")
	p := newPackage(contract)
	r := v.inside(manifest.XML, recipe{method: inclusive}, p.group()...)
	if !v.invalid(rule.LinkMismatch) {
		r.style.inherited = p.scope()
	}
	v.presentWith(p, r.renewed(recipe{}))
}

func (xaip) Renewed(v inXAIP) {
	v.must(annexF("§3.1.5"), "The record has had both kinds of renewal, and the new chain covers every protected part again.")
	p := withMetadata(exclusive)
	v.presentWith(p, v.inside(v.eachSyntax(), recipe{}, p.group()...).renewedBothWays())
}

func (xaip) RenewalOmitsObject(v inXAIP) {
	v.must(annexF("§3.1.5"), "The hash-tree renewal covers two of the three protected parts.")
	p := withMetadata(exclusive)
	r := v.recordFor(p)
	if v.invalid(rule.DataMismatch) {
		r.data = r.data[:2]
	}
	r.renewTree(recipe{})
	v.presentWith(p, r)
}

func (xaip) TokenSignatureWrong(v inXAIP) {
	v.must(signatureCheck, "The record covers the package, but its token has a wrong signature.")
	p := newPackage(contract)
	v.presentWith(p, v.inside(manifest.ASN1, faulty(v.invalid(rule.TokenSignature), testtsa.BadSignature), p.group()...))
}
