package generator

import (
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/ber"
)

// encoding has its scenarios for XML alone in area_encoding_xml.go.
type encoding struct{}

var (
	recordSyntax = rfcs("§3.1", "§2.1")
	asn1Module   = rfc4998("Appendix B")
)

func (v *vector) spoil(change edit) {
	v.encoded()
	if v.unreadable() {
		v.file = change(v.file)
	}
}

func (v *vector) encrypt() {
	v.need(encryption)
	v.notice(rule.Encrypted)
	v.encrypted = true
	v.data = []document{{path: "data/ciphertext.bin", stored: sha256.other("ciphertext")}}
}

func (encoding) OptionalFields(v inBoth) {
	v.must(recordSyntax, "The record and its time-stamp hold information of an unknown type, which a verifier passes over.")
	v.info = []attribute{remark}
	v.start(recipe{attributes: []attribute{remark}})
}

func (encoding) EncryptionInfo(v inBoth) {
	v.should(rfcs("§6", "§5"), "The record says that its data is encrypted, and is verified against the ciphertext.")
	v.encrypt()
}

func (encoding) EncryptionInfoWithPlaintext(v inBoth) {
	v.must(rfcs("§3.3", "§2.3"), "The record covers a ciphertext, and nothing in it turns the given plaintext into that.")
	v.encrypt()
	v.start(recipe{})
	if v.invalid(rule.DataMismatch) {
		v.data = []document{contract}
	}
}

func (encoding) EmptyFile(v inBoth) {
	v.must(recordSyntax, "The file has no bytes.")
	v.spoil(func([]byte) []byte { return []byte{} })
}

func (encoding) Truncated(v inBoth) {
	v.must(recordSyntax, "The last two bytes are missing.")
	v.spoil(func(b []byte) []byte { return b[:len(b)-2] })
}

func (encoding) TrailingBytes(v inBoth) {
	v.should(recordSyntax, "Bytes follow the end of the record, where no hash covers them.")
	v.spoil(oneOf(v.vector, map[string]edit{"text": func(b []byte) []byte { return append(b, "paid"...) }, "second-record": twice}))
}

func (encoding) VersionZero(v inASN1) {
	v.should(recordSyntax, "The version is 0, which marks an earlier syntax.")
	v.spoil(versionField.replacing(ber.EncodeInt(0)))
}

func (encoding) VersionTwo(v inASN1) {
	v.unclear(recordSyntax, "The version is 2, which no specification defines.")
	v.spoil(versionField.replacing(ber.EncodeInt(2)))
}

func (encoding) VersionWrapsToOne(v inASN1) {
	v.should(recordSyntax, "The version is 2^64 + 1, which is 1 to a reader that lets integers overflow.")
	v.spoil(versionField.replacing(ber.Encode(ber.Integer, []byte{1, 0, 0, 0, 0, 0, 0, 0, 1})))
}

func (encoding) NoTimeStamp(v inASN1) {
	v.must(rfc4998("§5.3"), "The sequence, or one of its chains, holds no time-stamp.")
	empty := ber.EncodeSequence()
	v.spoil(oneOf(v.vector, map[string]edit{
		"empty-sequence":     sequenceField.replacing(empty),
		"empty-chain":        firstChain.replacing(empty),
		"empty-second-chain": func(b []byte) []byte { return sequenceField.extend(b, empty) },
	}))
}

func (encoding) FieldMissing(v inASN1) {
	v.must(asn1Module, "A field that the syntax demands is left out.")
	v.spoil(oneOf(v.vector, map[string]place{
		"version": versionField, "digest-algorithms": algorithmsField, "token": firstStamp.then(-1),
	}).replacing())
}

func (encoding) FieldRepeated(v inASN1) {
	v.must(asn1Module, "A field appears twice, so that two readers could each judge another copy.")
	v.spoil(oneOf(v.vector, map[string]place{
		"sequence": sequenceField, "algorithm": firstStamp.then(0), "tree": firstStamp.then(1), "token": firstStamp.then(2),
	}).changing(twice))
}

