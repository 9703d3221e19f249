package pki

import (
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Extension is an X.509 extension.
type Extension struct {
	ID       ber.OID
	Critical bool
	Value    *ber.Reader
}

// ReadExtensions passes each extension in r to understand, and returns a
// critical one that it did not understand, if any.
func ReadExtensions(r *ber.Reader, understand func(Extension) bool) (unknown ber.OID) {
	seen := make([]ber.OID, 0, 16)
	for r.More() {
		fields := r.Enter(ber.Sequence)
		e := Extension{ID: fields.OID(), Critical: fields.Flag(ber.Boolean), Value: r.Over(fields.Octets())}
		if slices.Contains(seen, e.ID) { // RFC 5280 §4.2
			r.Fail(fmt.Errorf("extension %s appears twice", e.ID))
		}
		seen = append(seen, e.ID)
		if len(seen) > limits.Extensions {
			r.Fail(limits.Exceeded("extensions in one place", limits.Extensions))
		}
		if !understand(e) && e.Critical {
			unknown = e.ID
		}
	}
	return unknown
}

var (
	oidKeyID             = ber.MustOID("2.5.29.14")
	oidKeyUsage          = ber.MustOID("2.5.29.15")
	oidAltName           = ber.MustOID("2.5.29.17")
	oidBasicConstraints  = ber.MustOID("2.5.29.19")
	oidNameConstraints   = ber.MustOID("2.5.29.30")
	oidCRLPoints         = ber.MustOID("2.5.29.31")
	oidPolicies          = ber.MustOID("2.5.29.32")
	oidPolicyMappings    = ber.MustOID("2.5.29.33")
	oidAuthorityKeyID    = ber.MustOID("2.5.29.35")
	oidPolicyConstraints = ber.MustOID("2.5.29.36")
	oidPurposes          = ber.MustOID("2.5.29.37")
	oidInhibitAnyPolicy  = ber.MustOID("2.5.29.54")
	oidAuthorityAccess   = ber.MustOID("1.3.6.1.5.5.7.1.1")
	oidAccessOCSP        = ber.MustOID("1.3.6.1.5.5.7.48.1")
	oidOCSPNoCheck       = ber.MustOID("1.3.6.1.5.5.7.48.1.5")
	oidIssuerAltName     = ber.MustOID("2.5.29.18")
	oidQCStatements      = ber.MustOID("1.3.6.1.5.5.7.1.3")
	oidAccessIssuers     = ber.MustOID("1.3.6.1.5.5.7.48.2")
	oidValidityModel     = ber.MustOID("1.3.6.1.4.1.8301.3.5")
	oidChainModel        = ber.MustOID("1.3.6.1.4.1.8301.3.5.1")
	oidShellModel        = ber.MustOID("1.3.6.1.4.1.8301.3.5.2")
)

// checked returns the contents of the list e, once each item has passed check. Lists
// stay encoded, so that a certificate takes little more memory than its bytes.
func checked(r *ber.Reader, e ber.Element, check func(*ber.Reader)) []byte {
	for items := r.Over(e.Body); items.More(); {
		check(items)
	}
	return e.Body
}

func checkName(r *ber.Reader) { r.Any() }

func checkSubtree(r *ber.Reader) { r.Enter(ber.Sequence).Any() }

func checkMapping(r *ber.Reader) {
	pair := r.Enter(ber.Sequence)
	pair.OID()
	pair.OID()
}

func (c *Certificate) readExtension(e Extension) bool {
	r := e.Value
	switch e.ID {
	case oidKeyID:
		c.KeyID = r.Octets()
	case oidAuthorityKeyID: // only a hint, which may be malformed
		id, _ := ber.NewReader(r.Any().Body).Optional(ber.Primitive(0))
		c.issuerKeyID = id.Body
	case oidKeyUsage:
		c.hasKeyUsage = true
		if bits := r.Bits(); len(bits) > 0 {
			c.keyUsage = bits[0]
		}
	case oidAltName:
		c.altNames = checked(r, r.Next(ber.Sequence), checkName)
	case oidIssuerAltName:
		c.issuerAltNames = r.Any().Body
	case oidBasicConstraints:
		fields := r.Enter(ber.Sequence)
		c.isCA = fields.Flag(ber.Boolean)
		if fields.More() {
			c.maxPathLength = max(0, fields.Int(ber.Integer))
		}
	case oidNameConstraints:
		fields := r.Enter(ber.Sequence)
		permitted, _ := fields.Optional(ber.Context(0))
		excluded, _ := fields.Optional(ber.Context(1))
		c.permitted = checked(r, permitted, checkSubtree)
		c.excluded = checked(r, excluded, checkSubtree)
		fields.End()
	case oidPurposes:
		c.PurposesCritical = e.Critical
		for purposes := r.Enter(ber.Sequence); purposes.More(); {
			c.Purposes = append(c.Purposes, purposes.OID())
			if len(c.Purposes) > limits.KeyPurposes {
				r.Fail(limits.Exceeded("purposes of a key", limits.KeyPurposes))
			}
		}
	case oidCRLPoints: // a malformed point matches no list
		c.crlPoints = r.Next(ber.Sequence).Body
	case oidAuthorityAccess:
		c.access = r.Next(ber.Sequence).Body
	case oidKeyPeriod:
		return c.readKeyPeriod(e)
	case oidOCSPNoCheck:
		c.OCSPNoCheck = true
	case oidValidityModel:
		model := ber.NewReader(r.Any().Body).OID()
		c.ChainModel = model == oidChainModel
		return c.ChainModel || model == oidShellModel
	case oidQCStatements:
		return !e.Critical || knownStatements(r.Enter(ber.Sequence))
	default:
		return c.readPolicyExtension(e)
	}
	return true
}

func (c *Certificate) readPolicyExtension(e Extension) bool {
	r := e.Value
	switch e.ID {
	case oidPolicies: // from a malformed one on, none is asserted
		c.policies = r.Any().Body
	case oidPolicyMappings:
		c.mappings = checked(r, r.Next(ber.Sequence), checkMapping)
	case oidPolicyConstraints:
		fields := r.Enter(ber.Sequence)
		if fields.Peek(ber.Primitive(0)) {
			c.policyLimits.explicit = fields.Int(ber.Primitive(0))
		}
		if fields.Peek(ber.Primitive(1)) {
			c.policyLimits.mapping = fields.Int(ber.Primitive(1))
		}
		fields.End()
	case oidInhibitAnyPolicy:
		c.policyLimits.anyPolicy = r.Int(ber.Integer)
	default:
		return false
	}
	return true
}

// statementArcs hold the statements of RFC 3739, ETSI EN 319 412-5 and
// EN 319 422. They inform, and restrict no time-stamp.
var statementArcs = []ber.OID{ber.MustOID("1.3.6.1.5.5.7.11"), ber.MustOID("0.4.0.1862.1"), ber.MustOID("0.4.0.19422.1")}

// knownStatements looks at each, since all in a critical extension are critical (RFC 3739 §3.2.6).
func knownStatements(r *ber.Reader) bool {
	for r.More() {
		id := r.Enter(ber.Sequence).OID()
		if !slices.ContainsFunc(statementArcs, func(arc ber.OID) bool { return strings.HasPrefix(string(id), string(arc)) }) {
			return false
		}
	}
	return true
}

func (c *Certificate) locations(method ber.OID) (urls []string) {
	for list := ber.NewReader(c.access); list.More(); {
		access := list.Enter(ber.Sequence)
		id := access.OID()
		name := access.Any()
		if id == method && name.Tag == nameURI {
			urls = append(urls, string(name.Body))
		}
	}
	return urls
}

// ResponderLocations returns the URLs of the OCSP responders for c.
func (c *Certificate) ResponderLocations() []string { return c.locations(oidAccessOCSP) }

// IssuerLocations returns the URLs at which c says its issuer's certificate is.
func (c *Certificate) IssuerLocations() []string { return c.locations(oidAccessIssuers) }
