package generator

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
)

type trees struct{}

var treeVerification = rfcs("§4.3", "§3.3")

func (trees) Reduced(v inBoth) {
	v.must(treeVerification, "The object's digest is in the first list, and the lists lead to the time-stamped value.")
}

func (trees) Omitted(v inBoth) {
	v.must(rfcs("§4.1", "§3.2"), "With no tree, the token covers the object's digest itself.")
	v.start(recipe{shape: bare})
}

func (trees) OmittedOverOtherData(v inBoth) {
	v.must(rfcs("§4.3", "§3.3"), "There is no tree, and the token covers the digest of other data.")
	v.start(recipe{shape: bare})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{forgery}
	}
}

func (trees) OtherData(v inBoth) {
	v.must(treeVerification, "The data differs in one byte from what the first list covers.")
	v.start(recipe{})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{forgery}
	}
}

func (trees) NoDataGiven(v inBoth) {
	v.must(treeVerification, "Without data, a record proves nothing about any object.")
	v.start(recipe{})
	if v.indeterminate(rule.DataNotChecked) {
		v.data = nil
	}
}

func (trees) EmptyObject(v inBoth) {
	v.must(treeVerification, "An object of no bytes has a digest like any other.")
	v.data = []document{text("empty.bin", "")}
}

func (trees) DigestInLaterList(v inBoth) {
	v.must(treeVerification, "The tree leads to the token, but the object's digest is in the second list and not the first.")
	var s recipe
	if v.invalid(rule.DataMismatch) {
		s.shape = func(h hash, own list) (tree, []byte) { return h.rooted(ascending(h.other("a"), h.other("b")), own) }
	}
	v.start(s)
}

func (trees) DigestIsRoot(v inBoth) {
	v.must(treeVerification, "The token covers the object's digest, but a tree is present that neither lists it nor leads to it.")
	s := v.start(recipe{shape: bare})
	if v.invalid(rule.DataMismatch) {
		v.notice(rule.RootMismatch)
		s.tree = tree{ascending(s.hash.other("a"), s.hash.other("b"))}
	}
}

func (trees) RootDiffers(v inBoth) {
	v.must(rfcs("§4.3", "§3.1.1"), "The first list covers the data, but the lists were changed and no longer lead to the time-stamped value.")
	change := oneOf(v.vector, map[string]func(t tree) tree{
		"sibling-changed": func(t tree) tree { return append(t[:len(t)-1], list{flipped(t[len(t)-1][0])}) },
		"list-dropped":    func(t tree) tree { return t[:len(t)-1] },
		"list-added":      func(t tree) tree { return append(t, list{sha256.other("c")}) },
	})
	s := v.start(recipe{})
	if v.invalid(rule.RootMismatch) {
		s.tree = change(s.tree)
	}
}

func (trees) ListsSwapped(v inBoth) {
	v.must(treeVerification, "Two later lists have changed places, which gives another root.")
	v.data = []document{contract, annex}
	s := v.start(recipe{})
	if v.invalid(rule.RootMismatch) {
		s.tree[1], s.tree[2] = s.tree[2], s.tree[1]
	}
}

func (trees) DigestSlippedIn(v inBoth) {
	v.must(treeVerification, "A forgery's digest was put into the first list after the tree was time-stamped.")
	s := v.start(recipe{})
	if v.invalid(rule.RootMismatch) {
		v.data = []document{forgery}
		s.tree[0] = ascending(append(s.tree[0], s.hash.Sum(forgery.stored))...)
	}
}

func (trees) HashedUnsorted(v inBoth) {
	v.must(rfcs("§4.3", "§3.1.1"), "The producer concatenated the children of the root in descending order.")
	v.data = []document{contract, annex}
	descending := v.invalid(rule.RootMismatch)
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
		children := ascending(h.node(own...), h.other("a"))
		if descending {
			slices.Reverse(children)
		}
		return tree{ascending(own...), {h.other("a")}}, h.Sum(children...)
	}})
}

func (trees) StoredUnsorted(v inBoth) {
	v.unclear(rfcs("§4.3", "§3.2.1"), "A list is stored in descending order. Producers must sort, but verifiers are told to sort as well.")
	v.data = []document{contract, annex}
	slices.Reverse(v.start(recipe{}).tree[0])
}

func (trees) SortedAsUnsignedBytes(v inBoth) {
	v.must(rfcs("§4.2", "§3.2.1"), "Siblings start with 00, 7f, 80 and ff: they sort as unsigned bytes with leading zeros, and not as signed bytes or base64 text.")
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
		var siblings list
		for _, first := range []byte{0, 0x7f, 0x80, 0xff} {
			siblings = append(siblings, append([]byte{first}, h.other("a")[1:]...))
		}
		if v.isXML() {
			return h.rooted(own, siblings)
		}
		return h.rooted(ascending(append(siblings, own...)...))
	}})
}

