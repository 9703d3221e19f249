package xmlers

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/extended"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// coding is the elements of a record's parts, by Order. It implements ers.Coding.
type coding struct {
	record   *ers.Record
	raw      []byte
	document *xmlread.Document
	sequence *etree.Element
	chains   []codedChain

	passedOver []string
	estimated  sync.Once
	work       int // see Cost
}

var (
	_ extended.Coding[*ers.Record] = (*coding)(nil)
	_ extended.XMLCoding           = (*coding)(nil)
)

type codedChain struct {
	element *etree.Element
	stamps  []codedStamp
}

type codedStamp struct {
	element, timeStamp, token *etree.Element
	lastValidation            *etree.Element // or nil
}

func (c *coding) Bytes() []byte { return c.raw }

func digest(e *etree.Element, form ers.Form, children func(*etree.Element) []etree.Token) ([]byte, error) {
	method, ok := c14n.ByURI(form.Canonicalization.URI)
	if !ok || !form.Hash.Known() {
		return nil, fmt.Errorf("unknown hash algorithm or canonicalisation: %s %s", form.Hash, form.Canonicalization.URI)
	}
	method.Prefixes = form.Canonicalization.Prefixes
	h := hashalg.ByName(string(form.Hash)).New()
	err := method.Subtree(h, e, children)
	return h.Sum(nil), err
}

// StampDigests hashes the canonical <TimeStamp> (RFC 6283 §4.2.1).
func (c *coding) StampDigests(chain, stamp int, h ers.Hash) ([][]byte, error) {
	if err := c.checkWork(); err != nil {
		return nil, err
	}
	form := ers.Form{Hash: h, Canonicalization: c.record.Chains[chain].Canonicalization}
	sum, err := digest(c.chains[chain].stamps[stamp].timeStamp, form, nil)
	return [][]byte{sum}, err
}

// ChainLinks gives each object's own digest, beside that of the canonical
// sequence less the later chains (RFC 6283 §4.2.2). Those go as elements only:
// the white space around them stays. The RFC puts chains and stamps in their
// Order first; where they stand in another, that is tried too, as EU DSS does.
func (c *coding) ChainLinks(n int, form ers.Form) (links []ers.ChainLink, err error) {
	if err := c.checkWork(); err != nil {
		return nil, err
	}
	later := map[etree.Token]bool{}
	for _, chain := range c.chains[n:] {
		later[chain.element] = true
	}
	asStored := map[*etree.Element][]etree.Token{}
	var earlier []*etree.Element
	for _, chain := range c.chains[:n] {
		earlier = append(earlier, chain.element)
	}
	asStored[c.sequence] = slices.DeleteFunc(slices.Clone(c.sequence.Child), func(t etree.Token) bool { return isAmong(later, t) })
	inOrder := map[*etree.Element][]etree.Token{c.sequence: rearranged(asStored[c.sequence], earlier)}
	reordered := !slices.Equal(inOrder[c.sequence], asStored[c.sequence])
	for _, chain := range c.chains[:n] {
		var stamps []*etree.Element
		for _, stamp := range chain.stamps {
			stamps = append(stamps, stamp.element)
		}
		inOrder[chain.element] = rearranged(chain.element.Child, stamps)
		reordered = reordered || !slices.Equal(inOrder[chain.element], chain.element.Child)
	}
	views := []map[*etree.Element][]etree.Token{inOrder}
	if reordered {
		views = append(views, asStored)
	}
	for _, view := range views {
		sequence, err := digest(c.sequence, form, func(e *etree.Element) []etree.Token {
			if children, ok := view[e]; ok {
				return children
			}
			return e.Child
		})
		if err != nil {
			return nil, err
		}
		links = append(links, ers.ChainLink{Sequence: sequence, Leaf: bytes.Clone})
	}
	return links, nil
}

// rearranged returns children with sorted, which are among them, in the places
// that these take.
func rearranged(children []etree.Token, sorted []*etree.Element) []etree.Token {
	moves := make(map[etree.Token]bool, len(sorted))
	for _, e := range sorted {
		moves[e] = true
	}
	children = slices.Clone(children)
	for i, child := range children {
		if isAmong(moves, child) {
			children[i] = sorted[0]
			sorted = sorted[1:]
		}
	}
	return children
}

// isAmong spares the look-up for the text and comments between elements.
func isAmong(elements map[etree.Token]bool, t etree.Token) bool {
	_, isElement := t.(*etree.Element)
	return isElement && elements[t]
}
