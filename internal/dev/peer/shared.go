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

// TRESOR returns the directory of BSI's schemas, WSDL files and sample messages.
func TRESOR(t testing.TB) string {
	t.Helper()
	return Dir(t, "ERSKIT_TRESOR")
}
