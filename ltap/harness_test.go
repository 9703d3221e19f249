package ltap_test

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

// authority is a TSA that can be switched off.
type authority struct {
	down             atomic.Bool
	granted, refused atomic.Int64
}

func (a *authority) Stamp(ctx context.Context, h ers.Hash, digest []byte) ([]byte, error) {
	if a.down.Load() {
		a.refused.Add(1)
		return nil, errors.New("the authority is down")
	}
	a.granted.Add(1)
	return Now().Stamp(ctx, h, digest)
}

// logBook is a log that can be read while it is written.
type logBook struct {
	mu    sync.Mutex
	lines bytes.Buffer
}

func (l *logBook) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.lines.Write(p)
}

func (l *logBook) count(text string) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return strings.Count(l.lines.String(), text)
}

// service is a running server, with a client that has no certificate.
type service struct {
	*ltap.Client
	t      testing.TB
	dir    string
	server *ltap.Server
	tsa    *authority
	log    *logBook
	stop   func()
}

func start(t testing.TB) *service { return startIn(t, t.TempDir(), ltap.ServerOptions{}) }

func startIn(t testing.TB, dir string, options ltap.ServerOptions) *service {
	s := &service{t: t, dir: dir, tsa: &authority{}, log: &logBook{}}
	if options.TSA == nil {
		options.TSA = s.tsa
	}
	options.Batch, options.Log = cmp.Or(options.Batch, time.Millisecond), slog.New(slog.NewJSONHandler(s.log, nil))
	s.server = Must(ltap.Open(dir, options))
	listener := httptest.NewServer(s.server)
	s.Client = &ltap.Client{URL: listener.URL, HTTP: listener.Client()}
	s.stop = sync.OnceFunc(func() {
		listener.Close()
		if err := s.server.Close(); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(s.stop)
	return s
}

func (s *service) restart(options ltap.ServerOptions) *service {
	s.stop()
	return startIn(s.t, s.dir, options)
}

// clientWith returns a client whose certificate TLS is taken to have verified.
// The command's tests use real handshakes.
func (s *service) clientWith(certificate *x509.Certificate) *ltap.Client {
	listener := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.Clone(r.Context())
		r.TLS = &tls.ConnectionState{VerifiedChains: [][]*x509.Certificate{{certificate}}}
		s.server.ServeHTTP(w, r)
	}))
	s.t.Cleanup(listener.Close)
	return &ltap.Client{URL: listener.URL}
}

func certificateWithKey(key string) *x509.Certificate {
	return &x509.Certificate{RawSubjectPublicKeyInfo: []byte(key)}
}

func (s *service) put(text string) ltap.Reference {
	return Must(s.Archive(s.t.Context(), []byte(text), nil))
}

func (s *service) ask(service ltap.Service, data ...ltap.Element) *ltap.Response {
	return Must(s.Do(s.t.Context(), s.NewRequest(service, data...)))
}

// settle repeats a request until it is no longer waiting.
func (s *service) settle(request *ltap.Request) (response *ltap.Response) {
	eventually(s.t, "a final answer", func() bool {
		response = Must(s.Do(s.t.Context(), request))
		return response.Notice.Status != ltap.Waiting
	})
	return response
}

// file returns the path of one of an archived object's files.
func (s *service) file(reference ltap.Reference, name string) string {
	return filepath.Join(s.dir, "objects", string(reference[:2]), string(reference), name)
}

// checkHolds demands that the object exports in both syntaxes, and is valid.
func checkHolds(t testing.TB, client *ltap.Client, reference ltap.Reference, text string) {
	t.Helper()
	for _, syntax := range []ers.Syntax{ers.ASN1, ers.XML} {
		object, err := client.Export(t.Context(), reference, syntax)
		if err != nil {
			t.Fatalf("%s in %s: %v", reference, syntax, err)
		}
		report := Must(trusting().Verify(t.Context(), object.Record, Data(text)...))
		if string(object.Data) != text || object.Record.Syntax != syntax || report.Verdict != verify.Valid {
			t.Errorf("%s in %s: %.40q is %s: %v", reference, syntax, object.Data, report.Verdict, report.Findings)
		}
	}
}

func trusting() *verify.Verifier {
	return Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}}))
}

// checkPlainDirectory demands that many intact records, read without a server.
func checkPlainDirectory(t testing.TB, dir string, want int) {
	t.Helper()
	count := 0
	for report, err := range archive.Verify(t.Context(), verify.Integrity(), Must(archive.Directory{Path: dir}.Entries())) {
		if count++; err != nil || report.Verdict != verify.Intact {
			t.Errorf("%s: %s, %v", report.Record, report.Verdict, err)
		}
	}
	if count != want {
		t.Errorf("%d records, and not %d", count, want)
	}
}

func listed(t testing.TB, client *ltap.Client, start, end time.Time) (references []ltap.Reference) {
	for reference, err := range client.List(t.Context(), start, end) {
		references = append(references, Must(reference, err))
	}
	return references
}

func all(t testing.TB, client *ltap.Client) []ltap.Reference {
	return listed(t, client, time.Time{}, time.Time{})
}

func imprint(h ers.Hash, text string) *ltap.Digest {
	return &ltap.Digest{Algorithm: ltap.OID(h.OID()), Value: h.Sum([]byte(text))}
}

func opaque(text string) ltap.Element { return ltap.Element{Content: ltap.Opaque(text)} }

// eventually waits for the condition. The deadline only ends a hang.
func eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still no sign of %s", what)
		}
	}
}
