package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/ber"
)

type draft struct{}

func draftSection(section string) clause { return cite("draft-ietf-ltans-ers-01 " + section) }

// inDraft expects the dialect. A record with a defect is wrong for everyone.
func (v *vector) inDraft(defect bool) {
	v.draft = true
	v.need(draft01)
	requirement := v.entry.Requirement
	v.inDialect("draft-01")
	if defect {
		v.entry.Requirement = requirement
		v.entry.Ambiguous = false
	}
}

func (draft) TimeStamp(v inASN1) {
	v.should(draftSection("§3.1"), "The algorithm has no tag and the tree has the tag [0]; either may be absent.")
	v.inDraft(false)
	v.start(oneOf(v.vector, map[string]recipe{"whole": {}, "no-tree": {shape: bare}, "no-algorithm": {unstated: true}}))
}

func (draft) CryptoInfo(v inASN1) {
	v.should(draftSection("§2.1"), "A CryptoInfo has one bare value where RFC 4998 has a SET. Nothing else tells the two syntaxes apart here.")
	v.inDraft(false)
	v.info = []attribute{remark}
	v.start(recipe{shape: bare, unstated: true})
	v.file = place{2, 0, 1}.set(v.encoded(), remark.value)
}

func (draft) EncryptionWithoutParameters(v inASN1) {
	v.should(draftSection("§5.1"), "The encryption method has no parameters, which RFC 4998 does not allow.")
	v.inDraft(false)
	v.encrypt()
	v.start(recipe{shape: bare, unstated: true})
	v.file = place{2, 1}.set(v.encoded())
}

func (draft) OtherData(v inASN1) {
	v.must(draftSection("§3.3"), "The first list does not cover the data.")
	changed := v.invalid(rule.DataMismatch)
	v.inDraft(changed)
	v.start(recipe{})
	v.data = []document{either(changed, forgery, contract)}
}

func (draft) RenewedBothWays(v inASN1) {
	v.should(draftSection("§4.2"), "The hash-tree renewal sorts H(d) and the hash of the earlier chains, which are concatenated.")
	v.inDraft(false)
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewTree(recipe{joining: sortedFirst})
}

func (draft) ChainsInSequence(v inASN1) {
	v.should(draftSection("§4.2"), "The hash-tree renewal puts a SEQUENCE around the earlier chains, as the draft can also be read.")
	v.inDraft(false)
	v.start(recipe{})
	earlier := sha512.Sum(ber.EncodeSequence(v.encodeChains()...))
	v.renewTree(recipe{covers: func(list) list { return list{sha512.node(sha512.Sum(contract.stored), earlier)} }})
}

func (draft) RenewalUnsorted(v inASN1) {
	v.must(draftSection("§4.2"), "The hash-tree renewal puts H(d) first though it is the greater, where the draft always sorts.")
	unsorted := v.invalid(rule.DataMismatch)
	v.inDraft(unsorted)
	v.start(recipe{})
	v.renewTree(recipe{joining: either(unsorted, digestFirst, sortedFirst)})
}

func (draft) TokenHashDiffers(v inASN1) {
	v.must(draftSection("§3.3"), "The tree uses SHA-512 and the token SHA-256, which only RFC 4998 allows.")
	differs := v.invalid(rule.TokenHashDiffers)
	v.inDraft(differs)
	v.start(either(differs, recipe{hash: sha512, imprint: sha256, shape: rehashedRoot(sha256)}, recipe{}))
}
