package xaip

import (
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// node is an element of a package's structure, or the top of foreign content.
type node struct {
	name     xmlread.Name
	attrs    []xmlread.Attr // none for foreign content
	id       string
	text     string // without the white space around it, if the role keeps it
	parent   *node
	children []*node

	// Offsets into the transcript. For an empty-element tag the last three are equal.
	start, contentStart, contentEnd, end int64

	role     role
	hasText  bool // other than white space
	isBase64 bool // it holds that and nothing else

	asides // for foreign content, at any depth

	use        use
	aboveUsed  bool         // a descendant has a use
	textHashed bool         // although its role does not call for that
	hashedBy   *c14n.Method // if its use is hashed
}

// asides tells what stands in a place beside elements and text.
type asides struct{ comments, instructions bool }

// all returns the children with one of the roles.
func (n *node) all(roles ...role) (found []*node) {
	for _, child := range n.children {
		if slices.Contains(roles, child.role) {
			found = append(found, child)
		}
	}
	return found
}

// first returns the first child with the role, or an empty node.
func (n *node) first(r role) *node {
	for _, child := range n.children {
		if child.role == r {
			return child
		}
	}
	return &node{}
}

// lone returns the child that is all of n's content, or nil.
func (n *node) lone() *node {
	if len(n.children) != 1 || n.hasText {
		return nil
	}
	return n.children[0]
}

// walk visits n and its descendants in document order.
func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, child := range n.children {
		child.walk(visit)
	}
}

func (n *node) attribute(local string) (string, bool) { return attribute(n.attrs, local) }

func attribute(attrs []xmlread.Attr, local string) (string, bool) {
	for _, a := range attrs {
		if a.Prefix == "" && a.Local == local {
			return trimSpace(a.Value), true
		}
	}
	return "", false
}

// inherited returns the attributes of n's ancestors, the outermost one's first.
func (n *node) inherited() []xmlread.Attr {
	if n.parent == nil {
		return nil
	}
	return append(n.parent.inherited(), n.parent.attrs...)
}

// inheritedBytes is the size of inherited, and at least the work of collecting it.
func (n *node) inheritedBytes() (size int64) {
	for a := n.parent; a != nil; a = a.parent {
		size += int64(len("<>") + attributeBytes(a.attrs))
	}
	return size
}

func attributeBytes(attrs []xmlread.Attr) (size int) {
	const overhead = 56 // what an attribute takes beside its strings
	for _, a := range attrs {
		size += overhead + len(a.Prefix) + len(a.Local) + len(a.Value)
	}
	return size
}

func trimSpace(s string) string { return strings.Trim(s, xmlread.Space) }
