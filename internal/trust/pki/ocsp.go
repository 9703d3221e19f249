package pki

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/work/cache"
)

// OCSP is a successful OCSP response (RFC 6960 §4.2.1). It is shared, and must not be changed.
type OCSP struct {
	signed
	Raw        []byte // the BasicOCSPResponse
	ProducedAt time.Time

	certificates     [][]byte
	answers          map[string][]Answer // by serial number
	answerCount      int
	unknownExtension ber.OID
	malformed        error
}

// Answer is what a response says of one certificate.
type Answer struct {
	ThisUpdate, NextUpdate time.Time // the latter may be zero
	Revoked                bool
	Revocation             Revocation
	// Flaw is why nothing may be concluded from the answer, or nil.
	Flaw error

	hash              *hashalg.Algorithm
	nameHash, keyHash []byte
	archiveCutoff     time.Time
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

// IsBasicOCSP tells a BasicOCSPResponse from the OCSPResponse around one.
func IsBasicOCSP(der []byte) bool { return ber.Open(der).Peek(ber.Sequence) }

// UnwrapOCSP returns the BasicOCSPResponse of der, which may be one already.
func UnwrapOCSP(der []byte) ([]byte, error) {
	if IsBasicOCSP(der) {
		return der, nil
	}
	r := ber.Open(der)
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
		return nil, fmt.Errorf("%w OCSP response: %w", damage.ErrMalformed, r.Err())
	}
	return basic, nil
}

var responses = cache.Cache[*OCSP]{Budget: 2 << 20, Parse: readBasicOCSP}

// ParseOCSP reads an OCSPResponse or a BasicOCSPResponse, all of which must be well formed.
func ParseOCSP(der []byte) (*OCSP, error) {
	o, err := readOCSP(der)
	if err == nil && o.malformed != nil {
		return nil, fmt.Errorf("%w OCSP response: %w", damage.ErrMalformed, o.malformed)
	}
	return o, err
}

// readOCSP fails only if it finds no signature. Later faults are kept, since an
// authentic response must not vanish for them.
func readOCSP(der []byte) (*OCSP, error) {
	basic, err := UnwrapOCSP(der)
	if err != nil {
		return nil, err
	}
	return responses.Get(basic)
}

func readBasicOCSP(der []byte) (*OCSP, error) {
	o := &OCSP{Raw: der, answers: map[string][]Answer{}}
	outer := ber.Open(der)
	r := o.read(outer)
	if r.Err() != nil {
		return nil, fmt.Errorf("%w OCSP response: %w", damage.ErrMalformed, r.Err())
	}
	r.Optional(ber.Context(0))
	r.Any() // the responder's name is only a hint: the signature decides
	o.ProducedAt = r.Time()
	for list := r.Enter(ber.Sequence); list.More(); {
		serial, a := readAnswer(list.Enter(ber.Sequence))
		o.answers[serial] = append(o.answers[serial], a)
		o.answerCount++
		if o.answerCount > limits.ValidationItems {
			r.Fail(limits.Exceeded("answers in an OCSP response", limits.ValidationItems))
		}
	}
	o.unknownExtension = ReadExtensions(r.EnterOptional(ber.Context(1)).EnterOptional(ber.Sequence),
		func(e Extension) bool { return e.ID == oidOCSPNonce })
	o.malformed = r.Err()
	// No signature covers the certificates, so a fault among them spoils nothing else.
	o.certificates = readUnsignedCertificates(der)
	return o, nil
}

// readUnsignedCertificates also returns all that follows the signature, if more may lie in that.
func readUnsignedCertificates(basic []byte) (certificates [][]byte) {
	whole, _ := ber.Parse(basic) // it was read before
	r := ber.NewReader(whole.Body)
	tail := whole.Body
	for range 3 {
		tail = tail[len(r.Any().Full):]
	}
	// One more than a Store takes, so that it knows.
	for list := r.EnterOptional(ber.Context(0)).EnterOptional(ber.Sequence); list.More() && len(certificates) <= limits.ValidationItems; {
		certificates = append(certificates, list.Any().Full)
	}
	if hidesItems(tail, certificates) {
		certificates = append(certificates, tail)
	}
	return certificates
}

var errUnknownToResponder = errors.New("the responder does not know the certificate")

func readAnswer(r *ber.Reader) (serial string, a Answer) {
	id := r.Enter(ber.Sequence)
	a.hash = hashalg.ByOID(id.Algorithm(ber.Sequence).OID)
	a.nameHash = id.Octets()
	a.keyHash = id.Octets()
	serial = string(id.BigInt())
	switch status := r.Any(); status.Tag {
	case ocspGood:
	case ocspRevoked:
		info := r.Over(status.Body)
		a.Revoked = true
		a.Revocation = Revocation{At: info.Time(), Reason: NoReason}
		if reason := info.EnterOptional(ber.Context(0)); reason.More() {
			a.Revocation.Reason = Reason(reason.Int(ber.Enumerated))
		}
	default:
		a.Flaw = errUnknownToResponder
	}
	a.ThisUpdate = r.Time()
	if next := r.EnterOptional(ber.Context(0)); next.More() {
		a.NextUpdate = next.Time()
	}
	unknown := ReadExtensions(r.EnterOptional(ber.Context(1)).EnterOptional(ber.Sequence), func(e Extension) bool {
		if e.ID == oidArchiveCutoff {
			a.archiveCutoff = e.Value.Time()
			return true
		}
		return a.Revocation.readExtension(e)
	})
	a.Flaw = cmp.Or(a.Flaw, unknownCritical(unknown))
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

// About returns the answers on c, which issuer issued. What may be a report of
// its revocation, but cannot be read, comes as one with a Flaw.
func (o *OCSP) About(c, issuer *Certificate, work *Work) (answers []Answer) {
	if o.malformed != nil {
		return []Answer{{ThisUpdate: o.ProducedAt, Revoked: true, Flaw: fmt.Errorf("it is malformed: %w", o.malformed)}}
	}
	for _, a := range o.answers[string(c.Serial)] {
		if !work.Spend(2 + (len(issuer.Key.keyBits)+len(c.Issuer.Raw))/bytesPerStep) {
			break
		}
		a.Flaw = cmp.Or(unknownCritical(o.unknownExtension), a.Flaw)
		switch {
		case a.hash == nil && a.Revoked:
			a.Flaw = errors.New("it names the issuer by an unknown hash algorithm")
		case a.hash == nil || !bytes.Equal(a.keyHash, a.hash.Sum(issuer.Key.keyBits)) || !bytes.Equal(a.nameHash, a.hash.Sum(c.Issuer.Raw)):
			continue
		}
		answers = append(answers, a)
	}
	return answers
}

// Accusing returns the revocations that o reports under c's serial number and
// the name of its issuer, whatever that issuer's key.
func (o *OCSP) Accusing(c *Certificate, work *Work) (reports []Revocation) {
	for _, a := range o.answers[string(c.Serial)] {
		if !work.Spend(2+len(c.Issuer.Raw)/bytesPerStep) || !a.Revoked {
			continue
		}
		if a.hash == nil || bytes.Equal(a.nameHash, a.hash.Sum(c.Issuer.Raw)) {
			reports = append(reports, a.Revocation)
		}
	}
	return reports
}

// Remembers reports whether the responder still kept track of c when it answered.
func (a Answer) Remembers(c *Certificate) bool { return stillListed(c, a.ThisUpdate, a.archiveCutoff) }
