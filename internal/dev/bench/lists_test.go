package bench

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// BenchmarkAllTrustedLists reads as many bytes of real lists as the whole EU
// has, by taking each several times. xmlsec1 checks the same signatures.
func BenchmarkAllTrustedLists(b *testing.B) {
	peer.Need(b, "xmlsec1")
	originals := Must(filepath.Glob(filepath.Join(peer.Dir(b, "ERSKIT_LISTS"), "2026", "*.xml")))
	erskit, dir := build(b), b.TempDir()
	xmlsec, size := []string{"xmlsec1", "--verify", "--insecure", "--id-attr:Id", "SignedProperties"}, 0
	for i := 0; size < 28e6 || i%len(originals) > 0; i++ {
		content := Must(os.ReadFile(originals[i%len(originals)]))
		xmlsec, size = append(xmlsec, Write(b, dir, fmt.Sprintf("%d.xml", i), content)), size+len(content)
	}
	costs := measure(b, 5, command(erskit, "lists", "show", dir), command(xmlsec...))
	if bytes.Contains(costs[0].output, []byte("bad-signature")) || !bytes.Contains(costs[0].output, []byte("authentic: list ")) {
		b.Fatalf("%.500s", costs[0].output)
	}
	b.ReportMetric(float64(size)/1e6, "MB")
	b.ReportMetric(costs[0].seconds, "s")
	b.ReportMetric(costs[0].seconds/costs[1].seconds, "times-xmlsec1")
	b.ReportMetric(costs[0].mebibytes, "MiB")
}
