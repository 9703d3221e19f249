package generator

import (
	"net/url"
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

// asicManifest is an ASiCEvidenceRecordManifest.
type asicManifest struct {
	number     string
	record     entry
	references []element
}

func listedFile(h hash, e entry) element {
	return digested("asic:DataObjectReference", attr("URI", (&url.URL{Path: e.name}).EscapedPath()), h, e.content)
}

func manifestOf(record entry, files ...entry) asicManifest {
	l := asicManifest{number: "001", record: record}
	for _, e := range files {
		l.references = append(l.references, listedFile(sha256, e))
	}
	return l
}

func (l asicManifest) entry() entry {
	root := parent("asic:ASiCManifest", "", append([]element{holding("asic:SigReference", attr("URI", l.record.name))}, l.references...)...)
	return entry{name: "META-INF/ASiCEvidenceRecordManifest" + l.number + ".xml", content: scope{"asic", "ds"}.file(root)}
}

// extendedWith adds a critical extension to a reference.
func extendedWith(reference, extension element) element {
	reference.children = append(slices.Clip(reference.children),
		holding("asic:DataObjectReferenceExtensions", "", holding("asic:Extension", attr("Critical", "true"), extension)))
	return reference
}

// presentListed presents an ASiC-E file whose manifest lists the files as they are.
func (v inASiC) presentListed(r *record, files ...entry) {
	v.presentWith(manifestOf(r.entry("001"), files...), files...)
}

func (v inASiC) presentWith(l asicManifest, files ...entry) {
	v.present(extended, append(slices.Clip(files), l.record, l.entry())...)
}

func (v inASiC) recordOfBoth() *record { return v.inside(manifest.ASN1, recipe{}, contract, annex) }

func (v inASiC) usualManifest() asicManifest {
	return manifestOf(v.recordOfBoth().entry("001"), contract.entry(), annex.entry())
}

func (asic) Extended(v inASiC) {
	v.should(asicStandard, "The record of an ASiC-E file covers the files that its manifest lists, and not the manifest.")
	v.presentListed(v.inside(v.eachSyntax(), recipe{}, contract, annex), contract.entry(), annex.entry())
}

func (asic) ExtendedDataChanged(v inASiC) {
	v.should(asicStandard, "A listed file was exchanged, and its digest in the manifest brought up to date.")
	v.presentListed(v.inside(v.eachSyntax(), recipe{}, contract, annex), contractOr(v.invalid(rule.DataMismatch)).entry(), annex.entry())
}

func (asic) ManifestDigestWrong(v inASiC) {
	v.should(asicStandard, "The record covers the files, but the manifest has the digest of another.")
	v.presentWith(manifestOf(v.recordOfBoth().entry("001"), contractOr(v.invalid(rule.DeclaredMismatch)).entry(), annex.entry()), contract.entry(), annex.entry())
}

func (asic) ManifestDigestUnknown(v inASiC) {
	v.should(asicStandard, "The manifest gives a file's digest by an algorithm that no one has defined.")
	l := v.usualManifest()
	if v.indeterminate(rule.DeclaredUnknown) {
		l.references[0] = listedFile(unassigned, contract.entry())
	}
	v.presentWith(l, contract.entry(), annex.entry())
}

func (asic) ManifestAlgorithmDiffers(v inASiC) {
	v.unclear(asicStandard, "The manifest uses SHA-256 and the first chain SHA-512. EU DSS refuses that, and BSI's samples do it.")
	v.inDialect("manifest-algorithm")
	v.presentListed(v.inside(manifest.ASN1, recipe{hash: sha512}, contract, annex), contract.entry(), annex.entry())
}

func (asic) ManifestAlgorithmUnderStrict(v inASiC) {
	v.should(asicStandard, "The manifest uses SHA-256 and the first chain SHA-512, which a strict verifier refuses.")
	v.under(strict)
	differs := v.invalid(rule.DialectRefused)
	if differs {
		v.entry.Dialects = []string{"manifest-algorithm"}
	}
	v.presentListed(v.inside(manifest.ASN1, recipe{hash: either(differs, sha512, sha256)}, contract, annex), contract.entry(), annex.entry())
}

func (asic) FileSlippedIn(v inASiC) {
	v.should(asicStandard, "After the record was made, a file was added and listed in the manifest.")
	files := []entry{contract.entry(), annex.entry(), forgery.entry()}
	v.presentListed(v.recordOfBoth(), files[:either(v.invalid(rule.DataMismatch), 3, 2)]...)
}

func (asic) FileNotListed(v inASiC) {
	v.should(asicStandard, "One file is in no manifest. The record proves the others, and nothing about that one.")
	v.presentWith(v.usualManifest(), contract.entry(), annex.entry(), receipt.entry())
}

func (asic) ForeignHash(v inASiC) {
	v.unclear(asicStandard, "The first list also holds the digest of a file that is neither listed nor present.")
	v.presentListed(v.inside(manifest.ASN1, recipe{}, contract, annex, receipt), contract.entry(), annex.entry())
}

func (asic) ListedFileMissing(v inASiC) {
	v.should(asicStandard, "A listed file is not in the ZIP. Its digest in the manifest does not stand in for it.")
	files := []entry{contract.entry(), annex.entry()}
	v.presentWith(v.usualManifest(), files[:either(v.indeterminate(rule.ASiCEntryMissing), 1, 2)]...)
}

func (asic) ManifestMissing(v inASiC) {
	v.should(asicStandard, "No manifest names the record, so nothing says which files it is about.")
	l := v.usualManifest()
	entries := []entry{contract.entry(), annex.entry(), l.record, l.entry()}
	v.present(extended, entries[:either(v.indeterminate(rule.ASiCGroupUnknown), 3, 4)]...)
}

func (asic) UnknownCriticalExtension(v inASiC) {
	v.should(asicStandard, "A reference has an extension that no one knows, and marks it critical.")
	l := v.usualManifest()
	if v.indeterminate(rule.ASiCGroupUnknown) {
		l.references[0] = extendedWith(l.references[0], leaf("ds:KeyName", "shelf"))
	}
	v.presentWith(l, contract.entry(), annex.entry())
}

func (asic) EncodedNames(v inASiC) {
	v.should(asicStandard, "A file lies in a folder, and its name has a space, a plus and an umlaut. Its URI is percent-encoded, and starts at the root.")
	v.presentListed(v.recordOfBoth(), entry{name: "Verträge/bridge + road.txt", content: contract.stored}, annex.entry())
}

func (asic) XMLFileRespelt(v inASiC) {
	v.should(asicStandard, "An XML file was written out anew. The XML record covers its canonical form, but the manifest has the digest of its old bytes.")
	l := manifestOf(v.inside(manifest.XML, recipe{}, invoice, annex).entry("001"), invoice.entry(), annex.entry())
	v.presentWith(l, entry{name: invoice.name(), content: either(v.invalid(rule.DeclaredMismatch), invoice.canonical, invoice.stored)}, annex.entry())
}

func (asic) RenewalOmitsFile(v inASiC) {
	v.should(asicStandard, "The hash-tree renewal covers two of three listed files. In the twin it covers all, and the manifest keeps its SHA-256.")
	r := v.inside(v.eachSyntax(), recipe{}, group...)
	if v.invalid(rule.DataMismatch) {
		r.data = group[:2]
	}
	r.renewTree(recipe{})
	v.presentListed(r, contract.entry(), annex.entry(), receipt.entry())
}

func (asic) SecondRecordsFileChanged(v inASiC) {
	v.should(asicStandard, "Each of two records has a manifest, paired by SigReference and against their numbers. A file of the second was exchanged.")
	v.need(severalRecords)
	first := manifestOf(v.inside(manifest.ASN1, recipe{}, annex).entry("002"), annex.entry())
	file := contractOr(v.invalid(rule.DataMismatch)).entry()
	second := manifestOf(v.inside(manifest.XML, recipe{at: date(2022, 3, 1)}, contract).entry("001"), file)
	second.number = "002"
	v.presentWith(first, annex.entry(), file, second.record, second.entry())
}

func (asic) CoveredRecordRenewed(v inASiC) {
	v.should(asicStandard, "A later record lists the earlier one and its manifest. The earlier one was then renewed, which changed its bytes.")
	v.need(severalRecords)
	r := v.recordOfBoth()
	first := manifestOf(r.entry("001"), contract.entry(), annex.entry())
	later := v.inside(manifest.ASN1, recipe{at: date(2021, 9, 1)}, contract, annex, asBytes(first.record.content), asBytes(first.entry().content))
	if v.invalid(rule.DataMismatch) {
		first.record = r.renewed(recipe{at: date(2021, 6, 1)}).entry("001")
	}
	files := []entry{contract.entry(), annex.entry(), first.record, first.entry()}
	second := manifestOf(later.entry("002"), files...)
	second.number = "002"
	v.presentWith(second, files...)
}
