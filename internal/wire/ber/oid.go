package ber

import (
	"crypto/x509"
	"fmt"
)

// OID is the contents octets of an OBJECT IDENTIFIER. Unlike
// asn1.ObjectIdentifier it is comparable and holds arcs of any width.
type OID string

// maxOID bounds the decimal conversion, which is quadratic.
const maxOID = 256

// ParseOID reads the dotted form, which must be spelled as String spells it.
func ParseOID(dotted string) (OID, error) {
	if len(dotted) <= maxOID {
		if oid, err := x509.ParseOID(dotted); err == nil && oid.String() == dotted {
			b, err := oid.MarshalBinary()
			return OID(b), err
		}
	}
	return "", fmt.Errorf("%.80q is not an object identifier such as 1.2.3.4", dotted)
}

// MustOID is ParseOID for constants.
func MustOID(dotted string) OID {
	oid, err := ParseOID(dotted)
	if err != nil {
		panic(err)
	}
	return oid
}

func (o OID) valid() bool {
	if len(o) == 0 || len(o) > maxOID || o[len(o)-1] >= 0x80 {
		return false
	}
	for i := range len(o) {
		if o[i] == 0x80 && (i == 0 || o[i-1] < 0x80) {
			return false
		}
	}
	return true
}

// String returns the dotted form.
func (o OID) String() string {
	var oid x509.OID
	if oid.UnmarshalBinary([]byte(o)) != nil {
		return ""
	}
	return oid.String()
}

// DER returns the whole value.
func (o OID) DER() []byte { return Encode(ObjectID, []byte(o)) }
