package xmlers_test

import (
	"bytes"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/extended"
	"github.com/erskit/erskit/xmlers"
)

func TestFirstChainsUndoesAHashTreeRenewal(t *testing.T) {
	utf8 := Renew(Create(ers.XML, At(2005), "data"), At(2008)).Bytes()
	for _, before := range [][]byte{utf8, Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(utf8))} {
		renewed := Rehash(Rehash(Must(xmlers.Parse(before)), At(2010), "data"), At(2012), "data")
		cutter := renewed.Coding.(extended.Coding[*ers.Record])
		if got := Must(cutter.FirstChains(1)); !bytes.Equal(got.Bytes(), before) {
			t.Errorf("got\n%s", got.Bytes())
		}
		for _, n := range []int{0, 4} {
			if _, err := cutter.FirstChains(n); err == nil {
				t.Errorf("it was cut to %d chains", n)
			}
		}
	}
}
