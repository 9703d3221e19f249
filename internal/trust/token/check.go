package token

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// The kinds of failure of Check, besides pki.ErrSignature and pki.ErrUnsupported.
var (
	ErrImprint       = errors.New("the imprint's length does not fit its algorithm")
	ErrAttributes    = errors.New("the signed attributes are wrong")
	ErrBinding       = errors.New("the token is not bound to the signer's certificate")
	ErrShortDigest   = errors.New("the digest of the TSTInfo is weaker than the signature over it")
	ErrNoCertificate = errors.New("the signer's certificate is nowhere to be found")
)

// Check verifies the signature and all that ties it to the token's content and
// to one certificate, which it returns. It does not judge that certificate.
// elsewhere may be nil; it is called only if the token lacks the certificate.
func (t *Token) Check(elsewhere func() []*pki.Certificate) (*pki.Certificate, error) {
	return t.CheckWithin(new(limits.Work), elsewhere)
}

// CheckWithin is Check, but charges work, whether or not the answer was known
// before. The error may then be a *limits.Error.
func (t *Token) CheckWithin(work *limits.Work, elsewhere func() []*pki.Certificate) (*pki.Certificate, error) {
	if err := work.Bytes(t.effort); err != nil {
		return nil, err
	}
	t.checkOwn.Do(func() { t.own = t.check(t.ParsedCertificates()) })
	o := t.own
	if errors.Is(o.err, ErrNoCertificate) && elsewhere != nil {
		candidates, err := t.shortlist(work, elsewhere())
		if err != nil {
			return nil, err
		}
		o = t.check(candidates)
	}
	if err := work.Signature(o.cost); err != nil {
		return nil, err
	}
	return o.signer, o.err
}

// outcome is the result of a check, and what its signature checks cost.
type outcome struct {
	signer *pki.Certificate
	err    error
	cost   int
}

// mayBeSignedBy goes by the purpose of c for an Entrust token, which names no signer.
func (t *Token) mayBeSignedBy(c *pki.Certificate) bool {
	if t.Type == Entrust {
		return slices.Contains(c.Purposes, pki.PurposeTimeStamping)
	}
	return t.namesSigner(c)
}

// shortlist returns the certificates that may be the signer's.
func (t *Token) shortlist(work *limits.Work, all []*pki.Certificate) (named []*pki.Certificate, err error) {
	const lookCost = 16 // of passing over one, in bytes
	size := lookCost * len(all)
	for _, c := range all {
		if t.mayBeSignedBy(c) {
			named = append(named, c)
			size += slowHashFactor * len(c.Raw)
		}
	}
	return named, work.Bytes(size)
}

// slowHashFactor allows for the token's choice of the hash that names its certificate.
const slowHashFactor = 4

func (t *Token) check(candidates []*pki.Certificate) (o outcome) {
	if h := hashalg.ByName(t.ImprintHash); h != nil && h.Size() != len(t.Imprint) {
		return outcome{err: fmt.Errorf("%w: %d bytes for %s", ErrImprint, len(t.Imprint), h.Name)}
	}
	if t.Type == Entrust {
		o.signer, o.err = t.checkEntrust(candidates)
		for _, c := range candidates {
			o.cost += c.Key.Cost()
			if c == o.signer {
				break
			}
		}
		return o
	}
	if o.err = t.checkAttributes(); o.err == nil {
		o.signer, o.err = t.findSigner(candidates)
	}
	if o.err != nil {
		return o
	}
	// RFC 5652 §5.4 signs the DER of the attributes. Some signers sign them as
	// they stand, unsorted.
	asStored := ber.Encode(ber.Set, t.signedBody)
	key := o.signer.Key
	o.err = key.Verify(t.Algorithm, asStored, t.signature)
	o.cost = key.Cost()
	if errors.Is(o.err, pki.ErrSignature) && !ber.IsDER(asStored) {
		if der, err := ber.ToDER(ber.Element{Tag: ber.Set, Body: t.signedBody}); err == nil {
			o.err = key.Verify(t.Algorithm, der, t.signature)
			o.cost = 2 * key.Cost()
		}
	}
	if set := t.Algorithm.Scheme.PostQuantum(); o.err == nil && set != nil && 8*t.SignerDigest.Size() < 2*set.Strength {
		o.err = fmt.Errorf("%w: %s needs one of %d bits, and %s has %d", ErrShortDigest, set.Scheme, 2*set.Strength, t.SignerDigest.Name, 8*t.SignerDigest.Size())
	}
	return o
}

// signedValue returns the one value of the signed attribute, or nil if it is absent.
func (t *Token) signedValue(kind ber.OID) (value []byte, err error) {
	for _, a := range t.SignedAttributes {
		if a.Type != kind {
			continue
		}
		if _, err := ber.Parse(a.Values); err != nil || value != nil { // RFC 5652 §11
			return nil, fmt.Errorf("%w: %s must appear once, with one value", ErrAttributes, kind)
		}
		value = a.Values
	}
	return value, nil
}

func (t *Token) checkAttributes() error {
	contentType, err := t.signedValue(OIDContentType)
	if err != nil {
		return err
	}
	if ber.NewReader(contentType).OID() != OIDTSTInfo {
		return fmt.Errorf("%w: content-type is missing or is not TSTInfo", ErrAttributes)
	}
	digest, err := t.signedValue(OIDMessageDigest)
	if err != nil {
		return err
	}
	if t.SignerDigest == nil {
		return fmt.Errorf("%w digest algorithm %s", pki.ErrUnsupported, t.signerDigestID)
	}
	if !bytes.Equal(ber.NewReader(digest).Octets(), t.SignerDigest.Sum(t.info)) {
		return fmt.Errorf("%w: message-digest is not that of the TSTInfo", pki.ErrSignature)
	}
	return nil
}
