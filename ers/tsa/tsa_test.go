package tsa_test

import (
	"bytes"
	"crypto"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/digitorus/timestamp"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
)

var digest = ers.SHA256.Sum([]byte("data"))

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func TestOpenSSLWithEveryHash(t *testing.T) {
	client := tsa.Client{URL: peer.NewOpenSSLTSA(t).URL, Policy: "1.2.3.4.2"}
	for _, h := range []ers.Hash{ers.SHA1, ers.SHA224, ers.SHA256, ers.SHA384, ers.SHA512, ers.SHA3_256, ers.RIPEMD160} {
		parsed := Must(token.Parse(Must(client.Stamp(t.Context(), h, h.Sum()))))
		if parsed.ImprintHash != string(h) || parsed.Policy.String() != "1.2.3.4.2" {
			t.Errorf("%s: got %s under %s", h, parsed.ImprintHash, parsed.Policy)
		}
	}
	client.Policy = "1.2.3.9"
	if _, err := client.Stamp(t.Context(), ers.SHA256, digest); err == nil || !strings.Contains(err.Error(), "unacceptedPolicy") {
		t.Errorf("the refusal's reason is not shown: %v", err)
	}
}

func TestOpenSSLKeys(t *testing.T) {
	for _, key := range [][]string{{"rsa:2048"}, {"ec", "-pkeyopt", "ec_paramgen_curve:brainpoolP256r1"}, {"ec", "-pkeyopt", "ec_paramgen_curve:brainpoolP512r1"}, {"ec", "-pkeyopt", "ec_paramgen_curve:P-521"}} {
		client := tsa.Client{URL: peer.NewOpenSSLTSA(t, key...).URL}
		if _, err := client.Stamp(t.Context(), ers.SHA256, digest); err != nil {
			t.Errorf("%s: %v", key, err)
		}
	}
}

func TestRequestAsAnotherLibraryReadsIt(t *testing.T) {
	var request *timestamp.Request
	var header http.Header
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		body := Must(io.ReadAll(r.Body))
		request, header = Must(timestamp.ParseRequest(body)), r.Header
		Must(w.Write(Now().Respond(body)))
	})
	client := tsa.Client{URL: url, Policy: "2.999.4998.2", Bearer: "secret"}
	Must(client.Stamp(t.Context(), ers.SHA256, digest))
	if request.HashAlgorithm != crypto.SHA256 || !bytes.Equal(request.HashedMessage, digest) || !request.Certificates ||
		request.Nonce.BitLen() < 60 || request.TSAPolicyOID.String() != client.Policy || header.Get("Authorization") != "Bearer secret" {
		t.Errorf("request = %+v, header = %v", request, header)
	}
	client.User, client.Password = "u", "p"
	if Must(client.Stamp(t.Context(), ers.SHA256, digest)); header.Get("Authorization") != "Basic dTpw" {
		t.Errorf("header = %v", header)
	}
}

func altering(change func(*token.Request, *testtsa.Authority)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		request, authority := Must(token.ParseRequest(Must(io.ReadAll(r.Body)))), Now().Authority
		change(&request, &authority)
		Must(w.Write(authority.Respond(request.Marshal())))
	}
}

