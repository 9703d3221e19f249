package generator

import (
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

func (xades) Renewed(v inXAdES) {
	v.should(xadesStandard, "The record has had both kinds of renewal. The new chain computes the group's value throughout with SHA-512.")
	s := enveloping(contract)
	v.present(s.add(v.inside(v.eachSyntax(), recipe{}, s.group()).renewedBothWays()))
}

func (xades) RenewalHashesOldDigests(v inXAdES) {
	v.should(xadesStandard, "The hash-tree renewal joins the parts' SHA-256 digests, and uses SHA-512 only on the result.")
	s := enveloping(contract)
	r := v.inside(manifest.XML, recipe{}, s.group())
	if v.invalid(rule.DataMismatch) {
		r.data = []document{asBytes(s.group().joined(sha256))}
	}
	r.renewTree(recipe{})
	v.present(s.add(r))
}

func (xades) RenewedOutOfPlace(v inXAdES) {
	v.should(c14nClause, "The XML record was renewed as a file of its own. In its place, its inclusive method takes in the signature's namespaces.")
	s := enveloping(contract)
	r := v.inside(manifest.XML, recipe{method: inclusive}, s.group())
	if !v.invalid(rule.LinkMismatch) {
		r.style.inherited = xadesScope
	}
	v.present(s.add(r.renewed(recipe{})))
}

func (xades) ParallelRecordOfOtherContent(v inXAdES) {
	v.should(xadesStandard, "One property holds two records, which are about the same group. The second covers another.")
	v.need(severalRecords)
	s := enveloping(contract)
	v.present(s.add(v.recordFor(s), v.inside(manifest.ASN1, aYearLater, enveloping(contractOr(v.invalid(rule.DataMismatch))).group())))
}

func (xades) SyntaxesMixed(v inXAdES) {
	v.unclear(xadesStandard, "One property holds a good record of each syntax, which its schema forbids.")
	v.notice(rule.XAdESIrregular)
	v.need(severalRecords)
	s := enveloping(contract)
	v.present(s.add(v.recordFor(s), v.inside(manifest.XML, aYearLater, s.group())))
}

func (xades) LaterPropertyOmitsEarlier(v inXAdES) {
	v.should(xadesStandard, "The record in a second property covers the signature, but not the property of the first record.")
	v.need(severalRecords)
	s := enveloping(contract)
	without := s.group()
	s.add(v.inside(v.eachSyntax(), recipe{}, without))
	v.present(s.add(v.inside(manifest.ASN1, aYearLater, either(v.invalid(rule.DataMismatch), without, s.group()))))
}

func (xades) CoveredRecordRenewed(v inXAdES) {
	v.should(xadesStandard, "A second property covers the first record, which was then renewed in its place.")
	v.need(severalRecords)
	first := v.recordFor(enveloping(contract))
	second := v.inside(manifest.ASN1, recipe{at: date(2021, 9, 1)}, enveloping(contract).add(first).group())
	if v.invalid(rule.DataMismatch) {
		first.renewStamp(recipe{at: date(2021, 6, 1)})
	}
	v.present(enveloping(contract).add(first).add(second))
}

func (xades) RecordOfOtherSignature(v inXAdES) {
	v.should(xadesStandard, "Two signatures of one file each hold a record. The second holds a record of the first.")
	v.need(severalRecords)
	first := newSignature("first", toFile(contract))
	second := newSignature("second", toFile(contract))
	own := v.recordFor(first)
	second.add(v.inside(manifest.ASN1, aYearLater, either(v.invalid(rule.DataMismatch), first, second).group()))
	v.presentFile(xadesScope.file(holding("asic:XAdESSignatures", "", first.add(own).element(), second.element())), contract)
}

func (xades) CountersignatureChanged(v inXAdES) {
	v.should(xadesStandard, "A countersignature was made anew. Its own record is about it, and the outer record covers it as a property.")
	v.need(severalRecords)
	s := enveloping(contract)
	counter := s.countersignature()
	counter.add(v.recordFor(counter))
	outer := v.inside(manifest.ASN1, aYearLater, enveloping(contract).countersignedBy(counter).group())
	if v.invalid(rule.DataMismatch) {
		counter.signed = "2011-02-01T00:00:00Z"
	}
	v.present(s.countersignedBy(counter).add(outer))
}

func (xades) ExpiredRecordNotCovered(v inXAdES) {
	v.unclear(xadesStandard, "A record has expired. Another came in time, beside it; in the twin that is in a later property, and takes over.")
	v.need(severalRecords)
	s := enveloping(contract)
	first := v.inside(manifest.ASN1, by(shortLived), s.group())
	if v.indeterminate(rule.Expired) {
		s.add(first, v.inside(manifest.ASN1, aYearLater, s.group()))
	} else {
		s.add(first).add(v.inside(manifest.ASN1, aYearLater, s.group()))
	}
	v.present(s)
}

func (xades) RecordTakenOut(v inXAdES) {
	v.unclear(xadesStandard, "After a good record stands a second property that holds none. A verifier may pass over it.")
	s := enveloping(contract)
	s.add(v.recordFor(s))
	if v.invalid(rule.RecordUnreadable) {
		s.add()
	}
	v.present(s)
}

func (xades) PropertyAstray(v inXAdES) {
	v.should(xadesStandard, "The only record's property is not among the signature's unsigned signature properties.")
	v.presentProtected(enveloping(contract))
	v.spoil(oneOf(v.vector, map[string]edit{
		"data-object-property": substitute(`<xades:UnsignedSignature(.*)</xades:UnsignedSignature`, "<xades:UnsignedDataObject$1</xades:UnsignedDataObject"),
		"other-namespace":      substitute(`<xades:UnsignedProperties(.*)</xades:UnsignedProperties`, "<doc:UnsignedProperties$1</doc:UnsignedProperties"),
	}))
}

func (xades) ManifestUnusable(v inXAdES) {
	v.should(xadesStandard, "The signature names a manifest in another file. The record covers that file, but not what the manifest lists.")
	list := text("manifest.xml", string(xadesScope.file(parent("ds:Manifest", "", toFile(contract).element()))))
	r := toFile(list)
	if v.indeterminate(rule.XAdESUnsupported) {
		r.kind = manifestType
		v.arguable()
	}
	v.presentProtected(newSignature("sig", r), list)
}

func (xades) CountersignedFileNotCovered(v inXAdES) {
	v.unclear(xadesStandard, "A countersignature's record has expired. The outer record came in time, but does not cover a file that only the countersignature signs.")
	v.need(severalRecords)
	s := enveloping(contract)
	counter := s.countersignature()
	var files []document
	if v.indeterminate(rule.Expired) {
		files = []document{annex}
		counter.references = append(counter.references, toFile(annex))
	}
	s.countersignedBy(counter.add(v.inside(manifest.ASN1, by(shortLived), counter.group())))
	v.present(s.add(v.inside(manifest.ASN1, aYearLater, s.group())), files...)
}

func (xades) ManifestNamesItself(v inXAdES) {
	v.should(xadesStandard, "A reference in the signed manifest leads back to that manifest.")
	v.presentProtected(overManifest(contract), contract)
	if v.invalid(rule.XAdESDamaged) {
		v.rewrite(`URI="contract.txt"`, `URI="#manifest"`)
		v.data = nil
	}
}

func (xades) RenewalWithoutInheritedID(v inXAdES) {
	v.should(xadesStandard, "The renewal hashed the time-stamp without the xml:id of an ancestor, which Canonical XML 1.0 hands down.")
	v.inDialect("xades-id-left-out")
	s := enveloping(contract)
	r := v.inside(manifest.XML, recipe{method: inclusive}, s.group())
	r.style.inherited = xadesScope
	v.present(s.add(r.renewed(recipe{})))
	v.rewrite("<xades:UnsignedProperties>", `<xades:UnsignedProperties xml:id="unsigned">`)
}
