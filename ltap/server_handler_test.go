package ltap_test

import (
	"bytes"
	"compress/gzip"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/ltap"
)

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	Must(w.Write(data))
	return Must(&out, w.Close()).Bytes()
}

func TestHTTPBinding(t *testing.T) {
	const limit = 4096
	s := startIn(t, t.TempDir(), ltap.ServerOptions{MaxRequestBytes: limit})
	list := marshal(t, s.NewRequest(ltap.ServiceListIDs))
	header := func(name, value string) func(*http.Request) {
		return func(r *http.Request) { r.Header.Set(name, value) }
	}
	zipped, asIs := header("Content-Encoding", "gzip"), func(*http.Request) {}
	for name, c := range map[string]struct {
		code   int
		body   []byte
		change func(*http.Request)
	}{
		"plain":          {200, list, asIs},
		"parameters":     {200, list, header("Content-Type", "Application/LTAP-Request; a=b")},
		"gzip":           {200, gzipped(list), zipped},
		"not understood": {200, withData(ber.EncodeInt(1)), asIs},
		"empty":          {400, nil, asIs},
		"not LTAP":       {400, []byte("hello"), asIs},
		"not gzip":       {400, list, zipped},
		"torn gzip":      {400, gzipped(list)[:40], zipped},
		"web page":       {403, list, header("Origin", "http://page.example")},
		"off loopback":   {403, list, func(r *http.Request) { r.RemoteAddr = "192.0.2.1:1" }},
		"unverified":     {403, list, func(r *http.Request) { r.TLS = &tls.ConnectionState{PeerCertificates: []*x509.Certificate{{}}} }},
		"GET":            {405, list, func(r *http.Request) { r.Method = http.MethodGet }},
		"slow":           {408, list, func(r *http.Request) { r.Body = io.NopCloser(iotest.ErrReader(os.ErrDeadlineExceeded)) }},
		"large":          {413, make([]byte, limit+1), asIs},
		"large, chunked": {413, make([]byte, limit+1), func(r *http.Request) { r.ContentLength = -1 }},
		"large, zipped":  {413, gzipped(make([]byte, 100*limit)), zipped},
		"XML":            {415, list, header("Content-Type", "application/ltap-request+xml")},
		"brotli":         {415, list, header("Content-Encoding", "br")},
	} {
		request, w := httptest.NewRequest(http.MethodPost, "/any/path", bytes.NewReader(c.body)), httptest.NewRecorder()
		request.RemoteAddr = "127.0.0.1:1"
		request.Header.Set("Content-Type", "application/ltap-request")
		c.change(request)
		s.server.ServeHTTP(w, request)
		if isLTAP := w.Header().Get("Content-Type") == "application/ltap-response"; w.Code != c.code || isLTAP != (c.code == 200) {
			t.Errorf("%s: %d %q", name, w.Code, w.Body)
		} else if isLTAP && (Must(ltap.ParseResponse(w.Body.Bytes())).Information == nil) != (name == "not understood") {
			t.Errorf("%s: %q", name, w.Body)
		}
	}
}

// byHand follows the draft's module, and shares nothing with Marshal.
const byHand = `asn1 = SEQUENCE:contentInfo
[contentInfo]
type = OID:1.3.6.1.5.5.11.1.4
content = EXPLICIT:0,SEQUENCE:request
[request]
information = SEQUENCE:information
data = SEQUENCE:data
transaction = IA5STRING:t-1
[information]
policy = SEQUENCE:policy
service = ENUMERATED:SERVICE
requestor = SEQUENCE:names
server = SEQUENCE:names
nonce = OCTETSTRING:once
start = IMPLICIT:0,GENERALIZEDTIME:20200101000000Z
binding = IMPLICIT:2,SEQUENCE:binding
[policy]
id = OID:2.999.1
[names]
dns = IMPLICIT:2,IA5STRING:archive.example
[binding]
item = SEQUENCE:syntax
[syntax]
type = UTF8:syntax
values = SEQUENCE:xml
[xml]
value = UTF8:xml
[data]
element = SEQUENCE:element
[element]
content = CONTENT
digest = IMPLICIT:0,SEQUENCE:digest
[digest]
algorithm = OID:sha256
value = FORMAT:HEX,OCTETSTRING:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
`

func TestMessagesFromOpenSSLAndCurl(t *testing.T) {
	s, dir := start(t), t.TempDir()
	// send returns the response as OpenSSL prints it, without spaces.
	send := func(service, content string, curl ...string) string {
		Write(t, dir, "request.cnf", strings.NewReplacer("SERVICE", service, "CONTENT", content).Replace(byHand))
		Write(t, dir, "response", "")
		peer.Run(t, dir, "openssl", "asn1parse", "-genconf", "request.cnf", "-out", "request")
		Write(t, dir, "request.gz", gzipped([]byte(Snapshot(t, dir)["request"])))
		peer.Run(t, dir, "curl", append(curl, "-sSf", "--noproxy", "*", "-H", "Content-Type: application/ltap-request", "-o", "response", s.URL)...)
		return strings.ReplaceAll(string(peer.Run(t, dir, "openssl", "asn1parse", "-inform", "DER", "-in", "response")), " ", "")
	}
	check := func(response string, parts ...string) {
		t.Helper()
		for _, part := range append(parts, "OBJECT:1.3.6.1.5.5.11.1.5\n", "OCTETSTRING:once\n", "IA5STRING:t-1\n") {
			if !strings.Contains(response, part) {
				t.Errorf("no %q in\n%s", part, response)
			}
		}
	}
	const status, plain = "d=4hl=2l=1prim:ENUMERATED:", "--data-binary"
	first := send("0", "OCTETSTRING:abc", plain, "@request", "-H", "Transfer-Encoding: chunked", "-H", "Expect: 100-continue")
	check(first, "ENUMERATED:03\n", "PRINTABLESTRING:")
	_, artifact, _ := strings.Cut(strings.TrimSpace(first), "PRINTABLESTRING:")
	checkHolds(t, s.Client, ltap.Reference(artifact), "abc")
	reference := "IA5STRING:" + artifact
	check(send("0", "PRINTABLESTRING:"+artifact, plain, "@request.gz", "-H", "Content-Encoding: gzip"), status+"00", reference)
	check(send("3", reference, plain, "@request", "--http1.0"), status+"00", "UTF8STRING:received")
	check(send("4", reference, plain, "@request"), status+"00", "UTF8STRING:intact")
	check(send("2", reference, plain, "@request"), "OCTETSTRING:abc\n", "UTF8STRING:application/xml")
	check(send("5", reference, plain, "@request"), reference)
	check(send("1", reference, plain, "@request"), status+"00")
	if _, err := s.Status(t.Context(), ltap.Reference(artifact)); !errors.Is(err, ltap.ErrUnknown) {
		t.Errorf("after the deletion: %v", err)
	}
}
