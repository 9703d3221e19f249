package listtest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"
)

// WebIdentity is a TLS certificate with its key, which is new each time.
type WebIdentity struct {
	Cert *x509.Certificate
	key  *ecdsa.PrivateKey
}

// WebCA returns the template of a CA whose issuer's certificate is at the locations.
func WebCA(name string, locations ...string) *x509.Certificate {
	return &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
		BasicConstraintsValid: true, IsCA: true, IssuingCertificateURL: locations,
	}
}

// WebServer is WebCA for a server on the loopback interface.
func WebServer(locations ...string) *x509.Certificate {
	template := WebCA("server", locations...)
	template.IsCA = false
	template.IPAddresses = []net.IP{net.IPv4(127, 0, 0, 1)}
	return template
}

// IssueWeb returns a certificate that ca signs, or a root if ca is nil.
func IssueWeb(t testing.TB, ca *WebIdentity, template *x509.Certificate) *WebIdentity {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	if ca == nil {
		ca = &WebIdentity{template, key}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, ca.Cert, key.Public(), ca.key)
	if err != nil {
		t.Fatal(err)
	}
	certificate, err := x509.ParseCertificate(der)
	if err != nil {
		t.Fatal(err)
	}
	return &WebIdentity{certificate, key}
}

// ServeTLS returns the URL of a server that sends just the chain, its own certificate first.
func ServeTLS(t testing.TB, handler http.Handler, chain ...*WebIdentity) string {
	return ServeChanging(t, handler, func() []*WebIdentity { return chain })
}

// ServeChanging is ServeTLS with a chain for each handshake.
func ServeChanging(t testing.TB, handler http.Handler, next func() []*WebIdentity) string {
	server := httptest.NewUnstartedServer(handler)
	server.TLS = &tls.Config{MinVersion: tls.VersionTLS12, GetConfigForClient: func(*tls.ClientHelloInfo) (*tls.Config, error) {
		chain := next()
		sent := tls.Certificate{PrivateKey: chain[0].key}
		for _, id := range chain {
			sent.Certificate = append(sent.Certificate, id.Cert.Raw)
		}
		return &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{sent}}, nil
	}}
	server.Config.ErrorLog = log.New(io.Discard, "", 0) // refused handshakes are expected
	server.StartTLS()
	t.Cleanup(server.Close)
	return server.URL
}
