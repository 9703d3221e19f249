package generator

import (
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

// asic has its scenarios on ASiC-E's manifests in area_asic_manifest.go.
type asic struct{}

var (
	asicFeature = optIn(manifest.ASiC, "Verifies the records in an ASiC-S or ASiC-E file.")
	inSignature = define("asic-signature", "Finds records in the CMS and XAdES signatures of an ASiC file.")

	asicStandard = cite("ETSI EN 319 162-1")
	zipFormat    = cite("PKWARE APPNOTE.TXT")
)

func init() { addArea[asic](asicFeature) }

// asicKind is "s" or "e".
type asicKind string

const (
	simple   asicKind = "s"
	extended asicKind = "e"
)

func (k asicKind) mediaType() string { return "application/vnd.etsi.asic-" + string(k) + "+zip" }

func (k asicKind) mimetype() entry { return entry{name: "mimetype", content: []byte(k.mediaType())} }

func (d document) entry() entry { return entry{name: d.name(), content: d.stored} }

// entry returns the record as a file, whose name may have a number.
func (r *record) entry(number string) entry {
	return entry{name: "META-INF/evidencerecord" + number + either(r.isXML(), ".xml", ".ers"), content: r.encode()}
}

func (v inASiC) present(kind asicKind, entries ...entry) {
	v.presentZip(kind, zipped("", append([]entry{kind.mimetype()}, entries...)...))
}

func (v inASiC) presentZip(kind asicKind, file []byte) {
	v.file = file
	v.extension = ".asic" + string(kind)
	v.data = nil
}

func (v inASiC) recordEntry(data ...document) entry {
	return v.inside(manifest.ASN1, recipe{}, data...).entry("")
}

func (asic) Simple(v inASiC) {
	v.should(asicStandard, "The record of an ASiC-S file covers its one data file.")
	v.present(simple, contract.entry(), v.inside(v.eachSyntax(), recipe{}, contract).entry(""))
}

func (asic) SimpleDataChanged(v inASiC) {
	v.should(asicStandard, "The data file differs in one byte from what the record covers.")
	v.present(simple, contractOr(v.invalid(rule.DataMismatch)).entry(), v.inside(v.eachSyntax(), recipe{}, contract).entry(""))
}

func (asic) SimpleXMLData(v inASiC) {
	v.should(asicStandard, "The data file is XML that is not canonical. An ASN.1 record covers its bytes, and an XML record its canonical form.")
	v.present(simple, invoice.entry(), v.inside(v.eachSyntax(), recipe{}, invoice).entry(""))
}

func (asic) SimpleRenewed(v inASiC) {
	v.should(asicStandard, "The record has had both kinds of renewal.")
	v.present(simple, contract.entry(), v.inside(v.eachSyntax(), recipe{}, contract).renewedBothWays().entry(""))
}

func (asic) SimpleInnerZip(v inASiC) {
	v.should(asicStandard, "The data file is itself a ZIP, which is one object. The record covers only the files in it.")
	inner := text("package.zip", string(zipped("", contract.entry(), annex.entry())))
	v.present(simple, inner.entry(), v.recordEntry(either(v.invalid(rule.DataMismatch), []document{contract, annex}, []document{inner})...))
}

func (asic) SimpleSecondDataFile(v inASiC) {
	v.should(asicStandard, "An ASiC-S file has a second data file, so nothing says what the record is about.")
	entries := []entry{contract.entry(), v.recordEntry(contract)}
	if v.indeterminate(rule.ASiCGroupUnknown) {
		entries = append(entries, forgery.entry())
	}
	v.present(simple, entries...)
}

func (asic) KindWithoutMimetype(v inASiC) {
	v.unclear(asicStandard, "There is no mimetype entry. The ZIP's comment, or else the file's extension, says that it is ASiC-S.")
	comment := oneOf(v.vector, map[string]string{"comment": "mimetype=" + simple.mediaType(), "extension": ""})
	v.presentZip(simple, zipped(comment, contract.entry(), v.recordEntry(contract)))
}

func (asic) MimetypeIrregular(v inASiC) {
	v.unclear(asicStandard, "The mimetype entry is compressed, or is not the first, as in many real files.")
	entries := []entry{simple.mimetype(), contract.entry(), v.recordEntry(contract)}
	if v.each("compressed", "last") == "last" {
		slices.Reverse(entries)
	} else {
		entries[0].deflated = true
	}
	v.presentZip(simple, zipped("", entries...))
}

func (asic) NoRecord(v inASiC) {
	v.should(asicStandard, "The file holds no record, and so no proof.")
	entries := []entry{contract.entry(), v.recordEntry(contract)}
	v.present(simple, entries[:either(v.unreadable(), 1, 2)]...)
}

func (asic) RecordCutShort(v inASiC) {
	v.should(asicStandard, "The last two bytes of the record's entry are missing.")
	record := v.recordEntry(contract)
	if v.invalid(rule.RecordUnreadable) {
		record.content = record.content[:len(record.content)-2]
	}
	v.present(simple, contract.entry(), record)
}

func (asic) RecordMisnamed(v inASiC) {
	v.unclear(asicStandard, "The record is in ASN.1, and its entry has the extension for XML.")
	record := v.recordEntry(contract)
	if v.invalid(rule.RecordUnreadable) {
		record.name = "META-INF/evidencerecord.xml"
	}
	v.present(simple, contract.entry(), record)
}

func (asic) CMSContentChanged(v inASiC) {
	v.should(asicStandard, "The record is in a CMS signature, and covers it with the data file. That file was changed.")
	v.need(inSignature)
	v.notice(rule.SignatureNotJudged)
	signature := detached.with(oidExternal, v.inside(manifest.ASN1, recipe{}, asBytes(detached.encode()), contract))
	v.present(simple, contractOr(v.invalid(rule.DataMismatch)).entry(), entry{name: "META-INF/signature.p7s", content: signature.encode()})
}

func (asic) XadesContentChanged(v inASiC) {
	v.should(asicStandard, "The record is in a XAdES signature, which refers to the data file. That file was changed.")
	v.need(inSignature)
	v.notice(rule.SignatureNotJudged)
	s := newSignature("sig", toFile(contract))
	s.add(v.inside(manifest.ASN1, recipe{}, s.group()))
	v.present(simple, contractOr(v.invalid(rule.DataMismatch)).entry(), s.entry())
}

func (asic) SimpleIrregular(v inASiC) {
	v.unclear(asicStandard, "The data file is proved, but ASiC-S allows neither a second record nor one with a number in its name.")
	v.notice(rule.ASiCIrregular)
	if v.each("numbered-record", "second-record") == "numbered-record" {
		v.present(simple, contract.entry(), v.inside(manifest.ASN1, recipe{}, contract).entry("001"))
		return
	}
	v.need(severalRecords)
	v.present(simple, contract.entry(), v.recordEntry(contract), v.inside(manifest.XML, aYearLater, contract).entry(""))
}

func (asic) SimpleIgnoresManifest(v inASiC) {
	v.unclear(asicStandard, "An ASiC-S file has a manifest, with the digest of another file. There the record is about the data file alone.")
	record := v.recordEntry(contract)
	v.present(simple, contract.entry(), record, manifestOf(record, forged.entry()).entry())
}

func (asic) SignatureUnreadable(v inASiC) {
	v.unclear(asicStandard, "Beside a good record lies a signature that is cut short, and that held a record. In the twin it held none.")
	v.notice(rule.SignatureNotJudged, rule.ASiCIrregular)
	record := v.recordEntry(contract)
	signature := detached
	if v.unreadable() {
		signature = detached.with(oidExternal, v.inside(manifest.ASN1, recipe{}, asBytes(detached.encode()), contract))
	}
	content := signature.encode()
	v.present(simple, contract.entry(), record, entry{name: "META-INF/signature.p7s", content: content[:len(content)-2]})
}

func (asic) CMSContentMissing(v inASiC) {
	v.should(asicStandard, "The record in a CMS signature also covers the data file, which is gone.")
	v.need(inSignature)
	v.notice(rule.SignatureNotJudged)
	signature := detached.with(oidExternal, v.inside(manifest.ASN1, recipe{}, asBytes(detached.encode()), contract))
	entries := []entry{contract.entry(), {name: "META-INF/signature.p7s", content: signature.encode()}}
	v.present(simple, entries[either(v.indeterminate(rule.ASiCEntryMissing), 1, 0):]...)
}

func (asic) SimpleOtherEntries(v inASiC) {
	v.should(asicStandard, "The one data file is named like a record, or there are entries for folders. Neither is a second file or record.")
	data := oneOf(v.vector, map[string][]entry{
		"named-like-record": {{name: "evidencerecord.ers", content: contract.stored}},
		"folders":           {{name: "META-INF/"}, {name: "empty/"}, contract.entry()},
	})
	v.present(simple, append(data, v.recordEntry(contract))...)
}

func (asic) XadesIrregular(v inASiC) {
	v.unclear(xadesStandard, "A XAdES signature in the file has a good record of each syntax in one property, which its schema forbids.")
	v.need(inSignature, severalRecords)
	v.notice(rule.SignatureNotJudged, rule.XAdESIrregular)
	s := newSignature("sig", toFile(contract))
	s.add(v.inside(manifest.ASN1, recipe{}, s.group()), v.inside(manifest.XML, aYearLater, s.group()))
	v.present(simple, contract.entry(), s.entry())
}

func (s *xadesSignature) entry() entry {
	return entry{name: "META-INF/signatures.xml", content: xadesScope.file(holding("asic:XAdESSignatures", "", s.element()))}
}
