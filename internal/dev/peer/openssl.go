package peer

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

const opensslConfig = `[tsa]
default_tsa = authority
[authority]
serial = serial
signer_cert = tsa.pem
signer_key = tsa.key
certs = root.pem
signer_digest = sha256
default_policy = 1.2.3.4.1
other_policies = 1.2.3.4.2
digests = sha1, sha224, sha256, sha384, sha512, sha3-224, sha3-256, sha3-384, sha3-512, ripemd160
ess_cert_id_alg = sha256
`

// OpenSSLTSA is "openssl ts -reply" behind a loopback server.
type OpenSSLTSA struct {
	URL  string
	Root string // the path of its root certificate
	Dir  string // holds tsa.pem, tsa.key and tsa.cnf
}

// NewOpenSSLTSA starts an authority whose key newKey describes, as the
// arguments after "openssl req -newkey". By default it is P-256.
func NewOpenSSLTSA(t testing.TB, newKey ...string) OpenSSLTSA {
	t.Helper()
	p256 := []string{"ec", "-pkeyopt", "ec_paramgen_curve:P-256"}
	if len(newKey) == 0 {
		newKey = p256
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "tsa.cnf"), []byte(opensslConfig), 0o600); err != nil {
		t.Fatal(err)
	}
	request := []string{"req", "-x509", "-nodes", "-days", "3650"}
	Run(t, dir, "openssl", append(append(request, "-subj", "/CN=OpenSSL root", "-keyout", "root.key", "-out", "root.pem", "-newkey"), p256...)...)
	Run(t, dir, "openssl", append(append(request, "-subj", "/CN=OpenSSL TSA", "-keyout", "tsa.key", "-out", "tsa.pem", "-CA", "root.pem", "-CAkey", "root.key",
		"-addext", "basicConstraints=CA:FALSE", "-addext", "extendedKeyUsage=critical,timeStamping", "-newkey"), newKey...)...)
	var serialFile sync.Mutex
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		serialFile.Lock()
		defer serialFile.Unlock()
		query, err := io.ReadAll(r.Body)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, "query"), query, 0o600)
		}
		if err == nil {
			command := exec.Command("openssl", "ts", "-reply", "-config", "tsa.cnf", "-queryfile", "query")
			command.Dir = dir
			command.Stdout = w
			err = command.Run()
		}
		if err != nil {
			t.Errorf("openssl ts -reply: %v", err)
		}
	}))
	t.Cleanup(server.Close)
	return OpenSSLTSA{URL: server.URL, Root: filepath.Join(dir, "root.pem"), Dir: dir}
}