func TestBadReplies(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"nonce":                 altering(func(q *token.Request, _ *testtsa.Authority) { q.Nonce[1] ^= 1 }),
		"imprint":               altering(func(q *token.Request, _ *testtsa.Authority) { q.Imprint[0] ^= 1 }),
		"does not verify":       altering(func(_ *token.Request, a *testtsa.Authority) { a.Fault = testtsa.BadSignature }),
		"certificate":           altering(func(q *token.Request, _ *testtsa.Authority) { q.CertReq = false }),
		"has policy":            altering(func(q *token.Request, a *testtsa.Authority) { q.Policy, a.Policy = "", testtsa.DevPolicy }),
		"clock says":            altering(func(_ *token.Request, a *testtsa.Authority) { a.Time = time.Now().Add(time.Hour) }),
		"wrong clock":           altering(func(_ *token.Request, a *testtsa.Authority) { a.Time = time.Now().Add(-time.Hour) }),
		"not for time-stamping": altering(func(_ *token.Request, a *testtsa.Authority) { a.Signer = Root() }),
		"not valid at": altering(func(_ *token.Request, a *testtsa.Authority) {
			a.Signer = Root().Issue(testtsa.Template{Name: "Expired", From: Year(2000), Until: Year(2020)})
		}),
		"critical extension": altering(func(_ *token.Request, a *testtsa.Authority) {
			a.Extensions = []testtsa.Extension{{OID: "2.999.1", Critical: true, Value: []byte{5, 0}}}
		}),
		"text/html": func(w http.ResponseWriter, _ *http.Request) { Must(io.WriteString(w, "<html>Log in</html>")) },
		"HTTP 500":  func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(500) },
		"HTTP 401":  func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(401) },
		"redirects": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		},
		"limit": func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, 5<<20)) },
	} {
		client := tsa.Client{URL: strings.Replace(serve(t, handler), "//", "//user:hunter2@", 1), Policy: "2.999.4998.2", Attempts: 1}
		_, err := client.Stamp(t.Context(), ers.SHA256, digest)
		if !errors.As(err, new(*tsa.Error)) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestHangIsNotRetried(t *testing.T) {
	var requests atomic.Int32
	client := tsa.Client{Timeout: 200 * time.Millisecond, URL: serve(t, func(_ http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	})}
	if _, err := client.Stamp(t.Context(), ers.SHA256, digest); err == nil || !strings.Contains(err.Error(), "no answer") || requests.Load() > 1 {
		t.Errorf("%d requests, err = %v", requests.Load(), err)
	}
}

func TestRetries(t *testing.T) {
	for _, c := range []struct {
		retryAfter     string
		busy, requests int32
		wait           time.Duration
		wantErr        string
	}{
		{retryAfter: "1", busy: 1, requests: 2, wait: time.Second},
		{busy: 99, requests: 3, wantErr: "attempts: 3"},
		{retryAfter: "3600", busy: 99, requests: 1, wantErr: "try again in 1h"},
		{retryAfter: time.Now().Add(time.Hour).UTC().Format(http.TimeFormat), busy: 99, requests: 1, wantErr: "try again"},
	} {
		var requests atomic.Int32
		client := tsa.Client{URL: serve(t, func(w http.ResponseWriter, r *http.Request) {
			if requests.Add(1) > c.busy {
				Now().ServeHTTP(w, r)
				return
			}
			w.Header().Set("Retry-After", c.retryAfter)
			w.WriteHeader(http.StatusServiceUnavailable)
		})}
		start := time.Now()
		_, err := client.Stamp(t.Context(), ers.SHA256, digest)
		if requests.Load() != c.requests || time.Since(start) < c.wait || (err == nil) != (c.wantErr == "") || err != nil && !strings.Contains(err.Error(), c.wantErr) {
			t.Errorf("Retry-After %q: %d requests, err = %v", c.retryAfter, requests.Load(), err)
		}
	}
}

func TestDevAuthority(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
		t.Setenv(name, dir)
	}
	raw := Must((&tsa.Client{URL: tsa.Dev}).Stamp(t.Context(), ers.SHA256, digest))
	keys := filepath.Join(Must(os.UserConfigDir()), "erskit", "dev-tsa.json")
	if mode := Must(os.Stat(keys)).Mode().Perm(); mode != 0o600 && os.PathSeparator == '/' {
		t.Errorf("the keys have mode %v", mode)
	}
	Write(t, dir, "token", raw)
	Write(t, dir, "data", "data")
	Write(t, dir, "root.der", Must(testtsa.Dev()).Signer.Issuer.Cert.Raw)
	peer.Run(t, dir, "openssl", "x509", "-inform", "DER", "-in", "root.der", "-out", "root.pem")
	peer.Run(t, dir, "openssl", "ts", "-verify", "-token_in", "-in", "token", "-data", "data", "-CAfile", "root.pem")
}
