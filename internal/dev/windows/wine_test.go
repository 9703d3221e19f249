package windows

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

const compiler = "x86_64-w64-mingw32-gcc"

// machine is a fresh installation of Wine, with erskit on it.
type machine struct {
	wine, erskit string
}

func newMachine(t *testing.T) machine {
	if os.Getenv("ERSKIT_WINDOWS") == "" {
		t.Skip("ERSKIT_WINDOWS is not set")
	}
	wine, server := peer.Wine(t)
	peer.Need(t, compiler, "bash")
	prefix := t.TempDir()
	t.Setenv("WINEPREFIX", prefix)
	t.Setenv("WINEDEBUG", "-all")
	t.Setenv("WINEDLLOVERRIDES", "mscoree,mshtml=") // or Wine would offer to download them
	t.Setenv("LC_ALL", "C.UTF-8")                   // Wine decodes file names by the locale
	t.Cleanup(func() {
		_ = exec.Command(server, "--kill").Run() // it serves this prefix alone, and may have ended
		_ = exec.Command(server, "--wait").Run()
	})
	// Wine's own processes start here and stay, so that they hold no pipe of a test.
	for _, start := range []*exec.Cmd{exec.Command(server, "--persistent"), exec.Command(wine, "wineboot", "--init")} {
		if err := start.Run(); err != nil {
			t.Fatalf("%s: %v", start, err)
		}
	}
	library := filepath.Join(prefix, "drive_c", "windows", "system32", "bcryptprimitives.dll")
	if _, err := os.Stat(library); err != nil {
		peer.Run(t, "", compiler, "-shared", "-o", library, "testdata/bcryptprimitives.c", "-ladvapi32")
	}
	m := machine{wine: wine, erskit: filepath.Join(t.TempDir(), "erskit.exe")}
	goForWindows(t, "build", "-o", m.erskit, "../../../cmd/erskit")
	return m
}

func goForWindows(t *testing.T, args ...string) {
	peer.Run(t, "", "env", append([]string{"GOOS=windows", "GOARCH=amd64", "CGO_ENABLED=0", "go"}, args...)...)
}

// process is a run of erskit.
type process struct {
	*exec.Cmd
	output bytes.Buffer
}

func (m machine) start(dir string, args ...string) *process {
	p := &process{Cmd: exec.Command(m.wine, append([]string{m.erskit}, args...)...)}
	p.Dir = dir
	p.Stdout = &p.output
	p.Stderr = &p.output
	return fixture.Must(p, p.Start())
}

// exits waits, demands the exit code, and returns all that was printed.
func (p *process) exits(t *testing.T, code int) string {
	t.Helper()
	err := p.Wait()
	if p.ProcessState.ExitCode() != code {
		t.Errorf("erskit %s: %v\n%.3000s", strings.Join(p.Args[2:], " "), err, &p.output)
	}
	return p.output.String()
}

// says runs a command that must succeed and print want.
func (m machine) says(t *testing.T, dir, want string, args ...string) {
	t.Helper()
	out := m.start(dir, args...).exits(t, 0)
	if !strings.Contains(out, want) {
		t.Errorf("erskit %s does not say %q:\n%.3000s", strings.Join(args, " "), want, out)
	}
}
