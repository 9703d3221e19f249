package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

// ltapProcess is a running erskit ltap serve.
type ltapProcess struct {
	*exec.Cmd
	url string
	log bytes.Buffer // to be read once it has ended
}

func startLTAP(t *testing.T, store, tsa string, flags ...string) *ltapProcess {
	t.Helper()
	p := &ltapProcess{Cmd: exec.Command("erskit", append([]string{"ltap", "serve", "--dir", store, "--tsa", tsa, "--batch", "5ms"}, flags...)...)}
	p.Stderr = &p.log
	stdout := bufio.NewReader(fixture.Must(p.StdoutPipe()))
	fixture.Must(p, p.Start())
	t.Cleanup(p.kill)
	line, err := stdout.ReadString('\n')
	if err != nil {
		t.Fatalf("the server did not start: %v\n%s", p.Wait(), &p.log)
	}
	p.url = strings.TrimSpace(line)
	return p
}

func (p *ltapProcess) kill() {
	_ = p.Process.Kill() // it may have ended already
	_ = p.Wait()
}

// client returns a function that runs a client command against the server.
func (p *ltapProcess) client(t *testing.T, flags ...string) func(code int, args ...string) string {
	return func(code int, args ...string) string {
		t.Helper()
		return strings.TrimSpace(exits(t, code, slices.Concat([]string{"ltap"}, args, flags, []string{"--url", p.url})...))
	}
}

func checkSays(t *testing.T, out string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(out, part) {
			t.Errorf("no %q in %s", part, out)
		}
	}
}

func TestLTAPKilledServerLosesNothingGranted(t *testing.T) {
	peer.Thorough(t)
	const rounds, clients = 12, 16
	store, tsa, random := t.TempDir(), serveTSA(t, fixture.Now()), rand.New(rand.NewPCG(4810, 4998))
	var mu sync.Mutex
	granted := map[ltap.Reference]string{}
	var cutShort []string
	for round := range rounds {
		server := startLTAP(t, store, tsa)
		ctx, cancel := context.WithCancel(t.Context())
		// The kill follows the round's first grant, so that any machine has work in flight.
		busy, signal := context.WithTimeout(t.Context(), time.Minute)
		var senders sync.WaitGroup
		for sender := range clients {
			senders.Go(func() {
				time.Sleep(time.Duration(sender) * 2 * time.Millisecond)
				for i := 0; ; i++ {
					text := fmt.Sprintln(round, sender, i)
					reference, err := (&ltap.Client{URL: server.url}).Archive(ctx, []byte(text), nil)
					mu.Lock()
					if err != nil {
						cutShort = append(cutShort, text)
						mu.Unlock()
						return
					}
					granted[reference] = text
					mu.Unlock()
					signal()
				}
			})
		}
		<-busy.Done()
		time.Sleep(time.Duration(random.IntN(100_000)) * time.Microsecond)
		server.kill()
		cancel()
		signal()
		senders.Wait()
		exits(t, 0, "verify", store, "--integrity-only")
	}
	if t.Logf("%d granted, %d cut short", len(granted), len(cutShort)); len(granted) < rounds {
		t.Fatal("too little was granted to show anything")
	}
	client := &ltap.Client{URL: startLTAP(t, store, tsa).url}
	check := func() (listed int) {
		for reference, text := range granted {
			for _, syntax := range []ers.Syntax{ers.ASN1, ers.XML} {
				if object, err := client.Export(t.Context(), reference, syntax); err != nil || string(object.Data) != text || object.Verdict != verify.Intact {
					t.Fatalf("%s, which was granted for %q: %v", reference, text, err)
				}
			}
		}
		for reference, err := range client.List(t.Context(), time.Time{}, time.Time{}) {
			fixture.Must(reference, err)
			listed++
		}
		return listed
	}
	check() // before any retry, which could put back what was lost
	var retries sync.WaitGroup
	for _, text := range cutShort {
		retries.Go(func() {
			reference := fixture.Must(client.Archive(t.Context(), []byte(text), nil))
			mu.Lock()
			defer mu.Unlock()
			granted[reference] = text
		})
	}
	retries.Wait()
	if listed := check(); listed != len(granted) {
		t.Errorf("%d objects for %d requests", listed, len(granted))
	}
	// The superseded records of a batch that was cut short prove an earlier date, and so are judged too.
	exits(t, 0, "verify", store, "--integrity-only")
	live := exits(t, 0, "verify", store, "--integrity-only", "--exclude", ".erskit")
	checkSays(t, live, fmt.Sprintf("%[1]d records: %[1]d intact", 2*len(granted)))
}

func TestLTAPArchiveWaitsOutAnOutage(t *testing.T) {
	var up atomic.Bool
	asked := make(chan struct{}, 1000)
	tsa := serveTSA(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if up.Load() {
			fixture.Now().ServeHTTP(w, r)
			return
		}
		w.WriteHeader(http.StatusBadGateway)
		asked <- struct{}{}
	}))
	store, file := t.TempDir(), fixture.Write(t, t.TempDir(), "deed", "deed")
	server := startLTAP(t, store, tsa, "--tsa-attempts", "1")
	var stdout bytes.Buffer
	patient := exec.CommandContext(t.Context(), "erskit", "ltap", "archive", file, "--url", server.url)
	patient.Stdout = &stdout
	fixture.Must(patient, patient.Start())
	<-asked
	run := server.client(t)
	checkSays(t, run(4, "archive", file, "--timeout", "100ms"), "safe to run the command again")
	if listed := run(0, "list"); listed != "" {
		t.Errorf("%s is listed without a time-stamp", listed)
	}
	up.Store(true)
	if err := patient.Wait(); err != nil || stdout.String() != run(0, "list")+"\n" {
		t.Fatalf("%v: %s", err, &stdout)
	}
	run(0, "verify", strings.TrimSpace(stdout.String()))
}

