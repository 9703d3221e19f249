package ltap

import (
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/netip"
	"strconv"

	"github.com/erskit/erskit/ltap/internal/store"
)

var errBusy = &httpError{http.StatusServiceUnavailable, "the server is busy; try again"}

// ServeHTTP answers a POST to any path.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	held := s.newHoldings()
	defer held.release()
	var reply pieces
	response, err := s.reply(r, held)
	if err == nil {
		reply, err = response.pieces()
	}
	if err != nil {
		s.refuse(w, r, err)
		return
	}
	w.Header().Set("Content-Type", ResponseMediaType)
	w.Header().Set("Content-Length", strconv.FormatInt(reply.size(), 10))
	if _, err := io.Copy(w, reply.reader()); err != nil {
		s.options.Log.Warn("response cut short", "remote", r.RemoteAddr, "error", err)
	}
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

func (s *Server) reply(r *http.Request, held *holdings) (*Response, error) {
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
	request, err := s.readBody(r, held)
	switch {
	case errors.Is(err, errNotLTAP):
		return nil, &httpError{http.StatusBadRequest, err.Error()}
	case errors.Is(err, errMalformed):
		s.options.Log.Warn("request not understood", "remote", r.RemoteAddr, "client", owner, "error", err)
		return &Response{Notice: Notice{Status: Rejection, ErrorInformation: err.Error()}}, nil
	case err != nil:
		return nil, err
	}
	return (&exchange{Server: s, holdings: held, ctx: r.Context(), owner: owner, request: request}).respond()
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
