package testtsa_test

import (
	"bytes"
	"errors"
	"os"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func issuesValidTokens(t *testing.T, a testtsa.Authority) {
	t.Helper()
	at := a.Signer.Cert.NotBefore.AddDate(0, 0, 2)
	v := Must(verify.New(verify.Options{Anchors: [][]byte{a.Signer.Issuer.Cert.Raw}, At: at, Profile: verify.Strict}))
	if report := Must(v.Verify(t.Context(), Create(ers.ASN1, &TSA{Authority: a.At(at)}, "data"), Data("data")...)); report.Verdict != verify.Valid {
		t.Error(report.Findings)
	}
}

func TestEachDevKeyIsKeptApart(t *testing.T) {
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	for _, key := range testtsa.DevKeys {
		first, again := Must(testtsa.DevWith(key)).At(Year(2030)), Must(testtsa.DevWith(key)).At(Year(2030))
		issued := first.Token("sha256", ers.SHA256.Sum())
		if scheme := string(Must(token.Parse(issued)).Algorithm.Scheme); !bytes.Equal(issued, again.Token("sha256", ers.SHA256.Sum())) || scheme != key && key != "p-256" {
			t.Errorf("%s signs with %s, or not the same way twice", key, scheme)
		}
		issuesValidTokens(t, first)
	}
	if _, err := testtsa.DevWith("../rsa"); !errors.Is(err, testtsa.ErrKeyType) {
		t.Error(err)
	}
}

func TestStoredVersion2(t *testing.T) {
	const path = "testdata/dev-tsa-v2.json"
	stored := Must(os.ReadFile(path))
	issuesValidTokens(t, Must(testtsa.Load(path)))
	for old, damaged := range map[string]string{"ml-dsa-44": "ml-dsa-65", `"key": "`: `"key": "AAAA`, `"version": 2`: `"version": 3`} {
		if _, err := testtsa.Load(Write(t, t.TempDir(), "keys", bytes.Replace(stored, []byte(old), []byte(damaged), 1))); err == nil {
			t.Errorf("%s was accepted", damaged)
		}
	}
}
