package generator

import (
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
)

var (
	groupWithoutTree = optIn("group-without-tree", "Reads an ASN.1 record with no tree whose imprint is the node of a whole group.")
	batchInOneRecord = optIn("batch-in-one-record", "Reads an ASN.1 tree that has one list for each object of a batch.")
	renewalUnwrapped = optIn("renewal-unwrapped", "Reads an ASN.1 hash-tree renewal over the earlier chains without their SEQUENCE header.")
)

// groupNode leaves out the tree of a group.
func groupNode(h hash, own list) (tree, []byte) { return nil, h.node(own...) }

// wholeBatch gives each of five objects a list, under a balanced tree.
func wholeBatch(h hash, own list) (tree, []byte) {
	d := ascending(own[0], h.other("a"), h.other("b"), h.other("c"), h.other("d"))
	return tree{{d[0]}, {d[1]}, {d[2]}, {d[3]}, {d[4]}}, h.node(h.node(h.node(d[0], d[1]), h.node(d[2], d[3])), d[4])
}

// unwrapped joins each object with the earlier chains as they follow one another.
func (v *vector) unwrapped() recipe {
	earlier := sha512.Sum(slices.Concat(v.encodeChains()...))
	return recipe{covers: func(list) (own list) {
		for _, digest := range v.digests(sha512) {
			own = append(own, sha512.Sum(digest, earlier))
		}
		return own
	}}
}

func (groups) WithoutTreeIncomplete(v inASN1) {
	v.unclear(rfc4998("§3.2"), "The token covers the node of a group of three, and only two are given, so that nothing leads to it.")
	v.need(groupWithoutTree)
	v.data = group
	v.start(recipe{shape: groupNode})
	if v.invalid(rule.DataMismatch) {
		v.data = group[:2]
		return
	}
	v.inDialect("group-without-tree")
	v.asWholeGroup()
}

func (trees) BatchInOneRecord(v inASN1) {
	v.unclear(treeVerification, "Each object of a batch has its own list, as Bouncy Castle wrote before 1.72. The data is in none; the twin's is in one.")
	v.need(batchInOneRecord)
	v.inDialect("batch-in-one-record")
	v.start(recipe{shape: wholeBatch})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{forgery}
	}
}

func (trees) BatchWithListSlippedIn(v inASN1) {
	v.unclear(treeVerification, "A list with a forgery's digest was added to the record of a whole batch.")
	v.need(batchInOneRecord)
	s := v.start(recipe{shape: wholeBatch})
	if v.invalid(rule.RootMismatch) {
		v.notice(rule.DataMismatch)
		v.data = []document{forgery}
		s.tree = append(s.tree, list{sha256.Sum(forgery.stored)})
		return
	}
	v.inDialect("batch-in-one-record")
	v.renewStamp(recipe{})
	v.renewTree(recipe{})
}

func (trees) BatchOfTwo(v inASN1) {
	v.unclear(treeVerification, "The record of a batch of two has the standard root, and the data's digest is its second list.")
	v.need(batchInOneRecord)
	v.inDialect("batch-in-one-record")
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) { return h.rooted(list{make([]byte, len(own[0]))}, own) }})
}

func (trees) NeighboursRecord(v inASN1) {
	v.must(treeVerification, "The record is a standard one for another object, whose sibling in the second list is the data's digest.")
	var s recipe
	if v.invalid(rule.DataMismatch) {
		s.shape = func(h hash, own list) (tree, []byte) {
			return h.rooted(list{slices.Repeat([]byte{0xff}, len(own[0]))}, own)
		}
	}
	v.start(s)
}

func (trees) BatchInXML(v inXML) {
	v.must(rfc6283("§3.1.1"), "Each object of a batch has its own <Sequence>, under a balanced tree.")
	if v.invalid(rule.RootMismatch) {
		v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
			a := h.other("a")
			b := h.other("b")
			c := h.other("c")
			return tree{own, {a}, {b}, {c}}, h.node(h.node(own[0], a), h.node(b, c))
		}})
	}
}

func (trees) SortedAsSignedBytes(v inXML) {
	v.must(rfc6283("§3.1.1"), "The producer sorted siblings that start with 7f and 80 as signed bytes.")
	signed := v.invalid(rule.RootMismatch)
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
		siblings := list{append([]byte{0x7f}, h.other("a")[1:]...), append([]byte{0x80}, h.other("a")[1:]...)}
		children := ascending(own[0], siblings[0], siblings[1])
		negative := slices.IndexFunc(children, func(c []byte) bool { return c[0] >= 0x80 })
		if signed {
			children = slices.Concat(children[negative:], children[:negative])
		}
		return tree{own, siblings}, h.Sum(children...)
	}})
}

func (renewal) TimeStampInSecondList(v inBoth) {
	v.must(chainChecks, "The renewal's tree holds the earlier time-stamp's digest, but in its second list.")
	v.start(recipe{})
	var s recipe
	if v.invalid(rule.LinkMismatch) {
		s.shape = func(h hash, own list) (tree, []byte) { return h.rooted(ascending(h.other("a"), h.other("b")), own) }
	}
	v.renewStamp(s)
}

func (renewal) IndentedAfterwards(v inXML) {
	v.must(stampRenewal, "After the renewal, spaces were put before each <TimeStampToken>, within what the renewal covers.")
	v.start(recipe{})
	v.renewStamp(recipe{})
	if v.invalid(rule.LinkMismatch) {
		v.rewrite("<TimeStampToken", "  <TimeStampToken")
	}
}

func (renewal) ChainsUnwrapped(v inASN1) {
	v.unclear(treeRenewal, "The earlier chains are hashed one after another, with no SEQUENCE around them. Step 3 says both that and the encoded sequence.")
	v.need(renewalUnwrapped)
	v.inDialect("renewal-unwrapped")
	v.data = group[:2]
	v.start(recipe{})
	v.renewTree(v.unwrapped())
}

func (profiles) StrictLaterDialect(v inASN1) {
	name := v.each("group-without-tree", "batch-in-one-record", "renewal-unwrapped")
	v.need(feature(name))
	if !v.refusedDialect(name) {
		return
	}
	if name == "group-without-tree" {
		v.data = group
	}
	v.start(recipe{shape: map[string]shape{"group-without-tree": groupNode, "batch-in-one-record": wholeBatch}[name]})
	if name == "renewal-unwrapped" {
		v.renewTree(v.unwrapped())
	}
}

func (trees) InstructionInRecord(v inXML) {
	v.should(rfc6283("§8"), "A processing instruction stands before the record's root. The schema allows it, and it means nothing to the proof.")
	v.notice(rule.RecordPartsUnjudged)
	v.rewrite("<EvidenceRecord", `<?xml-stylesheet href="record.xsl"?><EvidenceRecord`)
}
