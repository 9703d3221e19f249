package tsa_test

import (
	"encoding/base64"
	"encoding/pem"
	"io"
	"net/http"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestReplyAsText(t *testing.T) {
	inPEM := func(reply []byte) string { return string(pem.EncodeToMemory(&pem.Block{Type: "TSR", Bytes: reply})) }
	for name, c := range map[string]struct {
		encode func([]byte) string
		good   bool
	}{
		"base64":     {base64.StdEncoding.EncodeToString, true},
		"PEM":        {inPEM, true},
		"two blocks": {func(reply []byte) string { return inPEM(reply) + inPEM(reply) }, false},
		"a word":     {func([]byte) string { return "busy" }, false},
	} {
		client := tsa.Client{URL: serve(t, func(w http.ResponseWriter, r *http.Request) {
			Must(io.WriteString(w, c.encode(Now().Respond(Must(io.ReadAll(r.Body))))))
		})}
		if _, err := client.Stamp(t.Context(), ers.SHA256, digest); (err == nil) != c.good {
			t.Errorf("%s: %v", name, err)
		}
	}
}
