package ltap

import (
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
)

// readBody reads the request. What its headers show to be unacceptable is
// refused first, so that a client that waits for 100 Continue sends no body.
func (s *Server) readBody(r *http.Request, held *holdings) (*Request, error) {
	limit := s.options.MaxRequestBytes
	tooLarge := &httpError{http.StatusRequestEntityTooLarge, limits.Exceeded("bytes in a request", limit).Error() + "; the server's operator can raise it"}
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	zipped, err := isZipped(r)
	if err != nil {
		return nil, err
	}
	most := r.ContentLength
	if zipped || most < 0 {
		most = limit
	}
	reserve := sync.OnceValue(func() error { return held.disk.take(most) })
	if r.ContentLength > limits.LTAPInlineBytes && (s.store.Full() || reserve() != nil) {
		return nil, errBusy
	}
	held.spool.open = func() (*atomicfile.Spool, error) {
		if err := reserve(); err != nil {
			return nil, err
		}
		return s.store.NewSpool()
	}
	// The bound before gzip ends a stream of blocks that hold nothing.
	body := http.MaxBytesReader(nil, r.Body, limit)
	if zipped {
		if body, err = gzip.NewReader(body); err != nil {
			return nil, unreadable(err, tooLarge)
		}
		body = http.MaxBytesReader(nil, body, limit)
	}
	request, err := newSplitter(body, &held.spool, &held.memory).request()
	// A client hears the answer only once it has sent all. This also brings back
	// any failure of the stream, which says more than what the parser made of it.
	if _, failure := io.Copy(io.Discard, body); failure != nil {
		return nil, unreadable(failure, tooLarge)
	}
	return request, err
}

func isZipped(r *http.Request) (bool, error) {
	switch strings.ToLower(strings.Join(r.Header.Values("Content-Encoding"), ",")) {
	case "", "identity":
		return false, nil
	case "gzip", "x-gzip":
		return true, nil
	}
	return false, &httpError{http.StatusUnsupportedMediaType, "the only Content-Encoding here is gzip"}
}

func unreadable(err error, tooLarge *httpError) *httpError {
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		return tooLarge
	case errors.Is(err, os.ErrDeadlineExceeded):
		return &httpError{http.StatusRequestTimeout, "the request took too long"}
	}
	return &httpError{http.StatusBadRequest, "the body cannot be read: " + err.Error()}
}

// holdings is what one exchange takes up until its response has been sent.
type holdings struct {
	memory, disk lease
	spool        spool
	exported     *os.File
}

func (s *Server) newHoldings() *holdings {
	return &holdings{memory: lease{total: &s.held, limit: limits.LTAPHeldBytes}, disk: lease{total: &s.spooled, limit: limits.LTAPSpooledBytes}}
}

func (h *holdings) release() {
	h.spool.clear()
	if h.exported != nil {
		_ = h.exported.Close() // it was only read
	}
	h.memory.release()
	h.disk.release()
}

// lease is one exchange's share of a total that all of them must keep to.
type lease struct {
	total      *atomic.Int64
	limit, own int64
}

// take never waits: exchanges that each hold a part would block each other.
func (l *lease) take(n int64) error {
	l.own += n
	if total := l.total.Add(n); total > l.limit && total > l.own {
		return errBusy
	}
	return nil
}

func (l *lease) Write(p []byte) (int, error) { return len(p), l.take(int64(len(p))) }

func (l *lease) release() { l.total.Add(-l.own) }
