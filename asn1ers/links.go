package asn1ers

import (
	"bytes"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/wire/ber"
)

// coding is the bytes of a record's parts. It implements ers.Coding.
type coding struct {
	record           *ers.Record
	raw              []byte
	algorithms       [][]byte
	info, encryption []byte
	chains           []codedChain

	recodeOnce sync.Once
	recoded    [][]byte // each chain in DER
	framed     [][]byte // likewise, but for its tokens
}

type codedChain struct {
	full   []byte
	stamps []codedStamp
}

type codedStamp struct {
	full      []byte
	algorithm ber.Algorithm // the stated one, or else the token's
}

func (c *coding) Bytes() []byte { return c.raw }

// StampDigests hashes the timeStamp field (RFC 4998 §5.2): as it is stored and,
// where that is not DER, also as Bouncy Castle does.
func (c *coding) StampDigests(chain, stamp int, h ers.Hash) ([][]byte, error) {
	stored := c.record.Chains[chain].Stamps[stamp].Token
	if der := inDER(stored); !bytes.Equal(der, stored) {
		return [][]byte{h.Sum(stored), h.Sum(der)}, nil
	}
	return [][]byte{h.Sum(stored)}, nil
}

// ChainLinks gives H(H(d) ‖ H(earlier chains)) for each object (RFC 4998 §5.2).
// The RFC hashes the chains' DER. Where they are stored in BER, producers have
// also left the tokens as they are, or everything.
func (c *coding) ChainLinks(n int, form ers.Form) ([]ers.ChainLink, error) {
	c.recodeOnce.Do(func() {
		for _, chain := range c.chains {
			c.recoded, c.framed = append(c.recoded, inDER(chain.full)), append(c.framed, chain.framed())
		}
	})
	encodings := slices.CompactFunc([][][]byte{c.recoded[:n], c.framed[:n], c.storedChains()[:n]}, func(a, b [][]byte) bool {
		return slices.EqualFunc(a, b, bytes.Equal)
	})
	h := form.Hash
	var standard, dialects []ers.ChainLink
	for _, chains := range encodings {
		var length int64
		for _, chain := range chains {
			length += int64(len(chain))
		}
		sequence := h.Sum(append([][]byte{ber.AppendHeader(nil, ber.Sequence, length)}, chains...)...)
		sortedWith := func(earlier []byte, dialect string) ers.ChainLink {
			return ers.ChainLink{Dialect: dialect, Leaf: func(digest []byte) []byte { return h.Node(digest, earlier) }}
		}
		if c.record.Draft {
			// Draft-01 §4.2 always sorts, and leaves open whether the
			// "concatenation" of the chains has a SEQUENCE around it.
			standard = append(standard, sortedWith(h.Sum(chains...), ""), sortedWith(sequence, ""))
			continue
		}
		standard = append(standard, ers.ChainLink{Leaf: func(digest []byte) []byte { return h.Sum(digest, sequence) }})
		dialects = append(dialects, sortedWith(sequence, dialect.RenewalSorted))
	}
	return append(standard, dialects...), nil
}

func (c *coding) storedChains() (chains [][]byte) {
	for _, chain := range c.chains {
		chains = append(chains, chain.full)
	}
	return chains
}

// inDER returns value re-encoded, or itself if that changes nothing or cannot be done.
func inDER(value []byte) []byte {
	if e, err := ber.Parse(value); err == nil {
		if der, err := ber.ToDER(e); err == nil && !bytes.Equal(der, value) {
			return der
		}
	}
	return value
}

// framed returns the chain with DER lengths around its tokens, which keep their bytes.
func (chain codedChain) framed() []byte {
	var stamps [][]byte
	for _, stamp := range chain.stamps {
		var fields [][]byte
		for r := ber.Open(stamp.full); r.More(); {
			field := r.Any()
			if r.More() {
				field.Full = inDER(field.Full)
			}
			fields = append(fields, field.Full)
		}
		stamps = append(stamps, ber.EncodeSequence(fields...))
	}
	if der := ber.EncodeSequence(stamps...); !bytes.Equal(der, chain.full) {
		return der
	}
	return chain.full
}
