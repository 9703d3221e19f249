package httpclient_test

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/trust/httpclient"
)

func rootsOf(server *httptest.Server) *x509.CertPool {
	roots := x509.NewCertPool()
	roots.AddCert(server.Certificate())
	return roots
}

func TestTLS(t *testing.T) {
	t.Parallel()
	for _, version := range []uint16{tls.VersionTLS12, tls.VersionTLS13} {
		for _, http2 := range []bool{false, true} {
			server := httptest.NewUnstartedServer(answering(200, "welcome"))
			server.TLS = &tls.Config{ClientAuth: tls.RequireAnyClientCert, MaxVersion: version}
			server.EnableHTTP2 = http2
			server.Config.ErrorLog = log.New(io.Discard, "", 0)
			server.StartTLS()
			defer server.Close()
			with := func(roots *x509.CertPool, certificate *tls.Certificate) (string, error) {
				return ask(t.Context(), &httpclient.Client{URL: server.URL, Transport: httpclient.NewTransport(roots, certificate)}, question)
			}
			certificate := &server.TLS.Certificates[0]
			if got, err := with(rootsOf(server), certificate); got != "200 welcome" {
				t.Error(got, err)
			}
			if _, err := with(rootsOf(server), nil); !httpclient.IsUnusable(err) {
				t.Errorf("%s, HTTP/2 %t, without a certificate: %v", tls.VersionName(version), http2, err)
			}
			_, err := with(x509.NewCertPool(), certificate)
			if !httpclient.IsUnusable(err) || !errors.As(err, new(x509.UnknownAuthorityError)) || strings.Contains(err.Error(), "attempts") {
				t.Errorf("without the root: %v", err)
			}
		}
	}
}

func TestNoConnectionIsRetriedAndUnusable(t *testing.T) {
	server := serve(t, nil)
	server.Close()
	_, err := ask(t.Context(), &httpclient.Client{URL: server.URL, Attempts: 2}, question)
	if !httpclient.IsUnusable(err) || !errors.Is(err, syscall.ECONNREFUSED) || !strings.Contains(err.Error(), "attempts: 2") {
		t.Error(err)
	}
}

func TestProxy(t *testing.T) {
	transport := httpclient.NewTransport(nil, nil)
	// That function exempts loopback, so no request here can show it at work.
	if reflect.ValueOf(transport.Proxy).Pointer() != reflect.ValueOf(http.ProxyFromEnvironment).Pointer() {
		t.Error("the proxy is not that of the environment")
	}
	server := serve(t, answering(200, "direct"))
	proxy := serve(t, func(w http.ResponseWriter, r *http.Request) {
		http.Error(w, r.RequestURI+" is not for "+r.Header.Get("Proxy-Authorization"), http.StatusProxyAuthRequired)
	})
	transport.Proxy = http.ProxyURL(Must(url.Parse(strings.Replace(proxy.URL, "//", "//me:S3CRET@", 1))))
	_, err := ask(t.Context(), &httpclient.Client{URL: server.URL, Transport: transport}, question)
	if !httpclient.IsUnusable(err) || !strings.Contains(fmt.Sprint(err), server.URL+"/ is not for Basic xxxxx") {
		t.Error(err)
	}
}

func TestParallelRequestsKeepTheirConnections(t *testing.T) {
	const jobs = 8
	var arrived sync.WaitGroup
	var connections atomic.Int32
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		arrived.Done()
		arrived.Wait()
	}))
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	defer server.Close()
	client := &httpclient.Client{URL: server.URL, Transport: httpclient.NewTransport(nil, nil)}
	for range 3 {
		arrived.Add(jobs)
		var round sync.WaitGroup
		for range jobs {
			round.Go(func() { Must(ask(t.Context(), client, question)) })
		}
		round.Wait()
	}
	if connections.Load() >= 2*jobs {
		t.Errorf("%d connections for %d jobs", connections.Load(), jobs)
	}
}
