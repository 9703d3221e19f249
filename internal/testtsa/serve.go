package testtsa

import (
	"cmp"
	"io"
	"mime"
	"net/http"

	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// maxRequest is far above any real TimeStampReq.
const maxRequest = 16 << 10

// Respond returns the TimeStampResp for a TimeStampReq.
func (a Authority) Respond(request []byte) []byte {
	q, err := token.ParseRequest(request)
	hash := hashalg.ByOID(q.Algorithm.OID)
	switch policy := cmp.Or(a.Policy, testPolicy); {
	case err != nil:
		return token.Rejected(token.BadDataFormat, "not a time-stamp request")
	case hash == nil || hash.SignatureOnly:
		return token.Rejected(token.BadAlg, "unknown hash algorithm")
	case len(q.Imprint) != hash.Size():
		return token.Rejected(token.BadDataFormat, "the imprint's length does not fit its algorithm")
	case q.Policy != "" && q.Policy != policy:
		return token.Rejected(token.UnacceptedPolicy, "the only policy here is "+policy.String())
	case q.HasExtensions:
		return token.Rejected(token.UnacceptedExtension, "no extension is supported")
	}
	return token.Granted(a.issue(q))
}

// ServeHTTP is the transport of RFC 3161 §3.4.
func (a Authority) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		http.Error(w, "This test authority proves nothing. POST an RFC 3161 request.", http.StatusMethodNotAllowed)
		return
	}
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/timestamp-query" {
		http.Error(w, "Send Content-Type: application/timestamp-query.", http.StatusUnsupportedMediaType)
		return
	}
	request, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequest))
	if err != nil {
		http.Error(w, "The request is too large or cut short.", http.StatusRequestEntityTooLarge)
		return
	}
	w.Header().Set("Content-Type", "application/timestamp-reply")
	_, _ = w.Write(a.Respond(request)) // a client that has left needs no answer
}
