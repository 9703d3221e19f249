package token

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// The kinds of failure of Check, besides pki.ErrSignature and pki.ErrUnsupported.
var (
	ErrImprint       = errors.New("the imprint's length does not fit its algorithm")
	ErrAttributes    = errors.New("the signed attributes are wrong")
	ErrBinding       = errors.New("the token is not bound to the signer's certificate")
	ErrNoCertificate = errors.New("the signer's certificate is nowhere to be found")
)

// Check verifies the signature and all that ties it to the TSTInfo and to one
// certificate, which it returns. It does not judge that certificate. elsewhere
// may be nil; it is called only if the token lacks the certificate.
func (t *Token) Check(elsewhere func() []*pki.Certificate) (*pki.Certificate, error) {
	signer, err := t.ownCheck()
	if errors.Is(err, ErrNoCertificate) && elsewhere != nil {
		return t.check(elsewhere())
	}
	return signer, err
}

func (t *Token) check(candidates []*pki.Certificate) (*pki.Certificate, error) {
	if h := hashalg.ByName(t.ImprintHash); h != nil && h.Size() != len(t.Imprint) {
		return nil, fmt.Errorf("%w: %d bytes for %s", ErrImprint, len(t.Imprint), h.Name)
	}
	if err := t.checkAttributes(); err != nil {
		return nil, err
	}
	signer, err := t.findSigner(candidates)
	if err != nil {
		return nil, err
	}
	// RFC 5652 §5.4 signs the DER of the attributes. Some signers sign them as
	// they stand, unsorted.
	asStored := ber.Encode(ber.Set, t.signedBody)
	err = signer.Key.Verify(t.Algorithm, asStored, t.signature)
	if errors.Is(err, pki.ErrSignature) {
		der, derErr := ber.ToDER(ber.Element{Tag: ber.Set, Body: t.signedBody})
		if derErr == nil && !bytes.Equal(der, asStored) {
			err = signer.Key.Verify(t.Algorithm, der, t.signature)
		}
	}
	return signer, err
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

// certID is the first ESSCertID or ESSCertIDv2, which names the signer (RFC 5035).
type certID struct {
	hash    *hashalg.Algorithm
	digest  []byte
	issuers []pki.Name
	serial  []byte // nil without issuerSerial
}

func (id certID) names(c *pki.Certificate) bool {
	issuerFits := len(id.issuers) == 0
	for _, issuer := range id.issuers {
		issuerFits = issuerFits || issuer.Key == c.Issuer.Key
	}
	return issuerFits && (id.serial == nil || bytes.Equal(id.serial, c.Serial)) && bytes.Equal(id.digest, id.hash.Sum(c.Raw))
}

func parseCertID(value []byte, v2 bool) (certID, error) {
	r := ber.Open(value).Enter(ber.Sequence).Enter(ber.Sequence)
	id := certID{hash: hashalg.ByName("sha1")}
	if v2 {
		if id.hash = hashalg.ByName("sha256"); r.Peek(ber.Sequence) {
			oid := r.Algorithm(ber.Sequence).OID
			if id.hash = hashalg.ByOID(oid); id.hash == nil && r.Err() == nil {
				return id, fmt.Errorf("%w certificate hash %s", pki.ErrUnsupported, oid)
			}
		}
	}
	id.digest = r.Octets()
	if issuerSerial := r.EnterOptional(ber.Sequence); issuerSerial.More() {
		for names := issuerSerial.Enter(ber.Sequence); names.More(); {
			if name := names.Any(); name.Tag == ber.Context(4) {
				id.issuers = append(id.issuers, pki.ReadName(r.Over(name.Body)))
			}
		}
		id.serial = issuerSerial.BigInt()
	}
	if r.Err() != nil {
		return id, fmt.Errorf("%w: its signing-certificate attribute is malformed: %v", ErrBinding, r.Err())
	}
	return id, nil
}

func (t *Token) certIDs() (ids []certID, err error) {
	for _, kind := range []ber.OID{OIDSigningCert, OIDSigningCertV2} {
		value, err := t.signedValue(kind)
		if err != nil {
			return nil, err
		}
		if value != nil {
			id, err := parseCertID(value, kind == OIDSigningCertV2)
			if err != nil {
				return nil, err
			}
			ids = append(ids, id)
		}
	}
	if len(ids) == 0 { // RFC 3161 §2.4.2
		return nil, fmt.Errorf("%w: it has no signing-certificate attribute", ErrBinding)
	}
	return ids, nil
}

// findSigner returns the certificate on which the SignerInfo and every
// signing-certificate attribute agree.
func (t *Token) findSigner(candidates []*pki.Certificate) (*pki.Certificate, error) {
	ids, err := t.certIDs()
	if err != nil {
		return nil, err
	}
	err = ErrNoCertificate
	for _, c := range candidates {
		named := bytes.Equal(t.signerSerial, c.Serial) && t.signerIssuer.Key == c.Issuer.Key ||
			len(t.SignerKeyID) > 0 && bytes.Equal(t.SignerKeyID, c.KeyID)
		if !named {
			continue
		}
		if ids[0].names(c) && ids[len(ids)-1].names(c) {
			return c, nil
		}
		err = fmt.Errorf("%w: its signing-certificate attribute does not name %s", ErrBinding, c)
	}
	return nil, err
}
