package token

import (
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// openSignedData returns a Reader over the fields of the SignedData in b.
func openSignedData(b []byte) (*ber.Reader, error) {
	outer := ber.Open(b)
	if kind := outer.OID(); outer.Err() == nil && kind != pki.OIDSignedData {
		return nil, fmt.Errorf("%w: its content type is %s", ErrOtherType, kind)
	}
	content := outer.Enter(ber.Context(0))
	r := content.Enter(ber.Sequence)
	content.End()
	outer.End()
	return r, nil
}

func parseSignedData(b []byte) (*Token, error) {
	r, err := openSignedData(b)
	if err != nil {
		return nil, err
	}
	t := &Token{Raw: b, Type: RFC3161}
	r.Int(ber.Integer)
	for digests, count := r.Enter(ber.Set), 0; digests.More(); count++ {
		digests.Algorithm(ber.Sequence)
		if count == limits.TokenAttributes {
			r.Fail(limits.Exceeded("digest algorithms in a token", limits.TokenAttributes))
		}
	}
	encapsulated := r.Enter(ber.Sequence)
	if kind := encapsulated.OID(); r.Err() == nil && kind != OIDTSTInfo {
		return nil, fmt.Errorf("%w: it signs content of type %s", ErrOtherType, kind)
	}
	content := encapsulated.Enter(ber.Context(0))
	t.info = content.Octets()
	content.End()
	encapsulated.End()
	t.certificateField, t.revocationField = t.Material.ReadSignedData(r)
	signers := r.Enter(ber.Set)
	t.readSigner(signers.Enter(ber.Sequence))
	if signers.More() { // RFC 3161 §2.4.2
		r.Fail(errors.New("it has more than one signature"))
	}
	r.End()
	if r.Err() == nil {
		r.Fail(t.readInfo())
	}
	if r.Err() != nil {
		return nil, fmt.Errorf("%w token: %w", damage.ErrMalformed, r.Err())
	}
	return t, nil
}

func (t *Token) readSigner(r *ber.Reader) {
	t.SignerVersion = r.Int(ber.Integer)
	if keyID, ok := r.Optional(ber.Primitive(0)); ok {
		t.SignerKeyID = keyID.Body
	} else {
		id := r.Enter(ber.Sequence)
		t.signerIssuer.raw = id.Next(ber.Sequence).Full
		t.signerSerial = id.BigInt()
		id.End()
	}
	digest := r.Algorithm(ber.Sequence)
	t.signerDigestID = digest.OID
	t.SignerDigest = hashalg.ByOID(digest.OID)
	signed, _ := r.Optional(ber.Context(0))
	t.signedBody = signed.Body
	if len(signed.Body) > limits.SignedAttributeBytes {
		r.Fail(limits.Exceeded("bytes of signed attributes", limits.SignedAttributeBytes))
	}
	t.SignedAttributes = readAttributes(r.Over(signed.Body))
	algorithm := r.Algorithm(ber.Sequence)
	t.Algorithm = pki.ParseSignatureAlgorithm(algorithm)
	takesNoParameters := t.Algorithm.Hash != nil && t.Algorithm.Scheme != pki.PSS
	if t.SignerDigest != nil && !digest.Plain() || takesNoParameters && !algorithm.Plain() {
		t.passedOver = append(t.passedOver, "parameters for an algorithm that takes none")
	}
	if t.Algorithm.Hash == nil && !t.Algorithm.Scheme.Pure() { // bare rsaEncryption or id-ecPublicKey
		t.Algorithm.Hash = t.SignerDigest
	}
	t.signature = r.Octets()
	t.UnsignedAttributes = readAttributes(r.EnterOptional(ber.Context(1)))
	r.End()
	var tally limits.Tally
	for _, a := range t.UnsignedAttributes {
		values := ber.NewReader(a.Values).Count()
		r.Fail(tally.Values(values))
		if r.Err() != nil {
			return
		}
		t.unsignedValues += values
		if found, err := pki.FromAttribute(a.Type, a.Values); err == nil && !found.Empty() {
			t.Attached.Append(found)
		} else {
			t.passedOver = append(t.passedOver, "the unsigned attribute "+a.Type.String())
		}
		if len(t.Attached.Certificates) > limits.Certificates {
			r.Fail(limits.Exceeded("certificates in one place", limits.Certificates))
			return
		}
	}
}

func readAttributes(r *ber.Reader) (all []ber.Attribute) {
	for r.More() {
		all = append(all, r.Attribute())
		if len(all) > limits.TokenAttributes {
			r.Fail(limits.Exceeded("attributes in a token", limits.TokenAttributes))
		}
	}
	return all
}

// GatherInto adds all of t's validation data to m, whatever lies beside it.
func (t *Token) GatherInto(m *pki.Material) {
	m.Gather(pki.Material{Certificates: t.Material.Certificates}, t.certificateField)
	m.Gather(pki.Material{CRLs: t.Material.CRLs, OCSP: t.Material.OCSP}, t.revocationField)
	for _, a := range t.UnsignedAttributes {
		m.Glean(a.Type, a.Values)
	}
}
