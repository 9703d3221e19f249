package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// BenchmarkCompare proves a migration of 100,000 records with their data, and writes the report.
func BenchmarkCompare(b *testing.B) {
	erskit, source, out := build(b), b.TempDir(), b.TempDir()
	migrated, page := filepath.Join(out, "migrated"), filepath.Join(out, "report.html")
	files(b, source, 100_000)
	peer.Run(b, "", erskit, "create", source, "--tsa", "dev")
	peer.Run(b, "", erskit, "migrate", source, migrated, "--to", "xml", "--copy-data")
	c := measure(b, 1, command(erskit, "compare", source, migrated, "--html", page, "--csv", filepath.Join(out, "report.csv")))[0]
	b.ReportMetric(c.seconds, "s")
	b.ReportMetric(c.mebibytes, "MiB")
	b.ReportMetric(float64(Must(os.Stat(page)).Size())/1024, "KiB-of-HTML")
	if c.mebibytes > 150 {
		b.Errorf("compare takes %.0f MiB", c.mebibytes)
	}
}

// BenchmarkOneLargeDirectory is the worst shape for a walk, which holds one
// directory in memory. The file with no record makes it look for groups.
func BenchmarkOneLargeDirectory(b *testing.B) {
	erskit, source, migrated := build(b), b.TempDir(), b.TempDir()
	for i := range 300_000 {
		Write(b, source, fmt.Sprintf("Scan-2019-%06d.pdf", i), fmt.Sprint(i))
	}
	reportMemory := func(args ...string) {
		b.ReportMetric(measure(b, 1, command(append([]string{erskit}, args...)...))[0].mebibytes, "MiB-"+args[0])
	}
	reportMemory("create", source, "--tsa", "dev")
	Write(b, source, "README", "no record")
	reportMemory("verify", source, "--integrity-only", "--csv", filepath.Join(b.TempDir(), "report.csv"))
	reportMemory("migrate", source, migrated, "--to", "xml", "--copy-data")
	reportMemory("compare", source, migrated)
	reportMemory("renew", source, "--tsa", "dev", "--hash", "sha512")
}
