package bench

import (
	"bytes"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
)

// rsaAuthority signs as most real ones do.
func rsaAuthority() *TSA {
	root := testtsa.Root(testtsa.Template{Name: "Root", Key: testtsa.RSA3072, From: Year(2000), Until: Year(2100)})
	return By(root.Issue(testtsa.Template{Name: "TSA", Key: testtsa.RSA2048, From: Year(2000), Until: Year(2100)}), time.Time{})
}

func serve(b *testing.B) string {
	server := httptest.NewServer(rsaAuthority())
	b.Cleanup(server.Close)
	return server.URL
}

// newArchive returns a directory of files with ASN.1 records under one token.
func newArchive(b *testing.B, erskit string, count int) (dir string, paths []string) {
	dir = b.TempDir()
	paths = files(b, dir, count)
	peer.Run(b, "", erskit, "create", dir, "--tsa", serve(b))
	settle(b)
	return dir, paths
}

func bouncyCastle(b *testing.B, paths []string) job {
	var jobs [][]string
	for _, path := range paths {
		jobs = append(jobs, []string{path + ".ers", path})
	}
	return command(append(append([]string{"java"}, peer.JavaArgs(b)...), "verify", peer.JobList(b, jobs))...)
}

func checkAccepted(b *testing.B, c cost, count int) {
	if accepted := bytes.Count(c.output, []byte("ok\n")); accepted != count {
		b.Fatalf("Bouncy Castle accepts %d of %d", accepted, count)
	}
}

func BenchmarkVerifyOne(b *testing.B) {
	erskit := build(b)
	_, paths := newArchive(b, erskit, 8)
	c := measure(b, 11, command(erskit, "verify", "--integrity-only", paths[0]+".ers").bare(), bouncyCastle(b, paths[:1]).bare())
	checkAccepted(b, c[1], 1)
	b.ReportMetric(c[0].seconds*1000, "ms")
	b.ReportMetric(c[1].seconds/c[0].seconds, "times-as-fast-as-BC")
}

func BenchmarkCreate(b *testing.B) {
	erskit, url, dir := build(b), serve(b), filepath.Join(b.TempDir(), "files")
	with := func(count int) func() {
		return func() {
			Must(dir, os.RemoveAll(dir))
			files(b, dir, count)
			settle(b)
		}
	}
	ours := command(erskit, "create", dir, "--tsa", url)
	c := measure(b, 5, ours.after(with(4_000)), ours.after(with(40_000)))
	theirs := command(append(append([]string{"java"}, peer.JavaArgs(b)...), "create", dir, url)...).after(with(4_000)).once(b)
	b.ReportMetric(c[0].seconds, "s")
	b.ReportMetric(theirs.seconds/c[0].seconds, "times-as-fast-as-BC")
	b.ReportMetric(c[1].seconds/c[0].seconds/10, "per-file-40k/4k")
}
