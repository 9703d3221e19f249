package generator

import (
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

var credentialsClause = annexF("§3.1.5")

func (xaip) NestedObjectChanged(v inXAIP) {
	v.should(pointersClause, "An object was changed to which only a unit within the version's unit points.")
	holdingIt := func(content document) *xaipPackage {
		p := newPackage(receipt)
		p.versions[0].nested = []string{p.binaryData("DO-3", content)}
		return p
	}
	v.presentWith(holdingIt(contractOr(v.invalid(rule.DataMismatch))), v.recordFor(holdingIt(contract)))
}

func (xaip) UnprotectedObject(v inXAIP) {
	v.must(pointersClause, "The version has an object behind an unprotected pointer, which is not part of the group.")
	p := newPackage(contract)
	p.versions[0].unprotected = []string{p.binaryData("DO-3", receipt)}
	v.present(p)
}

func (xaip) ObjectSlippedIn(v inXAIP) {
	v.must(pointersClause, "After the record was made, the version gained a protected pointer to a new object.")
	p := newPackage(contract)
	r := v.recordFor(p)
	if v.invalid(rule.DataMismatch) {
		p.protect(p.binaryData("DO-3", forgery))
	}
	v.presentWith(p, r)
}

func (xaip) ObjectTakenOut(v inXAIP) {
	v.unclear(pointersClause, "An object and its pointer were removed, so the first list has a hash too many. BSI's verifier refuses that.")
	whole := newPackage(contract)
	r := v.recordFor(whole.protect(whole.binaryData("DO-3", receipt)))
	v.presentWith(either(v.invalid(rule.GroupMismatch), newPackage(contract), whole), r)
}

func (xaip) PointerLeadsNowhere(v inXAIP) {
	v.must(pointersClause, "A protected object was removed, and its pointer was left.")
	p := newPackage(contract)
	r := v.recordFor(p)
	if v.invalid(rule.XAIPObjectMalformed) {
		p.objects = p.objects[:1]
	}
	v.presentWith(p, r)
}

var forgedContent = "<xaip:binaryData>" + inBase64(forgery) + "</xaip:binaryData>"

func (xaip) IDRepeated(v inXAIP) {
	v.must(annexF("§3.1.4"), "A forgery has the ID of a protected object, so that one could be hashed and the other read.")
	v.present(newPackage(contract))
	twin := `<xaip:dataObject dataObjectID="DO-1">` + forgedContent + "</xaip:dataObject>"
	v.spoil(oneOf(v.vector, map[string]edit{
		"same-id-before": substitute(`<xaip:dataObjectsSection>`, "${0}"+twin),
		"same-id-after":  substitute(`</xaip:dataObjectsSection>`, twin+"${0}"),
		"same-id-astray": substitute(`</xaip:packageHeader>`, "<xaip:extension>"+twin+"</xaip:extension>${0}"),
	}))
}

// secondVersion adds one that keeps the annex, and replaces the contract.
func (p *xaipPackage) secondVersion(content document) *xaipPackage {
	p.versions = append(p.versions, xaipVersion{id: "V002"})
	return p.protect("DO-2", p.binaryData("DO-3", content))
}

func (xaip) SecondVersionChanged(v inXAIP) {
	v.must(credentialsClause, "Each of two versions has a record, and an object that only the second protects was changed.")
	v.need(severalRecords)
	first := v.recordFor(newPackage(receipt))
	second := v.inside(manifest.ASN1, recipe{at: date(2022, 3, 1)}, newPackage(receipt).secondVersion(contract).group()...)
	p := newPackage(receipt).secondVersion(contractOr(v.invalid(rule.DataMismatch)))
	v.presentWith(p.embed(second, ofVersion("V002")), first)
}

// presentSecond presents two versions, and a record of the second that is so named.
func (v inXAIP) presentSecond(n naming) {
	p := emptyPackage("xaip")
	p.protect(p.binaryData("DO-1", receipt), p.binaryData("DO-2", annex)).secondVersion(contract).protect("DO-1")
	v.presentAsIs(p.embed(v.recordFor(p), n))
}

func (xaip) VersionNamedBy(v inXAIP) {
	v.should(credentialsClause, "The record belongs to the second of two versions, which one of the two attributes for that says.")
	v.presentSecond(oneOf(v.vector, map[string]naming{"related-objects": {related: "V002"}, "version-id": {version: "V002"}}))
}

func (xaip) VersionUnclear(v inXAIP) {
	v.should(credentialsClause, "The record does not name exactly one of the two versions of this package.")
	n := oneOf(v.vector, map[string]naming{
		"unnamed": {}, "two-answers": {related: "V001", version: "V002"}, "absent-version": {version: "V003"},
		"no-version": {version: "DO-1"}, "absent-object": {related: "DO-9", version: "V002"},
	})
	v.presentSecond(either(v.invalid(rule.XAIPVersionUnclear), n, ofVersion("V002")))
	if v.broken {
		v.notices = nil // nothing is said of a version that is not there to be judged
	}
}

func (xaip) RecordOfOtherPackage(v inXAIP) {
	v.should(credentialsClause, "The record covers the package, but names the AOID of another.")
	v.presentSecond(naming{"V002", either(v.invalid(rule.XAIPOtherPackage), "AOID-8", archiveID), "V002"})
}

func (xaip) RecordRelatedToData(v inXAIP) {
	v.unclear(credentialsClause, "relatedObjects names the data and not the version, as annex E has it. BSI's verifier refuses that.")
	v.notice(rule.XAIPRelatedToData)
	v.presentSecond(naming{related: "DO-2 DO-3", version: "V002"})
}

func (xaip) EarlierRecordLeftUnprotected(v inXAIP) {
	v.unclear(credentialsClause, "The first version's record has expired. The second's came in time and covers the same objects, but only in the twin that record too.")
	v.need(severalRecords)
	p := newPackage(contract)
	first := v.inside(manifest.ASN1, by(shortLived), p.group()...)
	p.embed(first, ofVersion("V001")).versions = append(p.versions, xaipVersion{id: "V002"})
	record := either(v.indeterminate(rule.Expired), nil, []string{p.hashedAs("ER-1", first.encode())})
	p.protect(append(record, "DO-1", "DO-2")...)
	v.presentAsIs(p.embed(v.inside(manifest.ASN1, aYearLater, p.group()...), ofVersion("V002")))
}

func (xaip) LoneVersionUnnamed(v inXAIP) {
	v.should(credentialsClause, "The record names no version, and the package has only one.")
	p := newPackage(contract)
	v.presentAsIs(p.embed(v.recordFor(p), naming{}))
}

func (xaip) RecordOfOtherVersion(v inXAIP) {
	v.must(credentialsClause, "The record covers the first version, and says that it belongs to the second.")
	r := v.recordFor(newPackage(receipt))
	p := newPackage(receipt).secondVersion(contract)
	v.presentAsIs(p.embed(r, ofVersion(either(v.invalid(rule.DataMismatch), "V002", "V001"))))
}

func (xaip) LaterVersionCoversLess(v inXAIP) {
	v.unclear(credentialsClause, "The first version's record has expired. A later record came in time, but covers only some of that record and its objects.")
	v.need(severalRecords)
	p := newPackage(contract)
	p.protect(p.binaryData("DO-3", receipt))
	first := v.inside(manifest.ASN1, by(shortLived), p.group()...)
	p.embed(first, ofVersion("V001")).hashedAs("ER-1", first.encode())
	all := []string{"ER-1", "DO-1", "DO-2", "DO-3", p.binaryData("DO-4", invoice)}
	some := oneOf(v.vector, map[string][]string{"fewer-objects": all[:2], "other-objects": {"ER-1", "DO-1", "DO-4"}, "not-the-record": all[1:]})
	p.versions = append(p.versions, xaipVersion{id: "V002", protected: all}, xaipVersion{id: "V003", protected: either(v.indeterminate(rule.Expired), some, all)})
	v.presentAsIs(p.embed(v.inside(manifest.ASN1, aYearLater, p.group()...), ofVersion("V003")))
}
