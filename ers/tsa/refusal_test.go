package tsa_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/trust/token"
)

func TestARefusalShowsTheAuthoritysWords(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
	}{
		{403, "no credit\r\nleft\n", `Forbidden, saying "no credit left"`},
		{503, "back at noon", `saying "back at noon"`},
		{200, "Quota used up.", `saying "Quota used up."`},
		{400, "\x1b[2J\a\u202e", `saying "\x1b[2J\a\u202e"`},
		{401, "<html><style>p {}</style><p>Log in &amp; pay</p>", `saying "Log in & pay"`},
		{400, string(token.Rejected(token.BadAlg, "use SHA-512")), `badAlg, "use SHA-512"`},
		{400, strings.Repeat("-", 195) + "hunter2hunter2 and more", `-xxxxx"…`},
	} {
		client := tsa.Client{Attempts: 1, Bearer: "hunter2hunter2", URL: serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.body)
		})}
		_, err := client.Stamp(t.Context(), ers.SHA256, digest)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: %v", c.body, err)
		}
	}
}

func TestARefusalWhoseBodyStallsKeepsItsStatus(t *testing.T) {
	t.Parallel()
	client := tsa.Client{URL: serve(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		w.WriteHeader(http.StatusForbidden)
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	})}
	_, err := client.Stamp(t.Context(), ers.SHA256, digest)
	if err == nil || !strings.Contains(err.Error(), "HTTP 403") {
		t.Error(err)
	}
}
