package convert

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

// whyNotDirect returns why the source's stamps cannot simply be copied, if so.
func (p *plan) whyNotDirect() string {
	switch {
	case p.source.Extended:
		return "the record has elements of version " + p.source.Version + ", which would be lost"
	case p.source.Draft && p.To == ers.ASN1 && len(p.source.Chains) == 1:
		return "" // both hash the previous token's bytes
	case p.source.Renewed():
		return "the record was renewed, and renewals hash the encoding that they were made in"
	}
	return ""
}

func (p *plan) direct() error {
	p.method = Direct
	return p.write(p.source.Chains[0].Stamps, p.source.Info)
}

func (p *plan) carry() error {
	p.method = Carried
	checksum := sha256.Sum256(p.source.Bytes())
	info := append(slices.DeleteFunc(slices.Clone(p.source.Info), isAboutSource),
		ers.Attribute{Kind: ers.KindSource, Value: p.source.Bytes()},
		ers.Attribute{Kind: ers.KindASN1, Type: arc.SourceChecksum, Value: ber.Encode(ber.OctetString, checksum[:])})
	if p.source.Renewed() {
		p.note(rule.HistoryHidden, fmt.Sprintf("other verifiers will see only the initial time-stamp of %s, which may have expired, and not the renewals up to %s",
			p.source.Initial().Time().Format(time.DateOnly), p.source.Latest().Time().Format(time.DateOnly)))
	}
	return p.write([]ers.Stamp{p.source.Initial()}, info)
}

func isAboutSource(a ers.Attribute) bool {
	return a.Kind == ers.KindSource || a.Type == arc.SourceChecksum
}

// write makes the record of one chain with these stamps.
func (p *plan) write(stamps []ers.Stamp, info []ers.Attribute) (err error) {
	chain := ers.Chain{Stamps: slices.Clone(stamps)}
	if chain.Canonicalization, err = p.chooseCanonicalization(); err != nil {
		return err
	}
	if p.To == ers.XML {
		if chain.Stamps[0].Tree, err = p.standardTree(stamps[0]); err != nil {
			return err
		}
		if _, at := keptCanonicalization(info); at >= 0 {
			info = slices.Delete(slices.Clone(info), at, at+1)
		}
	} else if method := p.source.Chains[0].Canonicalization; p.method == Direct && p.matters(method) {
		info = append(slices.Clip(info), keepCanonicalization(method))
	}
	if p.dataUnseen() && p.source.Syntax != p.To {
		p.note(rule.XMLDataUnseen, "if the data is an XML document, the result is sound only if that is in canonical form; name the data to have this checked")
	}
	p.record, err = p.codec.Encode(&ers.Evidence{Encryption: p.source.Encryption, Info: info, Chains: []ers.Chain{chain}})
	return err
}

const sealInstead = "seal the record: name the data and give --tsa"

// standardTree returns the tree of s as RFC 6283 computes it.
func (p *plan) standardTree(s ers.Stamp) (ers.ReducedTree, error) {
	t, err := token.Parse(s.Token)
	if err != nil {
		return nil, err
	}
	if ers.Hash(t.ImprintHash) != s.Hash {
		return nil, &NoMethodError{fmt.Sprintf("the tree uses %s and the token %s, and XML has one algorithm for both", s.Hash, t.ImprintHash), sealInstead}
	}
	tree := s.Tree
	if len(tree) > 0 && !bytes.Equal(tree.Root(s.Hash), t.Imprint) {
		if tree = tree.WithoutParents(s.Hash); !bytes.Equal(tree.Root(s.Hash), t.Imprint) {
			return nil, &NoMethodError{"the tree is in the dialect single-leaf-hashed, which XML cannot express", sealInstead}
		}
		p.note(rule.ParentDropped, "computed nodes that the source also listed were left out, as RFC 6283 demands")
	}
	if slices.ContainsFunc(tree, func(list [][]byte) bool { return len(list) == 0 }) {
		return nil, &NoMethodError{"the tree hashes a node with no sibling, which XML cannot express", sealInstead}
	}
	return tree, nil
}

// Original returns the source of a carried record to which nothing has been
// added since, and otherwise record itself. It verifies neither.
func Original(record *ers.Record) *ers.Record {
	if record.Source() == nil || record.Sealed() || record.Renewed() || record.Extended {
		return record
	}
	source, err := anyers.Source(record)
	if err != nil {
		return record
	}
	held := map[string]bool{}
	for _, a := range accompanying(source) {
		held[string(a.Value)] = true
	}
	if slices.ContainsFunc(accompanying(record), func(a ers.Attribute) bool { return !isAboutSource(a) && !held[string(a.Value)] }) {
		return record
	}
	return source
}

// accompanying returns the attributes that go with the initial stamp.
func accompanying(record *ers.Record) []ers.Attribute {
	all := slices.Concat(record.Info, record.Initial().Attributes)
	if record.Encryption != nil {
		all = append(all, *record.Encryption)
	}
	return all
}
