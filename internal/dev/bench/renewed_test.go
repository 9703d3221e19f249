package bench

import (
	"bytes"
	"errors"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/work/parallel"
)

// realistic is an authority whose tokens hold a chain of three RSA certificates
// and two CRLs, and so have the size of real ones.
type realistic struct {
	*TSA
	url, root string
}

func newRealistic(b *testing.B) realistic {
	template := func(name string, role testtsa.Role) testtsa.Template {
		return testtsa.Template{Name: name, Organization: "Example Trust Services for Benchmarks", Role: role, Key: testtsa.RSA3072, From: Year(2000), Until: Year(2100)}
	}
	root := testtsa.Root(template("Root", testtsa.CA))
	issuer := root.Issue(template("Issuing CA", testtsa.CA))
	list := testtsa.List{From: time.Now().Add(-time.Hour), Until: time.Now().AddDate(0, 1, 0)}
	for i := range 20 {
		list.Revoked = append(list.Revoked, testtsa.Revoked{Identity: issuer.Issue(testtsa.Template{Name: fmt.Sprint(i), From: Year(2000), Until: Year(2100)}), At: Year(2020)})
	}
	a := realistic{TSA: By(issuer.Issue(template("TSA", 0)), time.Time{}), root: Write(b, b.TempDir(), "root.der", root.Cert.Raw)}
	a.CRLs = [][]byte{root.CRL(testtsa.List{From: list.From, Until: list.Until}), issuer.CRL(list)}
	server := httptest.NewServer(a.TSA)
	b.Cleanup(server.Close)
	a.url = server.URL
	return a
}

// renewedArchive returns a directory of files whose records have had a
// time-stamp renewal and then a hash-tree renewal to SHA-512.
func (a realistic) renewedArchive(b *testing.B, erskit string, count int) (dir string, paths []string) {
	dir = b.TempDir()
	paths = files(b, dir, count)
	for _, step := range [][]string{{"create"}, {"renew"}, {"renew", "--hash", "sha512"}} {
		peer.Run(b, "", erskit, append(step, dir, "--tsa", a.url)...)
	}
	settle(b)
	return dir, paths
}

// sha256sum hashes every file below dir, on both cores.
func sha256sum(dir string) job {
	return command("sh", "-c", `find "$0" -type f -print0 | xargs -0 -P 2 -n 1000 sha256sum`, dir).bare()
}

func (a realistic) verify(erskit, dir string) job {
	return command(erskit, "verify", dir, "--trust", a.root).bare()
}

func reportAgainst(b *testing.B, c []cost, floor string) {
	b.ReportMetric(c[0].seconds, "s")
	b.ReportMetric(c[0].seconds/c[1].seconds, "times-"+floor)
}

func BenchmarkRenewedArchive(b *testing.B) {
	erskit, a, out := build(b), newRealistic(b), filepath.Join(b.TempDir(), "out")
	dir, paths := a.renewedArchive(b, erskit, 10_000)
	migrate := func(flags ...string) job {
		return command(append([]string{erskit, "migrate", dir, out, "--to", "xml"}, flags...)...).bare().after(fresh(b, out))
	}
	copying := command("cp", "-r", dir, out).bare().after(fresh(b, out))
	b.Run("verify", func(b *testing.B) {
		c := measure(b, 5, a.verify(erskit, dir), sha256sum(dir), bouncyCastle(b, paths).bare())
		checkAccepted(b, c[2], len(paths))
		reportAgainst(b, c, "sha256sum")
		b.ReportMetric(c[2].seconds/c[0].seconds, "times-as-fast-as-BC")
		b.ReportMetric(float64(len(Must(anyers.ReadFile(paths[0]+".ers")).Latest().Token)), "token-bytes")
	})
	b.Run("verify-sealed", func(b *testing.B) {
		migrate("--tsa", a.url, "--copy-data").once(b)
		reportAgainst(b, measure(b, 5, a.verify(erskit, out), sha256sum(out)), "sha256sum")
	})
	b.Run("migrate-carried", func(b *testing.B) { reportAgainst(b, measure(b, 5, migrate(), copying), "cp") })
	b.Run("migrate-sealed", func(b *testing.B) { reportAgainst(b, measure(b, 5, migrate("--tsa", a.url), copying), "cp") })
	b.Run("renew", func(b *testing.B) {
		renew := command(erskit, "renew", out, "--tsa", a.url).bare().after(func() {
			copying.once(b)
			settle(b)
		})
		reportAgainst(b, measure(b, 5, renew, copying), "cp")
	})
}

