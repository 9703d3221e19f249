package asn1ers

import (
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

// WithValidation stores the items in the latest token itself (RFC 4998 §4.2),
// the one place that a time-stamp renewal covers.
func (c *coding) WithValidation(items []ers.Attribute) (*ers.Record, error) {
	t, err := token.Parse(c.record.Latest().Token)
	if err != nil {
		return nil, err
	}
	extended, err := t.With(material(items))
	if err != nil {
		return nil, err
	}
	stamps := c.lastChain()
	var fields [][]byte
	for r := ber.Open(stamps[len(stamps)-1]); r.More(); {
		fields = append(fields, r.Any().Full)
	}
	fields[len(fields)-1] = extended
	stamps[len(stamps)-1] = ber.EncodeSequence(fields...)
	return c.withLastChain(stamps)
}

func (c *coding) WithStamp(s ers.Stamp) (*ers.Record, error) {
	before := c.chains[len(c.chains)-1].stamps
	algorithm, err := identifier(s, before[len(before)-1].algorithm)
	if err != nil {
		return nil, err
	}
	stamp, err := encodeStamp(s, algorithm)
	if err != nil {
		return nil, err
	}
	return c.withLastChain(append(c.lastChain(), stamp))
}

func (c *coding) WithChain(s ers.Stamp, _ ers.Canonicalization) (*ers.Record, error) {
	algorithm, err := identifier(s, ber.Algorithm{})
	if err != nil {
		return nil, err
	}
	stamp, err := encodeStamp(s, algorithm)
	if err != nil {
		return nil, err
	}
	return c.assemble(listed(c.algorithms, algorithm), append(c.storedChains(), ber.EncodeSequence(stamp)))
}

func (c *coding) lastChain() (stamps [][]byte) {
	for _, stamp := range c.chains[len(c.chains)-1].stamps {
		stamps = append(stamps, stamp.full)
	}
	return stamps
}

func (c *coding) withLastChain(stamps [][]byte) (*ers.Record, error) {
	chains := c.storedChains()
	chains[len(chains)-1] = ber.EncodeSequence(stamps...)
	return c.assemble(c.algorithms, chains)
}

// FirstChains undoes WithChain, down to the entry in digestAlgorithms.
func (c *coding) FirstChains(n int) (*ers.Record, error) {
	usedIn := func(chains []ers.Chain, h ers.Hash) bool {
		return slices.ContainsFunc(chains, func(chain ers.Chain) bool { return chain.Form().Hash == h })
	}
	var algorithms [][]byte
	for i, h := range c.record.Hashes {
		if usedIn(c.record.Chains[:n], h) || !usedIn(c.record.Chains[n:], h) {
			algorithms = append(algorithms, c.algorithms[i])
		}
	}
	return c.assemble(algorithms, c.storedChains()[:n])
}
