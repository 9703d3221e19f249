package pki

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/work/cache"
)

// OCSP is a successful OCSP response (RFC 6960 §4.2.1).
type OCSP struct {
	signed
	Raw []byte // the BasicOCSPResponse

	producedAt       time.Time
	certificates     []*Certificate
	answers          map[string][]answer // by serial number
	unknownExtension ber.OID
}

type answer struct {
	hash                   *hashalg.Algorithm
	nameHash, keyHash      []byte
	verdict                ber.Tag
	revocation             revocation
	thisUpdate, nextUpdate time.Time
	archiveCutoff          time.Time
	unknownExtension       ber.OID
}

// Tags of CertStatus.
const (
	ocspGood    ber.Tag = 0x80
	ocspRevoked ber.Tag = 0xa1
)

var (
	// OIDBasicOCSP is id-pkix-ocsp-basic.
	OIDBasicOCSP     = ber.MustOID("1.3.6.1.5.5.7.48.1.1")
	oidOCSPNonce     = ber.MustOID("1.3.6.1.5.5.7.48.1.2")
	oidArchiveCutoff = ber.MustOID("1.3.6.1.5.5.7.48.1.6")
)

// WrapOCSP returns the successful OCSPResponse that holds basic.
func WrapOCSP(basic []byte) []byte {
	responseBytes := ber.EncodeSequence(OIDBasicOCSP.DER(), ber.Encode(ber.OctetString, basic))
	return ber.EncodeSequence(ber.Encode(ber.Enumerated, []byte{0}), ber.Encode(ber.Context(0), responseBytes))
}

// UnwrapOCSP returns the BasicOCSPResponse of der, which may be one already.
func UnwrapOCSP(der []byte) ([]byte, error) {
	r := ber.Open(der)
	if r.Peek(ber.Sequence) {
		return der, nil
	}
	if status := r.Int(ber.Enumerated); status != 0 {
		return nil, fmt.Errorf("the OCSP responder refused with status %d", status)
	}
	body := r.Enter(ber.Context(0)).Enter(ber.Sequence)
	if body.OID() != OIDBasicOCSP {
		r.Fail(errors.New("its type is not the basic one"))
	}
	basic := body.Octets()
	r.Fail(ber.Open(basic).Err())
	if r.Err() != nil {
		return nil, fmt.Errorf("malformed OCSP response: %w", r.Err())
	}
	return basic, nil
}

var responses = cache.Cache[*OCSP]{Budget: 2 << 20, Parse: parseBasicOCSP}

// ParseOCSP reads an OCSPResponse or a BasicOCSPResponse.
func ParseOCSP(der []byte) (*OCSP, error) {
	basic, err := UnwrapOCSP(der)
	if err != nil {
		return nil, err
	}
	return responses.Get(basic)
}

func parseBasicOCSP(der []byte) (*OCSP, error) {
	o := &OCSP{Raw: der, answers: map[string][]answer{}}
	outer := ber.Open(der)
	r := o.read(outer)
	for list := outer.EnterOptional(ber.Context(0)).EnterOptional(ber.Sequence); list.More(); {
		if c, err := ParseCertificate(list.Any().Full); err == nil && len(o.certificates) < limits.PathLength {
			o.certificates = append(o.certificates, c)
		}
	}
	r.Optional(ber.Context(0))
	r.Any() // the responder's name is only a hint: the signature decides
	o.producedAt = r.Time()
	for list := r.Enter(ber.Sequence); list.More(); {
		serial, a := readAnswer(list.Enter(ber.Sequence))
		o.answers[serial] = append(o.answers[serial], a)
	}
	o.unknownExtension = ReadExtensions(r.EnterOptional(ber.Context(1)).EnterOptional(ber.Sequence),
		func(e Extension) bool { return e.ID == oidOCSPNonce })
	if r.Err() != nil {
		return nil, fmt.Errorf("malformed OCSP response: %w", r.Err())
	}
	return o, nil
}

