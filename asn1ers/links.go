package asn1ers

import (
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/extended"
)

// coding is the bytes of a record's parts. It implements ers.Coding.
type coding struct {
	record           *ers.Record
	raw              []byte
	algorithms       [][]byte
	info, encryption []byte
	chains           []codedChain

	recodeOnce sync.Once
	encodings  [3][][]byte // see chainEncodings
}

var _ extended.Coding[*ers.Record] = (*coding)(nil)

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
	return recodedToken(c.record.Chains[chain].Stamps[stamp].Token).digests(h), nil
}

// ChainLinks gives H(H(d) ‖ H(earlier chains)) for each object (RFC 4998 §5.2).
// A link hashes the chains only when it is first asked for a leaf, so that a
// dialect costs nothing unless it is tried.
func (c *coding) ChainLinks(n int, form ers.Form) ([]ers.ChainLink, error) {
	h := form.Hash
	var standard, dialects []ers.ChainLink
	for _, chains := range c.chainEncodings(n) {
		sequence := sync.OnceValue(func() []byte { return h.Sum(inSequence(chains)...) })
		unwrapped := sync.OnceValue(func() []byte { return h.Sum(chains...) })
		if c.record.Draft {
			// Draft-01 §4.2 always sorts, and leaves open whether the
			// "concatenation" of the chains has a SEQUENCE around it.
			standard = append(standard, link("", h.Node, unwrapped), link("", h.Node, sequence))
			continue
		}
		standard = append(standard, link("", h.Sum, sequence))
		dialects = append(dialects, link(dialect.RenewalSorted, h.Node, sequence), link(dialect.RenewalUnwrapped, h.Sum, unwrapped))
	}
	return append(standard, dialects...), nil
}

func link(dialect string, join func(...[]byte) []byte, earlier func() []byte) ers.ChainLink {
	return ers.ChainLink{Dialect: dialect, Leaf: func(digest []byte) []byte { return join(digest, earlier()) }}
}

// inSequence returns the parts of the SEQUENCE of the values, without copying them.
func inSequence(values [][]byte) [][]byte {
	var length int64
	for _, value := range values {
		length += int64(len(value))
	}
	return append([][]byte{ber.AppendHeader(nil, ber.Sequence, length)}, values...)
}

func (c *coding) storedChains() [][]byte {
	chains := make([][]byte, len(c.chains))
	for i, chain := range c.chains {
		chains[i] = chain.full
	}
	return chains
}