func (encoding) FieldsReordered(v inASN1) {
	v.must(rfc4998("§4.1"), "The tree stands before the algorithm in the time-stamp.")
	v.spoil(firstStamp.changing(func(s []byte) []byte { f := fields(s); return ber.EncodeSequence(f[1], f[0], f[2]) }))
}

func (encoding) WrongType(v inASN1) {
	v.must(asn1Module, "A value is not of the type that the module gives it.")
	v.start(recipe{attributes: []attribute{remark}})
	v.spoil(oneOf(v.vector, map[string]edit{
		"record-is-set":          retagged(ber.Set),
		"chain-is-set":           firstChain.changing(retagged(ber.Set)),
		"hash-is-bit-string":     firstStamp.then(2, 0, 0).changing(retagged(ber.BitString)),
		"tree-tag-is-explicit":   firstStamp.then(2).changing(func(t []byte) []byte { return ber.Encode(ber.Context(2), retagged(ber.Sequence)(t)) }),
		"segment-is-null":        firstStamp.then(2, 0, 0).changing(func(value []byte) []byte { return ber.Encode(ber.OctetString|ber.Constructed, value, null) }),
		"attribute-value-no-set": firstStamp.then(1, 0, 1).replacing(remark.value),
	}))
}

func (encoding) FieldTooMany(v inASN1) {
	v.should(asn1Module, "A SEQUENCE has one field more than the module allows.")
	v.info = []attribute{remark}
	v.encrypt()
	v.spoil(oneOf(v.vector, map[string]edit{
		"attribute": place{2, 0}.overfull(), "encryption-info": place{3}.overfull(),
		"algorithm": algorithmsField.then(0).replacing(ber.EncodeSequence(sha256.OID.DER(), null, null)),
	}))
}

func (encoding) BadLength(v inASN1) {
	v.must(cite("X.690 §8.1.3"), "The length octets of a value are not allowed, or reach past its container.")
	v.info = []attribute{remark}
	v.spoil(oneOf(v.vector, map[string]edit{
		"past-container":       place{2, 0, 1}.replacing(ber.Encode(ber.Set, remark.value[:4])),
		"indefinite-primitive": versionField.replacing([]byte{byte(ber.Integer), 0x80, 1, 0, 0}),
		"huge":                 func(b []byte) []byte { return slices.Concat([]byte{b[0], 0x88, 0x7f}, make([]byte, 7), contents(b)) },
		"never-closed":         func(b []byte) []byte { return slices.Concat([]byte{b[0], 0x80}, contents(b)) },
	}))
}

func (encoding) BER(v inASN1) {
	v.should(recordSyntax, "The record is in BER. RFC 4998 asks for DER only in what a hash-tree renewal hashes.")
	v.need(berInput)
	v.file = oneOf(v.vector, map[string]edit{
		"indefinite-lengths": func(b []byte) []byte { return indefinite(b, 4) },
		"padded-length":      versionField.replacing([]byte{byte(ber.Integer), 0x82, 0, 1, 1}),
		"segmented-hash": firstStamp.then(1, 0, 0).changing(func(value []byte) []byte {
			return ber.Encode(ber.OctetString|ber.Constructed, octets(contents(value)[:5]), octets(contents(value)[5:]))
		}),
	})(v.encoded())
}

func (encoding) BERChainHashedAsDER(v inASN1) {
	v.should(treeRenewal, "The first chain and its tree are stored with indefinite lengths, and the hash-tree renewal covers their DER.")
	v.need(berInput)
	v.start(recipe{})
	v.renewTree(recipe{})
	v.file = firstChain.changing(looseFrame)(v.encoded())
}

