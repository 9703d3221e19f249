package tsa

import (
	"errors"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/secret"
)

const (
	refusalBytes = 64 << 10 // that are read
	shownRunes   = 200
)

var markup = regexp.MustCompile(`(?is)<style.*?</style>|<script.*?</script>|<[^>]*>`)

// ownWords returns a clause with the start of what an authority says in place of a
// token, or "" if that is no text. It is quoted, so it cannot drive a terminal.
func (c *Client) ownWords(body []byte) string {
	body = body[:min(len(body), refusalBytes)]
	_, err := token.FromResponse(body)
	if refusal, ok := errors.AsType[*token.Refusal](err); ok {
		return ", and " + refusal.Error()
	}
	kind := http.DetectContentType(body)
	if !strings.HasPrefix(kind, "text/") && !utf8.Valid(body) {
		return ""
	}
	// Secrets go first, as a part of one would no longer be recognised.
	secrets := c.secrets()
	text := secret.Remove(string(body), secrets...)
	if strings.HasPrefix(kind, "text/html") {
		text = html.UnescapeString(markup.ReplaceAllString(text, " "))
		text = secret.Remove(text, secrets...)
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