func (trees) WideLaterList(v inBoth) {
	v.must(rfcs("§4.3", "§3.1.1"), "A later list has three values, which are hashed in one step with the node below them.")
	v.data = []document{contract, annex}
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
		return h.rooted(ascending(own...), ascending(h.other("a"), h.other("b"), h.other("c")))
	}})
}

func (trees) Deep(v inBoth) {
	v.must(rfcs("§4.2", "§3.2.1"), "The tree has 32 levels; neither RFC bounds their number.")
	v.data = []document{contract, annex}
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
		t := tree{ascending(own...)}
		for level := range 31 {
			t = append(t, list{h.other(fmt.Sprint(level))})
		}
		return h.rooted(t...)
	}})
}

func (trees) EqualSiblings(v inBoth) {
	v.must(rfcs("§4.3", "§3.1.1"), "The same group was archived twice, so a node equals its sibling, and both are hashed.")
	v.data = []document{contract, annex}
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) { return h.rooted(ascending(own...), list{h.node(own...)}) }})
}

func (trees) ValueOfWrongLength(v inBoth) {
	v.should(rfcs("§4.2", "§3.1.1"), "A sibling is one byte short of a digest. With such values one concatenation can be split in several ways.")
	v.data = []document{contract, annex}
	sibling := sha256.other("a")
	if v.invalid(rule.TreeMalformed) {
		sibling = sibling[1:]
	}
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) { return h.rooted(ascending(own...), list{sibling}) }})
}

func (trees) EmptyFirstList(v inASN1) {
	v.must(treeVerification, "The first list is empty, and the object's digest follows in the second.")
	var s recipe
	if v.invalid(rule.TreeMalformed) {
		v.notice(rule.DataMismatch)
		s.shape = func(h hash, own list) (tree, []byte) { return tree{{}, own}, h.node(h.Sum(), own[0]) }
	}
	v.start(s)
}

func (trees) LoneValuePassedUp(v inBoth) {
	v.must(rfc6283("§3.1.1"), "The first list has one value, which joins the next list without being hashed.")
	if !v.isXML() {
		v.unclear(rfc4998("§4.3"), "The first list has one value, which most producers pass up unhashed, though the RFC makes no such exception.")
	}
	v.start(recipe{shape: ownListFirst})
}

func (trees) LoneValueIsRoot(v inXML) {
	v.must(rfc6283("§3.1.1"), "The tree is one list of one value, which is then the root.")
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) { return h.rooted(own) }})
}

func loneValueHashed(h hash, own list) (tree, []byte) {
	return tree{own, {h.other("a")}}, h.node(h.Sum(own[0]), h.other("a"))
}

func (trees) LoneValueHashed(v inBoth) {
	if v.isXML() {
		v.must(rfc6283("§3.1.1"), "The producer hashed a first list of one value, which XML records pass up unhashed.")
		v.start(recipe{shape: either(v.invalid(rule.RootMismatch), loneValueHashed, ownListFirst)})
		return
	}
	v.unclear(rfc4998("§4.3"), "The producer hashed a first list of one value, as the RFC says when read literally.")
	v.inDialect("single-leaf-hashed")
	v.start(recipe{shape: loneValueHashed})
}

func (trees) OneOfTwoValuesHashed(v inASN1) {
	v.must(treeVerification, "The token covers the hash of the first list's first value alone, so nothing protects the second, which is the data.")
	var s recipe
	if v.invalid(rule.RootMismatch) {
		s.shape = func(h hash, own list) (tree, []byte) {
			lowest := make([]byte, len(own[0]))
			return tree{{lowest, own[0]}}, h.Sum(lowest)
		}
	}
	v.start(s)
}

func parentListed(h hash, own list) (tree, []byte) {
	next := ascending(h.node(own...), h.other("a"))
	return tree{ascending(own...), next}, h.node(next...)
}

func (trees) ParentListed(v inBoth) {
	v.data = []document{contract, annex}
	if v.isXML() {
		v.must(rfc6283("§3.1.1"), "The computed parent is also stored in the next list, so the prescribed computation counts it twice.")
		v.start(recipe{shape: either(v.invalid(rule.RootMismatch), parentListed, ownListFirst)})
		return
	}
	v.unclear(rfc4998("§4.3"), "The computed parent is also stored in the next list, which is one way to read that it becomes a member of it.")
	v.inDialect("parent-listed")
	v.start(recipe{shape: parentListed})
}

