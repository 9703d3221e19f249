package bench

import (
	"slices"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/web/browser"
	"github.com/erskit/erskit/internal/dev/web/page"
)

// BenchmarkPage opens the page in a new Chromium in each round, so that nothing is
// cached, and verifies a renewed record with trust.
func BenchmarkPage(b *testing.B) {
	const rounds = 5
	erskit := build(b)
	authority := newRealistic(b)
	_, paths := authority.renewedArchive(b, erskit, 1000)
	record := paths[0] + ".ers"
	content := Must(page.Build(""))
	path := Write(b, b.TempDir(), "page.html", content)
	var ready, verified []float64
	for range rounds {
		b.Run("round", func(b *testing.B) {
			chromium := browser.StartChromium(b)
			start := time.Now()
			opened := browser.Open(b, chromium, path)
			ready = append(ready, time.Since(start).Seconds())
			start = time.Now()
			if verdict := opened.Verify(record, paths[:1], authority.root); verdict != "valid" {
				b.Fatal(verdict)
			}
			verified = append(verified, time.Since(start).Seconds())
		})
	}
	b.Run("median", func(b *testing.B) {
		if len(ready) == 0 {
			b.Skip("no round has run")
		}
		native := measure(b, rounds, command(erskit, "verify", record, "--trust", authority.root).bare())[0]
		slices.Sort(ready)
		slices.Sort(verified)
		b.ReportMetric(ready[len(ready)/2], "s-until-ready")
		b.ReportMetric(verified[len(verified)/2], "s-to-verify")
		b.ReportMetric(verified[len(verified)/2]/native.seconds, "times-the-command")
		b.ReportMetric(float64(len(content))/1e6, "MB")
	})
}
