package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

type renewal struct{}

var (
	stampRenewal = rfcs("§5.2", "§4.2.1")
	treeRenewal  = rfcs("§5.2", "§4.2.2")
	chainChecks  = rfcs("§5.3", "§4.3")
	timeOrder    = rfcs("§5.1", "§4.1")
	remark       = attribute{exampleOID.String(), ber.Encode(ber.UTF8String, []byte("shelf 12"))}
)

// earlierChainsChanged expects what an altered chain does to a hash-tree renewal.
func (v *vector) earlierChainsChanged() bool {
	return v.invalid(either(v.isXML(), rule.SequenceMismatch, rule.DataMismatch))
}

func (renewal) TimeStamp(v inBoth) {
	v.must(stampRenewal, "The second time-stamp's first list covers the first time-stamp.")
	v.start(recipe{})
	v.renewStamp(recipe{})
}

func (renewal) TimeStampWithoutTree(v inBoth) {
	v.must(stampRenewal, "The second token covers the first time-stamp directly.")
	v.start(recipe{})
	v.renewStamp(recipe{shape: bare})
}

func (renewal) TimeStampThrice(v inBoth) {
	v.must(chainChecks, "Each of three renewals covers only the time-stamp before it.")
	v.start(recipe{})
	for range 3 {
		v.renewStamp(recipe{})
	}
}

func (renewal) TimeStampListsAllEarlier(v inASN1) {
	v.must(chainChecks, "The third time-stamp's first list covers both earlier tokens.")
	first := v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewStamp(recipe{covers: func(own list) list { return append(own, sha256.Sum(first.token)) }})
}

func (renewal) TimeStampCoversSomethingElse(v inBoth) {
	v.must(chainChecks, "The renewal is a good time-stamp, but not of what links it to the one before.")
	first := v.start(recipe{})
	wrong := oneOf(v.vector, map[string][]byte{
		"unrelated": sha256.other("c"),
		"data":      sha256.Sum(contract.stored),
		"whole-archive-time-stamp": sha256.Sum(either(v.isXML(),
			v.canonical(v.stampElement(first, 0), inclusive), first.encodeASN1(false))),
	})
	var s recipe
	if v.invalid(rule.LinkMismatch) {
		s.covers = func(list) list { return list{wrong} }
	}
	v.renewStamp(s)
}

func (renewal) TimeStampWithoutTreeCoversSomethingElse(v inBoth) {
	v.must(rfcs("§5.2", "Appendix A"), "The second token has no tree, and does not cover the first time-stamp.")
	v.start(recipe{})
	s := recipe{shape: bare}
	if v.invalid(rule.LinkMismatch) {
		s.covers = func(own list) list { return list{flipped(own[0])} }
	}
	v.renewStamp(s)
}

func (renewal) TimeStampRootDiffers(v inBoth) {
	v.must(chainChecks, "The renewal lists the first time-stamp, but its tree does not lead to its own token.")
	v.start(recipe{})
	s := v.renewStamp(recipe{})
	if v.invalid(rule.RootMismatch) {
		s.tree[1][0] = flipped(s.tree[1][0])
	}
}

func (renewal) TimeStampRemoved(v inBoth) {
	v.must(chainChecks, "The middle one of three time-stamps was taken out.")
	first := v.start(recipe{})
	v.renewStamp(recipe{})
	last := v.renewStamp(recipe{})
	if v.invalid(rule.LinkMismatch) {
		v.chains[0].stamps = []*stamp{first, last}
	}
}

func (renewal) TokenExchanged(v inBoth) {
	v.must(chainChecks, "After the renewal, the first token was exchanged for an older one over the same tree.")
	first := v.start(recipe{})
	v.renewStamp(recipe{})
	if v.invalid(rule.LinkMismatch) {
		first.token = v.another(v.syntax).start(recipe{at: date(2019, 3, 1)}).token
	}
}

func (renewal) CRLAddedToCoveredToken(v inBoth) {
	v.must(chainChecks, "After the renewal, a CRL was added to the first token. Its signature still holds, but its digest has changed.")
	first := v.start(recipe{})
	v.renewStamp(recipe{})
	if v.invalid(rule.LinkMismatch) {
		first.token = place{1, 0, -2}.extend(first.token, root.CRL(testtsa.List{From: date(2023, 1, 1), Until: dusk}))
	}
}

