package asn1ers

import (
	"bytes"
	"encoding/asn1"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Codec writes RFC 4998 records in DER. Tokens keep their bytes, BER or not.
type Codec struct{}

// Canonicalization is zero: RFC 4998 hashes all data as plain bytes.
func (Codec) Canonicalization() ers.Canonicalization { return ers.Canonicalization{} }

// The structures of RFC 4998 Appendix B. Raw fields are parts whose bytes are
// kept, or whose identifiers may be too wide for asn1.ObjectIdentifier.
type (
	evidenceRecord struct {
		Version          int
		DigestAlgorithms []asn1.RawValue
		CryptoInfos      asn1.RawValue `asn1:"optional"`
		EncryptionInfo   asn1.RawValue `asn1:"optional"`
		Chains           []asn1.RawValue
	}
	archiveTimeStamp struct {
		DigestAlgorithm asn1.RawValue
		Attributes      asn1.RawValue `asn1:"optional"`
		ReducedHashtree [][][]byte    `asn1:"optional,omitempty,tag:2"`
		TimeStamp       asn1.RawValue
	}
)

func raw(value []byte) asn1.RawValue { return asn1.RawValue{FullBytes: value} }

// Encode implements ers.Codec.
func (Codec) Encode(evidence *ers.Evidence) (*ers.Record, error) {
	var c coding
	info, err := encodeAttributes(evidence.Info)
	if err != nil {
		return nil, err
	}
	if len(info) > 0 {
		c.info = ber.Encode(ber.Context(0), info...)
	}
	if evidence.Encryption != nil {
		kind, value, err := typeAndValues(*evidence.Encryption)
		if err != nil {
			return nil, err
		}
		c.encryption = ber.Encode(ber.Context(1), kind.DER(), value)
	}
	var chains [][]byte
	for _, chain := range evidence.Chains {
		var stamps [][]byte
		var algorithm ber.Algorithm
		for _, s := range chain.Stamps {
			if algorithm, err = identifier(s, algorithm); err != nil {
				return nil, err
			}
			stamp, err := encodeStamp(s, algorithm)
			if err != nil {
				return nil, err
			}
			stamps = append(stamps, stamp)
			c.algorithms = listed(c.algorithms, algorithm)
		}
		chains = append(chains, ber.EncodeSequence(stamps...))
	}
	return c.assemble(c.algorithms, chains)
}

// identifier returns the AlgorithmIdentifier for s. It is spelled as the one
// before it in the chain, or else as the token's, because some verifiers tell
// NULL parameters from absent ones.
func identifier(s ers.Stamp, previous ber.Algorithm) (ber.Algorithm, error) {
	if previous.OID != "" && ers.Hash(hashalg.Label(previous)) == s.Hash {
		return previous, nil
	}
	if t, err := token.Parse(s.Token); err == nil && ers.Hash(t.ImprintHash) == s.Hash {
		return t.ImprintID, nil
	}
	if a := hashalg.ByName(string(s.Hash)); a != nil {
		return ber.Algorithm{OID: a.OID}, nil
	}
	oid, err := ber.ParseOID(string(s.Hash))
	return ber.Algorithm{OID: oid}, err
}

// listed returns digestAlgorithms with id in it.
func listed(algorithms [][]byte, id ber.Algorithm) [][]byte {
	oid := id.OID.DER()
	if slices.ContainsFunc(algorithms, func(known []byte) bool { return bytes.Contains(known, oid) }) {
		return algorithms
	}
	return append(slices.Clip(algorithms), ber.EncodeSequence(oid, id.Parameters))
}

func encodeStamp(s ers.Stamp, algorithm ber.Algorithm) ([]byte, error) {
	if s.TokenType != ers.RFC3161 {
		return nil, fmt.Errorf("a token of type %s has no ASN.1 form", s.TokenType)
	}
	stamp := archiveTimeStamp{
		DigestAlgorithm: raw(ber.Encode(ber.Context(0), algorithm.OID.DER(), algorithm.Parameters)),
		ReducedHashtree: s.Tree,
		TimeStamp:       raw(s.Token),
	}
	attributes, err := encodeAttributes(s.Attributes)
	if err != nil {
		return nil, err
	}
	if len(attributes) > 0 {
		stamp.Attributes = raw(ber.EncodeSet(ber.Context(1), attributes...))
	}
	return asn1.Marshal(stamp)
}

// assemble returns the record with c's other fields and these. Reading it back
// makes the model a view of the bytes, and applies the limits.
func (c *coding) assemble(algorithms, chains [][]byte) (*ers.Record, error) {
	record := evidenceRecord{Version: 1, CryptoInfos: raw(c.info), EncryptionInfo: raw(c.encryption)}
	for _, algorithm := range algorithms {
		record.DigestAlgorithms = append(record.DigestAlgorithms, raw(algorithm))
	}
	for _, chain := range chains {
		record.Chains = append(record.Chains, raw(chain))
	}
	data, err := asn1.Marshal(record)
	if err != nil {
		return nil, err
	}
	return Parse(data)
}
