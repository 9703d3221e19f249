package bench

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// BenchmarkLargeXAIP verifies and renews a package with an object of 1 GiB.
func BenchmarkLargeXAIP(b *testing.B) {
	erskit, path := build(b), filepath.Join(b.TempDir(), "large.xml")
	object := ers.Open("large", func() (io.ReadCloser, error) {
		return io.NopCloser(io.LimitReader(rand.NewChaCha8([32]byte{}), 1<<30)), nil
	})
	draft := Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, XAIPGroup(object)...))
	var batch ers.Batch
	batch.Add(draft)
	Must(draft, batch.Stamp(context.Background(), At(2020)))
	f := Must(os.Create(path))
	Must(f, WriteXAIP(f, Must(batch.Finish(draft)), object))
	Must(f, f.Close())
	settle(b)
	c := measure(b, 1,
		command("openssl", "dgst", "-sha256", path),
		command(erskit, "verify", "--integrity-only", path),
		command(erskit, "renew", path, "--tsa", "dev"),
		command(erskit, "renew", path, "--tsa", "dev", "--hash", "sha512"))
	b.ReportMetric(c[1].seconds/c[0].seconds, "verify-times-openssl-dgst")
	b.ReportMetric(c[2].seconds/c[0].seconds, "renew-times-openssl-dgst")
	b.ReportMetric(c[1].mebibytes, "verify-MiB")
	b.ReportMetric(max(c[2].mebibytes, c[3].mebibytes), "renew-MiB")
}

// BenchmarkImageInXML protects an SVG with an image of 70 MB in an attribute.
func BenchmarkImageInXML(b *testing.B) {
	erskit, svg := build(b), large(b, `<svg xmlns="http://www.w3.org/2000/svg"><image href="data:image/png;base64,`, "QUJD", 89, `"/></svg>`)
	c := measure(b, 1, command(erskit, "create", svg, "--to", "xml", "--tsa", "dev"), command(erskit, "verify", "--integrity-only", svg+".ers.xml"))
	b.ReportMetric(max(c[0].mebibytes, c[1].mebibytes), "MiB")
}

// BenchmarkCostlyXML gives the cost of judging or refusing each costly record, against 20 MiB of XML data.
func BenchmarkCostlyXML(b *testing.B) {
	erskit, dir := build(b), b.TempDir()
	data := Write(b, dir, "data", "<a>"+strings.Repeat("<b>"+strings.Repeat("c", 93)+"</b>", 200_000)+"</a>")
	peer.Need(b, "/usr/bin/time")
	for name, record := range CostlyXML(1) {
		b.Run(name, func(b *testing.B) {
			args := []string{erskit, "verify", "--integrity-only", Write(b, dir, "record", record()), data}
			process := exec.Command(args[0], args[1:]...)
			text, _ := process.CombinedOutput()
			code := process.ProcessState.ExitCode()
			if code != 1 && !bytes.Contains(text, []byte("past the limit")) {
				b.Fatalf("neither invalid nor refused for a limit: %.300s", text)
			}
			b.ReportMetric((process.ProcessState.UserTime() + process.ProcessState.SystemTime()).Seconds(), "CPU-s")
			b.ReportMetric(measure(b, 1, command(args...).exiting(code))[0].mebibytes, "MiB")
		})
	}
}
