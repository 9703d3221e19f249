package bench

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// serveLTAP starts an archive. stop ends it, and returns its peak memory in MiB.
func serveLTAP(b *testing.B, erskit, store string) (url string, stop func() float64) {
	server := exec.Command(erskit, "ltap", "serve", "--dir", store, "--tsa", "dev", "--batch", "0s", "--max-bytes", "1073741824")
	stdout := bufio.NewReader(Must(server.StdoutPipe()))
	Must(server, server.Start())
	b.Cleanup(func() { _ = server.Process.Kill() }) // it has ended, unless the benchmark failed
	return strings.TrimSpace(Must(stdout.ReadString('\n'))), func() float64 {
		status := Must(os.ReadFile("/proc/" + strconv.Itoa(server.Process.Pid) + "/status"))
		Must(server, server.Process.Signal(os.Interrupt))
		Must(server, server.Wait())
		return Must(strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)) / 1024
	}
}

// BenchmarkLargeLTAPObject archives, exports and imports an object of 400 MiB.
// ERSKIT_BASELINE may name another binary to measure in place of a fresh one.
func BenchmarkLargeLTAPObject(b *testing.B) {
	erskit := build(b)
	if other := os.Getenv("ERSKIT_BASELINE"); other != "" {
		erskit = other
	}
	for name, content := range map[string][3]string{
		"binary": {"", "data", ""},
		"XML":    {"<list>", `<item b='2' a="1">some more text</item>` + "\r\n", "</list>"},
	} {
		b.Run(name, func(b *testing.B) {
			data, dir := large(b, content[0], content[1], 400, content[2]), b.TempDir()
			store, out := filepath.Join(dir, "store"), filepath.Join(dir, "out")
			url, stop := serveLTAP(b, erskit, store)
			floor := command("dd", "if="+data, "of="+filepath.Join(dir, "copy"), "bs=1M", "conv=fsync").once(b)
			archived := command(erskit, "ltap", "archive", data, "--url", url).once(b)
			exported := command(erskit, "ltap", "export", strings.TrimSpace(string(archived.output)), "-o", out, "--to", "xml", "--url", url).once(b)
			b.ReportMetric(stop(), "server-MiB")
			peer.Run(b, "", "cmp", data, filepath.Join(out, filepath.Base(data)))
			imported := command(erskit, "ltap", "import", out, "--dir", store).once(b)
			for step, c := range map[string]cost{"archive": archived, "export": exported, "import": imported} {
				b.ReportMetric(c.mebibytes, step+"-MiB")
				b.ReportMetric(c.seconds/floor.seconds, step+"-times-dd")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkLTAPImport gives the memory of an import, and its time for each
// object, at two sizes. The second run finds all objects in the store.
func BenchmarkLTAPImport(b *testing.B) {
	erskit := build(b)
	for _, count := range []int{30_000, 300_000} {
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			source, store := b.TempDir(), b.TempDir()
			files(b, source, count)
			peer.Run(b, "", erskit, "create", source, "--tsa", "dev")
			settle(b)
			run := command(erskit, "ltap", "import", source, "--dir", store)
			c := measure(b, 1, run, run)
			b.ReportMetric(c[0].mebibytes, "MiB")
			b.ReportMetric(c[1].mebibytes, "again-MiB")
			b.ReportMetric(c[0].seconds*1e6/float64(count), "µs/object")
		})
	}
}
