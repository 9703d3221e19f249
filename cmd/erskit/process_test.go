package main

import (
	"bufio"
	"bytes"
	"crypto/tls"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/internal/trust/tlsconfig"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

// exits runs the command, demands the exit code, and returns all that it printed.
func exits(t *testing.T, code int, args ...string) string {
	t.Helper()
	process := exec.Command("erskit", args...)
	out, err := process.CombinedOutput()
	if process.ProcessState.ExitCode() != code {
		t.Fatalf("erskit %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

func serveTSA(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// sampleArchive returns a directory of that many files with records.
func sampleArchive(t *testing.T, count int) string {
	dir := t.TempDir()
	for i := range count {
		fixture.Write(t, dir, fmt.Sprintf("d%d/f%d", i%7, i), fmt.Sprint(i))
	}
	exits(t, 0, "create", dir, "--tsa", serveTSA(t, fixture.Now()))
	return dir
}

// interrupt starts the command and sends it the signal after the delay. It
// reports whether that cut the run short.
func interrupt(signal os.Signal, delay time.Duration, args ...string) bool {
	process := exec.Command("erskit", args...)
	fixture.Must(process, process.Start())
	timer := time.AfterFunc(delay, func() { _ = process.Process.Signal(signal) })
	defer timer.Stop()
	return process.Wait() != nil
}

func timed(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}

func TestKilledMigrationEndsAsAnUndisturbedOne(t *testing.T) {
	peer.Thorough(t)
	source, calm := sampleArchive(t, 1500), t.TempDir()
	fixture.Write(t, source, "d3/f3", "changed")
	migrate := func(dir string) []string { return []string{"migrate", source, dir, "--to", "xml", "--copy-data"} }
	whole := timed(func() { exits(t, 1, migrate(calm)...) })
	random := rand.New(rand.NewPCG(4998, 6283))
	for round := range 2 {
		disturbed := t.TempDir()
		for range 4 {
			interrupt(os.Kill, time.Duration(random.Float64()*float64(whole)), migrate(disturbed)...)
		}
		exits(t, 1, migrate(disturbed)...)
		want, got := fixture.Snapshot(t, calm), fixture.Snapshot(t, disturbed)
		for name := range maps.Keys(want) {
			if got[name] != want[name] {
				t.Errorf("round %d: %s differs", round, name)
			}
		}
		if len(got) != len(want) {
			t.Errorf("round %d: %d files, and not %d", round, len(got), len(want))
		}
	}
}

func TestKilledRenewalLeavesWholeRecords(t *testing.T) {
	dir := sampleArchive(t, 400)
	renew := []string{"renew", dir, "--tsa", serveTSA(t, fixture.Now())}
	whole, cut := timed(func() { exits(t, 0, renew...) }), 0
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		for step := range 5 {
			if interrupt(signal, whole*time.Duration(step)/5, renew...) {
				cut++
			}
			if out := exits(t, 0, "verify", dir, "--integrity-only"); !strings.HasPrefix(out, "400 records: 400 intact") {
				t.Fatal(out)
			}
		}
		for name := range fixture.Snapshot(t, dir) {
			if signal == os.Interrupt && atomicfile.IsTemp(filepath.Base(name)) {
				t.Errorf("Ctrl-C left %s", name)
			}
		}
	}
	if cut == 0 {
		t.Error("no run was cut short")
	}
}

func needUnix(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it needs a Unix shell")
	}
}

// A limit on file size fails writes as a full disk does.
func TestFullDiskLeavesNoPartialFile(t *testing.T) {
	needUnix(t)
	source, destination := sampleArchive(t, 30), t.TempDir()
	before, tsa := fixture.Snapshot(t, source), serveTSA(t, fixture.Now())
	migrate := "migrate " + source + " " + destination + " --to xml"
	for command, blocks := range map[string]int{
		"renew " + source + " --tsa " + tsa:                            2,
		"convert " + source + "/d0/f0.ers -o " + source + "/d0/f0.xml": 2,
		migrate: 8, // enough for a record, but not for the journal
	} {
		process := exec.Command("sh", "-c", fmt.Sprintf("trap '' XFSZ; ulimit -f %d; exec erskit %s", blocks, command))
		if out, _ := process.CombinedOutput(); process.ProcessState.ExitCode() != 4 || !bytes.Contains(out, []byte("file too large")) {
			t.Errorf("%s: %s", command, out)
		}
	}
	if !maps.Equal(before, fixture.Snapshot(t, source)) || len(fixture.Snapshot(t, destination)) > 2 {
		t.Error("a file was changed or left behind")
	}
	exits(t, 0, strings.Fields(migrate)...)
	if out := exits(t, 0, "verify", destination, "--data-root", source, "--integrity-only"); !strings.HasPrefix(out, "30 records") {
		t.Error(out)
	}
}

func TestClosedPipeLeavesNoPartialFile(t *testing.T) {
	source, destination := sampleArchive(t, 1200), t.TempDir()
	reader, writer, err := os.Pipe()
	fixture.Must(writer, errors.Join(err, reader.Close()))
	var stderr bytes.Buffer
	process := exec.Command("erskit", "migrate", source, destination, "--to", "xml", "--json")
	process.Stdout, process.Stderr = writer, &stderr
	if err := process.Run(); process.ProcessState.ExitCode() != 4 || !strings.Contains(stderr.String(), "writing the result") {
		t.Errorf("%v: %s", err, &stderr)
	}
	for name := range fixture.Snapshot(t, destination) {
		if atomicfile.IsTemp(filepath.Base(name)) {
			t.Fatalf("%s was left", name)
		}
	}
	exits(t, 0, "verify", destination, "--data-root", source, "--integrity-only")
}

func TestClosedPipeEndsAListQuietly(t *testing.T) {
	needUnix(t)
	if out := peer.Run(t, "", "sh", "-c", "(erskit conformance list | head -1 >/dev/null) 2>&1"); len(out) > 0 {
		t.Errorf("it says %s", out)
	}
}

func TestBadAuthorityLeavesEveryFile(t *testing.T) {
	dir := sampleArchive(t, 3)
	fixture.Write(t, dir, "new", "new")
	before := fixture.Snapshot(t, dir)
	altered := func(change func(token.Request)) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			request := fixture.Must(token.ParseRequest(fixture.Must(io.ReadAll(r.Body))))
			change(request)
			_, _ = w.Write(fixture.Now().Respond(request.Marshal()))
		}
	}
	for want, handler := range map[string]http.HandlerFunc{
		"no answer": func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		},
		"HTTP 500":  func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(500) },
		"text/html": func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "<html>") },
		"nonce":     altered(func(q token.Request) { q.Nonce[1]++ }),
		"imprint":   altered(func(q token.Request) { q.Imprint[1]++ }),
		"closed": func(w http.ResponseWriter, _ *http.Request) {
			_, _ = w.Write(token.Rejected(token.BadAlg, "closed today"))
		},
	} {
		flags := []string{"--tsa", serveTSA(t, handler), "--tsa-attempts", "1"}
		if want == "no answer" {
			flags = append(flags, "--tsa-timeout", "100ms")
		}
		record := filepath.Join(dir, "d0", "f0.ers")
		for _, args := range [][]string{{"renew", dir}, {"create", filepath.Join(dir, "new")}, {"convert", record, "--method", "sealed", "-o", record + ".xml"}} {
			if out := exits(t, 4, append(args, flags...)...); !strings.Contains(out, want) {
				t.Errorf("want %q, got %s", want, out)
			}
		}
	}
	if !maps.Equal(before, fixture.Snapshot(t, dir)) {
		t.Error("a file changed")
	}
}

