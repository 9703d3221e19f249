// Package s4server runs a server of TR-ESOR's interface S.4 for tests. gSOAP
// generates it from BSI's WSDL, and it shares no code with erskit's client.
//
// gSOAP parses and dispatches each request. It answers with a fault where an
// element is missing, repeated or unknown, but does not check their order: a test
// that needs the whole schema passes Server.Requests to Validate. gSOAP also
// writes the envelope, the Result and the MIME framing.
//
// Packages and records keep their bytes, but the prefixes that their root
// declares move to the envelope. A default namespace stays on the root, as does a
// prefix that the envelope binds to another namespace.
package s4server

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"
	"testing"
)

// Package is an archived object.
type Package struct {
	AOID string
	XAIP []byte // in UTF-8
	// Records are standalone <evidenceRecord> wrappers. If there is none,
	// ArchiveEvidence answers with requestOnlyPartlySuccessfulWarning.
	Records [][]byte
}

// Options say how a server behaves.
type Options struct {
	API string // "1.3" or "1.2"
	// MTOM makes every answer but a fault multipart. The content of binaryData and
	// asn1EvidenceRecord becomes a part where it is canonical Base64, as XOP demands.
	MTOM bool
	// EmbedsRecords honours IncludeERS, whichever format it names, by adding the
	// records that the XAIP does not hold yet. Otherwise IncludeERS is ignored.
	EmbedsRecords bool
	// DieAfter is the number of the request, from 1, in the middle of whose answer
	// the server exits. 0 means never.
	DieAfter int
}

// Server is a running server.
type Server struct {
	URL string

	t    testing.TB
	dir  string
	stop func()
}

// Start serves the packages on loopback until Close, or the end of the test.
// It answers only ArchiveRetrieval and ArchiveEvidence, and only for the VersionID "all".
func Start(t testing.TB, options Options, packages ...Package) *Server {
	t.Helper()
	built := build(t, apiOf(t, options.API))
	dir := t.TempDir()
	store := filepath.Join(dir, "store")
	check(t, writeStore(store, packages, options, built.envelope))
	executable := filepath.Join(dir, "server")
	check(t, writeExecutable(executable, built.executable))

	command := exec.Command(executable, store, strconv.FormatBool(options.MTOM), strconv.Itoa(options.DieAfter))
	command.Dir = dir
	var stderr bytes.Buffer
	command.Stderr = &stderr
	input, err := command.StdinPipe()
	check(t, err)
	output, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	stop := sync.OnceFunc(func() {
		_ = input.Close() // makes the server exit
		if err := command.Wait(); err != nil {
			t.Errorf("the S.4 server: %v\n%s", err, stderr.Bytes())
		}
	})
	t.Cleanup(stop)

	var port int
	_, err = fmt.Fscanln(output, &port)
	check(t, err)
	return &Server{URL: fmt.Sprintf("http://127.0.0.1:%d/", port), t: t, dir: dir, stop: stop}
}

// writeExecutable keeps other tests from forking meanwhile. Their child would
// hold the file open for writing, and then it could not be run.
func writeExecutable(path string, content []byte) error {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(path, content, 0o700)
}

// Close stops the server, and waits until it is gone.
func (s *Server) Close() { s.stop() }

// Requests returns the body of each request in the order of arrival, also after
// Close. It leaves out a request that has not come in full.
func (s *Server) Requests() (bodies [][]byte) {
	s.t.Helper()
	entries, err := os.ReadDir(s.dir)
	check(s.t, err)
	for _, entry := range entries {
		isRequest, _ := filepath.Match("request-*", entry.Name())
		if !isRequest {
			continue
		}
		raw := readFile(s.t, filepath.Join(s.dir, entry.Name()))
		request, err := http.ReadRequest(bufio.NewReader(bytes.NewReader(raw)))
		if err != nil {
			continue
		}
		body, err := io.ReadAll(request.Body)
		if err == nil {
			bodies = append(bodies, body)
		}
	}
	return bodies
}
