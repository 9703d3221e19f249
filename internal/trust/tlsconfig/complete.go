package tlsconfig

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/pki"
)

var (
	// ErrUnknownRoot reports a server whose chain cannot be completed.
	ErrUnknownRoot = errors.New("the server's TLS certificate leads to no trusted root")
	// ErrCertificate reports a server's certificate that is expired, for another name, or otherwise unfit.
	ErrCertificate = errors.New("the server's TLS certificate is not acceptable")
	// ErrIssuerUnavailable comes with ErrUnknownRoot if a later attempt may complete the chain.
	ErrIssuerUnavailable = errors.New("it is not available")
)

const (
	issuerTime  = 10 * time.Second // for one request
	connectTime = 30 * time.Second // to connect, and again for the handshake
)

// Completing is a transport for requests without a body. If a server omits
// intermediate certificates, it fetches them from caIssuers (RFC 5280 §4.2.2.1).
// What it fetches is never a root, and every connection is verified.
type Completing struct {
	base  *http.Transport
	roots *x509.CertPool
}

// NewCompleting trusts the system's roots, and those in the file moreRoots if it is named.
func NewCompleting(moreRoots string) (*Completing, error) {
	roots, err := x509.SystemCertPool()
	if err != nil { // then each server is refused, with ErrUnknownRoot
		roots = x509.NewCertPool()
	}
	if moreRoots != "" {
		if roots, err = addFile(roots, moreRoots); err != nil {
			return nil, err
		}
	}
	return &Completing{base: trusting(roots), roots: roots}, nil
}

func trusting(roots *x509.CertPool) *http.Transport {
	return &http.Transport{
		Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, DisableKeepAlives: true,
		DialContext: (&net.Dialer{Timeout: connectTime}).DialContext, TLSHandshakeTimeout: connectTime,
		TLSClientConfig: &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: roots},
	}
}

// RoundTrip implements http.RoundTripper.
func (t *Completing) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := t.base.RoundTrip(request)
	refusal, refused := errors.AsType[*tls.CertificateVerificationError](err)
	if !refused {
		return response, err
	}
	sent := refusal.UnverifiedCertificates
	if err := t.complete(request.Context(), request.URL.Hostname(), sent); err != nil {
		return nil, err
	}
	// crypto/tls takes no intermediates. So the next handshake accepts the one
	// certificate that was just verified, and nothing that it may have issued.
	roots := t.roots.Clone()
	roots.AddCertWithConstraint(sent[0], func([]*x509.Certificate) error { return ErrUnknownRoot })
	return trusting(roots).RoundTrip(request)
}

// complete verifies the chain that host sent, with the issuers that it points to.
func (t *Completing) complete(ctx context.Context, host string, sent []*x509.Certificate) error {
	leaf := sent[0]
	options := x509.VerifyOptions{DNSName: host, Roots: t.roots, Intermediates: x509.NewCertPool()}
	var locations []string // the last is asked first, as it is nearest to a root
	learn := func(certificates []*x509.Certificate) {
		for _, c := range certificates {
			options.Intermediates.AddCert(c)
			for _, q := range slices.Backward(fetch.Downloads(c.IssuingCertificateURL)) {
				locations = append(locations, q.URL)
			}
		}
	}
	learn(sent)
	var asked []string
	var failure error
	for {
		_, err := leaf.Verify(options)
		switch {
		case err == nil:
			return nil
		case !lacksIssuer(err):
			return fmt.Errorf("%w: %w", ErrCertificate, err)
		}
		locations = slices.DeleteFunc(locations, func(location string) bool { return slices.Contains(asked, location) })
		if len(locations) == 0 || len(asked) == limits.TLSIssuerFetches {
			return unknownRoot(leaf, failure)
		}
		location := locations[len(locations)-1]
		asked = append(asked, location)
		issuers, err := t.fetchIssuers(ctx, location)
		if err != nil && !errors.Is(failure, ErrIssuerUnavailable) {
			failure = fmt.Errorf("an issuer could not be fetched from %.200q: %w", location, err)
		}
		learn(issuers)
	}
}

func unknownRoot(leaf *x509.Certificate, fetching error) error {
	err := fmt.Errorf("%w: it was issued by %.200q", ErrUnknownRoot, leaf.Issuer)
	if fetching != nil {
		return fmt.Errorf("%w, and %w", err, fetching)
	}
	return err
}

// lacksIssuer reports whether more certificates could mend the error of a verification.
func lacksIssuer(err error) bool {
	return !errors.As(err, new(x509.HostnameError)) && !errors.As(err, new(x509.CertificateInvalidError))
}

func (t *Completing) fetchIssuers(ctx context.Context, location string) (issuers []*x509.Certificate, _ error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, location, nil)
	if err != nil {
		return nil, err
	}
	client := http.Client{Transport: t.base, Timeout: issuerTime, CheckRedirect: fetch.LimitRedirects}
	response, err := client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIssuerUnavailable, err)
	}
	defer response.Body.Close() //nolint:errcheck // only read
	if fetch.MayPass(response.StatusCode) {
		return nil, fmt.Errorf("%w: HTTP %d", ErrIssuerUnavailable, response.StatusCode)
	}
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("HTTP %d", response.StatusCode)
	}
	content, err := io.ReadAll(io.LimitReader(response.Body, limits.TLSIssuerBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIssuerUnavailable, err)
	}
	if len(content) > limits.TLSIssuerBytes {
		return nil, limits.Exceeded("bytes of an issuer's certificate", limits.TLSIssuerBytes)
	}
	found, err := pki.FromFile(content)
	for _, der := range found.Certificates {
		if issuer, err := x509.ParseCertificate(der); err == nil { // one that TLS cannot read completes no chain
			issuers = append(issuers, issuer)
		}
	}
	return issuers, err
}
