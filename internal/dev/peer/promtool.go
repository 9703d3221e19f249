package peer

import (
	"bytes"
	"os/exec"
	"testing"
)

// CheckMetrics has promtool, of Debian's prometheus, parse and lint Prometheus's text format.
func CheckMetrics(t testing.TB, text []byte) {
	t.Helper()
	Need(t, "promtool")
	command := exec.Command("promtool", "check", "metrics")
	command.Stdin = bytes.NewReader(text)
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("promtool: %v\n%s\n%s", err, out, text)
	}
}
