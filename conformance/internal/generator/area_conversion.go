package generator

import (
	"slices"
	"time"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
)

// conversion builds each source in the other syntax than the vector's own.
type conversion struct{}

var conversionDoc = cite("docs/conversion.md")

// original returns the source, with its first time-stamp. Its data is a group,
// whose tree has one form in both syntaxes.
func (v *vector) original(s recipe) *record {
	v.data = group[:2]
	source := v.another(either(v.isXML(), manifest.ASN1, manifest.XML))
	source.start(s)
	return source
}

func (r *record) renewed(s recipe) *record {
	r.renewStamp(s)
	return r
}

// copyFields takes over every tree and token of the source.
func (r *record) copyFields(source *record) {
	r.chains = source.chains
	r.existedAt = source.existedAt
}

func (r *record) carry(source *record) {
	r.need(carriedSource)
	first := *source.chains[0].stamps[0]
	r.chains = []*chain{{hash: first.hash, method: inclusive, stamps: []*stamp{&first}}}
	r.existedAt = source.existedAt
	r.hold(source.encode())
}

func (r *record) hold(source []byte) {
	r.info = []attribute{{sourceType, source}, {checksumType, octets(sha256.Sum(source))}}
}

func (r *record) seal(source *record, s recipe) {
	r.need(sealedSource)
	r.info = []attribute{{sourceType, source.encode()}}
	s.hash = sha512
	s.covers = func(own list) list { return append(own, sha512.Sum(r.source())) }
	r.start(s.on(either(s.at.IsZero(), date(2022, 9, 1), s.at)))
	r.existedAt = source.existedAt
}

// tied expects the remark on a source that is properly tied, or else the defect.
func (v *vector) tied(remark, defect rule.Rule) (broken bool) {
	if broken = v.invalid(defect); !broken {
		v.notice(remark)
	}
	return broken
}

func (conversion) Direct(v inBoth) {
	v.must(treeVerification, "One time-stamp means the same in both syntaxes: this pair of vectors has one tree and one token.")
	v.copyFields(v.original(recipe{hash: sha384}))
}

func (conversion) DirectOverXMLData(v inASN1) {
	v.must(treeVerification, "An XML record of a document that is not canonical was copied into ASN.1, which hashes the bytes. The twin's document is canonical.")
	source := v.another(manifest.XML)
	source.data = []document{invoice, annex}
	source.start(recipe{})
	v.copyFields(source)
	v.data = []document{either(v.invalid(rule.DataMismatch), invoice, text("invoice-canonical.xml", string(invoice.canonical))), annex}
	delete(v.needed, xmlData)
}

func (conversion) NaiveCopyOfTimeStampRenewal(v inBoth) {
	v.must(stampRenewal, "A renewed record was copied field by field from the other syntax, whose renewal hashes other bytes.")
	source := v.original(recipe{})
	if v.invalid(rule.LinkMismatch) {
		v.copyFields(source.renewed(recipe{shape: bare}))
		return
	}
	v.copyFields(source)
	v.renewStamp(recipe{shape: bare})
}

func (conversion) NaiveCopyOfHashTreeRenewal(v inBoth) {
	v.must(treeRenewal, "A record of two chains was copied field by field from the other syntax, whose renewal lists other digests.")
	source := v.original(recipe{})
	if !v.earlierChainsChanged() {
		v.copyFields(source)
		v.renewTree(recipe{})
		return
	}
	v.notice(rule.DataMismatch)
	source.renewTree(recipe{})
	v.copyFields(source)
}

func (conversion) CarriedSeenByOthers(v inBoth) {
	v.must(recordSyntax, "A carried record whose first certificate is still valid is an ordinary one to a verifier that passes over the source.")
	v.notice(rule.SourceCarried)
	v.carry(v.original(recipe{}).renewed(recipe{}))
	delete(v.needed, carriedSource)
	delete(v.needed, timeStampRenewal)
}

func (conversion) CarriedRenewedLate(v inBoth) {
	v.should(conversionDoc, "The first certificate has expired, and the carried source was renewed only after that. In the twin it was renewed in time.")
	v.notice(rule.SourceCarried)
	v.carry(v.original(by(shortLived)).renewed(recipe{at: date(either(v.indeterminate(rule.RenewedLate), 2023, 2022), 3, 1)}))
}

