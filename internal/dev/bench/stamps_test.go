package bench

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/work/parallel"
)

// BenchmarkAdoption takes 10,000 files, each with a time-stamp of its own, as far as a compared migration.
func BenchmarkAdoption(b *testing.B) {
	erskit := build(b)
	tsa := rsaAuthority()
	tsa.Time = Year(2021)
	pairs := b.TempDir()
	paths := files(b, pairs, 10_000)
	for range parallel.Map(b.Context(), slices.Values(paths), 64, func(path string) string {
		return Write(b, "", path+".tsr", token.Granted(tsa.Token("sha256", ers.SHA256.Sum(Must(os.ReadFile(path))))))
	}, nil) {
	}
	dir := filepath.Join(b.TempDir(), "papers")
	copying := command("cp", "-r", pairs, dir).bare().after(fresh(b, dir))
	adopting := command(erskit, "create", dir, "--adopt").bare().after(func() {
		copying.once(b)
		settle(b)
	})
	reportAgainst(b, measure(b, 3, adopting, copying), "cp")

	adopting.once(b)
	out := filepath.Join(b.TempDir(), "out")
	peer.Run(b, "", erskit, "renew", dir, "--tsa", serve(b), "--due", "1y")
	peer.Run(b, "", erskit, "migrate", dir, out, "--to", "xml")
	same := bytes.Count(peer.Run(b, "", erskit, "compare", dir, out, "--json"), []byte(`"existedAt":"2021-01-01`))
	if same != len(paths) {
		b.Errorf("%d of %d files have kept their date", same, len(paths))
	}
}