func (renewal) CryptographicInformationAddedLate(v inXML) {
	v.must(rfc6283("§9.4"), "A certificate was put into the first <TimeStamp> after it was renewed, and not before.")
	added := []attribute{{kindCertificate, root.Cert.Raw}}
	late := v.invalid(rule.LinkMismatch)
	first := v.start(recipe{attributes: either(late, nil, added)})
	v.renewStamp(recipe{})
	first.attributes = added
}

func (renewal) SupportingInformationAddedLate(v inBoth) {
	v.must(rfcs("§3.1", "§9.4"), "Information for the whole record was added after both renewals, which do not cover it.")
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewTree(recipe{})
	v.info = []attribute{remark}
}

func (renewal) TimeGoesBack(v inBoth) {
	v.must(timeOrder, "The renewal is dated a second before the time-stamp that it covers.")
	renew := oneOf(v.vector, map[string]func(recipe) *stamp{"time-stamp": v.renewStamp, "hash-tree": v.renewTree})
	first := v.start(recipe{})
	renew(recipe{at: first.at.Add(either(v.invalid(rule.TimeOrder), -time.Second, time.Second))})
}

func (renewal) TimeGoesBackByFraction(v inBoth) {
	v.unclear(timeOrder, "The renewal is dated 0.4 seconds before the time-stamp that it covers. Neither states an accuracy, which RFC 3161 lets a policy give.")
	first := v.start(recipe{at: date(2021, 3, 1).Add(500 * time.Millisecond)})
	v.renewStamp(recipe{at: first.at.Add(either(v.invalid(rule.TimeOrder), -400*time.Millisecond, 400*time.Millisecond))})
}

func (renewal) SameSecond(v inBoth) {
	v.unclear(timeOrder, "The first time has a fraction, and the renewal gives the same second without one.")
	v.start(recipe{at: date(2021, 3, 1).Add(500 * time.Millisecond)})
	v.renewStamp(recipe{at: date(2021, 3, 1)})
}

func (renewal) HashChangesWithinChain(v inBoth) {
	v.must(rfcs("§5.1", "§4.1.1"), "A time-stamp renewal uses SHA-512 in a chain of SHA-256.")
	v.start(recipe{})
	changed := v.invalid(either(v.isXML(), rule.TokenHashDiffers, rule.ChainHashMixed))
	if changed && v.isXML() {
		v.notice(rule.LinkMismatch)
	}
	v.renewStamp(recipe{hash: either(changed, sha512, sha256), shape: bare})
}

func (renewal) HashTree(v inBoth) {
	v.must(treeRenewal, "A second chain with SHA-512 covers the data and the first chain.")
	v.start(recipe{})
	v.renewTree(recipe{})
}

func (renewal) HashTreeWithoutTree(v inASN1) {
	v.should(rfc4998("§4.2"), "The new chain has no tree: its token covers the one renewed digest directly.")
	v.start(recipe{})
	v.renewTree(recipe{shape: bare})
}

func (renewal) HashTreeKeepsAlgorithm(v inBoth) {
	v.should(rfcs("§5.2", "§4.1.1"), "A new chain may use the same algorithm as the one before.")
	if v.isXML() {
		v.arguable() // §4.2.2 describes a renewal only for another algorithm
	}
	v.start(recipe{})
	v.renewTree(recipe{hash: sha256})
}

func (renewal) HashTreeWeakens(v inBoth) {
	v.unclear(rfcs("§7", "§4.1.1"), "The new chain goes from SHA-512 to SHA-256. Producers are told not to; no verification step looks at it.")
	v.notice(rule.HashWeakened)
	v.start(recipe{hash: sha512})
	v.renewTree(recipe{hash: sha256})
}

func (renewal) ThreeChains(v inBoth) {
	v.must(chainChecks, "Three chains of two, two and one time-stamps; the third covers both earlier ones.")
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewTree(recipe{hash: sha384})
	v.renewStamp(recipe{})
	v.renewTree(recipe{})
}

func (renewal) HashTreeOverOtherData(v inBoth) {
	v.must(chainChecks, "The new chain covers the earlier one, but together with other data.")
	v.start(recipe{})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{forgery}
	}
	v.renewTree(recipe{})
	v.data = []document{contract}
}

