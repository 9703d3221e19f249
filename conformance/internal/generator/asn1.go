package generator

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/internal/wire/ber"
)

// The attribute types of docs/conversion.md, spelled out so that a change to
// the product's constants fails the vectors.
const (
	sourceType   = "2.25.237796553024950714031730963311587486043.1"
	checksumType = "2.25.237796553024950714031730963311587486043.3"
)

var (
	oidCertificateValues = ber.MustOID("1.2.840.113549.1.9.16.2.23") // RFC 5126 §6.3.3
	oidRevocationValues  = ber.MustOID("1.2.840.113549.1.9.16.2.24") // RFC 5126 §6.3.4
	oidAES256CBC         = ber.MustOID("2.16.840.1.101.3.4.1.42")
	initialVector        = octets(make([]byte, 16))
)

// Places in a record.
var (
	versionField    = place{0}
	algorithmsField = place{1}
	sequenceField   = place{-1}
	firstChain      = place{-1, 0}
	firstStamp      = place{-1, 0, 0}
)

func (r *record) encodeASN1() []byte {
	var algorithms [][]byte
	for _, c := range r.chains {
		for _, s := range c.stamps {
			if id := s.algorithm(ber.Sequence); !slices.ContainsFunc(algorithms, func(known []byte) bool { return bytes.Equal(known, id) }) {
				algorithms = append(algorithms, id)
			}
		}
	}
	var encryptionInfo []byte
	if r.encrypted {
		encryptionInfo = ber.Encode(ber.Context(1), oidAES256CBC.DER(), initialVector)
	}
	return ber.EncodeSequence(ber.EncodeInt(1), ber.EncodeSequence(algorithms...),
		optional(ber.Context(0), encodeAttributes(r.info)...), encryptionInfo, ber.EncodeSequence(r.encodeChains()...))
}

func (r *record) encodeChains() (chains [][]byte) {
	for _, c := range r.chains {
		var stamps [][]byte
		for _, s := range c.stamps {
			stamps = append(stamps, s.encodeASN1(r.draft))
		}
		chains = append(chains, ber.EncodeSequence(stamps...))
	}
	return chains
}

// earlierChains is atsc of RFC 4998 §5.2. Draft -01 §4.2 only concatenates.
func (r *record) earlierChains() []byte {
	if r.draft {
		return slices.Concat(r.encodeChains()...)
	}
	return ber.EncodeSequence(r.encodeChains()...)
}

func (s *stamp) algorithm(tag ber.Tag) []byte {
	return ber.Encode(tag, s.hash.OID.DER(), either(s.nullParameters, null, nil))
}

func (s *stamp) encodeASN1(draft bool) []byte {
	var lists [][]byte
	for _, l := range s.tree {
		var values [][]byte
		for _, value := range l {
			values = append(values, octets(value))
		}
		lists = append(lists, ber.EncodeSequence(values...))
	}
	algorithm := either(s.unstated, nil, s.algorithm(either(draft, ber.Sequence, ber.Context(0))))
	return ber.EncodeSequence(algorithm, optional(ber.Context(1), ascending(encodeAttributes(s.attributes)...)...),
		optional(ber.Context(either(draft, 0, 2)), lists...), s.token)
}

// encodeAttributes puts validation data into the attributes of CAdES, since
// RFC 4998 defines none.
func encodeAttributes(all []attribute) (encoded [][]byte) {
	values := map[string][][]byte{}
	for _, a := range all {
		switch {
		case a.kind == kindOCSP:
			values[a.kind] = append(values[a.kind], basicResponse(a.value))
		case a.isValidation():
			values[a.kind] = append(values[a.kind], a.value)
		default:
			encoded = append(encoded, ber.EncodeAttribute(ber.MustOID(a.kind), either(a.kind == sourceType, octets(a.value), a.value)))
		}
	}
	if certificates := values[kindCertificate]; certificates != nil {
		encoded = append(encoded, ber.EncodeAttribute(oidCertificateValues, ber.EncodeSequence(certificates...)))
	}
	lists := optional(ber.Sequence, values[kindCRL]...)
	responses := optional(ber.Sequence, values[kindOCSP]...)
	if both := optional(ber.Sequence, optional(ber.Context(0), lists), optional(ber.Context(1), responses)); both != nil {
		encoded = append(encoded, ber.EncodeAttribute(oidRevocationValues, both))
	}
	return encoded
}

func basicResponse(response []byte) []byte { return contents(place{1, 0, 1}.in(response)) }