func TestAuthorityBehindTLSOrAProxy(t *testing.T) {
	dir := t.TempDir()
	data := fixture.Write(t, dir, "data", "data")
	peer.Run(t, dir, "openssl", strings.Fields("req -x509 -nodes -subj /CN=client -newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout key -out cert")...)
	t.Setenv("ERSKIT_TSA_TOKEN", "secret")
	var seen atomic.Value
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		seen.Store(r.RequestURI + " " + r.Header.Get("Authorization"))
		fixture.Now().ServeHTTP(w, r)
	})
	server := httptest.NewUnstartedServer(handler)
	server.TLS = &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: fixture.Must(tlsconfig.Pool(filepath.Join(dir, "cert")))}
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	roots := fixture.Write(t, dir, "roots", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}))
	create := []string{"create", data, "--force", "--tsa-attempts", "1", "--tsa", server.URL}
	exits(t, 4, create...)
	exits(t, 4, append(create, "--tsa-ca", roots)...)
	exits(t, 0, append(create, "--tsa-ca", roots, "--tsa-cert", filepath.Join(dir, "cert"), "--tsa-key", filepath.Join(dir, "key"))...)
	if seen.Load() != "/ Bearer secret" {
		t.Error(seen.Load())
	}
	behind := serveTSA(t, http.NotFoundHandler())
	if exits(t, 0, "create", data, "--force", "--tsa", behind, "--tsa-proxy", serveTSA(t, handler)); seen.Load() != behind+"/ Bearer secret" {
		t.Error(seen.Load())
	}
}

