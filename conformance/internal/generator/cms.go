package generator

import (
	"slices"

	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

var (
	oidSignedData    = ber.MustOID("1.2.840.113549.1.7.2")
	oidEnvelopedData = ber.MustOID("1.2.840.113549.1.7.3")
	oidInternal      = ber.MustOID("1.2.840.113549.1.9.16.2.49")
	oidExternal      = ber.MustOID("1.2.840.113549.1.9.16.2.50")

	authors = [2]*testtsa.Identity{
		issue(root, testtsa.Template{Name: "First Author", Role: testtsa.Plain}),
		issue(root, testtsa.Template{Name: "Second Author", Role: testtsa.Plain}),
	}
)

// container is a SignedData or an EnvelopedData (RFC 5652).
type container struct {
	content             document
	detached, enveloped bool
	twoSigners          bool
	// unsigned holds each signer's unsigned attributes, or the unprotected ones.
	unsigned [2][][]byte
	// emptyField keeps the first signer's field of attributes when it has none.
	emptyField bool
	// streamed uses indefinite lengths and a content in segments.
	streamed bool
	// version0 lets an EnvelopedData's version depend on its attributes alone.
	version0 bool
}

func (c container) wrap(tag ber.Tag, parts ...[]byte) []byte {
	if c.streamed {
		return slices.Concat([]byte{byte(tag), 0x80}, slices.Concat(parts...), []byte{0, 0})
	}
	return ber.Encode(tag, parts...)
}

func (c container) attributes(signer int) []byte {
	if c.emptyField && signer == 0 {
		return ber.Encode(ber.Context(1), c.unsigned[0]...)
	}
	return optional(ber.Context(1), c.unsigned[signer]...)
}

func issuerAndSerial(id *testtsa.Identity) []byte {
	return ber.EncodeSequence(id.Cert.Issuer.Raw, ber.Encode(ber.Integer, id.Cert.Serial))
}

func (c container) encode() []byte {
	if c.enveloped {
		return c.wrap(ber.Sequence, oidEnvelopedData.DER(), c.wrap(ber.Context(0), c.envelopedData()))
	}
	var certificates, signers [][]byte
	signed := [][]byte{ber.EncodeAttribute(oidContentType, oidData.DER()), ber.EncodeAttribute(oidMessageDigest, octets(sha256.Sum(c.content.stored)))}
	for i, author := range authors[:either(c.twoSigners, 2, 1)] {
		certificates = append(certificates, author.Cert.Raw)
		signers = append(signers, ber.EncodeSequence(ber.EncodeInt(1), issuerAndSerial(author), sha256.Identifier(), ber.EncodeSet(ber.Context(0), signed...),
			place{1}.in(author.Cert.Raw), octets(author.Key.Sign(testtsa.Signing{}, ber.EncodeSet(ber.Set, signed...))), c.attributes(i)))
	}
	content := octets(c.content.stored)
	if c.streamed {
		content = c.wrap(ber.OctetString|ber.Constructed, octets(c.content.stored[:9]), octets(c.content.stored[9:]))
	}
	return c.wrap(ber.Sequence, oidSignedData.DER(), c.wrap(ber.Context(0), c.wrap(ber.Sequence, ber.EncodeInt(1), ber.Encode(ber.Set, sha256.Identifier()),
		c.wrap(ber.Sequence, oidData.DER(), either(c.detached, nil, c.wrap(ber.Context(0), content))),
		ber.EncodeSet(ber.Context(0), certificates...), ber.Encode(ber.Set, signers...))))
}

// envelopedData has filler for its key and ciphertext, which a verifier of
// records never opens.
func (c container) envelopedData() []byte {
	rsaEncryption := ber.EncodeSequence(ber.MustOID("1.2.840.113549.1.1.1").DER(), null)
	recipient := ber.EncodeSequence(ber.EncodeInt(2), ber.Encode(ber.Primitive(0), authors[0].Cert.KeyID), rsaEncryption, octets(sha512.other("key")))
	if c.version0 {
		recipient = place{1}.set(place{0}.set(recipient, ber.EncodeInt(0)), issuerAndSerial(authors[0]))
	}
	version := either[int64](c.version0 && c.unsigned[0] == nil, 0, 2) // RFC 5652 §6.1
	return c.wrap(ber.Sequence, ber.EncodeInt(version), ber.Encode(ber.Set, recipient), c.wrap(ber.Sequence, oidData.DER(),
		ber.EncodeSequence(oidAES256CBC.DER(), initialVector), ber.Encode(ber.Primitive(0), sha256.Sum(c.content.stored))), c.attributes(0))
}
