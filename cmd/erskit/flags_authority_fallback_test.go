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
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
)

func TestFallbackAuthorities(t *testing.T) {
	t.Setenv("ERSKIT_TSA_TOKEN", "hunter2")
	dir := t.TempDir()
	data := Write(t, dir, "data", "data")
	refusing := serveTSA(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.Error(w, "no credit for "+r.Header.Get("Authorization"), http.StatusForbidden)
	}))
	forging := Now()
	forging.Fault = testtsa.BadSignature
	unusable := serveTSA(t, forging)
	good := serveTSA(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "" {
			t.Error("a fallback got credentials")
		}
		Now().ServeHTTP(w, r)
	}))
	unasked := serveTSA(t, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("one too many was asked") }))
	failing := " --tsa " + refusing + " --tsa-fallback " + unusable
	all := failing + " --tsa-fallback " + good + "/?key=hunter3 --tsa-fallback " + unasked
	run := func(code int, flags string, args ...string) string {
		t.Helper()
		return exits(t, code, append(args, strings.Fields(flags)...)...)
	}
	expect := func(out string, parts ...string) {
		t.Helper()
		for _, part := range parts {
			if !strings.Contains(out, part) || strings.Contains(out, "hunter") {
				t.Errorf("want %s, and no secret:\n%s", part, out)
			}
		}
	}
	inJSON := `"authorities":["` + good + `/"]`
	expect(run(4, failing, "create", data), refusing, unusable)
	expect(run(0, all, "create", data), "time-stamped by "+good, "no credit for Bearer xxxxx", unusable)
	expect(run(0, all, "renew", data+".ers", "--json"), inJSON)
	expect(run(0, all, "renew", dir, "--json"), inJSON)
	expect(run(0, all, "renew", dir), "is from "+good)
	expect(run(0, all, "migrate", dir, t.TempDir(), "--to", "xml", "--json"), inJSON)
	expect(run(2, "--tsa-fallback "+good, "convert", data+".ers", "-o", data+".ers.xml"), "--tsa is needed")
	expect(run(2, "--tsa dev --tsa-fallback nonsense", "renew", dir), "--tsa-fallback takes")
	expect(run(0, "--tsa "+unasked+" --tsa dev", "create", Write(t, dir, "other", "other")), "--tsa-fallback")
}

func TestAuthorityTakesALockedKey(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	peer.Run(t, dir, "openssl", strings.Fields("req -x509 -subj /CN=client -newkey ec -pkeyopt ec_paramgen_curve:P-256 -passout pass:sesame -keyout key -out cert")...)
	peer.Run(t, dir, "openssl", strings.Fields("pkcs12 -export -in cert -inkey key -passin pass:sesame -passout pass:sesame -out pfx")...)
	server := httptest.NewUnstartedServer(Now())
	server.TLS = &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: Must(tlsconfig.Pool("cert"))}
	server.StartTLS()
	defer server.Close()
	Write(t, dir, "roots", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}))
	Write(t, dir, "data", "data")
	for _, flags := range []string{"--tsa-cert pfx", "--tsa-cert cert --tsa-key key"} {
		create := strings.Fields("create data --force --tsa-ca roots --tsa " + server.URL + " " + flags)
		t.Setenv("ERSKIT_TSA_KEY_PASSWORD", "")
		if out := exits(t, 2, create...); !strings.Contains(out, "ERSKIT_TSA_KEY_PASSWORD") {
			t.Error(out)
		}
		t.Setenv("ERSKIT_TSA_KEY_PASSWORD", "sesame")
		exits(t, 0, create...)
	}
}
