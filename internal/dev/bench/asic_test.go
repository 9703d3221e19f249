package bench

import (
	"path/filepath"
	"testing"

	"github.com/erskit/erskit/internal/dev/peer"
)

// BenchmarkLargeASiC gives the peak memory of each command on a container with a 1 GiB file.
func BenchmarkLargeASiC(b *testing.B) {
	erskit, data, dir := build(b), large(b, "", "data", 1024, ""), b.TempDir()
	packed := filepath.Join(dir, "large.asice")
	peer.Run(b, "", erskit, "create", data, "--tsa", "dev")
	costs := measure(b, 1,
		command(erskit, "pack", data+".ers", "-o", packed),
		command(erskit, "verify", "--integrity-only", packed),
		command(erskit, "renew", packed, "--tsa", "dev", "--hash", "sha512"),
		command(erskit, "convert", packed, "-o", filepath.Join(dir, "converted.asice")),
		command(erskit, "extract", packed, "-o", filepath.Join(dir, "extracted")))
	peer.Run(b, "", "unzip", "-tq", packed)
	for i, name := range []string{"pack", "verify", "renew", "convert", "extract"} {
		b.ReportMetric(costs[i].mebibytes, "MiB-"+name)
	}
}
