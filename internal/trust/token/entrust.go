package token

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/xmlsig"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmldsig"
)

const entrustNamespace = "http://www.entrust.com/schemas/timestamp-protocol-20020207"

// parseEntrust reads the <TimeStampToken> of an XMLENTRUST token (RFC 6283 §3.1.2).
func parseEntrust(b []byte) (*Token, error) {
	x, err := openEntrust(b)
	if err != nil {
		return nil, err
	}
	t := &Token{Raw: b, Type: Entrust, effort: x.effort}
	if err := t.readTimeStampInfo(x.info); err != nil {
		return nil, fmt.Errorf("%w token: %w", damage.ErrMalformed, err)
	}
	t.Algorithm, _ = xmlsig.Algorithm(x.Signature) // Check tells of an unknown one
	t.Material.Certificates = xmlsig.Certificates(x.Signature)
	if len(t.Material.Certificates) > limits.SignatureCandidates {
		return nil, limits.Exceeded("certificates in an XML token", limits.SignatureCandidates)
	}
	for _, e := range xmldsig.Children(x.KeyInfo, xmldsig.Namespace, "X509Data", "X509CRL") {
		if der, err := xmldsig.Binary(e); err == nil {
			t.Material.CRLs = append(t.Material.CRLs, der)
		}
	}
	if i := slices.IndexFunc(x.References, func(r *xmldsig.Reference) bool { return r.Covers(x.info) }); i >= 0 {
		t.SignerDigest = x.References[i].Hash
	}
	if slices.ContainsFunc(x.Objects, func(e *etree.Element) bool { return e != x.info.Parent() && !x.Covers(e) }) {
		t.passedOver = append(t.passedOver, "an Object that is not signed")
	}
	return t, nil
}

// infoFields are the children of a TimeStampInfo, in their order.
var infoFields = []string{"Policy", "Digest", "SerialNumber", "CreationTime", "Accuracy", "Ordering", "Nonce", "Extensions"}

func (t *Token) readTimeStampInfo(info *etree.Element) error {
	allowed := infoFields
	for _, child := range info.ChildElements() {
		i := slices.IndexFunc(allowed, func(name string) bool { return xmldsig.Is(child, entrustNamespace, name) })
		if i < 0 {
			return fmt.Errorf("<%.60s> does not belong there in its TimeStampInfo", child.FullTag())
		}
		allowed = allowed[i+1:]
	}
	field := func(name string) *etree.Element { return xmldsig.Child(info, entrustNamespace, name) }
	method := xmldsig.Child(field("Digest"), xmldsig.Namespace, "DigestMethod")
	value := xmldsig.Child(field("Digest"), xmldsig.Namespace, "DigestValue")
	if field("Policy") == nil || method == nil || value == nil {
		return errors.New("its TimeStampInfo needs a Policy, and a Digest with one DigestMethod and one DigestValue")
	}
	t.policyURI = xmldsig.Attribute(field("Policy"), "id")
	t.Policy, _ = ber.ParseOID(strings.TrimPrefix(t.policyURI, "urn:oid:")) // it may be any URI
	uri := xmldsig.Attribute(method, "Algorithm")
	t.ImprintHash = "<" + uri + ">" // so that an unknown URI is never taken for a name
	if h := hashalg.ByURI(uri); h != nil {
		t.ImprintHash = h.Name
	}
	var err error
	if t.Imprint, err = xmldsig.Binary(value); err != nil {
		return err
	}
	created := xmldsig.Text(field("CreationTime"))
	if t.Time, err = time.Parse(time.RFC3339, created); err != nil || len(field("CreationTime").ChildElements()) > 0 {
		return fmt.Errorf("its CreationTime, %.40q, is not a time with a zone", created)
	}
	t.Time = t.Time.UTC()
	const longestSerial = 100 // the conversion is quadratic
	if text := xmldsig.Text(field("SerialNumber")); len(text) <= longestSerial {
		if serial, ok := new(big.Int).SetString(text, 10); ok {
			t.Serial = serial.Bytes()
		}
	}
	// RFC 6283 does not say what these hold.
	for _, name := range []string{"Accuracy", "Extensions"} {
		if field(name) != nil {
			t.passedOver = append(t.passedOver, "its "+name)
		}
	}
	t.criticalElement = criticalWithin(field("Extensions"))
	return nil
}

// criticalWithin returns the name of an element in e that calls itself critical.
func criticalWithin(e *etree.Element) (name string) {
	walk(e, func(e *etree.Element) {
		for _, a := range e.Attr {
			if value := strings.TrimSpace(a.Value); strings.EqualFold(a.Key, "critical") && value != "false" && value != "0" {
				name = fmt.Sprintf("<%.60s>", e.FullTag())
			}
		}
	})
	return name
}

// checkEntrust is check for an XML token. Nothing binds that to a certificate,
// so the signer is the first candidate whose key fits.
func (t *Token) checkEntrust(candidates []*pki.Certificate) (*pki.Certificate, error) {
	x, err := openEntrust(t.Raw) // anew, as a tree cannot be shared
	if err != nil {
		return nil, err
	}
	signer, err := xmlsig.Verify(x.Signature, candidates)
	guessed := len(t.Material.Certificates) == 0
	switch {
	case errors.Is(err, xmlsig.ErrNoSigner), guessed && errors.Is(err, pki.ErrSignature) && !errors.Is(err, xmldsig.ErrDigest):
		return nil, ErrNoCertificate
	case err != nil:
		return nil, err
	case t.SignerDigest == nil:
		return nil, fmt.Errorf("%w: no reference covers its TimeStampInfo", pki.ErrSignature)
	}
	return signer, nil
}