func (conversion) CarriedRenewalExpired(v inBoth) {
	v.should(conversionDoc, "The source is good, but another program renewed the outer record, and that time-stamp has expired.")
	v.notice(rule.SourceCarried)
	v.carry(v.original(recipe{}))
	v.renewStamp(by(either(v.indeterminate(rule.Expired), shortLived, tsa)))
}

func (conversion) CarriedWeakHashRenewedOutside(v inBoth) {
	v.should(conversionDoc, "The source replaced SHA-1 in time, but another program gave the outer record a renewal that still uses it.")
	v.need(algorithmAge)
	v.notice(rule.SourceCarried)
	source := v.original(recipe{at: date(2004, 3, 1), hash: sha1})
	source.renewTree(recipe{})
	v.carry(source)
	if v.indeterminate(rule.HashWeak) {
		v.renewStamp(recipe{})
	}
}

func (conversion) CarriedWholeGroup(v inBoth) {
	v.should(conversionDoc, "One object is claimed to be the whole group of a carried record, which has two.")
	v.notice(rule.SourceCarried)
	v.asWholeGroup()
	v.carry(v.original(recipe{}))
	if v.invalid(rule.GroupMismatch) {
		v.data = v.data[:1]
	}
}

func (conversion) CarriedLinkBroken(v inBoth) {
	v.should(conversionDoc, "The outer record is good, but the renewal in the carried source does not cover the time-stamp before it.")
	v.notice(rule.SourceCarried)
	var s recipe
	if v.invalid(rule.LinkMismatch) {
		s.covers = func(own list) list { return list{flipped(own[0])} }
	}
	v.carry(v.original(recipe{}).renewed(s))
}

func (conversion) CarriedOuterTreeBroken(v inBoth) {
	v.must(treeVerification, "The carried source is good, but the outer record's tree does not lead to its token.")
	v.notice(rule.SourceCarried)
	v.carry(v.original(recipe{}).renewed(recipe{}))
	if v.invalid(rule.RootMismatch) {
		v.latest().tree = v.latest().tree[:2]
	}
}

func (conversion) CarriedSourceSwapped(v inBoth) {
	v.should(conversionDoc, "The source was exchanged for another good record, with an older token or from the same batch.")
	source := v.original(recipe{})
	v.carry(source)
	other := v.original(recipe{at: date(2011, 3, 1)})
	if v.each("older-token", "same-batch") == "same-batch" {
		other = v.original(recipe{})
		s := other.latest()
		s.tree = tree{ascending(s.hash.node(s.tree[0]...), s.tree[1][0]), s.tree[2]}
	}
	if v.tied(rule.SourceCarried, rule.SourceNotTied) {
		v.hold(other.encode())
	}
}

func (conversion) CarriedSourceAltered(v inBoth) {
	v.should(conversionDoc, "The source gained an attribute that no time-stamp covers, which only the checksum beside it shows.")
	v.notice(rule.SourceCarried)
	source := v.original(recipe{})
	v.carry(source)
	if v.invalid(rule.SourceAltered) {
		source.info = []attribute{remark}
		v.info[0].value = source.encode()
	}
}

func (conversion) SourceUnreadable(v inBoth) {
	v.should(conversionDoc, "What is stored as the source is not exactly one record.")
	v.carry(v.original(recipe{}))
	spoil := oneOf(v.vector, map[string]func(){
		"truncated": func() { v.hold(v.source()[:100]) },
		"empty":     func() { v.info = []attribute{{sourceType, nil}} },
		"twice":     func() { v.info = append(v.info, v.info[0]) },
	})
	if v.tied(rule.SourceCarried, rule.SourceUnreadable) {
		spoil()
	}
}

func (conversion) SourceHasOtherRoot(v inASN1) {
	v.should(conversionDoc, "The source has a record's content, but its root is not <EvidenceRecord> of the ERS namespace.")
	v.carry(v.original(recipe{}))
	root := oneOf(v.vector, map[string]string{"name": "<Evidence$1</Evidence", "namespace": `<o:EvidenceRecord xmlns:o="urn:example:other"$1</o:EvidenceRecord`})
	if v.tied(rule.SourceCarried, rule.SourceUnreadable) {
		v.hold(substitute(`<EvidenceRecord(.*)</EvidenceRecord`, root)(v.source()))
	}
}

