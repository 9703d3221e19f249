package tsa_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestErrorsHoldNoSecret(t *testing.T) {
	raw := func(answer func(*http.Request) string) string {
		return serve(t, func(w http.ResponseWriter, r *http.Request) {
			connection, _, _ := http.NewResponseController(w).Hijack()
			Must(fmt.Fprint(connection, answer(r), "\r\n\r\n"))
			Must(connection, connection.Close())
		})
	}
	withSecrets := func(address string) string {
		return strings.Replace(address, "//", "//S3CRETuser:S3CRETword@", 1) + "/tsa?v=1&key=S3CRET%2Fkey#S3CRET"
	}
	down := raw(func(*http.Request) string { return "HTTP/1.1 503 Down" })
	redirect := func(to string) string {
		return raw(func(r *http.Request) string { return "HTTP/1.1 302 Found\r\nLocation: " + to + r.URL.RawQuery })
	}
	proxy := raw(func(r *http.Request) string { return "HTTP/1.1 407 refused S3CRETproxy" })
	throughProxy := &http.Transport{Proxy: http.ProxyURL(Must(url.Parse(strings.Replace(proxy, "//", "//me:S3CRETproxy@", 1))))}
	for want, client := range map[string]tsa.Client{
		down + "/tsa: it answered HTTP 503 Service Unavailable (attempts: 1)": {URL: withSecrets(down)},

		`redirects to "/moved"`: {URL: withSecrets(redirect("/moved?session=S3CRET&"))},
		"Location":              {URL: withSecrets(redirect("/%zz?"))},
		"malformed HTTP":        {URL: withSecrets(raw(func(r *http.Request) string { return r.URL.Query().Get("key") }))},
		"status code":           {URL: raw(func(r *http.Request) string { return r.Header.Get("Authorization") }), Bearer: "S3CRET"},
		"refused":               {URL: withSecrets(strings.Replace(down, "http", "https", 1)), Transport: throughProxy},
		"invalid URL":           {URL: "user:S3CRET@" + strings.TrimPrefix(down, "http://")},
	} {
		client.Attempts = 1
		_, err := client.Stamp(t.Context(), ers.SHA256, digest)
		if err == nil || strings.Contains(strings.ToUpper(err.Error()), "S3CRET") || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
