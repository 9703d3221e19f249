package convert

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/advice"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/dialect"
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
	if err := p.write(p.source.Chains[0].Stamps, p.source.Info); err != nil {
		return err
	}
	return p.placeValidation()
}

// placeValidation warns of validation data that the result holds where other
// verifiers do not look, or adds it where they do.
func (p *plan) placeValidation() (err error) {
	switch stray := renewal.StrayValidation(p.record); {
	case len(stray) == 0:
	case p.EmbedValidation:
		p.record, err = p.record.WithValidation(stray)
	default:
		p.note(rule.ValidationOutside, "certificates or revocation data lie outside the time-stamp token, where EU DSS does not look for them; the next renewal moves them in")
	}
	return err
}

func (p *plan) carry() error {
	p.method = Carried
	checksum := sha256.Sum256(p.source.Bytes())
	info := append(slices.DeleteFunc(slices.Clone(p.source.Info), renewal.IsAboutSource),
		ers.Attribute{Kind: ers.KindSource, Value: p.source.Bytes()},
		ers.Attribute{Kind: ers.KindASN1, Type: arc.SourceChecksum, Value: ber.Encode(ber.OctetString, checksum[:])})
	if p.source.Renewed() {
		p.note(rule.HistoryHidden, fmt.Sprintf("other verifiers will see only the initial time-stamp of %s, which may have expired, and not the renewals up to %s",
			p.source.Initial().Time().Format(time.DateOnly), p.source.Latest().Time().Format(time.DateOnly)))
	}
	return p.write([]ers.Stamp{p.source.Initial()}, info)
}

// write makes the record of one chain with these stamps.
func (p *plan) write(stamps []ers.Stamp, info []ers.Attribute) (err error) {
	chain := ers.Chain{Stamps: slices.Clone(stamps)}
	if kind := stamps[0].TokenType; p.To == ers.ASN1 && kind != ers.RFC3161 {
		return noMethod("the first time-stamp is a token of type "+kind+", which an ASN.1 record cannot hold", advice.ErrSeal)
	}
	if chain.Stamps[0].Tree, err = p.regrouped(stamps[0]); err != nil {
		return err
	}
	if chain.Canonicalization, err = p.chooseCanonicalization(chain.Stamps[0]); err != nil {
		return err
	}
	if p.To == ers.XML {
		if chain.Stamps[0].Tree, err = p.standardTree(chain.Stamps[0]); err != nil {
			return err
		}
		if _, at := keptCanonicalization(info); at >= 0 {
			info = slices.Delete(slices.Clone(info), at, at+1)
		}
	} else if method := p.source.Chains[0].Canonicalization; p.method == Direct && p.wayBackNeeds(method) {
		info = append(slices.Clip(info), keepCanonicalization(method))
	}
	if p.dataUnseen() && p.source.Syntax != p.To {
		p.note(rule.XMLDataUnseen, "if the data is an XML document, the result is sound only if that is in canonical form; name the data to have this checked")
	}
	p.record, err = p.codec.Encode(&ers.Evidence{Encryption: p.source.Encryption, Info: info, Chains: []ers.Chain{chain}})
	return err
}

// regrouped returns the tree of s, or the standard one for the data where s is in
// a dialect that arranges a group or a batch in another way.
func (p *plan) regrouped(s ers.Stamp) (ers.ReducedTree, error) {
	isBatch := slices.Contains(p.dialects, dialect.BatchInOneRecord)
	if !isBatch && !slices.Contains(p.dialects, dialect.GroupWithoutTree) {
		return s.Tree, nil
	}
	var digests [][]byte
	for _, object := range p.data {
		digest, err := object.Digest(ers.Form{Hash: s.Hash})
		if err != nil {
			return nil, err
		}
		digests = append(digests, digest)
	}
	tree := s.Regrouped(digests...)
	switch {
	case tree == nil && isBatch && len(p.source.Chains) == 1 && p.source.Source() == nil && len(s.Tree) > 0:
		return nil, noMethod("the record holds a whole batch, and a standard one is for a single document or group, whose data is needed", advice.ErrSeal)
	case tree == nil: // the dialect is that of a later time-stamp, or of a source
		return s.Tree, nil
	case isBatch:
		p.note(rule.BatchNarrowed, "the source holds a whole batch, and the result is for this data alone; convert the source once for each of its documents")
	}
	return tree, nil
}

// standardTree returns the tree of s as RFC 6283 computes it.
func (p *plan) standardTree(s ers.Stamp) (ers.ReducedTree, error) {
	t, err := token.Parse(s.Token)
	if err != nil {
		return nil, err
	}
	if ers.Hash(t.ImprintHash) != s.Hash {
		return nil, noMethod(fmt.Sprintf("the tree uses %s and the token %s, and XML has one algorithm for both", s.Hash, t.ImprintHash), advice.ErrSeal)
	}
	tree := s.Tree
	if len(tree) > 0 && !bytes.Equal(tree.Root(s.Hash), t.Imprint) {
		if tree = tree.WithoutParents(s.Hash); !bytes.Equal(tree.Root(s.Hash), t.Imprint) {
			return nil, noMethod("the tree is in the dialect single-leaf-hashed, which XML cannot express", advice.ErrSeal)
		}
		p.note(rule.ParentDropped, "computed nodes that the source also listed were left out, as RFC 6283 demands")
	}
	if slices.ContainsFunc(tree, func(list [][]byte) bool { return len(list) == 0 }) {
		return nil, noMethod("the tree hashes a node with no sibling, which XML cannot express", advice.ErrSeal)
	}
	return tree, nil
}
