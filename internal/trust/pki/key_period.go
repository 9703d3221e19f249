package pki

import (
	"time"

	"github.com/erskit/erskit/internal/wire/ber"
)

// KeyPeriod is a privateKeyUsagePeriod (RFC 3280 §4.2.1.4): the time in which
// a key may sign. An end that it does not give is zero.
type KeyPeriod struct {
	From, Until time.Time
	Critical    bool
}

var oidKeyPeriod = ber.MustOID("2.5.29.16")

// Stated reports whether the certificate gives such a period.
func (p KeyPeriod) Stated() bool { return !p.From.IsZero() || !p.Until.IsZero() }

// Includes reports whether t is within the period, whose last second counts.
func (p KeyPeriod) Includes(t time.Time) bool {
	ended := !p.Until.IsZero() && t.Truncate(time.Second).After(p.Until)
	return !t.Before(p.From) && !ended
}

// Forbids reports whether the period is critical, and t is outside it.
func (p KeyPeriod) Forbids(t time.Time) bool { return p.Critical && !p.Includes(t) }

// readKeyPeriod takes a malformed period as an extension that it does not know.
func (c *Certificate) readKeyPeriod(e Extension) (understood bool) {
	fields := ber.Open(e.Value.Any().Full)
	bound := func(tag ber.Tag) time.Time {
		field, present := fields.Optional(tag)
		if !present {
			return time.Time{}
		}
		return fields.Over(ber.Encode(ber.GeneralizedTime, field.Body)).Time()
	}
	period := KeyPeriod{Critical: e.Critical}
	period.From = bound(ber.Primitive(0))
	period.Until = bound(ber.Primitive(1))
	fields.End()
	if fields.Err() != nil {
		return false
	}
	c.KeyPeriod = period
	return true
}
