package httpclient

import (
	"crypto/tls"
	"crypto/x509"
	"math"
	"net/http"
	"time"
)

const idleTime = 90 * time.Second

// NewTransport returns a transport that takes its proxy from the environment. It trusts
// roots, or the system's if nil, and shows certificate, if not nil, to a server that asks.
func NewTransport(roots *x509.CertPool, certificate *tls.Certificate) *http.Transport {
	config := &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: roots}
	if certificate != nil {
		config.Certificates = []tls.Certificate{*certificate}
		config.Renegotiation = tls.RenegotiateFreelyAsClient // some servers ask for it only after the request
	}
	return &http.Transport{
		Proxy:             http.ProxyFromEnvironment,
		TLSClientConfig:   config,
		ForceAttemptHTTP2: true,
		// The caller bounds its parallel requests, and each keeps its connection for the next.
		MaxIdleConnsPerHost: math.MaxInt,
		IdleConnTimeout:     idleTime,
	}
}
