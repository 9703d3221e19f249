package windows

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/dev/transcript"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func TestUnderWine(t *testing.T) {
	m := newMachine(t)
	t.Run("walk-through", m.walkThrough)
	t.Run("killed migration", m.killedMigration)
	t.Run("two renewals at once", m.twoRenewals)
	t.Run("read-only archive", m.readOnlyArchive)
	t.Run("containers in place", m.containersInPlace)
	t.Run("wildcards", m.wildcards)
	t.Run("open files", m.openFiles)
}

func (m machine) walkThrough(t *testing.T) {
	checkout := fixture.Must(filepath.Abs("../../.."))
	commands := transcript.Of(string(fixture.Must(os.ReadFile(filepath.Join(checkout, "docs", "walkthrough.md")))), false)
	if !strings.Contains(commands.Script, "erskit migrate") {
		t.Fatal("the walk-through's commands were not found")
	}
	bin := t.TempDir()
	launcher := fixture.Write(t, bin, "erskit", "#!/bin/sh\nexec \"$WINE\" \"$ERSKIT_EXE\" \"$@\"\n")
	fixture.Must(launcher, os.Chmod(launcher, 0o700))
	shell := exec.Command("bash", "-e", "-o", "pipefail", "-c", commands.Script)
	shell.Dir = t.TempDir()
	shell.Env = append(os.Environ(), "CHECKOUT="+checkout, "WINE="+m.wine, "ERSKIT_EXE="+m.erskit, "PATH="+bin+":"+os.Getenv("PATH"))
	out, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v after:\n%s", err, out)
	}
	commands.Check(t, strings.ReplaceAll(string(out), `\`, "/"))
}

// withArchive returns a directory whose folder "archive" has that many files with records.
func withArchive(t *testing.T, count int) string {
	dir := t.TempDir()
	for i := range count {
		name := fmt.Sprintf("archive/Bände %d/%d", i%7, i)
		fixture.Write(t, dir, name, name)
		fixture.Write(t, dir, name+".ers", fixture.Create(ers.ASN1, fixture.At(2020), name).Bytes())
	}
	return dir
}

func matching(dir, pattern string) []string {
	return fixture.Must(filepath.Glob(filepath.Join(dir, pattern)))
}

// killOnceThereIs ends the process without warning, as soon as one more file matches.
func (p *process) killOnceThereIs(t *testing.T, pattern string) {
	before := len(matching(p.Dir, pattern))
	deadline := time.Now().Add(2 * time.Minute)
	for len(matching(p.Dir, pattern)) <= before && time.Now().Before(deadline) {
		time.Sleep(time.Millisecond)
	}
	fixture.Must(p, p.Process.Kill())
	p.exits(t, -1)
}

func (m machine) killedMigration(t *testing.T) {
	const count = 500
	dir := withArchive(t, count)
	migrate := func(to string) []string { return []string{"migrate", "archive", to, "--to", "xml", "--copy-data"} }
	m.says(t, dir, fmt.Sprint(count, " direct"), migrate("calm")...)
	for _, moment := range []string{"killed/B*/.erskit-tmp-*", "killed/B*/*.ers.xml"} {
		m.start(dir, migrate("killed")...).killOnceThereIs(t, moment)
	}
	t.Logf("the kills left %d of %d records", len(matching(dir, "killed/B*/*.ers.xml")), count)
	m.start(dir, migrate("killed")...).exits(t, 0)
	m.says(t, dir, fmt.Sprint(count, " same"), "compare", "archive", "killed", "--integrity-only")
	want := fixture.Snapshot(t, filepath.Join(dir, "calm"))
	got := fixture.Snapshot(t, filepath.Join(dir, "killed"))
	if len(got) != len(want) {
		t.Errorf("%d files, and not %d", len(got), len(want))
	}
	maps.DeleteFunc(got, func(name, content string) bool { return want[name] == content })
	for name := range got {
		t.Errorf("%s differs from that of an undisturbed run", name)
	}
}

// meetingAuthority answers the first two requests together, so that both runs have
// read the old records before either writes.
func meetingAuthority(t *testing.T) string {
	var requests atomic.Int32
	met := make(chan struct{})
	var answering sync.Mutex
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 2 {
			close(met)
		}
		select {
		case <-met:
		case <-time.After(time.Minute):
			t.Error("the second run asked for no time-stamp")
		}
		answering.Lock()
		defer answering.Unlock()
		fixture.Now().ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func (m machine) twoRenewals(t *testing.T) {
	const count = 200
	dir := withArchive(t, count)
	renew := []string{"renew", "archive", "--tsa", meetingAuthority(t), "--tsa-timeout", "2m"}
	first := m.start(dir, renew...)
	second := m.start(dir, renew...)
	first.exits(t, 0)
	second.exits(t, 0)
	m.says(t, dir, fmt.Sprint(count, " intact"), "verify", "archive", "--integrity-only")
	for name, content := range fixture.Snapshot(t, dir) {
		if atomicfile.IsTemp(filepath.Base(name)) {
			t.Errorf("%s was left", name)
		}
		if strings.HasSuffix(name, ".ers") && timeStampsIn(content) != 3 {
			t.Fatalf("%s has %d time-stamps after two renewals", name, timeStampsIn(content))
		}
	}
}

func timeStampsIn(record string) int {
	return len(fixture.Must(anyers.Parse([]byte(record))).Chains[0].Stamps)
}

// Windows neither opens a read-only file for flushing, nor moves another over it.
func (m machine) readOnlyArchive(t *testing.T) {
	dir := withArchive(t, 3)
	for _, path := range matching(dir, "archive/*/*") {
		fixture.Must(path, os.Chmod(path, 0o444))
	}
	m.says(t, dir, "3 direct", "migrate", "archive", "migrated", "--to", "xml", "--copy-data")
	m.says(t, dir, "3 same", "compare", "archive", "migrated", "--integrity-only")
	m.says(t, dir, "3 records", "renew", "archive", "--tsa", "dev")
	for _, path := range matching(dir, "*/B*/*") {
		if fixture.Must(os.Stat(path)).Mode()&0o200 != 0 {
			t.Errorf("%s is not read-only", path)
		}
	}
}

// Windows replaces no file that is open, and a container is read while its successor is written.
func (m machine) containersInPlace(t *testing.T) {
	dir := t.TempDir()
	const largerThanIsHeld = 20 << 20
	fixture.Write(t, dir, "archive/small.xaip", fixture.XAIP(fixture.At(2020), "deed"))
	fixture.Write(t, dir, "archive/large.xaip", fixture.XAIP(fixture.At(2020), strings.Repeat("d", largerThanIsHeld)))
	fixture.Write(t, dir, "signed.p7s", fixture.SignedData([]byte("deed"), 1))
	fixture.Write(t, dir, "deed", "deed")
	for _, command := range []string{
		"cms protect signed.p7s -o archive/signed.p7s --tsa dev",
		"pack deed.ers deed -o archive/deed.asice",
		"renew archive --containers --tsa dev",
		"renew archive/large.xaip --hash sha512 --tsa dev",
		"renew archive/deed.asice --hash sha512 --tsa dev",
	} {
		fixture.Write(t, dir, "deed.ers", fixture.Create(ers.ASN1, fixture.At(2020), "deed").Bytes())
		m.start(dir, strings.Fields(command)...).exits(t, 0)
	}
	m.says(t, dir, "4 containers: 4 intact", "verify", "archive", "--integrity-only")
}

func (m machine) wildcards(t *testing.T) {
	dir := t.TempDir()
	fixture.Write(t, dir, "files/[a].txt", "a")
	fixture.Write(t, dir, "files/Ü.TXT", "b")
	fixture.Write(t, dir, "group.ers", fixture.Create(ers.ASN1, fixture.At(2020), "a", "b").Bytes())
	fixture.Write(t, dir, "roots/a.der", fixture.Must(os.ReadFile("../../../examples/root.pem")))
	fixture.Write(t, dir, "roots/b.der", fixture.Root().Cert.Raw)
	for _, want := range []string{"[a].txt", "Ü.TXT"} {
		m.says(t, dir, want, "verify", "*.ers", `files\*.txt`, "--trust", `roots\?.der`, "--json")
	}
	absolute := `Z:` + strings.ReplaceAll(dir, "/", `\`) // Wine's drive for the root
	m.says(t, dir, "intact", "verify", absolute+`\*.ers`, `\\?\`+absolute+`\f*\*`, "--integrity-only")
	if out := m.start(dir, "verify", "group.ers", "*.none").exits(t, 2); !strings.Contains(out, "*.none") {
		t.Errorf("a pattern that matches nothing gives: %s", out)
	}
	archive := withArchive(t, 2)
	fixture.Write(t, archive, "beside.log", "")
	fixture.Write(t, archive, "archive/within.log", "")
	m.says(t, archive, "1 excluded", "verify", "archive", "--integrity-only", "--exclude", "*.log")
}

// openFiles runs the tests that atomicfile has for Windows alone.
func (m machine) openFiles(t *testing.T) {
	tests := filepath.Join(t.TempDir(), "atomicfile.exe")
	goForWindows(t, "test", "-c", "-o", tests, "../../disk/atomicfile")
	out := peer.Run(t, "", m.wine, tests, "-test.v", "-test.run", "OnWindows")
	if !strings.Contains(string(out), "--- PASS") {
		t.Errorf("no test ran:\n%s", out)
	}
}