func TestLTAPCommands(t *testing.T) {
	needUnix(t)
	t.Chdir(t.TempDir())
	fixture.Write(t, "in", "deed.txt", "deed")
	server := startLTAP(t, "store", serveTSA(t, fixture.Now()), "--max-bytes", "9000", "--page", "2")
	run := server.client(t)
	reference := run(0, "archive", "in/deed.txt", "--meta", "note=a\x1b[2J\u202e=b")
	checkSays(t, run(0, "status", reference), "granted: "+reference, "4 bytes", `note=a\u001b[2J\u202e=b`, "name=deed.txt")
	checkSays(t, run(0, "status", reference, "--json"), `"status":"granted"`, `"reference":"`+reference)
	checkSays(t, run(0, "verify", reference, "--json"), `"verdict":"intact"`, `"existedAt":`)
	run(0, "export", reference, "-o", "out")
	checkSays(t, run(0, "export", reference, "-o", "out", "--to", "xml", "--json"), `"record":"out/deed.txt.ers.xml"`)
	checkSays(t, exits(t, 0, "verify", "out", "--integrity-only", "--group"), "2 intact")
	fixture.Write(t, "taken", "deed.txt", "another deed")
	if checkSays(t, run(4, "export", reference, "-o", "taken"), "--force"); len(fixture.Snapshot(t, "taken")) != 1 {
		t.Error("a refused export left a file")
	}
	run(0, "export", reference, "-o", "taken", "--force")
	checkSays(t, run(4, "archive", fixture.Write(t, "in", "large", make([]byte, 2<<20))), "413", "9000 bytes")

	want := []string{reference}
	for i, name := range []string{"../up", "/abs", ".hidden", "-rf", "x.ers", `a\b`, "\x1b", "."} {
		want = append(want, run(0, "archive", fixture.Write(t, "in", "odd", name), "--meta", "name="+name))
		if run(0, "export", want[i+1], "-o", "odd/deep"); len(fixture.Must(filepath.Glob("odd/deep/data-*"))) != 2*(i+1) {
			t.Errorf("the name %q was used", name)
		}
	}
	if got := strings.Fields(run(0, "list", "--from", "2020-01-01")); !slices.Equal(got, want) || run(0, "list", "--until", "2020-01-01") != "" {
		t.Errorf("it lists %v", got)
	}

	fixture.Write(t, "store/objects", filepath.Join(reference[:2], reference, "data"), "changed")
	checkSays(t, run(1, "verify", reference), "invalid: ")
	if run(1, "export", reference, "-o", "damaged"); isDirectory("damaged") {
		t.Error("a damaged object was exported")
	}
	run(0, "delete", reference)
	checkSays(t, run(2, "status", reference), "no such object")
	checkSays(t, exits(t, 4, "ltap", "import", "out", "--dir", "store"), "stop that server")

	if err := errors.Join(server.Process.Signal(os.Interrupt), server.Wait()); err != nil {
		t.Errorf("the server did not end gracefully: %v", err)
	}
	for line := range strings.Lines(server.log.String()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("the log has the line %q", line)
		}
	}
	for _, service := range []string{"archive", "export", "delete"} {
		checkSays(t, server.log.String(), fmt.Sprintf(`"service":%q,"status":"granted","reference":%q`, service, reference))
	}
	checkSays(t, run(4, "list"), "that the server is running")
}

func TestLTAPClientsAreKnownByCertificate(t *testing.T) {
	t.Chdir(t.TempDir())
	issue := func(name, flags string) []string {
		peer.Run(t, "", "openssl", strings.Fields(fmt.Sprintf("req -x509 -nodes -out %s.pem %s", name, flags))...)
		return []string{"--tls-cert", name + ".pem", "--tls-ca", "ca.pem"}
	}
	fresh := func(name, flags string) []string {
		return append(issue(name, fmt.Sprintf("-newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout %s.key %s", name, flags)), "--tls-key", name+".key")
	}
	// All clients have one subject: only the key tells them apart.
	const certified = "-subj /CN=client -CA ca.pem -CAkey ca.key"
	fresh("ca", "-subj /CN=ca")
	fresh("server", certified+" -addext subjectAltName=IP:127.0.0.1")
	first, second, selfMade := fresh("first", certified), fresh("second", certified), fresh("self", "-subj /CN=client")
	renewed := append(issue("renewed", "-key first.key "+certified), "--tls-key", "first.key")
	imported := strings.Fields(string(peer.Run(t, "", "erskit", "ltap", "import", sampleArchive(t, 1), "--dir", "store", "--owner", "second.pem")))[0]

	server := startLTAP(t, "store", serveTSA(t, fixture.Now()), "--tls-cert", "server.pem", "--tls-key", "server.key", "--client-ca", "ca.pem")
	owner, other := server.client(t, first...), server.client(t, second...)
	reference := owner(0, "archive", fixture.Write(t, "", "secret", "secret"))
	for _, args := range [][]string{{"status", reference}, {"verify", reference}, {"export", reference, "-o", "out"}} {
		checkSays(t, other(2, args...), "no such object")
	}
	if other(0, "delete", reference); other(0, "list") != imported || owner(0, "list") != reference {
		t.Error("a client lists what is not its own")
	}
	server.client(t, renewed...)(0, "export", reference, "-o", "out")
	server.client(t, selfMade...)(4, "list")
	server.client(t, "--tls-ca", "ca.pem")(4, "list")
}