// looseFrame gives indefinite lengths to a chain of one time-stamp and its tree.
func looseFrame(chain []byte) []byte {
	tree := place{0, 1}
	return indefinite(tree.set(chain, indefinite(tree.in(chain), 2)), 2)
}

func (encoding) BERTokenHashedAsDER(v inASN1) {
	v.unclear(stampRenewal, "The first token is stored with indefinite lengths, and the renewal covers its DER.")
	v.need(berInput)
	first := v.start(recipe{})
	oneOf(v.vector, map[string]func(recipe) *stamp{"time-stamp": v.renewStamp, "hash-tree": v.renewTree})(recipe{})
	first.token = indefinite(first.token, 3)
}

func (encoding) BERTokenHashedInDERChain(v inASN1) {
	v.unclear(treeRenewal, "Chain and token are stored with indefinite lengths. The renewal covers the chain's DER around the token's own bytes.")
	v.need(berInput)
	v.start(recipe{alter: func(token []byte) []byte { return indefinite(token, 3) }})
	v.renewTree(recipe{})
	v.file = firstChain.changing(looseFrame)(v.encoded())
}

func (encoding) BERChainHashedAsStored(v inASN1) {
	v.unclear(treeRenewal, "The first chain is stored with indefinite lengths, and the hash-tree renewal covers those bytes.")
	v.need(berInput)
	v.start(recipe{})
	stored := indefinite(v.encodeChains()[0], 2)
	v.renewTree(recipe{covers: func(list) list {
		return list{sha512.Sum(sha512.Sum(contract.stored), sha512.Sum(ber.EncodeSequence(stored)))}
	}})
	v.file = firstChain.set(v.encoded(), stored)
}

func (encoding) AlgorithmFromToken(v inASN1) {
	v.must(rfc4998("§4.1"), "No time-stamp states its algorithm, so each takes SHA-384 from its token.")
	v.start(recipe{hash: sha384, unstated: true})
	v.renewStamp(recipe{unstated: true})
}

func (encoding) AlgorithmOfTreeUnstated(v inASN1) {
	v.must(rfc4998("§4.2"), "The tree uses SHA-512 and the token SHA-256, and the time-stamp does not say so.")
	if !v.invalid(rule.TreeMalformed) {
		return
	}
	v.notice(rule.RootMismatch, rule.DataMismatch)
	v.start(recipe{hash: sha512, imprint: sha256, unstated: true, shape: rehashedRoot(sha256)}).hash = sha256
}

func (encoding) NullParameters(v inASN1) {
	v.must(cite("RFC 5754 §2"), "The record gives SHA-256 NULL parameters, in every time-stamp or in one; the tokens give it none.")
	v.start(recipe{nullParameters: true})
	v.renewStamp(recipe{nullParameters: v.each("throughout", "mixed") == "throughout"})
}

func (encoding) AlgorithmsInAnyOrder(v inASN1) {
	v.must(recordSyntax, "digestAlgorithms names the second chain's algorithm first.")
	v.start(recipe{})
	v.renewTree(recipe{})
	v.file = algorithmsField.set(v.encoded(), ber.EncodeSequence(sha512.Identifier(), sha256.Identifier()))
}

func (encoding) AlgorithmUnlisted(v inASN1) {
	v.unclear(recordSyntax, "digestAlgorithms does not name the algorithm in use. No verification step reads that field.")
	v.notice(rule.HashUnlisted)
	v.file = algorithmsField.set(v.encoded(), ber.EncodeSequence(sha512.Identifier()))
}

func (encoding) UnreadableValidationData(v inBoth) {
	v.should(rfcs("§4.1", "§3.1.3"), "Beside a token that needs nothing more lie a certificate and a CRL that cannot be parsed.")
	if v.isXML() {
		v.arguable() // only there is their encoding prescribed
	}
	broken := ber.EncodeSequence(null)
	v.start(recipe{attributes: []attribute{{kindCertificate, broken}, {kindCRL, broken}}})
}
