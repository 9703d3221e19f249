package bench

import (
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkAgainstBaseline runs the jobs on a renewed archive in turn with another
// build of erskit, which ERSKIT_BASELINE names.
func BenchmarkAgainstBaseline(b *testing.B) {
	baseline := os.Getenv("ERSKIT_BASELINE")
	if baseline == "" {
		b.Skip("ERSKIT_BASELINE names no other build")
	}
	erskit, a, out := build(b), newRealistic(b), filepath.Join(b.TempDir(), "out")
	dir, _ := a.renewedArchive(b, erskit, 10_000)
	copying := command("cp", "-r", dir, out).bare().after(fresh(b, out))
	both := func(name string, before func(), args ...string) {
		b.Run(name, func(b *testing.B) {
			with := func(program string) job { return command(append([]string{program}, args...)...).after(before) }
			c := measure(b, 5, with(erskit), with(baseline))
			reportAgainst(b, c, "baseline")
			b.ReportMetric(c[0].mebibytes/c[1].mebibytes, "times-its-memory")
		})
	}
	both("verify", nil, "verify", dir, "--trust", a.root)
	both("migrate-carried", fresh(b, out), "migrate", dir, out, "--to", "xml")
	both("migrate-sealed", fresh(b, out), "migrate", dir, out, "--to", "xml", "--tsa", a.url)
	both("verify-sealed", nil, "verify", out, "--data-root", dir, "--trust", a.root)
	both("renew", func() { copying.once(b) }, "renew", out, "--tsa", a.url)
	b.Run("packages", func(b *testing.B) {
		packages := a.renewedPackages(b, erskit)
		reportAgainst(b, measure(b, 5, a.verify(erskit, packages), a.verify(baseline, packages)), "baseline")
	})
}