func (conversion) Sealed(v inBoth) {
	v.should(conversionDoc, "The seal covers the data and the source, and proves the source's first time. The source's certificate expired after the seal.")
	v.notice(rule.SourceSealed)
	v.asWholeGroup()
	v.seal(v.original(by(shortLived)).renewed(by(shortLived)), recipe{})
}

func (conversion) SealedLate(v inBoth) {
	v.should(conversionDoc, "The seal was made after the source's certificate had expired.")
	v.notice(rule.SourceSealed)
	v.seal(v.original(by(shortLived)), recipe{at: date(either(v.indeterminate(rule.Expired), 2023, 2022), 9, 1)})
}

func (conversion) SealExpired(v inBoth) {
	v.must(chainChecks, "The source is still good, but the seal's certificate has expired.")
	v.notice(rule.SourceSealed)
	v.seal(v.original(recipe{}), by(either(v.indeterminate(rule.Expired), shortLived, tsa)))
}

func (conversion) SealOlderThanSource(v inBoth) {
	v.should(conversionDoc, "The seal is dated a day before the source's last time-stamp.")
	v.notice(rule.SourceSealed)
	source := v.original(recipe{}).renewed(recipe{})
	early := v.invalid(rule.TimeOrder)
	if early {
		v.notice(rule.TimeInFuture)
	}
	v.seal(source, recipe{at: source.latest().at.Add(either(early, -24*time.Hour, time.Hour))})
}

func (conversion) SealedSourceSwapped(v inBoth) {
	v.should(conversionDoc, "After sealing, the source was exchanged for an older record of the same data.")
	v.seal(v.original(recipe{}), recipe{})
	if v.tied(rule.SourceSealed, rule.SourceNotTied) {
		v.info[0].value = v.original(recipe{at: date(2011, 3, 1)}).encode()
	}
}

func (conversion) SealedSourceOfOtherData(v inBoth) {
	v.should(conversionDoc, "The seal covers the data and a good record, which is about other data.")
	v.notice(rule.SourceSealed)
	source := v.original(recipe{})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{forgery, annex}
	}
	v.seal(source, recipe{})
}

func (conversion) SealedSourceForged(v inBoth) {
	v.should(conversionDoc, "The seal is good, but the source's token has a wrong signature.")
	v.notice(rule.SourceSealed)
	v.seal(v.original(faulty(v.invalid(rule.TokenSignature), testtsa.BadSignature)), recipe{})
}

func (conversion) SealMalformed(v inASN1) {
	v.must(tokenSyntax, "The source is good, but the seal's token has no signer.")
	v.notice(rule.SourceSealed)
	v.seal(v.original(recipe{}), altered(v.invalid(rule.TokenMalformed), signerInfo.replacing()))
}

func (conversion) SealRenewedWithoutSource(v inBoth) {
	v.should(conversionDoc, "A hash-tree renewal of a sealed record covers the data, but not the source's bytes again.")
	v.notice(rule.SourceSealed)
	v.seal(v.original(recipe{}), recipe{})
	var s recipe
	if v.invalid(rule.DataMismatch) {
		s.covers = func(own list) list { return slices.Delete(own, 2, 3) }
	}
	v.renewTree(s)
}

func (conversion) CarriedThenSealed(v inBoth) {
	v.should(conversionDoc, "A renewed record was carried into the other syntax and sealed back, and the first time is still proved.")
	v.notice(rule.SourceSealed, rule.SourceCarried)
	middle := v.original(recipe{})
	oldest := v.another(v.syntax)
	oldest.start(recipe{})
	middle.carry(oldest.renewed(recipe{}))
	v.seal(middle, recipe{})
}

func (conversion) CarriedSourceRelabelled(v inASN1) {
	v.should(conversionDoc, "The source has the outer record's token and digests, but says that they are of another algorithm.")
	v.carry(v.original(recipe{}))
	if v.tied(rule.SourceCarried, rule.SourceNotTied) {
		v.hold(substitute(sha256.URI, sha384.URI)(v.source()))
	}
}
