package xmlers_test

import (
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/xmlers"
)

// migrated is evidence as a migration writes it: a renewed source with three
// tokens of 6 KB, and a token of its own under the tree of a batch of 10,000.
func migrated() *ers.Evidence {
	filler := func(size int) (all []byte) {
		for sum := []byte{}; len(all) < size; all = append(all, sum...) {
			sum = ers.SHA512.Sum(sum)
		}
		return all
	}
	stamp := ers.Stamp{Hash: ers.SHA512, Token: filler(6 << 10), TokenType: ers.RFC3161, Tree: ers.ReducedTree{{filler(64), filler(64)}}}
	for range 14 {
		stamp.Tree = append(stamp.Tree, [][]byte{filler(64)})
	}
	return &ers.Evidence{Info: []ers.Attribute{{Kind: ers.KindSource, Value: filler(20 << 10)}}, Chains: []ers.Chain{{Stamps: []ers.Stamp{stamp}}}}
}

func BenchmarkRecord(b *testing.B) {
	evidence := migrated()
	record := Must(xmlers.Codec{}.Encode(evidence))
	for name, run := range map[string]func(){
		"sha256":       func() { ers.SHA256.Sum(record.Bytes()) }, // the floor
		"Parse":        func() { Must(xmlers.Parse(record.Bytes())) },
		"Encode":       func() { Must(xmlers.Codec{}.Encode(evidence)) },
		"StampDigests": func() { Must(record.StampDigests(0, 0, ers.SHA256)) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}