func readAnswer(r *ber.Reader) (serial string, a answer) {
	id := r.Enter(ber.Sequence)
	a.hash = hashalg.ByOID(id.Algorithm(ber.Sequence).OID)
	a.nameHash, a.keyHash, serial = id.Octets(), id.Octets(), string(id.BigInt())
	status := r.Any()
	if a.verdict = status.Tag; a.verdict == ocspRevoked {
		info := r.Over(status.Body)
		a.revocation.at = info.Time()
		if reason := info.EnterOptional(ber.Context(0)); reason.More() {
			a.revocation.reason = Reason(reason.Int(ber.Enumerated))
		}
	}
	a.thisUpdate = r.Time()
	if next := r.EnterOptional(ber.Context(0)); next.More() {
		a.nextUpdate = next.Time()
	}
	a.unknownExtension = ReadExtensions(r.EnterOptional(ber.Context(1)).EnterOptional(ber.Sequence), func(e Extension) bool {
		if e.ID == oidArchiveCutoff {
			a.archiveCutoff = e.Value.Time()
			return true
		}
		return a.revocation.readExtension(e)
	})
	return serial, a
}

// OCSPCertID returns the CertID that names c, which issuer issued.
func OCSPCertID(c, issuer *Certificate) []byte {
	sha1 := hashalg.ByName("sha1") // the one that every responder takes (RFC 5019 §2.1.1)
	return ber.EncodeSequence(
		ber.EncodeSequence(sha1.OID.DER(), ber.Encode(ber.Null)),
		ber.Encode(ber.OctetString, sha1.Sum(c.Issuer.Raw)),
		ber.Encode(ber.OctetString, sha1.Sum(issuer.Key.keyBits)),
		ber.Encode(ber.Integer, c.Serial))
}

func (o *OCSP) about(c, issuer *Certificate) (answers []answer) {
	for _, a := range o.answers[string(c.Serial)] {
		if a.hash != nil && bytes.Equal(a.keyHash, a.hash.Sum(issuer.Key.keyBits)) && bytes.Equal(a.nameHash, a.hash.Sum(c.Issuer.Raw)) {
			answers = append(answers, a)
		}
	}
	return answers
}

// checkAuthority demands the signature of issuer, or of a responder that it
// appointed and has not revoked (RFC 6960 §4.2.2.2).
func (o *OCSP) checkAuthority(issuer *Certificate, known []*Pool, issuerCRLs []*CRL) error {
	if o.unknownExtension != "" {
		return fmt.Errorf("its critical extension %s is unknown", o.unknownExtension)
	}
	candidates := slices.Clone(o.certificates)
	for _, pool := range known {
		candidates = append(candidates, pool.All...)
	}
	tried := 0
	for _, responder := range candidates {
		if responder.Issuer.Key != issuer.Subject.Key || !slices.Contains(responder.Purposes, PurposeOCSPSigning) ||
			!responder.ValidAt(o.producedAt) || !responder.MaySign() || responder.unknownExtension != "" {
			continue
		}
		if tried++; tried > limits.PathLength {
			break
		}
		revoked := func(l *CRL) bool {
			s, err := l.status(responder, issuer)
			return err == nil && s.Revoked && (!s.Reason.KeyIsSafe() || !s.RevokedAt.After(o.producedAt))
		}
		if responder.checkSignature(issuer.Key) == nil && o.checkSignature(responder.Key) == nil && !slices.ContainsFunc(issuerCRLs, revoked) {
			return nil
		}
	}
	if o.checkSignature(issuer.Key) != nil {
		return fmt.Errorf("it is signed neither by %s nor by a responder in good standing that it appointed", issuer)
	}
	return nil
}

// status returns what the answer says, given the outcome of checkAuthority.
func (a answer) status(c *Certificate, err error) (*Status, error) {
	status := &Status{ThisUpdate: a.thisUpdate, NextUpdate: a.nextUpdate}
	switch {
	case err != nil:
	case a.unknownExtension != "":
		err = fmt.Errorf("its critical extension %s is unknown", a.unknownExtension)
	case a.verdict == ocspRevoked:
		status.Revoked, status.RevokedAt, status.Reason = true, a.revocation.at, a.revocation.reason
	case a.verdict != ocspGood:
		err = errors.New("the responder does not know the certificate")
	case !stillListed(c, a.thisUpdate, a.archiveCutoff):
		err = errors.New("the certificate had expired by then")
	}
	if err != nil {
		return nil, fmt.Errorf("the OCSP response of %s: %w", a.thisUpdate.Format(time.DateOnly), err)
	}
	return status, nil
}
