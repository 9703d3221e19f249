package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// s4Request is what the mock archive has read of a request.
type s4Request struct {
	operation, aoid string
	// option is the name of the optional input, if there is one.
	option string
	body   []byte
}

// mockArchive answers over S.4 as a test tells it to, also as no sound archive would.
type mockArchive struct {
	*httptest.Server
	t *testing.T

	mu       sync.Mutex
	requests []s4Request
	xaips    map[string]string
	records  map[string][]string
	// odd may answer in place of the archive, and reports whether it did.
	odd func(http.ResponseWriter, s4Request) bool
}

func newMockArchive(t *testing.T) *mockArchive {
	a := &mockArchive{t: t, xaips: map[string]string{}, records: map[string][]string{}}
	a.Server = httptest.NewUnstartedServer(a)
	t.Cleanup(a.Close)
	return a
}

func startArchive(t *testing.T) *mockArchive {
	a := newMockArchive(t)
	a.Start()
	return a
}

// holds gives the archive a package with a version for each year.
func (a *mockArchive) holds(aoid string, years ...int) {
	var escaped strings.Builder
	Must(a, xml.EscapeText(&escaped, []byte(aoid)))
	var authorities []ers.Stamper
	for _, year := range years {
		authorities = append(authorities, At(year))
	}
	a.put(aoid)(VersionedXAIP(escaped.String(), authorities...))
}

func (a *mockArchive) put(aoid string) func(xaip string, records []string) {
	return func(xaip string, records []string) {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.xaips[aoid] = xaip
		a.records[aoid] = records
	}
}

func (a *mockArchive) behave(odd func(http.ResponseWriter, s4Request) bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.odd = odd
}

// asked returns the requests since the last call.
func (a *mockArchive) asked() (requests []s4Request) {
	a.mu.Lock()
	defer a.mu.Unlock()
	requests = a.requests
	a.requests = nil
	return requests
}

func (a *mockArchive) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	type named struct{ XMLName xml.Name }
	var envelope struct {
		Body struct {
			Request struct {
				XMLName         xml.Name
				AOID, VersionID string
				OptionalInputs  struct {
					Option named `xml:",any"`
				}
			} `xml:",any"`
		}
	}
	body, _ := io.ReadAll(r.Body)
	if xml.Unmarshal(body, &envelope) != nil { // the client was killed
		return
	}
	asked := envelope.Body.Request
	request := s4Request{strings.TrimSuffix(asked.XMLName.Local, "Request"), asked.AOID, asked.OptionalInputs.Option.XMLName.Local, body}
	onlyReads := request.operation == "ArchiveRetrieval" || request.operation == "ArchiveEvidence"
	if !onlyReads || asked.VersionID != "all" || r.Header.Get("SOAPAction") != `"http://www.bsi.bund.de/tr-esor/`+request.operation+`"` {
		a.t.Errorf("%v: %s", r.Header, body)
	}
	a.mu.Lock()
	a.requests = append(a.requests, request)
	odd := a.odd
	a.mu.Unlock()
	if odd == nil || !odd(w, request) {
		reply(w, http.StatusOK, a.answerTo(request, OK))
	}
}

func (a *mockArchive) answerTo(r s4Request, result string) string {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case a.xaips[r.aoid] == "":
		return Answer(r.operation, AnswerResult("error", "unknownAOID", "no such &lt;b>object&lt;/b> &#x9b;2J"))
	case r.operation == "ArchiveRetrieval":
		return Answer(r.operation, result, a.xaips[r.aoid])
	}
	return Answer(r.operation, result, a.records[r.aoid]...)
}

// reply returns true, for mockArchive.odd.
func reply(w http.ResponseWriter, status int, message string) bool {
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, message)
	return true
}

func soapFault(words string) string {
	return fmt.Sprintf(`<S:Envelope xmlns:S="http://schemas.xmlsoap.org/soap/envelope/"><S:Body><S:Fault><faultcode>S:Server</faultcode>`+
		`<faultstring>%s</faultstring></S:Fault></S:Body></S:Envelope>`, words)
}

func pullArgs(t *testing.T, dir, url string, ids ...string) []string {
	return []string{"pull", dir, "--url", url, "--ids", Write(t, t.TempDir(), "ids.txt", strings.Join(ids, "\n"))}
}

// pulled runs the command, and returns its line for each ID with all that it said besides.
func pulled(t *testing.T, code exitCode, args ...string) (lines map[string]pulledLine, said string) {
	t.Helper()
	var stderr strings.Builder
	process := exec.Command("erskit", append(args, "--json")...)
	process.Stderr = &stderr
	out, _ := process.Output()
	if exitCode(process.ProcessState.ExitCode()) != code {
		t.Fatalf("exit code %d:\n%.300s\n%s", process.ProcessState.ExitCode(), out, &stderr)
	}
	lines = map[string]pulledLine{}
	for text := range strings.Lines(string(out)) {
		var line pulledLine
		Must(line, json.Unmarshal([]byte(text), &line))
		if _, isRepeated := lines[line.AOID]; isRepeated {
			t.Errorf("%s has two lines", line.AOID)
		}
		lines[line.AOID] = line
	}
	return lines, stderr.String()
}
