package token_test

import (
	"bytes"
	"encoding/pem"
	"fmt"
	"slices"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

var digest = ers.SHA256.Sum([]byte("data"))

func authority(key testtsa.KeyType, signing testtsa.Signing) testtsa.Authority {
	signer := Root().Issue(testtsa.Template{Name: "TSA", From: Year(2000), Until: Year(2100), Key: key})
	return testtsa.Authority{Signer: signer, Time: Year(2020), Signing: signing}
}

func TestSchemesAgreeWithOpenSSL(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "root.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: Root().Cert.Raw}))
	for i, a := range []testtsa.Authority{
		authority(testtsa.P384, testtsa.Signing{Hash: "sha384"}),
		authority(testtsa.Brainpool256, testtsa.Signing{}),
		authority(testtsa.Brainpool384, testtsa.Signing{Hash: "sha512"}),
		authority(testtsa.RSA2048, testtsa.Signing{Bare: true, Hash: "sha224"}),
		authority(testtsa.RSA2048, testtsa.Signing{Hash: "ripemd160", Bare: true}),
		authority(testtsa.RSA2048, testtsa.Signing{Hash: "sha3-256", Bare: true}),
		authority(testtsa.RSA2048, testtsa.Signing{PSS: true, Hash: "sha512"}),
		authority(testtsa.RSAWideExponent, testtsa.Signing{}),
		authority(testtsa.DSA1024, testtsa.Signing{}),
	} {
		name := fmt.Sprint("token", i)
		raw := a.Token("sha256", digest)
		Write(t, dir, name, raw)
		peer.Run(t, dir, "openssl", "cms", "-verify", "-inform", "DER", "-in", name, "-CAfile", "root.pem", "-purpose", "timestampsign")
		if _, err := Must(token.Parse(raw)).Check(nil); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		a.Fault = testtsa.BadSignature
		if _, err := Must(token.Parse(a.Token("sha256", digest))).Check(nil); err != pki.ErrSignature {
			t.Errorf("%s with a bad signature: %v", name, err)
		}
	}
}

func TestOnlyAKnownAlgorithmIsSaidToTakeNoParameters(t *testing.T) {
	raw := authority(testtsa.RSA2048, testtsa.Signing{}).Token("sha256", digest)
	const sha256WithRSA = "1.2.840.113549.1.1.11"
	identifier := func(dotted string, parameters ber.Tag) []byte {
		return ber.EncodeSequence(ber.MustOID(dotted).DER(), ber.Encode(parameters))
	}
	start := bytes.LastIndex(raw, identifier(sha256WithRSA, ber.Null))
	for dotted, want := range map[string]int{sha256WithRSA: 1, "1.2.840.113549.1.1.99": 0} {
		changed := bytes.Clone(raw)
		copy(changed[start:], identifier(dotted, ber.OctetString))
		parts := Must(token.Parse(changed)).PassedOver()
		if len(parts) != want {
			t.Errorf("%s: passed over %q", dotted, parts)
		}
	}
}

func TestCertificatesOfOthersDoNotUseUpTheWork(t *testing.T) {
	a := authority(testtsa.P256, testtsa.Signing{})
	a.Certificates = [][]byte{}
	padding := testtsa.Extension{OID: "2.999.1", Value: make([]byte, 16<<10)}
	other := Root().Issue(testtsa.Template{Name: "Other", From: Year(2000), Until: Year(2100), Extensions: []testtsa.Extension{padding}}).Cert
	atHand := append(slices.Repeat([]*pki.Certificate{other}, limits.HashedBytes/len(other.Raw)), a.Signer.Cert)
	signer, err := Must(token.Parse(a.Token("sha256", digest))).Check(func() []*pki.Certificate { return atHand })
	if err != nil || signer != a.Signer.Cert {
		t.Errorf("%v, %v", signer, err)
	}
}

// FuzzToken demands that no change gets a token with another imprint or time past Check.
func FuzzToken(f *testing.F) {
	plain := authority(testtsa.P256, testtsa.Signing{})
	full := authority(testtsa.RSA1024, testtsa.Signing{PSS: true})
	full.BER, full.Binding = true, testtsa.ESSBoth
	full.CRLs = [][]byte{Root().CRL(testtsa.List{From: Year(2019), Until: Year(2021), Revoked: []testtsa.Revoked{{Identity: full.Signer, At: Year(2019), Reason: 1}}})}
	full.OCSP = [][]byte{Root().OCSP(testtsa.Answer{About: full.Signer, From: Year(2020)})}
	for _, a := range []testtsa.Authority{plain, full, authority(testtsa.Brainpool256, testtsa.Signing{}), authority(testtsa.Ed25519, testtsa.Signing{})} {
		f.Add(a.Token("sha256", digest))
	}
	f.Add(token.Granted(plain.Token("sha256", digest)))
	f.Add(token.Rejected(token.UnacceptedPolicy, "no"))
	f.Add([]byte{0x30, 0x81})
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = token.FromResponse(data)
		plain.Respond(data)
		parsed, err := token.Parse(data)
		if err != nil {
			return
		}
		if _, err := parsed.Check(nil); err == nil && (!bytes.Equal(parsed.Imprint, digest) || !parsed.Time.Equal(Year(2020))) {
			t.Fatal("a forgery passed")
		}
		if extended := Must(parsed.With(pki.Material{CRLs: full.CRLs, OCSP: full.OCSP})); !bytes.Equal(Must(token.Parse(extended)).Imprint, parsed.Imprint) {
			t.Fatal("adding validation data changed the token")
		}
	})
}
