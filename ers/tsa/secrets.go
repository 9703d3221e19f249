package tsa

import (
	"net/http"
	"net/url"

	"github.com/erskit/erskit/internal/wire/secret"
)

// failure returns the Error for a cause. Messages end up in reports, and those
// of net/http, a proxy or the authority may repeat any part of the request.
func (c *Client) failure(cause error) *Error {
	shown := "at an invalid URL"
	u, err := url.Parse(c.URL)
	if c.URL == Dev || err == nil && u.Host != "" {
		shown = secret.URL(c.URL)
	}
	if text := secret.Remove(cause.Error(), c.secrets()...); text != cause.Error() {
		cause = masked{text, cause}
	}
	return &Error{URL: shown, Err: cause}
}

func (c *Client) secrets() []string {
	secrets := append(secret.OfBasic(c.User, c.Password), c.Bearer)
	if u, err := url.Parse(c.URL); err == nil {
		secrets = append(secrets, secret.Of(u)...)
		secrets = append(secrets, c.proxySecrets(u)...)
	}
	return secrets
}

func (c *Client) proxySecrets(authority *url.URL) []string {
	roundTripper := c.Transport
	if roundTripper == nil {
		roundTripper = http.DefaultTransport
	}
	transport, isStandard := roundTripper.(*http.Transport)
	if !isStandard || transport.Proxy == nil {
		return nil
	}
	proxy, err := transport.Proxy(&http.Request{Method: http.MethodPost, URL: authority})
	if err != nil || proxy == nil {
		return nil
	}
	return secret.Of(proxy)
}

// masked is an error with another text.
type masked struct {
	text  string
	cause error
}

func (m masked) Error() string { return m.text }
func (m masked) Unwrap() error { return m.cause }
