package generator

import "github.com/erskit/erskit/internal/table/rule"

type groups struct{}

var (
	group        = []document{contract, annex, receipt}
	groupClause  = rfcs("§4.3", "§3.1.1")
	wholeGroupIs = rfcs("§5.3", "§4.3")
)

func (groups) AllMembers(v inBoth) {
	v.must(groupClause, "The first list holds the digests of all three objects.")
	v.data = group
}

func (groups) MembersInAnotherOrder(v inBoth) {
	v.must(groupClause, "The order in which the objects are given does not matter.")
	v.data = []document{receipt, contract, annex}
}

func (groups) OneListOnly(v inBoth) {
	v.must(rfcs("§4.2", "§3.2.1"), "The group's list is the whole tree, and its hash the root.")
	v.data = group
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) { return h.rooted(ascending(own...)) }})
}

func (groups) OneMemberAtHand(v inBoth) {
	v.must(treeVerification, "One object of three is given, and the first list covers it.")
	if v.isXML() {
		v.arguable() // Appendix A wants every value accounted for
	}
	v.data = group
	v.start(recipe{})
	v.data = group[1:2]
}

func (groups) MemberChanged(v inBoth) {
	v.must(groupClause, "One of the three objects is not the one that was archived.")
	v.data = group
	v.start(recipe{})
	data := oneOf(v.vector, map[string][]document{"first": {forgery, annex, receipt}, "last": {annex, receipt, forgery}})
	if v.invalid(rule.DataMismatch) {
		v.data = data
	}
}

func (groups) WithoutTree(v inBoth) {
	v.must(rfcs("§4.3", "§3.3"), "The token covers the group's node, but no list holds the objects' digests.")
	v.data = group
	s := v.start(recipe{shape: func(h hash, own list) (tree, []byte) { return h.rooted(ascending(own...)) }})
	switch {
	case v.isXML() && v.invalid(rule.DataMismatch):
		s.tree = nil
	case v.broken: // RFC 4998 speaks of a single object here, but rules out no group
		v.inDialect("group-without-tree")
		s.tree = nil
	}
}

func (groups) SameContentTwice(v inBoth) {
	v.must(groupClause, "Two objects have the same content, so the first list holds one digest twice.")
	v.data = []document{contract, text("contract-copy.txt", string(contract.stored)), annex}
}

func (groups) Whole(v inBoth) {
	v.must(wholeGroupIs, "The objects are claimed to be the whole group, and the first list holds nothing else.")
	v.data = group
	v.asWholeGroup()
}

func (groups) MemberWithheld(v inBoth) {
	v.should(wholeGroupIs, "Two objects are claimed to be the whole group, but the first list has a third.")
	v.data = group
	v.asWholeGroup()
	v.start(recipe{})
	if v.invalid(rule.GroupMismatch) {
		v.data = group[:2]
	}
}

func (groups) RenewedBothWays(v inBoth) {
	v.must(wholeGroupIs, "A group after a time-stamp renewal and a hash-tree renewal that covers every member.")
	v.data = group
	v.asWholeGroup()
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewTree(recipe{})
}

func (groups) MemberLeftOutOfRenewal(v inBoth) {
	v.must(wholeGroupIs, "The hash-tree renewal covers two of the three objects that are given.")
	v.data = group
	v.start(recipe{})
	if v.invalid(rule.DataMismatch) {
		v.data = group[:2]
	}
	v.renewTree(recipe{})
	v.data = group
}

func (groups) MemberDeletedBeforeRenewal(v inBoth) {
	v.must(rfcs("§5.2", "§4.3"), "One member was deleted before the hash-tree renewal; the other two are still proved.")
	if v.isXML() {
		v.arguable() // see OneMemberAtHand
	}
	v.data = group
	v.start(recipe{})
	v.data = group[:2]
	v.renewTree(recipe{})
}

func (groups) MemberJoinsAtRenewal(v inBoth) {
	v.must(wholeGroupIs, "An object is covered by the hash-tree renewal only, and so did not exist at the initial time.")
	v.data = either(v.invalid(rule.DataMismatch), group[:2], group)
	v.start(recipe{})
	v.data = group
	v.renewTree(recipe{})
}

func (groups) WholeWithMemberChanged(v inBoth) {
	v.must(wholeGroupIs, "As many objects are given as the group has, but one of them is not a member.")
	v.data = group
	v.asWholeGroup()
	v.start(recipe{})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{forgery, annex, receipt}
	}
}
