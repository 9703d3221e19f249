package pki_test

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"math/big"
	"net"
	"net/url"
	"slices"
	"strconv"
	"testing"

	"golang.org/x/crypto/ocsp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/revocation"
	"github.com/erskit/erskit/internal/wire/ber"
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
		if err := (pki.Path{ours(issue(c.leaf, ca)), ours(ca)}).CheckConstraints(pki.PolicySettings{}); (err == nil) != c.allowed || err != nil && !errors.Is(err, pki.ErrNames) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestRevocationDataOfOtherLibraries(t *testing.T) {
	ca := issue(x509.Certificate{}, nil)
	leaf := issue(x509.Certificate{Subject: pkix.Name{CommonName: "leaf"}}, ca)
	list := Must(pki.ParseCRL(Must(x509.CreateRevocationList(rand.Reader, &x509.RevocationList{
		Number: big.NewInt(1), ThisUpdate: Year(2020), NextUpdate: Year(2021),
		RevokedCertificateEntries: []x509.RevocationListEntry{{SerialNumber: leaf.SerialNumber, RevocationTime: Year(2019), ReasonCode: 5}},
	}, ca, key))))
	response := Must(pki.ParseOCSP(Must(ocsp.CreateResponse(ca, ca, ocsp.Response{
		SerialNumber: leaf.SerialNumber, Status: ocsp.Revoked, RevokedAt: Year(2019), RevocationReason: 5, ThisUpdate: Year(2020), NextUpdate: Year(2021),
	}, key))))
	var work pki.Work
	want := pki.Revocation{At: Year(2019), Reason: pki.CessationOfOperation}
	if got := list.Entries(ours(leaf), &work); len(got) != 1 || got[0] != want || list.Scope(ours(leaf)) != pki.AllReasons || work.Verify(list, ours(ca).Key) != nil {
		t.Errorf("entries = %v", got)
	}
	if got := response.About(ours(leaf), ours(ca), &work); len(got) != 1 || got[0].Revocation != want || work.Verify(response, ours(ca).Key) != nil {
		t.Errorf("answers = %v", got)
	}
}

func finder(m pki.Material) *pki.Finder {
	var anchors pki.Pool
	anchors.Add(Root().Cert)
	return &pki.Finder{Anchors: &anchors, Stores: []*pki.Store{pki.NewStore(m, limits.ValidationItems)}, Work: new(pki.Work)}
}

func TestPathSearchIsBounded(t *testing.T) {
	// Each of these keys certifies every other, so the paths are beyond counting.
	var keys []*testtsa.Identity
	for i := range 12 {
		keys = append(keys, testtsa.Root(testtsa.Template{Name: "Mesh", Seed: strconv.Itoa(i), From: Year(2000), Until: Year(2100)}))
	}
	var m pki.Material
	for _, issuer := range keys {
		for i := range keys {
			m.Certificates = append(m.Certificates, issuer.Issue(testtsa.Template{Name: "Mesh", Seed: strconv.Itoa(i), Role: testtsa.CA, From: Year(2000), Until: Year(2100)}).Cert.Raw)
		}
	}
	leaf := keys[0].Issue(testtsa.Template{Name: "leaf", From: Year(2000), Until: Year(2100)})
	if _, err := finder(m).Paths(leaf.Cert); !errors.As(err, new(*limits.Error)) {
		t.Errorf("err = %v", err)
	}
}

func TestReissuedRootsGiveOnePath(t *testing.T) {
	var m pki.Material
	for i := range 30 {
		m.Certificates = append(m.Certificates, testtsa.Root(testtsa.Template{Name: "Example Root", From: Year(2000), Until: Year(2100 + i)}).Cert.Raw)
	}
	f := finder(m)
	if paths, err := f.Paths(Signer().Cert); len(paths) != 1 || err != nil || f.Work.Err() != nil {
		t.Errorf("%d paths, %v, %v", len(paths), err, f.Work.Err())
	}
}

func TestScanFileNamesWhatItPassesOver(t *testing.T) {
	block := func(der ...[]byte) []byte {
		return pem.EncodeToMemory(&pem.Block{Type: "X", Bytes: slices.Concat(der...)})
	}
	list := Root().CRL(testtsa.List{From: Year(2020), Until: Year(2021)})
	settings := ber.EncodeSequence(ber.EncodeSequence(pki.PurposeTimeStamping.DER()), ber.Encode(ber.UTF8String, []byte("alias")))
	for name, c := range map[string]struct {
		file       []byte
		unreadable int
	}{
		"two good blocks":       {slices.Concat(block(list), block(Root().Cert.Raw)), 0},
		"a trusted certificate": {slices.Concat(block(list), block(Root().Cert.Raw, settings)), 0},
		"a block cut short":     {slices.Concat(block(list[:40]), block(list)), 1},
		"a spoilt date":         {slices.Concat(block(list), block(bytes.Replace(list, []byte("200101"), []byte("20xx01"), 1))), 1},
		"DER cut short":         {slices.Concat(list, list[:40]), 1},
	} {
		if m, unreadable, err := pki.ScanFile(c.file); err != nil || len(m.CRLs) != 1 || len(unreadable) != c.unreadable {
			t.Errorf("%s: %d CRLs, %v, %v", name, len(m.CRLs), unreadable, err)
		}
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
	f.Fuzz(func(t *testing.T, data []byte) {
		m, _ := pki.FromFile(data)
		m.Append(pki.Material{CRLs: [][]byte{data}, OCSP: [][]byte{data}}) // as a record may hold them
		checker := revocation.Checker{Finder: finder(m)}
		for _, c := range checker.Stores[0].Certificates.All {
			_ = pki.Path{c, c, constrained.Cert}.CheckConstraints(pki.PolicySettings{Explicit: true})
			_, _ = c.CRLLocations()
			if paths, _ := checker.Paths(c); len(paths) > 0 && !c.NotBefore.Equal(Year(2000)) {
				t.Fatal("a forgery chains:", c)
			}
		}
		if checker.History(revocation.LinkOf(pki.Path{Signer().Cert, Root().Cert}, 0, false)).Covers(Year(2020), Year(2100)) {
			t.Fatal("a forged status is good")
		}
	})
}
