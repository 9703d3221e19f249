package peer

import (
	_ "embed"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

//go:embed BouncyCastle.java
var javaSource []byte

// JavaArgs compiles BouncyCastle.java, and returns the arguments of java that run it.
func JavaArgs(t testing.TB) []string {
	t.Helper()
	jars := BouncyCastle(t)
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "BouncyCastle.java"), javaSource, 0o600); err != nil {
		t.Fatal(err)
	}
	Run(t, dir, "javac", "-cp", jars, "BouncyCastle.java")
	return []string{"-cp", jars + string(os.PathListSeparator) + dir, "BouncyCastle"}
}

// JobList writes the list that "BouncyCastle verify" reads. A job is a record and its data.
func JobList(t testing.TB, jobs [][]string) string {
	t.Helper()
	var lines strings.Builder
	for _, job := range jobs {
		lines.WriteString(strings.Join(job, "\t") + "\n")
	}
	path := filepath.Join(t.TempDir(), "jobs")
	if err := os.WriteFile(path, []byte(lines.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// BouncyCastleVerdicts returns "ok" or an exception's text for each job.
func BouncyCastleVerdicts(t testing.TB, jobs [][]string) []string {
	t.Helper()
	out := Run(t, "", "java", append(JavaArgs(t), "verify", JobList(t, jobs))...)
	verdicts := strings.Split(strings.TrimSpace(string(out)), "\n")
	if len(verdicts) != len(jobs) {
		t.Fatalf("Bouncy Castle gave %d verdicts for %d records", len(verdicts), len(jobs))
	}
	return verdicts
}