func TestServedAuthorityAndExistingTokens(t *testing.T) {
	needUnix(t)
	dir := t.TempDir()
	t.Setenv("XDG_CONFIG_HOME", dir)
	t.Setenv("HOME", dir)
	server := exec.Command("erskit", "tsa", "serve", "--listen", "127.0.0.1:0")
	stdout := bufio.NewReader(fixture.Must(server.StdoutPipe()))
	fixture.Must(server, server.Start())
	defer server.Process.Kill() //nolint:errcheck // it has ended, unless the test failed
	url := strings.TrimSpace(fixture.Must(stdout.ReadString('\n')))
	data, root := fixture.Write(t, dir, "data", "data"), fixture.Write(t, dir, "root", peer.Run(t, dir, "erskit", "tsa", "cert"))
	query := peer.Run(t, dir, "openssl", "ts", "-query", "-data", "data", "-sha384", "-cert")
	fixture.Write(t, dir, "query", query)
	response := fixture.Must(http.Post(url, "application/timestamp-query", bytes.NewReader(query)))
	reply := fixture.Write(t, dir, "reply.tsr", fixture.Must(io.ReadAll(response.Body)))
	peer.Run(t, dir, "openssl", "ts", "-verify", "-queryfile", "query", "-in", reply, "-CAfile", root)
	if err := errors.Join(response.Body.Close(), server.Process.Signal(os.Interrupt), server.Wait()); err != nil {
		t.Errorf("the server did not end gracefully: %v", err)
	}
	exits(t, 0, "verify", reply, data, "--trust", root)
	if out := exits(t, 2, "renew", reply, "--tsa", "dev"); !strings.Contains(out, "--from-token") {
		t.Error(out)
	}
	exits(t, 1, "create", root, "--from-token", reply)
	exits(t, 0, "create", data, "--from-token", reply, "--to", "both")
	if out := exits(t, 0, "verify", dir, "--trust", root); !strings.Contains(out, "2 records: 2 valid") {
		t.Error(out)
	}
}

func TestNamesCannotDriveTheTerminal(t *testing.T) {
	needUnix(t)
	const hostile = "x\x1b[2J\nvalid: \u009b\u202e"
	dir := t.TempDir()
	signer := fixture.Root().Issue(testtsa.Template{Name: hostile, From: fixture.Year(2000), Until: fixture.Year(2100)})
	fixture.Write(t, dir, hostile, "data")
	record := fixture.Write(t, dir, hostile+".ers", fixture.Create(ers.ASN1, fixture.By(signer, fixture.Year(2020)), "data").Bytes())
	asJSON := exits(t, 3, "verify", record, "--json")
	for _, out := range []string{exits(t, 3, "verify", record), exits(t, 3, "verify", dir), exits(t, 0, "inspect", record), exits(t, 2, "inspect", record+"x"), asJSON} {
		if strings.ContainsAny(out, "\x1b\u009b\u202e") || strings.Contains(out, "\nvalid") {
			t.Errorf("%q", out)
		}
	}
	var report verify.Report
	if err := json.Unmarshal([]byte(asJSON), &report); err != nil || report.Record != record {
		t.Errorf("JSON gives %q, %v", report.Record, err)
	}
}
