package token

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// genTimeForm is YYYYMMDDhhmmss[.s...]Z, without trailing zeros (RFC 3161 §2.4.2).
var genTimeForm = regexp.MustCompile(`^\d{14}(\.\d*[1-9])?Z$`)

// readInfo reads the TSTInfo. What RFC 3161 §2.4.2 forbids but leaves the
// meaning plain goes to Departures.
func (t *Token) readInfo() error {
	if len(t.info) > limits.TSTInfoBytes {
		return limits.Exceeded("bytes in a TSTInfo", limits.TSTInfoBytes)
	}
	r := ber.Open(t.info)
	if version := r.Int(ber.Integer); version != 1 {
		r.Fail(fmt.Errorf("its TSTInfo has version %d", version))
	}
	t.Policy = r.OID()
	imprint := r.Enter(ber.Sequence)
	t.ImprintID = imprint.Algorithm(ber.Sequence)
	t.Imprint = imprint.Octets()
	imprint.End()
	t.ImprintHash = hashalg.Label(t.ImprintID)
	t.Serial = r.BigInt()
	if r.Peek(ber.UTCTime) {
		r.Fail(errors.New("its time is not a GeneralizedTime"))
	}
	genTime := r.Next(ber.GeneralizedTime)
	t.Time = r.Over(genTime.Full).Time()
	if !genTimeForm.Match(genTime.Body) {
		t.depart(fmt.Sprintf("its time, %.40q, must have seconds and end in Z, and a fraction must follow a point and not end in 0", genTime.Body))
	}
	if accuracy, ok := r.Optional(ber.Sequence); ok {
		t.readAccuracy(ber.NewReader(accuracy.Body))
	}
	t.ordering = r.Flag(ber.Boolean)
	if r.Peek(ber.Integer) {
		t.Nonce = r.BigInt()
	}
	if name, ok := r.Optional(ber.Context(0)); ok {
		t.authorityName = name.Body
	}
	t.UnknownExtension = pki.ReadExtensions(r.EnterOptional(ber.Context(1)), func(pki.Extension) bool { return false })
	r.End()
	if !ber.IsDER(t.info) {
		t.depart("its TSTInfo must be in DER")
	}
	return r.Err()
}

func (t *Token) depart(how string) { t.departures = append(t.departures, how) }

// readAccuracy takes an accuracy that cannot be read as none.
func (t *Token) readAccuracy(r *ber.Reader) {
	var sum time.Duration
	inRange := true
	for _, field := range []struct {
		tag  ber.Tag
		unit time.Duration
	}{{ber.Integer, time.Second}, {ber.Primitive(0), time.Millisecond}, {ber.Primitive(1), time.Microsecond}} {
		if r.Peek(field.tag) {
			n := r.Int(field.tag)
			inRange = inRange && (n >= 1 && n <= 999 || n >= 0 && field.unit == time.Second)
			sum += time.Duration(max(n, 0)) * field.unit
		}
	}
	r.End()
	if r.Err() == nil {
		t.accuracy = sum
	}
	if r.Err() != nil || !inRange {
		t.depart("its accuracy must be seconds, and then millis and micros from 1 to 999")
	}
}

// Departures says how the TSTInfo breaks RFC 3161 §2.4.2 in ways that leave its
// meaning plain. signer is what Check returned.
func (t *Token) Departures(signer *pki.Certificate) []string {
	if t.authorityName == nil {
		return t.departures
	}
	if name, err := ber.Parse(t.authorityName); err == nil && signer.HasName(name) {
		return t.departures
	}
	return append([]string{fmt.Sprintf("the authority that it names must be a subject name of its signer, %s", signer)}, t.departures...)
}

// Precedes reports whether t was provably made before other: by more than both
// accuracies, unless one authority vouches for its order (RFC 3161 §2.4.2). A
// time without a fraction may stand for any moment of its second.
func (t *Token) Precedes(other *Token) bool {
	latest := t.Time
	if latest.Nanosecond() == 0 {
		latest = latest.Add(time.Second - 1)
	}
	if ordered := (t.ordering || other.ordering) && t.sameSigner(other); !ordered {
		latest = latest.Add(t.accuracy).Add(other.accuracy)
	}
	return latest.Before(other.Time)
}

// Earliest is the first moment at which the token may have been made.
func (t *Token) Earliest() time.Time { return t.Time.Add(-t.accuracy) }

func (t *Token) sameSigner(other *Token) bool {
	sameIssuerAndSerial := bytes.Equal(t.signerIssuer.raw, other.signerIssuer.raw) && bytes.Equal(t.signerSerial, other.signerSerial)
	return sameIssuerAndSerial && bytes.Equal(t.SignerKeyID, other.SignerKeyID)
}
