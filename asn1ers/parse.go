// Package asn1ers reads and writes the Evidence Record Syntax of RFC 4998, and
// reads that of draft-ietf-ltans-ers-01. Package xmlers is its mirror image.
package asn1ers

import (
	"errors"
	"fmt"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Parse reads a record in DER or BER. It checks the form and nothing else. The
// record refers to data, which must not change afterwards.
func Parse(data []byte) (*ers.Record, error) {
	if len(data) > limits.RecordBytes {
		return nil, limits.Exceeded("bytes in a record", limits.RecordBytes)
	}
	p := parser{coding: &coding{raw: data}}
	p.record = &ers.Record{Syntax: ers.ASN1, Version: "1", Coding: p.coding}
	p.coding.record = p.record
	r := ber.Open(data)
	p.readRecord(r)
	if r.Err() != nil {
		return nil, fmt.Errorf("%w ASN.1 evidence record: %w", damage.ErrMalformed, r.Err())
	}
	return p.record, nil
}

// FromToken returns the record that holds nothing but an RFC 3161 token, which
// may be in its TimeStampResp. Verifying that record against data judges the
// token (RFC 4998 §3.2). The token keeps its bytes.
func FromToken(der []byte) (*ers.Record, error) {
	t, err := token.ParseBare(der)
	if err != nil {
		return nil, err
	}
	stamp := ers.Stamp{Hash: ers.Hash(t.ImprintHash), Token: t.Raw, TokenType: ers.RFC3161}
	return Codec{}.Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: []ers.Stamp{stamp}}}})
}

type parser struct {
	record *ers.Record
	coding *coding
	tally  limits.Tally
}

func (p *parser) readRecord(r *ber.Reader) {
	if version := r.Int(ber.Integer); version != 1 { // RFC 4998 §3.1
		r.Fail(fmt.Errorf("its version is %d, and only 1 is defined", version))
	}
	for list := r.Enter(ber.Sequence); list.More(); {
		id := list.Algorithm(ber.Sequence)
		p.coding.algorithms = append(p.coding.algorithms, id.Full)
		p.record.Hashes = append(p.record.Hashes, ers.Hash(hashalg.Label(id)))
		if len(p.record.Hashes) > limits.TimeStamps {
			r.Fail(limits.Exceeded("digest algorithms", limits.TimeStamps))
		}
	}
	info, _ := r.Optional(ber.Context(0))
	p.record.Info = p.readAttributes(r.Over(info.Body), true)
	encryption, encrypted := r.Optional(ber.Context(1))
	if encrypted {
		p.record.Encryption = p.readEncryption(r.Over(encryption.Body))
	}
	p.coding.info = info.Full
	p.coding.encryption = encryption.Full
	for sequence := r.Enter(ber.Sequence); sequence.More(); {
		r.Fail(p.tally.Chain())
		p.readChain(r, sequence.Next(ber.Sequence))
	}
	if len(p.record.Chains) == 0 {
		r.Fail(errors.New("it holds no time-stamp"))
	}
	r.End()
}

func (p *parser) readChain(r *ber.Reader, e ber.Element) {
	var chain ers.Chain
	coded := codedChain{full: e.Full}
	for stamps := r.Over(e.Body); stamps.More(); {
		r.Fail(p.tally.Stamp())
		stamp, codedStamp := p.readStamp(r, stamps.Next(ber.Sequence))
		chain.Stamps = append(chain.Stamps, stamp)
		coded.stamps = append(coded.stamps, codedStamp)
	}
	if len(chain.Stamps) == 0 {
		r.Fail(errors.New("a chain holds no time-stamp"))
	}
	p.record.Chains = append(p.record.Chains, chain)
	p.coding.chains = append(p.coding.chains, coded)
}

func (p *parser) readStamp(parent *ber.Reader, e ber.Element) (ers.Stamp, codedStamp) {
	stamp := ers.Stamp{TokenType: ers.RFC3161}
	coded := codedStamp{full: e.Full}
	r := parent.Over(e.Body)
	algorithmTag := ber.Context(0)
	treeTag := ber.Context(2)
	if isDraftStamp(e.Body) {
		p.record.Draft = true
		algorithmTag = ber.Sequence
		treeTag = ber.Context(0)
	}
	if r.Peek(algorithmTag) {
		coded.algorithm = r.Algorithm(algorithmTag)
	}
	stamp.Attributes = p.readAttributes(r.EnterOptional(ber.Context(1)), false)
	if tree, ok := r.Optional(treeTag); ok {
		stamp.Tree = p.readTree(r, tree.Body)
	}
	stamp.Token = r.Next(ber.Sequence).Full
	r.End()
	if coded.algorithm.OID == "" && r.Err() == nil { // RFC 4998 §4.1
		if t, err := token.Parse(stamp.Token); err == nil {
			coded.algorithm = t.ImprintID
			r.Fail(p.tally.Values(t.Items()))
		}
	}
	stamp.Hash = ers.Hash(hashalg.Label(coded.algorithm))
	return stamp, coded
}

// readTree keeps all values in one array, since most lists have only one.
func (p *parser) readTree(parent *ber.Reader, body []byte) (tree ers.ReducedTree) {
	const usualListBytes, usualLists = 36, 64 // with one SHA-256 digest
	guess := min(len(body)/usualListBytes+1, usualLists)
	all := make([][]byte, 0, guess)
	for lists := parent.Over(body); lists.More(); {
		parent.Fail(p.tally.List())
		if tree == nil {
			tree = make(ers.ReducedTree, 0, guess)
		}
		start := len(all)
		for values := lists.Enter(ber.Sequence); values.More(); {
			parent.Fail(p.tally.Hash())
			all = append(all, values.Octets())
		}
		tree = append(tree, all[start:len(all):len(all)])
	}
	return tree
}

// isDraftStamp tells the fields of a draft-01 stamp: an untagged algorithm
// before the token, or a [0] that holds lists and not an identifier.
func isDraftStamp(body []byte) bool {
	first, rest, err := ber.Split(body)
	if err != nil || len(rest) == 0 {
		return false
	}
	if first.Tag == ber.Sequence {
		return true
	}
	return first.Tag == ber.Context(0) && ber.NewReader(first.Body).Peek(ber.Sequence)
}
