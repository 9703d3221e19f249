package ltap

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
)

func TestFullMemoryPutsRequestsOff(t *testing.T) {
	s := fixture.Must(Open(t.TempDir(), ServerOptions{TSA: fixture.Now()}))
	defer func() { fixture.Must(s, s.Close()) }()
	post := func() *httptest.ResponseRecorder {
		request, w := httptest.NewRequest(http.MethodPost, "/", strings.NewReader("\x04\x0ano message")), httptest.NewRecorder()
		request.RemoteAddr = "127.0.0.1:1"
		request.Header.Set("Content-Type", RequestMediaType)
		s.ServeHTTP(w, request)
		return w
	}
	other := s.newHoldings()
	if err := other.memory.take(limits.LTAPHeldBytes + 1); err != nil {
		t.Errorf("one exchange alone: %v", err)
	}
	if w := post(); w.Code != http.StatusServiceUnavailable || w.Header().Get("Retry-After") == "" {
		t.Errorf("while it is full: %d %s", w.Code, w.Body)
	}
	other.release()
	if w := post(); w.Code != http.StatusBadRequest || s.held.Load() != 0 {
		t.Errorf("afterwards: %d, with %d bytes held", w.Code, s.held.Load())
	}
}
