package verify_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/verify"
)

func TestOnline(t *testing.T) {
	var requests atomic.Int32
	var signer *testtsa.Identity
	from, until := time.Now().Add(-time.Hour), time.Now().Add(time.Hour)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		list := testtsa.List{From: from, Until: until}
		var body []byte
		switch r.URL.Path {
		case "/ocsp":
			if request := Must(ocsp.ParseRequest(Must(io.ReadAll(r.Body)))); string(request.SerialNumber.Bytes()) == strings.TrimPrefix(string(signer.Cert.Serial), "\x00") {
				body = Root().OCSP(testtsa.Answer{About: signer, From: from, Until: until})
			}
		case "/good":
			body = Root().CRL(list)
		case "/revoked":
			list.Revoked = []testtsa.Revoked{{Identity: signer, At: Year(2021), Reason: pki.KeyCompromise}}
			body = Root().CRL(list)
		case "/forged":
			body = testtsa.Root(testtsa.Template{Name: "Example Root", Seed: "forger"}).CRL(list)
		case "/huge":
			body = make([]byte, limits.RevocationBytes+1)
		default:
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = w.Write(body)
	}))
	defer server.Close()
	crl := func(path string) testtsa.Extension { return testtsa.CRLPoint(server.URL + path) }
	unrelated := testtsa.Root(testtsa.Template{Name: "Unrelated", From: Year(2000), Until: Year(2100)})
	for _, c := range []struct {
		points   []testtsa.Extension
		issuer   *testtsa.Identity
		offline  bool
		requests int32
		want     verify.Verdict
		code     string
	}{
		{[]testtsa.Extension{testtsa.OCSPPoint(server.URL + "/ocsp"), crl("/revoked")}, Root(), false, 1, verify.Valid, ""},
		{[]testtsa.Extension{testtsa.OCSPPoint(server.URL + "/none"), crl("/good")}, Root(), false, 2, verify.Valid, ""},
		{[]testtsa.Extension{crl("/revoked")}, Root(), false, 1, verify.Invalid, "revoked"},
		{[]testtsa.Extension{crl("/forged")}, Root(), false, 1, verify.Indeterminate, "revocation-fetch-failed"},
		{[]testtsa.Extension{crl("/huge")}, Root(), false, 1, verify.Indeterminate, "revocation-fetch-failed"},
		{[]testtsa.Extension{testtsa.CRLPoint(strings.Replace(server.URL, "http", "ldap", 1))}, Root(), false, 0, verify.Indeterminate, "revocation-fetch-failed"},
		{[]testtsa.Extension{crl("/good")}, Root(), true, 0, verify.Indeterminate, "revocation-missing"},
		{[]testtsa.Extension{crl("/good")}, unrelated, false, 0, verify.Indeterminate, "path-untrusted"},
	} {
		signer = c.issuer.Issue(testtsa.Template{Name: "TSA", From: Year(2000), Until: Year(2100), Extensions: c.points})
		options := trusting(time.Time{})
		if options.Profile = verify.Strict; !c.offline {
			options.Online = server.Client()
		}
		requests.Store(0)
		v, record := Must(verify.New(options)), Create(ers.XML, By(signer, Year(2020)), "data")
		report := Must(v.Verify(t.Context(), record, Data("data")...))
		if report.Verdict != c.want || c.code != "" && find(report, c.code) == nil {
			t.Errorf("%q: %s: %v", c.points[0].Value, report.Verdict, report.Findings)
		}
		items, err := v.ValidationData(t.Context(), record)
		hasStatus := slices.ContainsFunc(items, func(a ers.Attribute) bool { return a.Kind != ers.KindCertificate })
		if (err != nil) != (c.code == "revocation-fetch-failed") || hasStatus != (c.want != verify.Indeterminate) || requests.Load() != c.requests {
			t.Errorf("%q: %d requests gave %d items, err = %v", c.points[0].Value, requests.Load(), len(items), err)
		}
	}
}
