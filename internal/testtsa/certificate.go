package testtsa

import (
	"cmp"
	"fmt"
	"math/big"
	"math/bits"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Role chooses a certificate's usual extensions.
type Role int

// The roles.
const (
	TSA       Role = iota // signs, with a critical timeStamping purpose
	CA                    // issues certificates and CRLs
	Responder             // signs OCSP responses
	Plain                 // has no constraints, key usage or purpose
)

// Bits of KeyUsage.
const (
	UsageSign     = 0x80
	UsageEncipher = 0x20
	UsageCertSign = 0x04
	UsageCRLSign  = 0x02
)

// Template describes a certificate.
type Template struct {
	Name         string // the common name
	Organization string
	Role         Role
	From, Until  time.Time
	Key          KeyType
	Seed         string // of the key; the Name if empty
	PSSKey       bool   // type an RSA key as id-RSASSA-PSS
	Serial       []byte // the contents of the INTEGER; derived if nil
	Signing      Signing
	// Extensions are added, each in place of the role's of the same type.
	Extensions []Extension
}

// Extension is an X.509 extension. With a nil Value it is left out.
type Extension struct {
	OID      string
	Critical bool
	Value    []byte
}

// BasicConstraints returns that extension; a negative pathLength sets no limit.
func BasicConstraints(isCA bool, pathLength int) Extension {
	var fields [][]byte
	if isCA {
		fields = append(fields, ber.Encode(ber.Boolean, []byte{0xff}))
	}
	if pathLength >= 0 {
		fields = append(fields, ber.EncodeInt(int64(pathLength)))
	}
	return Extension{"2.5.29.19", true, ber.EncodeSequence(fields...)}
}

// KeyUsage returns that extension.
func KeyUsage(usage byte) Extension {
	return Extension{"2.5.29.15", true, ber.Encode(ber.BitString, []byte{byte(bits.TrailingZeros8(usage)), usage})}
}

// Purposes returns an extended key usage, or with no purposes its absence.
func Purposes(critical bool, purposes ...ber.OID) Extension {
	e := Extension{OID: "2.5.29.37", Critical: critical}
	var list []byte
	for _, purpose := range purposes {
		list = append(list, purpose.DER()...)
		e.Value = ber.EncodeSequence(list)
	}
	return e
}

// NameConstraints permits, or else excludes, the names of the organization.
func NameConstraints(permit bool, organization string) Extension {
	tag := ber.Context(1)
	if permit {
		tag = ber.Context(0)
	}
	subtree := ber.EncodeSequence(ber.Encode(ber.Context(4), name(organization, "")))
	return Extension{"2.5.29.30", true, ber.EncodeSequence(ber.Encode(tag, subtree))}
}

func uri(url string) []byte { return ber.Encode(ber.Primitive(6), []byte(url)) }

// CRLPoint names where the certificate's CRL is.
func CRLPoint(url string) Extension {
	point := ber.EncodeSequence(ber.Encode(ber.Context(0), ber.Encode(ber.Context(0), uri(url))))
	return Extension{"2.5.29.31", false, ber.EncodeSequence(point)}
}

func accessPoint(method, url string) Extension {
	access := ber.EncodeSequence(ber.MustOID(method).DER(), uri(url))
	return Extension{"1.3.6.1.5.5.7.1.1", false, ber.EncodeSequence(access)}
}

// OCSPPoint names the certificate's OCSP responder.
func OCSPPoint(url string) Extension { return accessPoint("1.3.6.1.5.5.7.48.1", url) }

// IssuerPoint names where the certificate of the issuer is.
func IssuerPoint(url string) Extension { return accessPoint("1.3.6.1.5.5.7.48.2", url) }

// Policies returns the certificate policies extension.
func Policies(dotted ...string) Extension {
	var list []byte
	for _, policy := range dotted {
		list = append(list, ber.EncodeSequence(ber.MustOID(policy).DER())...)
	}
	return Extension{"2.5.29.32", false, ber.EncodeSequence(list)}
}

// KeyPeriod returns a privateKeyUsagePeriod.
func KeyPeriod(critical bool, from, until time.Time) Extension {
	const layout = "20060102150405Z"
	first := ber.Encode(ber.Primitive(0), []byte(from.UTC().Format(layout)))
	last := ber.Encode(ber.Primitive(1), []byte(until.UTC().Format(layout)))
	return Extension{"2.5.29.16", critical, ber.EncodeSequence(first, last)}
}

// ChainModel declares that validity model.
func ChainModel() Extension {
	return Extension{"1.3.6.1.4.1.8301.3.5", false, ber.EncodeSequence(ber.MustOID("1.3.6.1.4.1.8301.3.5.1").DER())}
}

// encodeExtensions returns the contents of an Extensions.
func encodeExtensions(all ...Extension) (encoded []byte) {
	last := map[string]int{}
	for i, e := range all {
		last[e.OID] = i
	}
	for i, e := range all {
		if last[e.OID] != i || e.Value == nil {
			continue
		}
		var critical []byte
		if e.Critical {
			critical = ber.Encode(ber.Boolean, []byte{0xff})
		}
		encoded = append(encoded, ber.EncodeSequence(ber.MustOID(e.OID).DER(), critical, ber.Encode(ber.OctetString, e.Value))...)
	}
	return encoded
}

func name(organization, common string) []byte {
	part := func(oid, text string) []byte {
		if text == "" {
			return nil
		}
		return ber.Encode(ber.Set, ber.EncodeSequence(ber.MustOID(oid).DER(), ber.Encode(ber.UTF8String, []byte(text))))
	}
	return ber.EncodeSequence(part("2.5.4.10", organization), part("2.5.4.3", common))
}

// x509Time follows RFC 5280 §4.1.2.5.
func x509Time(t time.Time) []byte {
	if t = t.UTC().Truncate(time.Second); t.Year() >= 2050 {
		return ber.EncodeTime(t)
	}
	return ber.Encode(ber.UTCTime, []byte(t.Format("060102150405Z")))
}

// Identity is a certificate with its key.
type Identity struct {
	Cert   *pki.Certificate
	Key    *Key
	Issuer *Identity // nil for a root
	// Signing is how the identity signs CRLs and OCSP responses.
	Signing Signing
}

// Root returns a self-signed CA.
func Root(t Template) *Identity {
	t.Role = CA
	return (*Identity)(nil).Issue(t)
}

// Issue returns a certificate that ca signs as t.Signing says.
func (ca *Identity) Issue(t Template) *Identity {
	key := NewKey(t.Key, cmp.Or(t.Seed, t.Name))
	subject := name(t.Organization, t.Name)
	publicKey := key.publicKey(t.PSSKey)
	keyID := derive(string(publicKey), 20)
	issuer := subject
	issuerKey := key
	issuerKeyID := keyID
	if ca != nil {
		issuer = ca.Cert.Subject.Raw
		issuerKey = ca.Key
		issuerKeyID = ca.Cert.KeyID
	}
	extensions := []Extension{
		{"2.5.29.14", false, ber.Encode(ber.OctetString, keyID)},
		{"2.5.29.35", false, ber.EncodeSequence(ber.Encode(ber.Primitive(0), issuerKeyID))},
	}
	switch t.Role {
	case TSA:
		extensions = append(extensions, KeyUsage(UsageSign), Purposes(true, pki.PurposeTimeStamping))
	case CA:
		extensions = append(extensions, BasicConstraints(true, -1), KeyUsage(UsageCertSign|UsageCRLSign))
	case Responder:
		extensions = append(extensions, KeyUsage(UsageSign), Purposes(false, pki.PurposeOCSPSigning))
	case Plain:
	}
	serial := ber.Encode(ber.Integer, t.Serial)
	if t.Serial == nil {
		serial = derivedSerial(fmt.Sprintf("%d%s%d %d", keyID, t.Name, t.From.Unix(), t.Until.Unix()))
	}
	content := ber.EncodeSequence(
		ber.Encode(ber.Context(0), ber.EncodeInt(2)), serial, issuerKey.algorithm(t.Signing), issuer,
		ber.EncodeSequence(x509Time(t.From), x509Time(t.Until)), subject, publicKey,
		ber.Encode(ber.Context(3), ber.EncodeSequence(encodeExtensions(append(extensions, t.Extensions...)...))))
	certificate := must(pki.ParseCertificate(issuerKey.signed(t.Signing, content)))
	return &Identity{Cert: certificate, Key: key, Issuer: ca, Signing: Signing{PSS: t.PSSKey}}
}

func derivedSerial(label string) []byte {
	return ber.EncodeBig(ber.Integer, new(big.Int).SetBytes(derive(label, 12)))
}

// Chain returns the certificates from id to its root.
func (id *Identity) Chain() (chain [][]byte) {
	for ; id != nil; id = id.Issuer {
		chain = append(chain, id.Cert.Raw)
	}
	return chain
}