// BenchmarkDistinctTokens shares nothing between records but the certificates.
func BenchmarkDistinctTokens(b *testing.B) {
	erskit, a, dir := build(b), newRealistic(b), b.TempDir()
	paths := files(b, dir, 3_000)
	for range parallel.Map(b.Context(), slices.Values(paths), 64, func(path string) string {
		record := Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, ers.File(path))).Stamp(b.Context(), a))
		return Write(b, "", path+".ers", record.Bytes())
	}, nil) {
	}
	settle(b)
	c := measure(b, 5, a.verify(erskit, dir), sha256sum(dir), bouncyCastle(b, paths).bare())
	checkAccepted(b, c[2], len(paths))
	reportAgainst(b, c, "sha256sum")
	b.ReportMetric(c[2].seconds/c[0].seconds, "times-as-fast-as-BC")
}

// renewedPackages is renewedArchive for 10,000 XAIP packages.
func (a realistic) renewedPackages(b *testing.B, erskit string) string {
	dir := b.TempDir()
	var batch ers.Batch
	drafts := make([]*ers.Draft, 10_000)
	object := func(i int) *ers.Object { return ers.Bytes("object", fmt.Appendf(nil, "%01024d", i)) }
	for i := range drafts {
		drafts[i] = Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, XAIPGroup(object(i))...))
		batch.Add(drafts[i])
	}
	Must(dir, batch.Stamp(b.Context(), a))
	for i, draft := range drafts {
		var file bytes.Buffer
		Must(dir, WriteXAIP(&file, Must(batch.Finish(draft)), object(i)))
		Write(b, dir, fmt.Sprintf("%03d/%06d.xml", i/1000, i), file.Bytes())
	}
	peer.Run(b, "", erskit, "renew", dir, "--containers", "--tsa", a.url)
	peer.Run(b, "", erskit, "renew", dir, "--containers", "--tsa", a.url, "--hash", "sha512")
	settle(b)
	return dir
}

func BenchmarkRenewedPackages(b *testing.B) {
	erskit, a := build(b), newRealistic(b)
	dir := a.renewedPackages(b, erskit)
	reportAgainst(b, measure(b, 5, a.verify(erskit, dir), sha256sum(dir)), "sha256sum")
}

// BenchmarkScale takes one archive of each size through every directory command.
// Its tokens are small, so that the disk holds it: memory goes by the number of records.
func BenchmarkScale(b *testing.B) {
	erskit := build(b)
	type run struct {
		name string
		args string
	}
	runs := []run{
		{"create", "create S --tsa dev"}, {"renew", "renew S --tsa dev"}, {"rehash", "renew S --tsa dev --hash sha512"}, {"verify", "verify S --integrity-only"},
		{"carry", "migrate S D --to xml"}, {"seal", "migrate S E --to xml --tsa dev --copy-data"}, {"resume", "migrate S E --to xml --tsa dev --copy-data"}, {"compare", "compare S E"},
	}
	var costs [2][]cost
	for i, count := range []int{30_000, 300_000} {
		dir := b.TempDir()
		b.Chdir(dir)
		files(b, "S", count)
		for _, r := range runs {
			costs[i] = append(costs[i], command(append([]string{erskit}, strings.Fields(r.args)...)...).after(fresh(b, "D")).once(b))
		}
		Must(dir, errors.Join(os.RemoveAll("S"), os.RemoveAll("E")))
	}
	for i, r := range runs {
		b.Logf("%-8s %3.0f MiB at 30,000, %3.0f MiB at 300,000; time for each record %.2f of that at 30,000",
			r.name, costs[0][i].mebibytes, costs[1][i].mebibytes, costs[1][i].seconds/costs[0][i].seconds/10)
	}
	b.ReportMetric(0, "ns/op")
}
