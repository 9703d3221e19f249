package pki

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/work/cache"
)

// CRL is a certificate revocation list (RFC 5280 §5).
type CRL struct {
	signed
	Raw []byte

	issuer                 Name
	thisUpdate, nextUpdate time.Time
	entries                map[string]revocation // by serial number
	pointNames             []ber.Element
	onlyUsers, onlyCAs     bool
	partial                bool      // a delta, or for some reasons only
	keepsExpired           time.Time // lists certificates that expired since then
	unknownExtension       ber.OID
}

type revocation struct {
	at     time.Time
	reason Reason
}

var (
	oidCRLNumber         = ber.MustOID("2.5.29.20")
	oidReason            = ber.MustOID("2.5.29.21")
	oidInvalidityDate    = ber.MustOID("2.5.29.24")
	oidDeltaIndicator    = ber.MustOID("2.5.29.27")
	oidIssuingPoint      = ber.MustOID("2.5.29.28")
	oidExpiredCertsOnCRL = ber.MustOID("2.5.29.60")
)

var crls = cache.Cache[*CRL]{Budget: 4 << 20, Parse: parseCRL}

// ParseCRL reads one CRL.
func ParseCRL(der []byte) (*CRL, error) { return crls.Get(der) }

func parseCRL(der []byte) (*CRL, error) {
	l := &CRL{Raw: der, entries: map[string]revocation{}}
	outer := ber.Open(der)
	r := l.read(outer)
	outer.End()
	r.Optional(ber.Integer)
	r.Algorithm(ber.Sequence)
	l.issuer = ReadName(r)
	if l.thisUpdate = r.Time(); r.PeekTime() {
		l.nextUpdate = r.Time()
	}
	for entries := r.EnterOptional(ber.Sequence); entries.More(); {
		entry := entries.Enter(ber.Sequence)
		serial, revoked := entry.BigInt(), revocation{at: entry.Time()}
		if unknown := ReadExtensions(entry.EnterOptional(ber.Sequence), revoked.readExtension); unknown != "" {
			l.unknownExtension = unknown
		}
		if revoked.reason != removeFromCRL {
			l.entries[string(serial)] = revoked
		}
	}
	if unknown := ReadExtensions(r.EnterOptional(ber.Context(0)).EnterOptional(ber.Sequence), l.readExtension); unknown != "" {
		l.unknownExtension = unknown
	}
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("malformed CRL: %w", r.Err())
	}
	return l, nil
}

func (v *revocation) readExtension(e Extension) bool {
	switch e.ID {
	case oidReason:
		v.reason = Reason(e.Value.Int(ber.Enumerated))
	case oidInvalidityDate:
		if since := e.Value.Time(); since.Before(v.at) {
			v.at = since
		}
	default:
		return false
	}
	return true
}

func (l *CRL) readExtension(e Extension) bool {
	switch e.ID {
	case oidDeltaIndicator:
		l.partial = true
	case oidExpiredCertsOnCRL:
		l.keepsExpired = e.Value.Time()
	case oidIssuingPoint:
		r := e.Value.Enter(ber.Sequence)
		l.pointNames = readPointNames(r)
		l.onlyUsers, l.onlyCAs = r.Flag(ber.Primitive(1)), r.Flag(ber.Primitive(2))
		_, someReasons := r.Optional(ber.Primitive(3))
		r.Flag(ber.Primitive(4)) // entries of other issuers have a critical extension of their own
		onlyAttributeCerts := r.Flag(ber.Primitive(5))
		l.partial = l.partial || someReasons || onlyAttributeCerts
	case oidCRLNumber, oidAuthorityKeyID:
	default:
		return false
	}
	return true
}

func (l *CRL) status(c, issuer *Certificate) (*Status, error) {
	refuse := func(err error) (*Status, error) {
		return nil, fmt.Errorf("the CRL of %s: %w", l.thisUpdate.Format(time.DateOnly), err)
	}
	if err := l.checkSignature(issuer.Key); err != nil {
		return refuse(err)
	}
	if !issuer.allows(usageCRLSign) {
		return refuse(fmt.Errorf("%s may not sign CRLs", issuer))
	}
	if l.unknownExtension != "" {
		return refuse(fmt.Errorf("its critical extension %s is unknown", l.unknownExtension))
	}
	status := &Status{ThisUpdate: l.thisUpdate, NextUpdate: l.nextUpdate}
	if entry, listed := l.entries[string(c.Serial)]; listed {
		status.Revoked, status.RevokedAt, status.Reason = true, entry.at, entry.reason
		return status, nil
	}
	if !l.wouldList(c) {
		return refuse(errors.New("it would not list this certificate even if revoked"))
	}
	return status, nil
}

// wouldList reports whether c is in the scope of the list (RFC 5280 §6.3.3).
func (l *CRL) wouldList(c *Certificate) bool {
	atPoint := len(l.pointNames) == 0 || slices.ContainsFunc(l.pointNames, func(name ber.Element) bool {
		return slices.ContainsFunc(c.pointNames, func(own []byte) bool { return bytes.Equal(own, name.Full) })
	})
	ofKind := c.isCA && !l.onlyUsers || !c.isCA && !l.onlyCAs
	return atPoint && ofKind && !l.partial && stillListed(c, l.thisUpdate, l.keepsExpired)
}

// stillListed allows for issuers dropping expired certificates (RFC 5280 §3.3).
func stillListed(c *Certificate, at, keepsExpiredSince time.Time) bool {
	return !at.After(c.NotAfter) || !keepsExpiredSince.IsZero() && !c.NotAfter.Before(keepsExpiredSince)
}
