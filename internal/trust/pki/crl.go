package pki

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"sync"
	"time"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/work/cache"
)

// CRL is a certificate revocation list (RFC 5280 §5). It is shared, and must not be changed.
type CRL struct {
	signed
	Raw                    []byte
	Issuer                 Name
	ThisUpdate, NextUpdate time.Time // the latter may be zero

	number, base     *big.Int // base is nil unless the list is a delta
	point            issuingPoint
	keepsExpired     time.Time // lists certificates that expired since then
	unknownExtension ber.OID
	malformed        error
	rawEntries       []byte
	// entries are read when they are needed, so that a forged list costs little.
	entries func() *entries
}

var (
	oidCRLNumber         = ber.MustOID("2.5.29.20")
	oidDeltaIndicator    = ber.MustOID("2.5.29.27")
	oidIssuingPoint      = ber.MustOID("2.5.29.28")
	oidCertificateIssuer = ber.MustOID("2.5.29.29")
	oidExpiredCertsOnCRL = ber.MustOID("2.5.29.60")
)

var crls = cache.Cache[*CRL]{Budget: 4 << 20, Parse: readCRL}

// ParseCRL reads one CRL, all of which must be well formed.
func ParseCRL(der []byte) (*CRL, error) {
	l, err := crls.Get(der)
	if err == nil {
		err = l.malformation()
	}
	if err != nil {
		return nil, fmt.Errorf("%w CRL: %w", damage.ErrMalformed, err)
	}
	return l, nil
}

// readCRL fails only if it finds no signature or no issuer. Later faults are
// kept, since an authentic list must not vanish for them.
func readCRL(der []byte) (*CRL, error) {
	l := &CRL{Raw: der, point: issuingPoint{reasons: AllReasons}}
	outer := ber.Open(der)
	r := l.read(outer)
	r.Optional(ber.Integer)
	r.Algorithm(ber.Sequence)
	l.Issuer = ReadName(r)
	if r.Err() != nil {
		return nil, r.Err()
	}
	l.rawEntries = l.content
	l.ThisUpdate = r.Time()
	if r.PeekTime() {
		l.NextUpdate = r.Time()
	}
	list, _ := r.Optional(ber.Sequence)
	if r.Err() == nil {
		l.rawEntries = list.Body
	}
	l.unknownExtension = ReadExtensions(r.EnterOptional(ber.Context(0)).EnterOptional(ber.Sequence), l.readExtension)
	r.End()
	outer.End()
	l.malformed = r.Err()
	l.entries = sync.OnceValue(l.readEntries)
	return l, nil
}

func (l *CRL) readExtension(e Extension) bool {
	switch e.ID {
	case oidCRLNumber:
		l.number = new(big.Int).SetBytes(e.Value.BigInt())
	case oidDeltaIndicator:
		l.base = new(big.Int).SetBytes(e.Value.BigInt())
	case oidExpiredCertsOnCRL:
		l.keepsExpired = e.Value.Time()
	case oidIssuingPoint:
		l.point = readIssuingPoint(e.Value)
	case oidAuthorityKeyID, oidIssuerAltName:
	default:
		return false
	}
	return true
}

func (l *CRL) malformation() error { return cmp.Or(l.malformed, l.entries().malformed) }

// Flaw returns why nothing may be concluded from l, or nil.
func (l *CRL) Flaw() error {
	if err := l.malformation(); err != nil {
		return fmt.Errorf("it is malformed: %w", err)
	}
	return unknownCritical(cmp.Or(l.unknownExtension, l.entries().unknownExtension))
}

// IsDelta reports whether l lists only the changes since another list.
func (l *CRL) IsDelta() bool { return l.base != nil }

// Updates reports whether l is a delta that may be combined with complete (RFC 5280 §5.2.4).
func (l *CRL) Updates(complete *CRL) bool {
	if !l.IsDelta() || complete.IsDelta() || l.number == nil || complete.number == nil {
		return false
	}
	sameScope := l.Issuer.Key == complete.Issuer.Key && bytes.Equal(l.point.raw, complete.point.raw)
	return sameScope && complete.number.Cmp(l.base) >= 0 && complete.number.Cmp(l.number) < 0
}
