package tlsconfig_test

import (
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
)

func TestCompletingAChain(t *testing.T) {
	site := t.TempDir()
	var fetches atomic.Int64
	repository := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fetches.Add(1)
		http.FileServer(http.Dir(site)).ServeHTTP(w, r)
	}))
	defer repository.Close()
	at := func(name string) string { return repository.URL + "/" + name }
	publish := func(name string, ca *listtest.WebIdentity, template *x509.Certificate) *listtest.WebIdentity {
		id := listtest.IssueWeb(t, ca, template)
		Write(t, site, name, id.Cert.Raw)
		return id
	}
	root := publish("root", nil, listtest.WebCA("root"))
	ca := publish("ca", root, listtest.WebCA("ca"))
	lower := publish("lower", ca, listtest.WebCA("lower", at("ca")))
	stranger := publish("stranger", nil, listtest.WebCA("stranger"))
	notCA := publish("server", root, listtest.WebServer())
	narrow := listtest.WebCA("narrow")
	narrow.ExcludedIPRanges = []*net.IPNet{{IP: net.IP{127, 0, 0, 0}, Mask: net.CIDRMask(8, 32)}}
	deep := root
	for i := 1; i <= limits.TLSIssuerFetches+1; i++ {
		deep = publish(fmt.Sprint(i), deep, listtest.WebCA(fmt.Sprint(i), at(fmt.Sprint(i-1))))
	}
	encoded := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: ca.Cert.Raw})
	Write(t, site, "pem", encoded)
	Write(t, site, "large", append(encoded, slices.Repeat([]byte("\n"), limits.TLSIssuerBytes)...))
	expired := listtest.WebServer(at("ca"))
	expired.NotAfter = time.Now().Add(-time.Minute)
	misnamed := listtest.WebServer(at("ca"))
	misnamed.IPAddresses = nil
	client := http.Client{Transport: Must(tlsconfig.NewCompleting(site + "/root"))}
	unknown := []error{tlsconfig.ErrUnknownRoot}
	unfit := []error{tlsconfig.ErrCertificate}
	good := []error{nil}
	for name, c := range map[string]struct {
		issuer  *listtest.WebIdentity
		server  *x509.Certificate
		want    []error // any of these
		fetches int64
	}{
		"nothing is missing":   {root, listtest.WebServer(at("root")), good, 0},
		"one is missing":       {ca, listtest.WebServer(at("ca")), good, 1},
		"two are missing":      {lower, listtest.WebServer(at("lower")), good, 2},
		"PEM, at a second URL": {ca, listtest.WebServer(at("absent"), at("pem")), good, 2},
		"no URL":               {ca, listtest.WebServer(), unknown, 0},
		"a fetched root":       {stranger, listtest.WebServer(at("stranger")), unknown, 1},
		"issued by a server":   {notCA, listtest.WebServer(at("server")), unknown, 1},
		"a constrained CA":     {publish("narrow", root, narrow), listtest.WebServer(at("narrow")), slices.Concat(unknown, unfit), 1},
		"too many":             {deep, listtest.WebServer(at(deep.Cert.Subject.CommonName)), unknown, limits.TLSIssuerFetches},
		"too large":            {ca, listtest.WebServer(at("large")), unknown, 1},
		"expired":              {ca, expired, unfit, 0},
		"for another host":     {ca, misnamed, unfit, 0},
	} {
		fetches.Store(0)
		response, err := client.Get(listtest.ServeTLS(t, http.NotFoundHandler(), listtest.IssueWeb(t, c.issuer, c.server)))
		if err == nil {
			_ = response.Body.Close()
		}
		if !slices.ContainsFunc(c.want, func(want error) bool { return errors.Is(err, want) }) || fetches.Load() != c.fetches {
			t.Errorf("%s: %v, after %d fetches", name, err, fetches.Load())
		}
	}
}

func TestASecondHandshakeIsVerifiedToo(t *testing.T) {
	site := t.TempDir()
	repository := httptest.NewServer(http.FileServer(http.Dir(site)))
	defer repository.Close()
	root := listtest.IssueWeb(t, nil, listtest.WebCA("root"))
	ca := listtest.IssueWeb(t, root, listtest.WebCA("ca"))
	Write(t, site, "ca", ca.Cert.Raw)
	template := listtest.WebServer(repository.URL + "/ca")
	template.IsCA = true
	template.Subject.CommonName = "first"
	first := listtest.IssueWeb(t, ca, template)
	second := listtest.IssueWeb(t, first, listtest.WebServer())
	var handshakes atomic.Int64
	url := listtest.ServeChanging(t, http.NotFoundHandler(), func() []*listtest.WebIdentity {
		if handshakes.Add(1) == 1 {
			return []*listtest.WebIdentity{first}
		}
		return []*listtest.WebIdentity{second}
	})
	client := http.Client{Transport: Must(tlsconfig.NewCompleting(Write(t, site, "root", root.Cert.Raw)))}
	response, err := client.Get(url)
	if err == nil {
		_ = response.Body.Close()
	}
	if err == nil || handshakes.Load() != 2 {
		t.Error(err, handshakes.Load())
	}
}
