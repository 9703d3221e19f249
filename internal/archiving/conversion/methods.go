package conversion

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

// whyNotDirect returns why the source's stamps cannot simply be copied, if so.
func (c *conversion) whyNotDirect() string {
	switch {
	case c.source.Extended:
		return "the record has elements of version " + c.source.Version + ", which would be lost"
	case c.source.Draft && c.To == ers.ASN1 && len(c.source.Chains) == 1:
		return "" // both hash the previous token's bytes
	case c.source.Renewed():
		return "the record was renewed, and renewals hash the encoding that they were made in"
	}
	return ""
}

func (c *conversion) direct() error {
	if err := c.write(method.Direct, c.source.Chains[0].Stamps, c.source.Info); err != nil {
		return err
	}
	return c.placeValidation()
}

// placeValidation warns of validation data that the result holds where other
// verifiers do not look, or adds it where they do.
func (c *conversion) placeValidation() (err error) {
	switch misplaced := history.MisplacedValidation(c.edit.Record); {
	case len(misplaced) == 0:
	case c.EmbedValidation:
		c.edit.Record, err = pipeline.WithValidation(c.edit.Record, misplaced, cmp.Or(c.Verifier, verify.Integrity()).Profile())
	default:
		c.note(peers.ValidationOutside.Rule, peers.ValidationOutside.String())
	}
	return err
}

func (c *conversion) carry() error {
	checksum := sha256.Sum256(c.source.Bytes())
	info := append(slices.DeleteFunc(slices.Clone(c.source.Info), history.IsAboutSource),
		ers.Attribute{Kind: ers.KindSource, Value: c.source.Bytes()},
		ers.Attribute{Kind: ers.KindASN1, Type: arc.SourceChecksum, Value: ber.Encode(ber.OctetString, checksum[:])})
	if c.source.Renewed() {
		c.note(rule.HistoryHidden, fmt.Sprintf("other verifiers will see only the initial time-stamp of %s, which may have expired, and not the renewals up to %s",
			c.source.Initial().Time().Format(time.DateOnly), c.source.Latest().Time().Format(time.DateOnly)))
	}
	return c.write(method.Carried, []ers.Stamp{c.source.Initial()}, info)
}

// write makes the record of one chain with these stamps.
func (c *conversion) write(by method.Method, stamps []ers.Stamp, info []ers.Attribute) (err error) {
	chain := ers.Chain{Stamps: slices.Clone(stamps)}
	if kind := stamps[0].TokenType; c.To == ers.ASN1 && kind != ers.RFC3161 {
		return noMethod("the first time-stamp is a token of type "+kind+", which an ASN.1 record cannot hold", ErrSeal)
	}
	if chain.Stamps[0].Tree, err = c.regrouped(stamps[0]); err != nil {
		return err
	}
	if chain.Canonicalization, err = c.chooseCanonicalization(chain.Stamps[0]); err != nil {
		return err
	}
	if c.To == ers.XML {
		if chain.Stamps[0].Tree, err = c.standardTree(chain.Stamps[0]); err != nil {
			return err
		}
		if _, at := keptCanonicalization(info); at >= 0 {
			info = slices.Delete(slices.Clone(info), at, at+1)
		}
	} else if own := c.source.Chains[0].Canonicalization; by == method.Direct && c.wayBackNeeds(own) {
		info = append(slices.Clip(info), keepCanonicalization(own))
	}
	if c.dataUnseen() && c.source.Syntax != c.To {
		c.note(rule.XMLDataUnseen, "if the data is an XML document, the result is sound only if that is in canonical form; name the data to have this checked")
	}
	c.edit.Record, err = c.codec().Encode(&ers.Evidence{Encryption: c.source.Encryption, Info: info, Chains: []ers.Chain{chain}})
	return err
}

// regrouped returns the tree of s, or the standard one for the data where s is in
// a dialect that arranges a group or a batch in another way.
func (c *conversion) regrouped(s ers.Stamp) (ers.ReducedTree, error) {
	isBatch := slices.Contains(c.dialects, dialect.BatchInOneRecord)
	if !isBatch && !slices.Contains(c.dialects, dialect.GroupWithoutTree) {
		return s.Tree, nil
	}
	var digests [][]byte
	for _, object := range c.data {
		digest, err := object.Digest(ers.Form{Hash: s.Hash})
		if err != nil {
			return nil, err
		}
		digests = append(digests, digest)
	}
	tree := s.Regrouped(digests...)
	isOnlyTree := len(c.source.Chains) == 1 && c.source.Source() == nil && len(s.Tree) > 0
	switch {
	case tree == nil && isBatch && isOnlyTree:
		return nil, noMethod("the record holds a whole batch, and a standard one is for a single document or group, whose data is needed", ErrSeal)
	case tree == nil: // the dialect is that of a later time-stamp, or of a source
		return s.Tree, nil
	case isBatch:
		c.note(rule.BatchNarrowed, "the source holds a whole batch, and the result is for this data alone; convert the source once for each of its documents")
	}
	return tree, nil
}

// standardTree returns the tree of s as RFC 6283 computes it.
func (c *conversion) standardTree(s ers.Stamp) (ers.ReducedTree, error) {
	t, err := token.Parse(s.Token)
	if err != nil {
		return nil, err
	}
	if ers.Hash(t.ImprintHash) != s.Hash {
		return nil, noMethod(fmt.Sprintf("the tree uses %s and the token %s, and XML has one algorithm for both", s.Hash, t.ImprintHash), ErrSeal)
	}
	tree := s.Tree
	if len(tree) > 0 && !bytes.Equal(tree.Root(s.Hash), t.Imprint) {
		if tree = tree.WithoutParents(s.Hash); !bytes.Equal(tree.Root(s.Hash), t.Imprint) {
			return nil, noMethod("the tree is in the dialect single-leaf-hashed, which XML cannot express", ErrSeal)
		}
		c.note(rule.ParentDropped, "computed nodes that the source also listed were left out, as RFC 6283 demands")
	}
	if slices.ContainsFunc(tree, func(list [][]byte) bool { return len(list) == 0 }) {
		return nil, noMethod("the tree hashes a node with no sibling, which XML cannot express", ErrSeal)
	}
	return tree, nil
}
