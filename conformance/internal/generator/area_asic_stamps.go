package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
)

// asicStamps has the ASiC files that hold time-stamps and no record.
type asicStamps struct{}

var asicTimeStamps = optIn("asic-time-stamps", "Verifies an ASiC file that holds only time-stamps, with its chain of archive manifests.")

func init() { addArea[asicStamps](asicFeature, asicTimeStamps) }

const (
	firstStampName  = "META-INF/timestamp.tst"
	secondStampName = "META-INF/timestamp002.tst"
)

// stampEntry returns a token over the bytes of an entry. The first one of a vector gives its date.
func (v inASiC) stampEntry(name string, s recipe, covered entry) entry {
	return entry{name: name, content: v.bareToken(s, covered.content)}
}

// stampedManifest returns a manifest of the files, and its token.
func (v inASiC) stampedManifest(name, tokenName string, s recipe, h hash, files ...entry) (listing, token entry) {
	l := asicManifest{record: entry{name: tokenName}}
	for _, e := range files {
		l.references = append(l.references, listedFile(h, e))
	}
	listing = l.entry()
	listing.name = name
	return listing, v.stampEntry(tokenName, s, listing)
}

func (v inASiC) firstManifest(h hash, files ...entry) (listing, token entry) {
	return v.stampedManifest("META-INF/ASiCManifest.xml", firstStampName, recipe{}, h, files...)
}

func (v inASiC) archiveManifest(s recipe, files ...entry) (listing, token entry) {
	return v.stampedManifest("META-INF/ASiCArchiveManifest.xml", secondStampName, s, sha512, files...)
}

// shortLivedStamp returns a token of the contract whose certificate ends with the year 2022.
func (v inASiC) shortLivedStamp() entry {
	signer := issue(root, testtsa.Template{Name: "Short-lived TSA", Until: date(2023, 1, 1)})
	return v.stampEntry(firstStampName, recipe{tsa: testtsa.Authority{Signer: signer}}, contract.entry())
}

func (asicStamps) SimpleDataChanged(v inASiC) {
	v.should(asicStandard, "The data file of an ASiC-S file differs from what its time-stamp covers.")
	v.present(simple, contractOr(v.invalid(rule.DataMismatch)).entry(), v.stampEntry(firstStampName, recipe{}, contract.entry()))
}

func (asicStamps) ExtendedDataChanged(v inASiC) {
	v.should(asicStandard, "The time-stamp covers the manifest, but a listed file was exchanged.")
	listing, token := v.firstManifest(sha256, contract.entry(), annex.entry())
	v.present(extended, contractOr(v.invalid(rule.DeclaredMismatch)).entry(), annex.entry(), listing, token)
}

func (asicStamps) ManifestChanged(v inASiC) {
	v.should(asicStandard, "A line break was added to the manifest, whose bytes the time-stamp covers.")
	listing, token := v.firstManifest(sha256, contract.entry())
	if v.invalid(rule.DataMismatch) {
		listing.content = append(listing.content, '\n')
	}
	v.present(extended, contract.entry(), listing, token)
}

func (asicStamps) ManifestHashWeak(v inASiC) {
	v.should(asicStandard, "The time-stamp uses SHA-256, but the manifest lists the file by SHA-1.")
	v.need(algorithmAge)
	v.need(oldHashes)
	listing, token := v.firstManifest(either(v.indeterminate(rule.HashWeak), sha1, sha384), contract.entry())
	v.present(extended, contract.entry(), listing, token)
}

func (asicStamps) RenewalOfAnotherToken(v inASiC) {
	v.should(asicStandard, "The archive manifest has the digest of another token than the first.")
	first := v.stampEntry(firstStampName, recipe{}, contract.entry())
	other := v.stampEntry(firstStampName, recipe{}, annex.entry())
	listing, token := v.archiveManifest(aYearLater, either(v.invalid(rule.DeclaredMismatch), other, first), contract.entry())
	v.present(simple, contract.entry(), first, listing, token)
}

func (asicStamps) RenewedLate(v inASiC) {
	v.should(asicStandard, "The second time-stamp came after the certificate of the first had expired.")
	first := v.shortLivedStamp()
	year := either(v.indeterminate(rule.Expired), 2023, 2022)
	listing, token := v.archiveManifest(recipe{at: date(year, 6, 1)}, first, contract.entry())
	v.present(simple, contract.entry(), first, listing, token)
}

func (asicStamps) RenewalOmitsData(v inASiC) {
	v.unclear(asicStandard, "The archive manifest lists the first token, which has since expired, and not the data file.")
	first := v.shortLivedStamp()
	files := []entry{first, contract.entry()}
	listing, token := v.archiveManifest(aYearLater, files[:either(v.indeterminate(rule.Expired), 1, 2)]...)
	v.present(simple, contract.entry(), first, listing, token)
}
