package pki_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"math/big"
	"net"
	"net/url"
	"testing"

	"golang.org/x/crypto/ocsp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
)

// The certificates and revocation data here are made by other libraries.
var key = Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))

func issue(template x509.Certificate, parent *x509.Certificate) *x509.Certificate {
	template.SerialNumber, template.NotBefore, template.NotAfter = big.NewInt(200), Year(2000), Year(2100)
	if parent == nil {
		template.Subject, template.IsCA, template.BasicConstraintsValid = pkix.Name{CommonName: "CA"}, true, true
		template.KeyUsage, parent = x509.KeyUsageCertSign|x509.KeyUsageCRLSign, &template
	}
	return Must(x509.ParseCertificate(Must(x509.CreateCertificate(rand.Reader, &template, parent, key.Public(), key))))
}

func ours(c *x509.Certificate) *pki.Certificate { return Must(pki.ParseCertificate(c.Raw)) }

func TestNameConstraints(t *testing.T) {
	_, network, _ := net.ParseCIDR("192.0.2.0/24")
	ca := issue(x509.Certificate{
		PermittedDNSDomains: []string{"example.org"}, ExcludedDNSDomains: []string{"bad.example.org"}, PermittedEmailAddresses: []string{"example.org"},
		PermittedURIDomains: []string{".example.org"}, PermittedIPRanges: []*net.IPNet{network},
	}, nil)
	for i, c := range []struct {
		leaf    x509.Certificate
		allowed bool
	}{
		{x509.Certificate{DNSNames: []string{"TSA.example.org", "example.org"}}, true},
		{x509.Certificate{DNSNames: []string{"notexample.org"}}, false},
		{x509.Certificate{DNSNames: []string{"example.org", "x.bad.example.org"}}, false},
		{x509.Certificate{EmailAddresses: []string{"tsa@example.org"}}, true},
		{x509.Certificate{EmailAddresses: []string{"tsa@sub.example.org"}}, false},
		{x509.Certificate{URIs: []*url.URL{Must(url.Parse("http://tsa.example.org/x"))}}, true},
		{x509.Certificate{URIs: []*url.URL{Must(url.Parse("http://example.org/x"))}}, false},
		{x509.Certificate{URIs: []*url.URL{Must(url.Parse("urn:x:y"))}}, false},
		{x509.Certificate{IPAddresses: []net.IP{net.ParseIP("192.0.2.7")}}, true},
		{x509.Certificate{IPAddresses: []net.IP{net.ParseIP("198.51.100.7")}}, false},
	} {
		c.leaf.Subject = pkix.Name{CommonName: "leaf"}
		if err := (pki.Path{ours(issue(c.leaf, ca)), ours(ca)}).CheckConstraints(); (err == nil) != c.allowed || err != nil && !errors.Is(err, pki.ErrNames) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestRevocationDataOfOtherLibraries(t *testing.T) {
	ca := issue(x509.Certificate{}, nil)
	leaf := issue(x509.Certificate{Subject: pkix.Name{CommonName: "leaf"}}, ca)
	var set pki.Revocations
	set.AddCRL(Must(pki.ParseCRL(Must(x509.CreateRevocationList(rand.Reader, &x509.RevocationList{
		Number: big.NewInt(1), ThisUpdate: Year(2020), NextUpdate: Year(2021),
		RevokedCertificateEntries: []x509.RevocationListEntry{{SerialNumber: leaf.SerialNumber, RevocationTime: Year(2019), ReasonCode: 5}},
	}, ca, key)))))
	set.AddOCSP(Must(pki.ParseOCSP(Must(ocsp.CreateResponse(ca, ca, ocsp.Response{
		SerialNumber: leaf.SerialNumber, Status: ocsp.Revoked, RevokedAt: Year(2019), RevocationReason: 5, ThisUpdate: Year(2020), NextUpdate: Year(2021),
	}, key)))))
	want := pki.Status{ThisUpdate: Year(2020), NextUpdate: Year(2021), Revoked: true, RevokedAt: Year(2019), Reason: pki.CessationOfOperation}
	if got, refused := pki.Statuses(ours(leaf), ours(ca), []*pki.Revocations{&set}); len(got) != 2 || got[0] != want || got[1] != want {
		t.Errorf("statuses = %v, refused = %v", got, refused)
	}
}

func TestPathSearchIsBounded(t *testing.T) {
	// Every one of these verifies every other, so the paths are beyond counting.
	var pool, anchors pki.Pool
	var ca *testtsa.Identity
	for i := range 30 {
		ca = testtsa.Root(testtsa.Template{Name: "Loop", From: Year(2000), Until: Year(2100 + i)})
		pool.Add(ca.Cert)
	}
	anchors.Add(Root().Cert)
	leaf := ca.Issue(testtsa.Template{Name: "leaf", From: Year(2000), Until: Year(2100)})
	if _, err := pki.BuildPaths(leaf.Cert, &anchors, &pool); !errors.As(err, new(*limits.Error)) {
		t.Errorf("err = %v", err)
	}
}

// FuzzMaterial demands that nothing but the genuine certificate chains to the root.
func FuzzMaterial(f *testing.F) {
	constrained := Root().Issue(testtsa.Template{Name: "CA", Role: testtsa.CA, From: Year(2000), Until: Year(2100), Extensions: []testtsa.Extension{
		testtsa.NameConstraints(true, "O"), testtsa.CRLPoint("http://127.0.0.1/crl"), testtsa.OCSPPoint("http://127.0.0.1/ocsp"),
	}})
	f.Add(constrained.Cert.Raw)
	f.Add(Root().CRL(testtsa.List{From: Year(2019), Until: Year(2021), Revoked: []testtsa.Revoked{{Identity: Signer(), At: Year(2019), Reason: 1, Invalid: Year(2018)}}}))
	f.Add(Root().OCSP(testtsa.Answer{About: Signer(), From: Year(2020), Revoked: &testtsa.Revoked{At: Year(2019)}}))
	f.Add(At(2020).Token("sha256", make([]byte, 32)))
	f.Add([]byte("-----BEGIN X-----\nProc-Type: 4\n\nMAA=\n-----END X-----\n"))
	var anchors pki.Pool
	anchors.Add(Root().Cert)
	f.Fuzz(func(t *testing.T, data []byte) {
		m, _ := pki.FromFile(data)
		var set pki.Revocations
		for _, der := range m.Certificates {
			if c, err := pki.ParseCertificate(der); err == nil {
				_ = pki.Path{c, c, constrained.Cert}.CheckConstraints()
				if paths, _ := pki.BuildPaths(c, &anchors); len(paths) > 0 && !c.NotBefore.Equal(Year(2000)) {
					t.Fatal("a forgery chains:", c)
				}
			}
		}
		for _, der := range m.CRLs {
			if l, err := pki.ParseCRL(der); err == nil {
				set.AddCRL(l)
			}
		}
		for _, der := range m.OCSP {
			if response, err := pki.ParseOCSP(der); err == nil {
				set.AddOCSP(response)
			}
		}
		statuses, _ := pki.Statuses(Signer().Cert, Root().Cert, []*pki.Revocations{&set})
		for _, status := range statuses {
			if !status.Revoked {
				t.Fatal("a forged status is good")
			}
		}
	})
}
