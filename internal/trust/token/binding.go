package token

import (
	"bytes"
	"fmt"
	"sync"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// issuerName is a Name that is mostly the very bytes of a certificate's, and so
// is read only if it is not.
type issuerName struct {
	raw  []byte
	once sync.Once
	key  string // empty if it is malformed
}

// longestSpelling is the factor by which a name can grow in another ASN.1 string type.
const longestSpelling = 4

// issuersTried is generous: RFC 5035 has an IssuerSerial name just one issuer.
const issuersTried = 4

func (n *issuerName) issued(c *pki.Certificate) bool {
	if same := bytes.Equal(n.raw, c.Issuer.Raw); same || len(n.raw) > longestSpelling*len(c.Issuer.Raw) {
		return same
	}
	n.once.Do(func() {
		r := ber.NewReader(n.raw)
		name := pki.ReadName(r)
		if r.Err() == nil {
			n.key = name.Key
		}
	})
	return n.key != "" && n.key == c.Issuer.Key
}

// certID is the first ESSCertID or ESSCertIDv2, which names the signer (RFC 5035).
type certID struct {
	hash    *hashalg.Algorithm
	digest  []byte
	issuers []*issuerName
	serial  []byte // nil without issuerSerial
}

func (id certID) names(c *pki.Certificate) bool {
	issuerFits := len(id.issuers) == 0
	for _, issuer := range id.issuers {
		issuerFits = issuerFits || issuer.issued(c)
	}
	serialFits := id.serial == nil || bytes.Equal(id.serial, c.Serial)
	return issuerFits && serialFits && bytes.Equal(id.digest, id.hash.Sum(c.Raw))
}

func parseCertID(value []byte, v2 bool) (certID, error) {
	r := ber.Open(value).Enter(ber.Sequence).Enter(ber.Sequence)
	id := certID{hash: hashalg.ByName("sha1")}
	if v2 {
		id.hash = hashalg.ByName("sha256")
		if r.Peek(ber.Sequence) {
			oid := r.Algorithm(ber.Sequence).OID
			if id.hash = hashalg.ByOID(oid); id.hash == nil && r.Err() == nil {
				return id, fmt.Errorf("%w certificate hash %s", pki.ErrUnsupported, oid)
			}
		}
	}
	id.digest = r.Octets()
	if issuerSerial := r.EnterOptional(ber.Sequence); issuerSerial.More() {
		for names := issuerSerial.Enter(ber.Sequence); names.More(); {
			if name := names.Any(); name.Tag == ber.Context(4) && len(id.issuers) < issuersTried {
				id.issuers = append(id.issuers, &issuerName{raw: name.Body})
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
	var unbound *pki.Certificate
	for _, c := range candidates {
		if !t.namesSigner(c) {
			continue
		}
		if ids[0].names(c) && ids[len(ids)-1].names(c) {
			return c, nil
		}
		unbound = c
	}
	if unbound != nil {
		return nil, fmt.Errorf("%w: its signing-certificate attribute does not name %s", ErrBinding, unbound)
	}
	return nil, ErrNoCertificate
}

// namesSigner reports whether the SignerInfo names c.
func (t *Token) namesSigner(c *pki.Certificate) bool {
	bySerial := bytes.Equal(t.signerSerial, c.Serial) && t.signerIssuer.issued(c)
	byKeyID := len(t.SignerKeyID) > 0 && bytes.Equal(t.SignerKeyID, c.KeyID)
	return bySerial || byKeyID
}
