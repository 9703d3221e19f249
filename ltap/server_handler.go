package ltap

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
)

// httpError is a failure below the protocol, which gets no LTAP response (§7.3).
type httpError struct {
	code int
	text string
}

func (e *httpError) Error() string { return e.text }

var errBusy = &httpError{http.StatusServiceUnavailable, "the server is busy; try again"}

// ServeHTTP answers a POST to any path.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	memory := &lease{total: &s.held}
	defer memory.release()
	reply, err := s.reply(r, memory)
	if err != nil {
		s.refuse(w, r, err)
		return
	}
	w.Header().Set("Content-Type", ResponseMediaType)
	w.Header().Set("Content-Length", strconv.Itoa(len(reply)))
	_, _ = w.Write(reply) // a client that has left asks again
}

func (s *Server) refuse(w http.ResponseWriter, r *http.Request, err error) {
	failure, known := errors.AsType[*httpError](err)
	switch {
	case known:
		s.options.Log.Warn("request refused", "remote", r.RemoteAddr, "http", failure.code, "error", err)
	case errors.Is(err, store.ErrFull):
		s.options.Log.Warn("request put off", "remote", r.RemoteAddr, "error", err)
		failure = errBusy
	default:
		// The cause names the server's files, so only the log gets it.
		s.options.Log.Error("request failed", "remote", r.RemoteAddr, "error", err)
		failure = &httpError{http.StatusInternalServerError, "the server failed; its log says why"}
	}
	switch failure.code {
	case http.StatusMethodNotAllowed:
		w.Header().Set("Allow", http.MethodPost)
	case http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	http.Error(w, failure.text, failure.code)
}

func (s *Server) reply(r *http.Request, memory *lease) ([]byte, error) {
	owner, err := clientOf(r)
	if err != nil {
		return nil, err
	}
	// A web page could otherwise reach loopback by DNS rebinding, as a local client.
	if r.Header.Get("Origin") != "" {
		return nil, &httpError{http.StatusForbidden, "requests from web pages are not accepted"}
	}
	if r.Method != http.MethodPost {
		return nil, &httpError{http.StatusMethodNotAllowed, "this is an LTAP archive; POST a request to it"}
	}
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != RequestMediaType {
		return nil, &httpError{http.StatusUnsupportedMediaType, "send Content-Type: " + RequestMediaType + "; the XML encoding is not supported"}
	}
	body, err := s.readBody(r, memory)
	if err != nil {
		return nil, err
	}
	request, err := ParseRequest(body)
	if errors.Is(err, errNotLTAP) {
		return nil, &httpError{http.StatusBadRequest, err.Error()}
	}
	if err != nil {
		s.options.Log.Warn("request not understood", "remote", r.RemoteAddr, "client", owner, "error", err)
		return (&Response{Notice: Notice{Status: Rejection, ErrorInformation: err.Error()}}).Marshal()
	}
	response, err := (&exchange{Server: s, ctx: r.Context(), owner: owner, request: request, memory: memory}).respond()
	if err != nil {
		return nil, err
	}
	return response.Marshal()
}

// ownerOf names a client by its key, so that a renewed certificate keeps its objects.
func ownerOf(certificate *x509.Certificate) string {
	if certificate == nil {
		return "local"
	}
	return fmt.Sprintf("key:%x", sha256.Sum256(certificate.RawSubjectPublicKeyInfo))
}

func clientOf(r *http.Request) (owner string, err error) {
	if r.TLS != nil && len(r.TLS.VerifiedChains) > 0 {
		return ownerOf(r.TLS.VerifiedChains[0][0]), nil
	}
	// A certificate that nobody verified must not fall in with the local clients.
	unverified := r.TLS != nil && len(r.TLS.PeerCertificates) > 0
	if remote, err := netip.ParseAddrPort(r.RemoteAddr); err != nil || !remote.Addr().IsLoopback() || unverified {
		return "", &httpError{http.StatusForbidden, "a verified client certificate is needed"}
	}
	return ownerOf(nil), nil
}

func (s *Server) readBody(r *http.Request, memory *lease) ([]byte, error) {
	limit := s.options.MaxRequestBytes
	tooLarge := &httpError{http.StatusRequestEntityTooLarge, limits.Exceeded("bytes in a request", limit).Error() + "; the server's operator can raise it"}
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	// The bound before gzip ends a stream of blocks that hold nothing.
	var source io.Reader = http.MaxBytesReader(nil, r.Body, limit)
	var err error
	switch strings.ToLower(strings.Join(r.Header.Values("Content-Encoding"), ",")) {
	case "", "identity":
	case "gzip", "x-gzip":
		source, err = gzip.NewReader(source)
	default:
		return nil, &httpError{http.StatusUnsupportedMediaType, "the only Content-Encoding here is gzip"}
	}
	var body bytes.Buffer
	if err == nil {
		_, err = body.ReadFrom(io.TeeReader(io.LimitReader(source, limit+1), memory))
	}
	switch {
	case int64(body.Len()) > limit || errors.As(err, new(*http.MaxBytesError)):
		return nil, tooLarge
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, &httpError{http.StatusRequestTimeout, "the request took too long"}
	case err != nil && err != errBusy:
		return nil, &httpError{http.StatusBadRequest, "the body cannot be read: " + err.Error()}
	}
	return body.Bytes(), err
}

// lease is one exchange's share of the bytes that the server holds in memory.
type lease struct {
	total *atomic.Int64
	own   int64
}

// take never waits: exchanges that each hold a part would block each other.
func (l *lease) take(n int64) error {
	l.own += n
	if total := l.total.Add(n); total > limits.LTAPHeldBytes && total > l.own {
		return errBusy
	}
	return nil
}

func (l *lease) Write(p []byte) (int, error) { return len(p), l.take(int64(len(p))) }

func (l *lease) release() { l.total.Add(-l.own) }
