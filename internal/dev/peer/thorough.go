package peer

import (
	"os"
	"testing"
)

// Thorough skips a slow test, unless all are asked for.
func Thorough(t testing.TB) {
	t.Helper()
	if os.Getenv("ERSKIT_THOROUGH") == "" {
		t.Skip("it is slow, and ERSKIT_THOROUGH is not set: see docs/contributing/testing.md")
	}
}