func (trees) LoneValueHashedAndListed(v inASN1) {
	v.unclear(rfc4998("§4.3"), "The producer hashed a first list of one value, and also stored the result in the next list.")
	v.inDialect("single-leaf-hashed", "parent-listed")
	v.start(recipe{shape: parentListed})
}

func (trees) SiblingInFirstList(v inXML) {
	v.unclear(rfc6283("§3.3"), "The first list also holds another object's digest. §3.3 accepts that, and Appendix A does not.")
	v.start(recipe{shape: siblingInFirstList})
}

// figure4998 is the tree of RFC 4998's Figures 1 and 4 over five leaves.
type figure4998 struct{ h1, h2a, h2b, h2c, h3 []byte }

func (f figure4998) group1(h hash, _ list) (tree, []byte) {
	h2abc := h.node(f.h2a, f.h2b, f.h2c)
	return tree{ascending(h2abc, f.h1), {f.h3}}, h.node(h.node(f.h1, h2abc), f.h3)
}

func (f figure4998) group2(h hash, _ list) (tree, []byte) {
	_, h123 := f.group1(h, nil)
	return tree{ascending(f.h2a, f.h2b, f.h2c), {f.h1}, {f.h3}}, h123
}

// figure1 returns d1, d2a, d2b, d2c and d3, chosen so that their digests have
// the order that Figures 2 and 3 assume.
func figure1() ([]document, figure4998) {
	for edition := 1; ; edition++ {
		var data []document
		var h list
		for _, name := range []string{"d1", "d2a", "d2b", "d2c", "d3"} {
			data = append(data, text("rfc4998-"+name+".txt", fmt.Sprintf("Object %s, edition %d.\n", name, edition)))
			h = append(h, sha256.Sum(data[len(data)-1].stored))
		}
		f := figure4998{h[0], h[1], h[2], h[3], h[4]}
		if slices.IsSortedFunc(list{f.h2b, f.h2c, f.h2a}, bytes.Compare) && bytes.Compare(sha256.node(h[1:4]...), f.h1) < 0 {
			return data, f
		}
	}
}

func (trees) RFC4998Figure2(v inBoth) {
	v.must(rfc4998("§4.2"), "The tree of Figure 1, reduced for data group 1 as in Figure 2.")
	if v.isXML() {
		v.arguable() // see SiblingInFirstList
	}
	data, figure := figure1()
	v.data = data[:1]
	v.start(recipe{shape: figure.group1})
}

func (trees) RFC4998Figure3(v inBoth) {
	v.must(rfc4998("§4.2"), "The tree of Figure 1, reduced for data group 2 as in Figure 3.")
	data, figure := figure1()
	v.data = data[1:4]
	v.start(recipe{shape: figure.group2})
}

func (trees) RFC4998Figure4(v inASN1) {
	v.must(rfc4998("§5.2"), "Data group 2 of Figure 1, after the hash-tree renewal of Figure 4.")
	data, figure := figure1()
	v.data = data[1:4]
	v.start(recipe{shape: figure.group2})
	v.renewTree(recipe{shape: func(h hash, own list) (tree, []byte) {
		return figure4998{h.other("h1'"), own[0], own[1], own[2], h.other("h3'")}.group2(h, nil)
	}})
}

// RFC6283Figure1 leaves out the optional padding at the root, as the RFC's
// own reduced trees do.
func (trees) RFC6283Figure1(v inBoth) {
	v.must(rfc6283("§3.2.2"), "The ternary tree of Figure 1 over 18 objects, reduced as the RFC shows.")
	var data [19]document
	var h [19][]byte
	for i := range data {
		data[i] = text(fmt.Sprintf("rfc6283-d%d.txt", i), fmt.Sprintf("Object d%d.\n", i))
		h[i] = sha256.Sum(data[i].stored)
	}
	node := sha256.node
	first := node(h[1:4]...)
	second := node(node(h[4:8]...), h[8], h[9])
	third := node(h[10:13]...)
	right := node(node(h[13:16]...), node(h[16:19]...), sha256.other("padding"))
	reduced := tree{ascending(h[4:8]...), ascending(h[8], h[9]), ascending(first, third), {right}}
	v.data = data[4:8]
	if v.each("d2", "d4") == "d2" {
		reduced = tree{{h[2]}, ascending(h[1], h[3]), ascending(second, third), {right}}
		v.data = data[2:3]
		if !v.isXML() {
			v.arguable() // see LoneValuePassedUp
		}
	}
	v.start(recipe{shape: func(hash, list) (tree, []byte) { return reduced, node(node(first, second, third), right) }})
}
