package main

import (
	"crypto/tls"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
	"github.com/erskit/erskit/ltap"
)

func TestLTAPTakesALockedKeyAndCredentials(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	peer.Run(t, dir, "openssl", strings.Fields("req -x509 -subj /CN=client -newkey ec -pkeyopt ec_paramgen_curve:P-256 -passout pass:sesame -keyout key -out cert")...)
	peer.Run(t, dir, "openssl", strings.Fields("pkcs12 -export -in cert -inkey key -passin pass:sesame -passout pass:sesame -out pfx")...)
	archive := Must(ltap.Open(t.TempDir(), ltap.ServerOptions{TSA: Now()}))
	defer archive.Close() //nolint:errcheck // it stays empty
	gateway := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch given := r.Header.Get("Authorization"); {
		case r.URL.Path == "/old":
			http.Redirect(w, r, "/new", http.StatusTemporaryRedirect)
		case given != "Bearer right":
			http.Error(w, "not "+given, http.StatusUnauthorized)
		default:
			archive.ServeHTTP(w, r)
		}
	}))
	gateway.TLS = &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: Must(tlsconfig.Pool("cert"))}
	gateway.StartTLS()
	defer gateway.Close()
	Write(t, dir, "roots", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: gateway.Certificate().Raw}))
	for _, flags := range []string{"--tls-cert pfx", "--tls-cert cert --tls-key key"} {
		list := func(code int, path, want string) {
			t.Helper()
			out := exits(t, code, strings.Fields("ltap list --tls-ca roots "+flags+" --url "+gateway.URL+path)...)
			if !strings.Contains(out, want) || strings.Contains(out, "S3CRET") {
				t.Errorf("%s: want %q, got %s", flags, want, out)
			}
		}
		t.Setenv("ERSKIT_LTAP_KEY_PASSWORD", "wrong")
		list(2, "/", "set ERSKIT_LTAP_KEY_PASSWORD to its password\n")
		t.Setenv("ERSKIT_LTAP_KEY_PASSWORD", "sesame")
		t.Setenv("ERSKIT_LTAP_TOKEN", "S3CRET")
		list(4, "/?key=S3CRET", "401: not Bearer xxxxx")
		t.Setenv("ERSKIT_LTAP_TOKEN", "right")
		list(4, "/old?key=S3CRET", `redirects to "/new"`)
		list(0, "/", "")
	}
}

func TestLTAPFollowsNoRedirectToAnotherServer(t *testing.T) {
	archive := Must(ltap.Open(t.TempDir(), ltap.ServerOptions{TSA: Now()}))
	defer archive.Close() //nolint:errcheck // it stays empty
	other := serveTSA(t, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the other server was asked") }))
	routes := http.NewServeMux()
	routes.Handle("/away", http.RedirectHandler(other, http.StatusTemporaryRedirect))
	routes.Handle("/old", http.RedirectHandler("/", http.StatusTemporaryRedirect))
	routes.Handle("/", archive)
	url := serveTSA(t, routes)
	checkSays(t, exits(t, 4, "ltap", "list", "--url", url+"/away"), other, "name that URL")
	exits(t, 0, "ltap", "list", "--url", url+"/old")
}
