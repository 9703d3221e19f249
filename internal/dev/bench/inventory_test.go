package bench

import (
	"flag"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/erskit/erskit/internal/dev/peer"
)

var largeInventory = flag.Int("inventory.records", 300_000, "the size of the larger archive with an inventory")

// BenchmarkInventory runs each directory command on renewed archives that have one.
func BenchmarkInventory(b *testing.B) {
	erskit := build(b)
	url := serve(b)
	for _, count := range []int{10_000, *largeInventory} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			dir, _ := newArchive(b, erskit, count)
			peer.Run(b, "", erskit, "renew", dir, "--tsa", url)
			out := filepath.Join(b.TempDir(), "out")
			once := func(name string, args ...string) {
				c := command(append([]string{erskit}, args...)...).once(b)
				b.ReportMetric(c.mebibytes, name+"-MiB")
				b.ReportMetric(c.seconds, name+"-s")
			}
			once("inventory", "inventory", dir)
			settle(b)

			nothingDue := []string{"renew", dir, "--tsa", url, "--due", "90d"}
			listing := command("sh", "-c", `find "$0" -printf '%p %s %T@\n' >/dev/null`, dir).bare()
			reportAgainst(b, measure(b, 5, command(append([]string{erskit}, nothingDue...)...).bare(), listing), "find")
			once("due", nothingDue...)
			once("verify", "verify", dir, "--integrity-only")
			once("verify-shard", "verify", dir, "--integrity-only", "--shard", "1/28")
			once("renew", "renew", dir, "--tsa", url)
			once("migrate", "migrate", dir, out, "--to", "xml", "--copy-data")
			once("compare", "compare", dir, out, "--integrity-only")
		})
	}
}
