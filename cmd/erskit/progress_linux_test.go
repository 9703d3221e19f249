package main

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/erskit/erskit/internal/dev/fixture"
)

func terminal(t *testing.T) (screen, device *os.File) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _ = screen.Close() })
	fixture.Must(screen, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number := fixture.Must(unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN))
	return screen, fixture.Must(os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0))
}

// The authority answers only once the terminal has shown that erskit is waiting.
func TestProgressIsDrawnWhileNothingIsPrinted(t *testing.T) {
	dir, drawn := sampleArchive(t, 20), make(chan struct{})
	screen, device := terminal(t)
	process := exec.Command("erskit", "renew", dir, "--tsa-timeout", "1m", "--tsa", serveTSA(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-drawn:
		case <-time.After(30 * time.Second):
			t.Error("no bar moved while the authority kept erskit waiting")
		}
		fixture.Now().ServeHTTP(w, r)
	})))
	process.Stdout, process.Stderr = device, device
	fixture.Must(process, process.Start())
	_ = device.Close() // the process has its own
	var shown []byte
	release, moved := sync.OnceFunc(func() { close(drawn) }), regexp.MustCompile(`\[1s`)
	for chunk := make([]byte, 4096); ; {
		n, err := io.ReadAtLeast(screen, chunk, 1)
		if shown = append(shown, chunk[:n]...); moved.Match(shown) {
			release()
		}
		if err != nil {
			break
		}
	}
	if err := process.Wait(); err != nil || !regexp.MustCompile(`[\r\n]20 records: 20 time-stamp-renewal\r\n`).Match(shown) {
		t.Errorf("%v: the summary has no line of its own in %q", err, shown)
	}
}
