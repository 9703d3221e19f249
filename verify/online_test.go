package verify_test

import (
	"fmt"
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

// site serves the bodies by path, and counts the requests.
func site(t *testing.T, bodies map[string][]byte) (server *httptest.Server, requests *atomic.Int32) {
	requests = new(atomic.Int32)
	server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1); bodies[r.URL.Path] == nil {
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = w.Write(bodies[r.URL.Path])
	}))
	t.Cleanup(server.Close)
	return server, requests
}

func online(server *httptest.Server) verify.Options {
	return verify.Options{Anchors: [][]byte{Root().Cert.Raw}, Online: server.Client(), Profile: verify.Strict}
}

func TestStaleAnswerDoesNotEndTheSearch(t *testing.T) {
	bodies := map[string][]byte{}
	server, _ := site(t, bodies)
	signer := lasting(Root(), testtsa.Template{Name: "TSA", Extensions: []testtsa.Extension{testtsa.OCSPPoint(server.URL + "/ocsp"), testtsa.CRLPoint(server.URL + "/crl")}})
	record := Create(ers.ASN1, By(signer, Year(2020)), "data")
	bodies["/crl"] = listOf(Root(), 2022, compromise(signer)).Value
	for name, answer := range map[string]testtsa.Answer{
		"stale":                 {From: Year(2020), Until: Year(2021)},
		"from the future":       {From: Year(2098), Until: Year(2099)},
		"revoked in the future": {From: Year(2098), Until: Year(2099), Revoked: &testtsa.Revoked{At: Year(2097), Reason: pki.Superseded}},
		"unknown":               {From: Year(2022), Until: Year(2099), Unknown: true},
		"stale, harmless":       {From: Year(2021), Until: Year(2022), Revoked: &testtsa.Revoked{At: Year(2021), Reason: pki.Superseded}},
	} {
		answer.About = signer
		bodies["/ocsp"] = Root().OCSP(answer)
		if got := outcome(judge(t, online(server), record)); got != "invalid [revoked]" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestOneGoodPathIsEnoughOnline(t *testing.T) {
	bodies := map[string][]byte{}
	server, _ := site(t, bodies)
	ca := func(path string, until int) *testtsa.Identity {
		return lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA, Until: Year(until), Extensions: []testtsa.Extension{testtsa.CRLPoint(server.URL + path)}})
	}
	gone, alive := ca("/gone", 2101), ca("/root", 2100)
	signer := lasting(gone, testtsa.Template{Name: "TSA", Extensions: []testtsa.Extension{testtsa.CRLPoint(server.URL + "/ca")}})
	bodies["/root"], bodies["/ca"] = listOf(Root(), 2022).Value, listOf(alive, 2022).Value
	record, v := holding(Create(ers.ASN1, By(signer, Year(2020)), "data"), certificate(alive)), Must(verify.New(online(server)))
	if got := outcome(Must(v.Verify(t.Context(), record, Data("data")...))); got != "valid []" {
		t.Error(got)
	}
	items, err := v.ValidationData(t.Context(), record)
	offline := verify.Options{Anchors: [][]byte{Root().Cert.Raw}, Profile: verify.Strict, Validation: items}
	if got := outcome(judge(t, offline, Create(ers.ASN1, By(signer, Year(2020)), "data"))); err != nil || got != "valid []" {
		t.Errorf("with what was collected: %s, %v", got, err)
	}
}

func TestDataThatOnlyLDAPHasMayBeBrought(t *testing.T) {
	server, _ := site(t, nil)
	signer := lasting(Root(), testtsa.Template{Name: "TSA", Extensions: []testtsa.Extension{testtsa.CRLPoint(strings.Replace(server.URL, "http", "ldap", 1))}})
	record, options := Create(ers.ASN1, By(signer, Year(2020)), "data"), online(server)
	options.Validation = []ers.Attribute{listOf(Root(), 2022)}
	report := judge(t, options, record)
	if _, err := Must(verify.New(options)).ValidationData(t.Context(), record); err != nil || outcome(report) != "valid [revocation-fetch-failed]" || !strings.Contains(report.Findings[0].Message, "LDAP") {
		t.Error(err, report.Findings)
	}
}

func TestIssuersAreFetchedOnlyIfAskedFor(t *testing.T) {
	bodies := map[string][]byte{}
	server, requests := site(t, bodies)
	under := func(ca *testtsa.Identity, role testtsa.Role, name, path string) *testtsa.Identity {
		bodies[path] = ca.Cert.Raw
		return lasting(ca, testtsa.Template{Name: name, Role: role, Extensions: []testtsa.Extension{testtsa.IssuerPoint(server.URL + path)}})
	}
	stranger := lasting(nil, testtsa.Template{Name: "Stranger", Role: testtsa.CA})
	endless := stranger
	for i := range 2 * limits.PathLength {
		endless = under(endless, testtsa.CA, fmt.Sprint("CA ", i), fmt.Sprint("/", i))
	}
	good := under(under(under(Root(), testtsa.CA, "Upper", "/root"), testtsa.CA, "Lower", "/upper"), testtsa.TSA, "TSA", "/lower")
	for name, c := range map[string]struct {
		signer   *testtsa.Identity
		fetch    bool
		want     verify.Verdict
		requests int32
	}{
		"not asked for":    {good, false, verify.Indeterminate, 0},
		"two missing CAs":  {good, true, verify.Valid, 2},
		"a stranger":       {under(stranger, testtsa.TSA, "TSA", "/stranger"), true, verify.Indeterminate, 1},
		"an endless chain": {under(endless, testtsa.TSA, "TSA", "/endless"), true, verify.Indeterminate, limits.PathLength},
	} {
		tsa := By(c.signer, Year(2020))
		tsa.Certificates = [][]byte{c.signer.Cert.Raw}
		options := online(server)
		options.Profile, options.FetchIssuers = verify.Compatible, c.fetch
		requests.Store(0)
		if report := judge(t, options, Create(ers.ASN1, tsa, "data")); report.Verdict != c.want || requests.Load() != c.requests {
			t.Errorf("%s: %s after %d requests: %v", name, report.Verdict, requests.Load(), report.Findings)
		}
	}
}

func TestACertificateThatNoCAIssuedChoosesNoURL(t *testing.T) {
	server, requests := site(t, nil)
	signer := lasting(Signer(), testtsa.Template{Name: "Minted", Extensions: []testtsa.Extension{testtsa.CRLPoint(server.URL)}})
	if got := outcome(judge(t, online(server), Create(ers.ASN1, By(signer, Year(2020)), "data"))); got != "indeterminate [path-not-ca]" || requests.Load() != 0 {
		t.Errorf("%s after %d requests", got, requests.Load())
	}
}
