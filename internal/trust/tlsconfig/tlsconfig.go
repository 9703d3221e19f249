// Package tlsconfig sets up the TLS of clients and servers from files. It has no
// part in judging time-stamps.
package tlsconfig

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
)

// Server returns a server's configuration. If clientCA is named, it admits only the
// clients that a CA in that file has certified.
func Server(certificate, key, clientCA string) (*tls.Config, error) {
	pair, err := tls.LoadX509KeyPair(certificate, cmp.Or(key, certificate))
	if err != nil {
		return nil, fmt.Errorf("the server certificate %s: %w", certificate, err)
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{pair}}
	if clientCA != "" {
		config.ClientAuth = tls.RequireAndVerifyClientCert
		config.ClientCAs, err = Pool(clientCA)
	}
	return config, err
}

// Pool returns the certificates in a PEM, DER or PKCS #7 file.
func Pool(path string) (*x509.CertPool, error) { return addFile(x509.NewCertPool(), path) }

func addFile(pool *x509.CertPool, path string) (*x509.CertPool, error) {
	content, err := limits.ReadFile(path, limits.ValidationBytes)
	if err != nil {
		return nil, err
	}
	found, _, err := pki.ScanFile(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(found.Certificates) == 0 {
		return nil, fmt.Errorf("%s: no certificate found", path)
	}
	for _, der := range found.Certificates {
		certificate, err := x509.ParseCertificate(der)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		pool.AddCert(certificate)
	}
	return pool, nil
}
