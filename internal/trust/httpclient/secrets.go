package httpclient

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/wire/secret"
)

// Hide returns text without the client's secrets. Messages end up in reports, and
// those of net/http, a proxy or the server may repeat any part of the request.
func (c *Client) Hide(text string) string { return secret.Remove(text, c.secrets()...) }

// Mask is Hide for an error, which errors.Is and errors.As still find.
func (c *Client) Mask(err error) error {
	if err == nil {
		return nil
	}
	if text := c.Hide(err.Error()); text != err.Error() {
		return masked{text, err}
	}
	return err
}

// masked is an error with another text.
type masked struct {
	text  string
	cause error
}

func (m masked) Error() string { return m.text }
func (m masked) Unwrap() error { return m.cause }

func (c *Client) secrets() []string {
	secrets := append(secret.OfBasic(c.User, c.Password), c.Bearer)
	if u, err := url.Parse(c.URL); err == nil {
		secrets = append(secrets, secret.Of(u)...)
		secrets = append(secrets, c.proxySecrets(u)...)
	}
	return secrets
}

func (c *Client) proxySecrets(server *url.URL) []string {
	roundTripper := c.sender().Transport
	if roundTripper == nil {
		roundTripper = http.DefaultTransport
	}
	transport, isStandard := roundTripper.(*http.Transport)
	if !isStandard || transport.Proxy == nil {
		return nil
	}
	proxy, err := transport.Proxy(&http.Request{Method: http.MethodPost, URL: server})
	if err != nil || proxy == nil {
		return nil
	}
	return secret.Of(proxy)
}

const shownRunes = 200

var markup = regexp.MustCompile(`(?is)<style.*?</style>|<script.*?</script>|<[^>]*>`)

// Saying returns a clause such as `, saying "no credit"` with the start of an unexpected
// body, or "" if that is no text. It is quoted, so it cannot drive a terminal.
func (c *Client) Saying(body []byte) string {
	body = body[:min(len(body), refusalBytes)]
	kind := http.DetectContentType(body)
	if !strings.HasPrefix(kind, "text/") && !utf8.Valid(body) {
		return ""
	}
	// Secrets go first, as a part of one would no longer be recognised.
	text := c.Hide(string(body))
	if strings.HasPrefix(kind, "text/html") {
		text = c.Hide(html.UnescapeString(markup.ReplaceAllString(text, " ")))
	}
	text = strings.Join(strings.Fields(text), " ")
	switch {
	case text == "":
		return ""
	case utf8.RuneCountInString(text) > shownRunes:
		return fmt.Sprintf(", saying %.*q…", shownRunes, text)
	}
	return fmt.Sprintf(", saying %q", text)
}
