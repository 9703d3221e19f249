// Package secret keeps the credentials and the query of a URL out of text that is handed on.
package secret

import (
	"cmp"
	"encoding/base64"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// URL returns an address without its user, password, query and fragment. It need not be well formed.
func URL(address string) string {
	scheme, rest, hasScheme := strings.Cut(address, "://")
	if hasScheme && !strings.ContainsAny(scheme, "?#@") {
		scheme += "://"
	} else {
		scheme = ""
		rest = address
	}
	_, err := url.Parse(address)
	if end := strings.IndexAny(rest, "?#"); end >= 0 {
		if err != nil && strings.Contains(rest[end:], "@") { // what comes before may be the start of a password
			return scheme + mask
		}
		rest = rest[:end]
	}
	return scheme + rest[strings.LastIndex(rest, "@")+1:]
}

// urls leaves out the punctuation after a URL.
var urls = regexp.MustCompile(`[a-zA-Z0-9]+://[^\s"]*[^\s":;,]`)

const mask = "xxxxx"

// shortest keeps a value such as that of "v=1" from being masked in every number.
const shortest = 4

// Remove returns text with each URL as URL gives it, and with the secrets masked.
func Remove(text string, secrets ...string) string {
	var spellings []string
	for _, s := range secrets {
		if len(s) >= shortest {
			quoted := strconv.Quote(s)
			spellings = append(spellings, s, url.QueryEscape(s), quoted[1:len(quoted)-1])
		}
	}
	slices.SortFunc(spellings, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	text = urls.ReplaceAllStringFunc(text, URL)
	for _, s := range spellings {
		text = strings.ReplaceAll(text, s, mask)
	}
	return text
}

// Of returns the parts of a URL that a server might repeat, and that Remove should mask.
func Of(u *url.URL) []string {
	password, _ := u.User.Password()
	secrets := append(OfBasic(u.User.Username(), password), u.RawQuery)
	for pair := range strings.FieldsFuncSeq(u.RawQuery, func(r rune) bool { return r == '&' || r == ';' }) {
		value := pair[strings.Index(pair, "=")+1:]
		decoded, _ := url.QueryUnescape(value) // empty if there is no such form
		secrets = append(secrets, pair, value, decoded)
	}
	return secrets
}

// OfBasic is Of for basic credentials (RFC 7617).
func OfBasic(user, password string) []string {
	if user+password == "" {
		return nil
	}
	return []string{user, password, base64.StdEncoding.EncodeToString([]byte(user + ":" + password))}
}
