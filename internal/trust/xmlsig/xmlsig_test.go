package xmlsig_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/xmlsig"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const (
	more2001 = "http://www.w3.org/2001/04/xmldsig-more#"
	more2007 = "http://www.w3.org/2007/05/xmldsig-more#"
)

func template(method, reference string) string {
	return x.Template(Signer(), method, reference, `<ds:Object Id="o">content</ds:Object>`)
}

func read(text string) *xmldsig.Signature {
	root := Must(xmlread.Parse([]byte(text))).Root
	return Must(Must(xmldsig.NewDocument(root)).Signature(root))
}

// newKey has OpenSSL make key.pem in a directory of its own.
func newKey(t *testing.T, kind ...string) (dir string, c *pki.Certificate) {
	dir = t.TempDir()
	peer.Run(t, dir, "openssl", append([]string{"req", "-x509", "-nodes", "-subj", "/CN=x", "-keyout", "key.pem", "-outform", "DER", "-out", "c.der", "-newkey"}, kind...)...)
	return dir, Must(pki.ParseCertificate(Must(os.ReadFile(filepath.Join(dir, "c.der")))))
}

// wantOnlyThisSigned demands that c signed the text, and that changes are noticed.
func wantOnlyThisSigned(t *testing.T, signed string, c *pki.Certificate) {
	t.Helper()
	if signer, err := xmlsig.Verify(read(signed), []*pki.Certificate{Root().Cert, c}); err != nil || signer != c {
		t.Errorf("%.400s: %v", signed, err)
	}
	for _, changed := range []string{strings.Replace(signed, "content", "Content", 1), strings.Replace(signed, "<ds:SignedInfo>", "<ds:SignedInfo> ", 1)} {
		if _, err := xmlsig.Verify(read(changed), []*pki.Certificate{c}); !errors.Is(err, pki.ErrSignature) {
			t.Error("a change gives", err)
		}
	}
}

func TestSignaturesOfXmlsec(t *testing.T) {
	for kind, methods := range map[string][]string{
		"rsa:2048":                                      {xmldsig.Namespace + "rsa-sha1", more2001 + "rsa-sha224", x.RSASHA256, more2001 + "rsa-sha384", more2001 + "rsa-sha512"},
		"ec -pkeyopt ec_paramgen_curve:P-256":           {x.ECDSASHA256, more2001 + "ecdsa-sha512"},
		"ec -pkeyopt ec_paramgen_curve:P-521":           {more2001 + "ecdsa-sha384"},
		"ec -pkeyopt ec_paramgen_curve:brainpoolP256r1": {x.ECDSASHA256},
	} {
		dir, c := newKey(t, strings.Fields(kind)...)
		for _, method := range methods {
			path := Write(t, dir, "template.xml", regexp.MustCompile("<ds:KeyInfo>.*</ds:KeyInfo>").ReplaceAllString(template(method, x.Reference("#o")), ""))
			wantOnlyThisSigned(t, string(peer.Run(t, dir, "xmlsec1", "--sign", "--privkey-pem", "key.pem", path)), c)
		}
	}
}

// Not every xmlsec1 has RSASSA-PSS, so OpenSSL signs. Its key is of that type.
func TestPSSOfOpenSSL(t *testing.T) {
	dir, c := newKey(t, "rsa-pss", "-pkeyopt", "rsa_keygen_bits:2048")
	digested := x.Sign(template(x.ECDSASHA256, x.Reference("#o")), Signer(), nil)
	sign := func(method, parameters, hash, salt string) string {
		text := strings.Replace(digested, x.ECDSASHA256+`">`, more2007+method+`">`+parameters, 1)
		var message bytes.Buffer
		s := read(text)
		Must(s, s.Canonical(&message, s.SignedInfo))
		value := peer.Run(t, dir, "openssl", "dgst", "-"+hash, "-sign", "key.pem", "-sigopt", "rsa_pss_saltlen:"+salt, Write(t, dir, "message", message.Bytes()))
		return strings.Replace(text, xmldsig.Text(s.SignatureValue), base64.StdEncoding.EncodeToString(value), 1)
	}
	parameters := func(fields string) string {
		return `<RSAPSSParams xmlns="` + more2007 + `">` + fields + `</RSAPSSParams>`
	}
	const sha512 = `<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha512"/>`
	wantOnlyThisSigned(t, sign("sha256-rsa-MGF1", "", "sha256", "32"), c)
	wantOnlyThisSigned(t, sign("sha3-384-rsa-MGF1", "", "sha3-384", "48"), c)
	wantOnlyThisSigned(t, sign("rsa-pss", "", "sha256", "32"), c)
	wantOnlyThisSigned(t, sign("rsa-pss", parameters(sha512+"<SaltLength>20</SaltLength>"), "sha512", "20"), c)
	for signed, want := range map[string]error{
		sign("sha256-rsa-MGF1", "", "sha256", "20"):                                                                pki.ErrSignature,
		sign("rsa-pss", parameters("<MaskGenerationFunction>"+sha512+"</MaskGenerationFunction>"), "sha256", "32"): pki.ErrUnsupported,
		sign("rsa-pss", parameters("<TrailerField>2</TrailerField>"), "sha256", "32"):                              pki.ErrUnsupported,
		sign("rsa-pss", parameters("<SaltLength>x</SaltLength>"), "sha256", "32"):                                  pki.ErrUnsupported,
	} {
		if _, err := xmlsig.Verify(read(signed), []*pki.Certificate{c}); !errors.Is(err, want) {
			t.Errorf("%.500s gives %v", signed, err)
		}
	}
}

func TestFailuresAreToldApart(t *testing.T) {
	good, own := x.Sign(template(x.ECDSASHA256, x.Reference("#o")), Signer(), nil), []*pki.Certificate{Signer().Cert}
	unknownTransform := strings.Replace(x.Reference("#o", x.Transform("urn:unknown")), "<ds:DigestValue>", "<ds:DigestValue>AAAA", 1)
	for _, c := range []struct {
		text       string
		candidates []*pki.Certificate
		want       error
	}{
		{good, nil, xmlsig.ErrNoSigner},
		{good, []*pki.Certificate{Root().Cert}, pki.ErrSignature},
		{strings.Replace(good, "<ds:SignatureValue>", "<ds:SignatureValue>AAAA", 1), own, pki.ErrSignature},
		{strings.Replace(good, x.ECDSASHA256, xmldsig.Namespace+"hmac-sha1", 1), own, pki.ErrUnsupported},
		{strings.Replace(good, x.Exclusive, "urn:unknown", 1), own, pki.ErrUnsupported},
		{x.Sign(template(x.ECDSASHA256, unknownTransform), Signer(), nil), own, pki.ErrUnsupported},
		{x.Sign(template(x.ECDSASHA256, x.Reference("file")), Signer(), x.Files{"file": ""}), own, pki.ErrUnsupported},
	} {
		_, err := xmlsig.Verify(read(c.text), c.candidates)
		if !errors.Is(err, c.want) || errors.Is(err, pki.ErrSignature) && errors.Is(err, pki.ErrUnsupported) {
			t.Errorf("%.400s gives %v, not %v", c.text, err, c.want)
		}
	}
}
