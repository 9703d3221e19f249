package generator

import (
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

func (asic) ManifestMalformed(v inASiC) {
	v.should(asicStandard, "The record's manifest lacks a part that its schema demands, or has one that it does not allow.")
	l := v.usualManifest()
	file := l.entry()
	change := oneOf(v.vector, map[string]edit{
		"other-root":       substitute(`<asic:ASiCManifest(.*)</asic:ASiCManifest`, "<asic:Manifest$1</asic:Manifest"),
		"other-namespace":  substitute(namespaces["asic"], "urn:example:other"),
		"no-subject":       substitute(whole("asic:SigReference"), ""),
		"second-subject":   substitute(whole("asic:SigReference"), "$1$1"),
		"no-references":    substitute(`<asic:DataObjectReference .*</asic:DataObjectReference>`, ""),
		"no-digest-method": substitute(whole("ds:DigestMethod"), ""),
		"no-digest-value":  substitute(whole("ds:DigestValue"), ""),
		"second-digest":    substitute(whole("ds:DigestValue"), "$1$1"),
	})
	if v.indeterminate(rule.ASiCGroupUnknown) {
		file.content = change(file.content)
	}
	v.present(extended, contract.entry(), annex.entry(), l.record, file)
}

func (asic) RecordNamedLikeSignature(v inASiC) {
	v.unclear(asicStandard, "The name of an XML record also fits the pattern for signatures.")
	record := v.inside(manifest.XML, recipe{}, contract, annex).entry("-signatures")
	v.presentWith(manifestOf(record, contract.entry(), annex.entry()), contract.entry(), annex.entry())
}

func (asic) ManifestMisnamed(v inASiC) {
	v.should(asicStandard, "The only manifest that names the record has the file name of a signature's manifest.")
	l := v.usualManifest()
	file := l.entry()
	if v.indeterminate(rule.ASiCGroupUnknown) {
		file.name = "META-INF/ASiCManifest001.xml"
	}
	v.present(extended, contract.entry(), annex.entry(), l.record, file)
}

func (asic) ManifestMalformedBesideGoodOne(v inASiC) {
	v.unclear(asicStandard, "Beside a good record and its manifest lies a record's manifest that is cut short, and might list more.")
	files := []entry{contract.entry(), annex.entry(), {name: "META-INF/ASiCEvidenceRecordManifest002.xml", content: []byte("<ASiCManifest")}}
	v.presentWith(v.usualManifest(), files[:either(v.indeterminate(rule.ASiCGroupUnknown), 3, 2)]...)
}

func (asic) ManifestOfAbsentRecord(v inASiC) {
	v.unclear(asicStandard, "Beside a good record and its manifest lies a manifest that names no record of this file.")
	v.notice(rule.ASiCIrregular)
	stray := manifestOf(entry{name: oneOf(v.vector, map[string]string{"absent": "META-INF/evidencerecord002.ers", "data-file": annex.name()})}, contract.entry())
	stray.number = "002"
	v.presentWith(v.usualManifest(), contract.entry(), annex.entry(), stray.entry())
}

func (asic) ManifestExtensionUnknown(v inASiC) {
	v.should(asicStandard, "The manifest has an extension that no one knows, and marks it critical. In the twin it is not critical.")
	l := v.usualManifest()
	critical := attr("Critical", either(v.indeterminate(rule.ASiCGroupUnknown), "true", "false"))
	l.references = append(l.references, holding("asic:ASiCManifestExtensions", "", holding("asic:Extension", critical, leaf("ds:KeyName", "shelf"))))
	v.presentWith(l, contract.entry(), annex.entry())
}

func (asic) TransformOnFile(v inASiC) {
	v.should(asicStandard, "A critical extension says that a listed file is to be decoded, and the record covers it as it is.")
	l := v.usualManifest()
	if v.indeterminate(rule.ASiCGroupUnknown) {
		l.references[0] = extendedWith(l.references[0], algorithm("ds:Transform", base64Transform))
	}
	v.presentWith(l, contract.entry(), annex.entry())
}

func (asic) LaterRecordCoversLess(v inASiC) {
	v.unclear(asicStandard, "The first record has expired. The second came in time and lists it, but only in the twin also all its files.")
	v.need(severalRecords)
	first := manifestOf(v.inside(manifest.ASN1, by(shortLived), contract, annex).entry("001"), contract.entry(), annex.entry())
	files := []entry{first.record, first.entry(), contract.entry(), annex.entry()}
	covered := files[:either(v.indeterminate(rule.Expired), 3, 4)]
	var data []document
	for _, e := range covered {
		data = append(data, asBytes(e.content))
	}
	second := manifestOf(v.inside(manifest.ASN1, aYearLater, data...).entry("002"), covered...)
	second.number = "002"
	v.presentWith(second, files...)
}

var asicAIP = define("asic-aip", "Follows a manifest's references into a XAIP, as in BSI's ASiC-AIP.")

// pointingManifest lists the content and the annex by their IDs in a package.
func (v inASiC) pointingManifest(r *record, transform string, content document, ids ...string) asicManifest {
	v.need(asicAIP)
	l := asicManifest{number: "001", record: r.entry("001")}
	for i, d := range []document{content, annex} {
		uri := "xaip://package.xml?q=//dataObject%5B@dataObjectID='" + ids[i] + "'%5D/binaryData/text()"
		l.references = append(l.references, extendedWith(digested("asic:DataObjectReference", attr("URI", uri), sha256, d.stored), algorithm(transform, base64Transform)))
	}
	return l
}

func packageEntry(content document, change edit) entry {
	return entry{name: "package.xml", content: change(newPackage(content).encode())}
}

func (v inASiC) presentAIP(content document, change edit, ids ...string) {
	v.presentWith(v.pointingManifest(v.recordOfBoth(), "ds:Transform", content, ids...), packageEntry(content, change))
}

func (asic) ForeignTransform(v inASiC) {
	v.should(annexF("§3.3.2"), "The critical extension that asks for decoding is not a Transform of XMLDSig.")
	transform := either(v.indeterminate(rule.ASiCGroupUnknown), "asic:Transform", "ds:Transform")
	v.presentWith(v.pointingManifest(v.recordOfBoth(), transform, contract, "DO-1", "DO-2"), packageEntry(contract, unchanged))
}

func (asic) LaterRecordOmitsPackage(v inASiC) {
	v.unclear(annexF("§3.3.2"), "The record of the objects in a XAIP has expired. A later one covers it and its manifest in time, but not the objects.")
	v.need(severalRecords)
	r := v.inside(manifest.ASN1, by(either(v.indeterminate(rule.Expired), shortLived, tsa)), contract, annex)
	first := v.pointingManifest(r, "ds:Transform", contract, "DO-1", "DO-2")
	later := v.inside(manifest.ASN1, aYearLater, asBytes(first.record.content), asBytes(first.entry().content))
	second := manifestOf(later.entry("002"), first.record, first.entry())
	second.number = "002"
	v.presentWith(second, first.record, first.entry(), packageEntry(contract, unchanged))
}

func (asic) ObjectInPackageChanged(v inASiC) {
	v.should(annexF("§3.3.2"), "The manifest points at the objects within a XAIP, spelt as BSI's samples do. One was exchanged, and its digest brought up to date.")
	v.presentAIP(contractOr(v.invalid(rule.DataMismatch)), unchanged, "DO-1", "DO-2")
}

func (asic) ObjectInPackageMissing(v inASiC) {
	v.should(annexF("§3.3.2"), "The manifest points at an object that the XAIP does not have.")
	v.presentAIP(contract, unchanged, "DO-1", either(v.indeterminate(rule.ASiCEntryMissing), "DO-9", "DO-2"))
}

func (asic) ObjectInPackageMalformed(v inASiC) {
	v.should(annexF("§3.3.2"), "The manifest points at an object within a XAIP, whose text is not Base64.")
	v.presentAIP(contract, either(v.invalid(rule.ASiCPointer), substitute(`<xaip:binaryData>.{8}`, "${0}*"), unchanged), "DO-1", "DO-2")
}