func (renewal) HashTreeOmitsEarlierChains(v inBoth) {
	v.must(chainChecks, "The new chain time-stamps the data afresh, and does not cover the chain before it.")
	v.start(recipe{})
	var s recipe
	if v.earlierChainsChanged() {
		s.covers = func(list) list { return v.digests(sha512) }
	}
	v.renewTree(s)
}

func (renewal) HashTreeOmitsData(v inBoth) {
	v.must(chainChecks, "The new chain covers the chain before it, but not the data.")
	v.start(recipe{})
	var s recipe
	if v.invalid(rule.DataMismatch) {
		s.covers = func(own list) list { return either(v.isXML(), own[1:], list{sha512.Sum(v.encodeChains()[0])}) }
	}
	v.renewTree(s)
}

func (renewal) HashTreeOmitsOldestChain(v inBoth) {
	v.must(chainChecks, "The third chain covers the second alone, and not the first.")
	v.start(recipe{})
	v.renewTree(recipe{hash: sha384})
	omitted := v.chains[:either(v.earlierChainsChanged(), 1, 0)]
	v.chains = v.chains[len(omitted):]
	v.renewTree(recipe{})
	v.chains = append(omitted, v.chains...)
}

func (renewal) HashTreeRootDiffers(v inBoth) {
	v.must(chainChecks, "The new chain lists the right digests, but its tree does not lead to its token.")
	v.start(recipe{})
	s := v.renewTree(recipe{})
	if v.invalid(rule.RootMismatch) {
		s.tree[1][0] = flipped(s.tree[1][0])
	}
}

func (renewal) CoveredAttributeChanged(v inBoth) {
	v.must(chainChecks, "An attribute of the first time-stamp was changed after the hash-tree renewal.")
	first := v.start(recipe{attributes: []attribute{remark}})
	v.renewTree(recipe{})
	if v.earlierChainsChanged() {
		first.attributes = []attribute{{remark.kind, flipped(remark.value)}}
	}
}

func (renewal) CoveredChainShortened(v inBoth) {
	v.must(chainChecks, "The last time-stamp of the first chain was taken out after the hash-tree renewal.")
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewTree(recipe{})
	if v.earlierChainsChanged() {
		v.chains[0].stamps = v.chains[0].stamps[:1]
	}
}

func (renewal) BrokenLinkUnderGoodRenewal(v inBoth) {
	v.must(chainChecks, "The hash-tree renewal is right, but it covers a chain whose own link is broken.")
	v.start(recipe{})
	var s recipe
	if v.invalid(rule.LinkMismatch) {
		s.covers = func(own list) list { return list{flipped(own[0])} }
	}
	v.renewStamp(s)
	v.renewTree(recipe{})
}

func (renewal) DataDigestFirst(v inASN1) {
	v.unclear(treeRenewal, "H(d) comes before H(chains) though it is the greater: step 4 says so, and Figure 4 sorts.")
	v.start(recipe{})
	v.renewTree(recipe{joining: digestFirst})
}

func (renewal) DigestsSorted(v inASN1) {
	v.unclear(treeRenewal, "H(chains) comes before H(d) because it is the lesser: Figure 4 says so, and step 4 does not sort.")
	v.inDialect("renewal-sorted")
	v.start(recipe{})
	v.renewTree(recipe{joining: sortedFirst})
}

func (renewal) HashTreeByOtherSyntaxRule(v inBoth) {
	v.must(treeRenewal, "The new chain joins the data and the earlier chains as the other RFC does.")
	v.start(recipe{})
	var s recipe
	switch {
	case !v.earlierChainsChanged():
	case v.isXML():
		v.notice(rule.DataMismatch)
		s.covers = func(own list) list { return list{sha512.Sum(own...)} }
	default:
		s.covers = func(list) list { return append(v.digests(sha512), sha512.Sum(ber.EncodeSequence(v.encodeChains()[0]))) }
	}
	v.renewTree(s)
}

func (renewal) TimeStampInNewChain(v inBoth) {
	v.must(stampRenewal, "A time-stamp renewal was stored as a chain of its own, where it would have to cover the data.")
	first := v.start(recipe{})
	second := v.renewStamp(recipe{})
	if v.earlierChainsChanged() {
		v.notice(rule.DataMismatch)
		v.chains = []*chain{{sha256, inclusive, []*stamp{first}}, {sha256, inclusive, []*stamp{second}}}
	}
}
