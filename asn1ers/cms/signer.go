package cms

import (
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

var oidMessageDigest = ber.MustOID("1.2.840.113549.1.9.4")

// oidsOfTokens are the unsigned attributes whose values are time-stamp tokens:
// those of a signature, of its validation data, and of an archive (RFC 5126).
var oidsOfTokens = []ber.OID{
	ber.MustOID("1.2.840.113549.1.9.16.2.14"), ber.MustOID("1.2.840.113549.1.9.16.2.25"), ber.MustOID("1.2.840.113549.1.9.16.2.26"),
	ber.MustOID("1.2.840.113549.1.9.16.2.27"), ber.MustOID("1.2.840.113549.1.9.16.2.48"), ber.MustOID("0.4.0.1733.2.4"),
}

// reader returns a reader over the contents of n, which is empty if n is past the limit.
func (n *node) reader(limit int64) *ber.Reader {
	var value []byte
	if n.size <= limit {
		value, _ = n.bytes() // what cannot be read holds nothing
	}
	return ber.NewReader(value).Enter(n.tag)
}

// MessageDigests returns the digests of the content that the signers state, one
// for each known algorithm. A signer without signed attributes states none.
func (c *Container) MessageDigests() map[ers.Hash][]byte {
	digests := map[ers.Hash][]byte{}
	for _, signer := range c.holders() {
		if c.enveloped || len(signer.children) < 4 || signer.children[3].tag != ber.Context(0) {
			continue
		}
		algorithm := hashalg.ByOID(signer.children[2].reader(limits.RecordBytes).OID())
		if algorithm == nil || !ers.Hash(algorithm.Name).Known() {
			continue
		}
		for r := signer.children[3].reader(limits.RecordBytes); r.More(); {
			if attribute := r.Attribute(); attribute.Type == oidMessageDigest && digests[ers.Hash(algorithm.Name)] == nil {
				digests[ers.Hash(algorithm.Name)] = ber.NewReader(attribute.Values).Octets()
			}
		}
	}
	return digests
}

// TimeStamps returns the signatures' own time-stamp tokens, which every record covers.
func (c *Container) TimeStamps() (tokens [][]byte) {
	left := int64(limits.RecordBytes)
	for _, holder := range c.holders() {
		if holder.last().tag != attributesTag {
			continue
		}
		for _, attribute := range holder.last().children {
			attribute, err := fields(attribute, ber.Sequence, 2)
			if err != nil || !slices.Contains(oidsOfTokens, oidOf(attribute.children[0])) {
				continue
			}
			values := attribute.children[1]
			for r := values.reader(left); r.More() && len(tokens) < limits.TimeStamps; {
				tokens = append(tokens, r.Any().Full)
			}
			left -= values.size
		}
	}
	return tokens
}
