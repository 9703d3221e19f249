// Package peer lets tests reach what lies outside erskit: other implementations
// and the corpus of real records. A test skips if its peer is missing, unless
// ERSKIT_REQUIRE_PEERS is set.
package peer

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("ERSKIT_REQUIRE_PEERS") != "" {
		t.Fatalf("%s is missing", what)
	}
	t.Skipf("%s is missing", what)
}

// Need demands the programs on PATH.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			missing(t, program)
		}
	}
}

// Run runs a program in dir and returns its standard output. It must succeed.
func Run(t testing.TB, dir, program string, args ...string) []byte {
	t.Helper()
	Need(t, program)
	var stderr bytes.Buffer
	command := exec.Command(program, args...)
	command.Dir = dir
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s %.300s: %v\n%s%s", program, strings.Join(args, " "), err, out, stderr.Bytes())
	}
	return out
}

// BouncyCastle returns the class path of Debian's libbcpkix-java, and demands a JDK.
func BouncyCastle(t testing.TB) string {
	t.Helper()
	Need(t, "java", "javac")
	jars := []string{"/usr/share/java/bcprov.jar", "/usr/share/java/bcutil.jar", "/usr/share/java/bcpkix.jar"}
	for _, jar := range jars {
		if _, err := os.Stat(jar); err != nil {
			missing(t, jar+" (libbcpkix-java)")
		}
	}
	return strings.Join(jars, string(os.PathListSeparator))
}

// Schema returns the path of the XML schema of RFC 6283 §8, which
// ERSKIT_XSD names, and demands xmllint.
func Schema(t testing.TB) string {
	t.Helper()
	Need(t, "xmllint")
	path := os.Getenv("ERSKIT_XSD")
	if path == "" {
		t.Skip("ERSKIT_XSD does not name the schema of RFC 6283")
	}
	return path
}
