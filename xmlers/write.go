package xmlers

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
)

// Codec writes RFC 6283 records, in UTF-8.
type Codec struct{}

// Canonicalization is the exclusive method, under which a record keeps its
// hashes when it is put inside another document.
func (Codec) Canonicalization() ers.Canonicalization { return ers.Canonicalization{URI: exclusiveURI} }

// Encode implements ers.Codec.
func (c Codec) Encode(evidence *ers.Evidence) (*ers.Record, error) {
	w := newWriter("", true)
	var fields, items, chains []*etree.Element
	if evidence.Encryption != nil {
		e, err := w.encryption(*evidence.Encryption)
		if err != nil {
			return nil, err
		}
		fields = append(fields, e)
	}
	for _, a := range evidence.Info {
		e, err := w.item(a, supporting)
		if err != nil {
			return nil, err
		}
		items = append(items, e)
	}
	for i, chain := range evidence.Chains {
		if chain.Canonicalization.URI == "" {
			chain.Canonicalization = c.Canonicalization()
		}
		e, err := w.chain(chain, i+1)
		if err != nil {
			return nil, err
		}
		chains = append(chains, e)
	}
	fields = append(fields, w.parent(1, "SupportingInformationList", items...), w.parent(1, "ArchiveTimeStampSequence", chains...))
	root := w.parent(0, "EvidenceRecord", fields...)
	if root == nil {
		return nil, errors.New("a record needs a time-stamp")
	}
	root.CreateAttr("xmlns", Namespace)
	root.CreateAttr("Version", "1.0")
	out := append(make([]byte, 0, w.estimate()), `<?xml version="1.0" encoding="UTF-8"?>`+"\n"...)
	out = append(w.appendElement(out, root), '\n')
	// Reading it back makes the model a view of the bytes, and applies the limits.
	return Parse(out)
}

// writer builds elements. It lays out only its own, since white space in
// others' content is part of it.
type writer struct {
	prefix string
	indent bool
	values map[*etree.Element][]byte // whose content is Base64, which is written in place
}

func newWriter(prefix string, indent bool) writer {
	return writer{prefix, indent, make(map[*etree.Element][]byte, 24)}
}

func (w writer) element(tag string) *etree.Element {
	e := etree.NewElement(tag)
	e.Space = w.prefix
	return e
}

// indentations has the text before an element of each depth, and last none.
var indentations = func() (all [stampDepth + 5]etree.CharData) {
	for depth := range len(all) - 1 {
		all[depth].Data = "\n" + strings.Repeat("  ", depth)
	}
	return all
}()

func (w writer) indentation(depth int) *etree.CharData {
	if !w.indent {
		depth = len(indentations) - 1
	}
	return &indentations[depth]
}

func (w writer) lineBreak(depth int) string { return w.indentation(depth).Data }

// parent returns an element at the depth with those children that are not nil.
// It returns nil if none is left.
func (w writer) parent(depth int, tag string, children ...*etree.Element) *etree.Element {
	if children = slices.DeleteFunc(children, func(e *etree.Element) bool { return e == nil }); len(children) == 0 {
		return nil
	}
	e := w.element(tag)
	before := w.indentation(depth + 1)
	e.Child = make([]etree.Token, 0, 2*len(children)+1)
	for _, child := range children {
		e.Child = append(e.Child, before, child) // nothing asks them for their parent
	}
	e.Child = append(e.Child, w.indentation(depth))
	return e
}

func (w writer) binary(tag string, value []byte) *etree.Element {
	e := w.element(tag)
	w.values[e] = value
	return e
}

func ordered(e *etree.Element, order int) *etree.Element {
	e.CreateAttr("Order", strconv.Itoa(order))
	return e
}

// Depths of the elements that renewals add.
const (
	chainDepth      = 2
	stampDepth      = 3
	validationDepth = 5 // CryptographicInformationList
)

func (w writer) chain(chain ers.Chain, order int) (*etree.Element, error) {
	if len(chain.Stamps) == 0 {
		return nil, errors.New("a chain needs a time-stamp")
	}
	hash := chain.Stamps[0].Hash
	digest := w.element("DigestMethod")
	method := w.element("CanonicalizationMethod")
	digest.CreateAttr("Algorithm", hash.URI())
	if !hash.Known() {
		digest.CreateAttr("Algorithm", strings.Trim(string(hash), "<>"))
	}
	method.CreateAttr("Algorithm", chain.Canonicalization.URI)
	if prefixes := chain.Canonicalization.Prefixes; prefixes != "" {
		parameter := method.CreateElement("InclusiveNamespaces")
		parameter.CreateAttr("xmlns", exclusiveURI)
		parameter.CreateAttr("PrefixList", prefixes)
	}
	fields := []*etree.Element{digest, method}
	for i, s := range chain.Stamps {
		if s.Hash != hash { // RFC 6283 §4.1.1
			return nil, errors.New("a chain in XML has one hash algorithm")
		}
		stamp, err := w.stamp(s, i+1)
		if err != nil {
			return nil, err
		}
		fields = append(fields, stamp)
	}
	return ordered(w.parent(chainDepth, "ArchiveTimeStampChain", fields...), order), nil
}

func (w writer) stamp(s ers.Stamp, order int) (*etree.Element, error) {
	var sequences []*etree.Element
	for i, list := range s.Tree {
		if len(list) == 0 {
			return nil, errors.New("an empty list of hashes has no XML form")
		}
		var values []*etree.Element
		if !slices.IsSortedFunc(list, bytes.Compare) { // RFC 6283 §3.2.1
			list = slices.SortedFunc(slices.Values(list), bytes.Compare)
		}
		for _, value := range list {
			values = append(values, w.binary("DigestValue", value))
		}
		sequences = append(sequences, ordered(w.parent(stampDepth+2, "Sequence", values...), i+1))
	}
	var token *etree.Element
	if s.TokenType == ers.RFC3161 {
		token = w.binary("TimeStampToken", s.Token)
		token.CreateAttr("Type", ers.RFC3161)
	} else if token = restore(&ers.Attribute{Kind: ers.KindXML, Value: s.Token}, "TimeStampToken"); token == nil {
		return nil, errors.New("a token of another type must be a whole <TimeStampToken>")
	}
	validation, attributes, err := w.stampItems(s.Attributes)
	if err != nil {
		return nil, err
	}
	return ordered(w.parent(stampDepth, "ArchiveTimeStamp",
		w.parent(stampDepth+1, "HashTree", sequences...),
		w.parent(stampDepth+1, "TimeStamp", token, w.parent(validationDepth, "CryptographicInformationList", validation...)),
		w.parent(stampDepth+1, "Attributes", attributes...)), order), nil
}
