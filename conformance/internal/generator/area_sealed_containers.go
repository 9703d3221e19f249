package generator

import (
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

// sealOf returns an ASN.1 seal of the source, for a place in a container.
func (v *vector) sealOf(source *record, s recipe) *record {
	v.notice(rule.SourceSealed)
	seal := v.another(manifest.ASN1)
	seal.data = source.data
	seal.seal(source, s)
	return seal
}

func (asic) SealListsItsSource(v inASiC) {
	v.should(conversionDoc, "A seal stands beside its source, and its manifest lists the source's entry with the digest of another file.")
	v.need(severalRecords)
	source := v.inside(manifest.ASN1, recipe{}, contract)
	listed := source.entry("001")
	if v.invalid(rule.DeclaredMismatch) {
		listed.content = annex.stored
	}
	first := manifestOf(source.entry("001"), contract.entry())
	second := asicManifest{number: "002", record: v.sealOf(source, recipe{}).entry("002")}
	second.references = []element{listedFile(sha512, contract.entry()), listedFile(sha512, listed)}
	v.present(extended, contract.entry(), first.record, first.entry(), second.record, second.entry())
}

func (xaip) SealUnderTrEsor(v inXAIP) {
	v.unclear(annexF("§3.1.2"), "The record is a seal, whose first list has the hash of its source beside those of the protected objects.")
	v.notice(rule.TRESORForeignHash, rule.TRESORExtras)
	p := newPackage(contract)
	source := v.inside(manifest.ASN1, v.selfContained(recipe{}), p.group()...)
	v.presentWith(p, v.sealOf(source, v.selfContained(recipe{})))
}
