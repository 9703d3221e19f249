package peer

import (
	"os/exec"
	"testing"
)

// Wine returns the program that runs 64-bit Windows programs, and its server.
// Debian's wine64 puts neither on PATH.
func Wine(t testing.TB) (wine, server string) {
	t.Helper()
	return firstOf(t, "/usr/lib/wine/wine64", "wine64", "wine"), firstOf(t, "/usr/lib/wine/wineserver64", "wineserver")
}

func firstOf(t testing.TB, programs ...string) string {
	t.Helper()
	for _, program := range programs {
		if path, err := exec.LookPath(program); err == nil {
			return path
		}
	}
	missing(t, programs[len(programs)-1])
	return ""
}
