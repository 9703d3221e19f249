package token

import (
	"errors"
	"fmt"
	"strings"

	"github.com/erskit/erskit/internal/wire/ber"
)

// Request is a TimeStampReq (RFC 3161 §2.4.1).
type Request struct {
	Algorithm     ber.Algorithm
	Imprint       []byte
	Policy        ber.OID // optional
	Nonce         []byte  // the contents of the INTEGER; optional
	CertReq       bool
	HasExtensions bool // only read, never written
}

// Marshal returns the DER of the request.
func (q Request) Marshal() []byte {
	fields := [][]byte{ber.EncodeInt(1), ber.EncodeSequence(q.Algorithm.Full, ber.Encode(ber.OctetString, q.Imprint))}
	if q.Policy != "" {
		fields = append(fields, q.Policy.DER())
	}
	if q.Nonce != nil {
		fields = append(fields, ber.Encode(ber.Integer, q.Nonce))
	}
	if q.CertReq {
		fields = append(fields, ber.Encode(ber.Boolean, []byte{0xff}))
	}
	return ber.EncodeSequence(fields...)
}

// ParseRequest reads a TimeStampReq.
func ParseRequest(der []byte) (Request, error) {
	var q Request
	r := ber.Open(der)
	if r.Int(ber.Integer) != 1 {
		r.Fail(errors.New("its version is not 1"))
	}
	imprint := r.Enter(ber.Sequence)
	q.Algorithm = imprint.Algorithm(ber.Sequence)
	q.Imprint = imprint.Octets()
	if r.Peek(ber.ObjectID) {
		q.Policy = r.OID()
	}
	if r.Peek(ber.Integer) {
		q.Nonce = r.BigInt()
	}
	q.CertReq = r.Flag(ber.Boolean)
	_, q.HasExtensions = r.Optional(ber.Context(0))
	r.End()
	return q, r.Err()
}

// Failure is a bit of PKIFailureInfo (RFC 3161 §2.4.2).
type Failure int

// The failures that the test authority reports.
const (
	BadAlg              Failure = 0
	BadDataFormat       Failure = 5
	UnacceptedPolicy    Failure = 15
	UnacceptedExtension Failure = 16
)

var failureNames = map[Failure]string{
	BadAlg: "badAlg", 2: "badRequest", BadDataFormat: "badDataFormat", 14: "timeNotAvailable",
	UnacceptedPolicy: "unacceptedPolicy", UnacceptedExtension: "unacceptedExtension",
	17: "addInfoNotAvailable", 25: "systemFailure",
}

// Refusal is a TimeStampResp that grants nothing.
type Refusal struct {
	Status  int
	Reasons []string // the names of the failure bits, then the TSA's own words
}

func (e *Refusal) Error() string {
	return fmt.Sprintf("the request was refused with status %d: %s", e.Status, strings.Join(e.Reasons, ", "))
}

// FromResponse returns the token in a TimeStampResp, or a *Refusal.
func FromResponse(der []byte) ([]byte, error) {
	r := ber.Open(der)
	info := r.Enter(ber.Sequence)
	refusal := Refusal{Status: info.Int(ber.Integer)}
	var words []string
	for texts := info.EnterOptional(ber.Sequence); texts.More() && len(words) < 8; {
		words = append(words, fmt.Sprintf("%.300q", texts.Any().Body))
	}
	if info.Peek(ber.BitString) {
		bits := info.Bits()
		for bit := range min(32, 8*len(bits)) {
			if name, ok := failureNames[Failure(bit)]; ok && bits[bit/8]&(0x80>>(bit%8)) != 0 {
				refusal.Reasons = append(refusal.Reasons, name)
			}
		}
	}
	if r.Err() == nil && refusal.Status != 0 && refusal.Status != 1 {
		refusal.Reasons = append(refusal.Reasons, words...)
		if len(refusal.Reasons) == 0 {
			refusal.Reasons = []string{"no reason given"}
		}
		return nil, &refusal
	}
	info.End()
	token := r.Next(ber.Sequence).Full
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("not a time-stamp response: %w", r.Err())
	}
	return token, nil
}

// ParseBare reads an RFC 3161 token as it is kept outside a record: by itself
// (.tst), or in its TimeStampResp (.tsr).
func ParseBare(der []byte) (*Token, error) {
	if ber.Open(der).Peek(ber.Sequence) {
		var err error
		if der, err = FromResponse(der); err != nil {
			return nil, err
		}
	}
	return ParseAs(RFC3161, der)
}

// Granted returns the TimeStampResp that holds token.
func Granted(token []byte) []byte {
	return ber.EncodeSequence(ber.EncodeSequence(ber.EncodeInt(0)), token)
}

// Rejected returns the TimeStampResp that refuses a request.
func Rejected(failure Failure, text string) []byte {
	bits := make([]byte, 2+failure/8)
	bits[0] = byte(7 - failure%8)
	bits[len(bits)-1] = 0x80 >> (failure % 8)
	freeText := ber.EncodeSequence(ber.Encode(ber.UTF8String, []byte(text)))
	return ber.EncodeSequence(ber.EncodeSequence(ber.EncodeInt(2), freeText, ber.Encode(ber.BitString, bits)))
}
