package peer

import (
	"os"
	"testing"
)

// Dir returns the directory of others' test data that the environment variable
// names. The test skips if it is not set.
func Dir(t testing.TB, variable string) string {
	t.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		t.Skipf("%s is not set: see docs/contributing/testing.md", variable)
	}
	return dir
}
