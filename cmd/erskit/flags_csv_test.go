package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestCSVFormsHoldTheSameCells(t *testing.T) {
	dir := t.TempDir()
	fixture.Write(t, dir, "Grüße; a, b", "data")
	record := fixture.Write(t, dir, "Grüße; a, b.ers", fixture.Create(ers.ASN1, fixture.Now(), "data").Bytes())
	written := func(flags ...string) []byte {
		table := filepath.Join(t.TempDir(), "table.csv")
		exits(t, 0, append([]string{"verify", dir, "--integrity-only", "--csv", table, "--html", table + ".html"}, flags...)...)
		content := fixture.Must(os.ReadFile(table))
		if !bytes.Contains(fixture.Must(os.ReadFile(table+".html")), fmt.Appendf(nil, "%x", sha256.Sum256(content))) {
			t.Errorf("%s: the page lacks the hash of the table", flags)
		}
		return content
	}
	want := fixture.Must(csv.NewReader(bytes.NewReader(written())).ReadAll())
	if want[0][0] != "record" || !strings.HasSuffix(want[1][0], filepath.Base(record)) {
		t.Fatalf("the plain table is %q", want)
	}
	for form, separator := range map[string]rune{"excel": ',', "excel-semicolon": ';'} {
		text, isMarked := bytes.CutPrefix(written("--csv-form", form), []byte{0xef, 0xbb, 0xbf})
		reader := csv.NewReader(bytes.NewReader(text))
		reader.Comma = separator
		got := fixture.Must(reader.ReadAll())
		if !isMarked || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: marked %t, with the cells %q", form, isMarked, got)
		}
	}
	exits(t, 2, "verify", dir, "--csv-form", "excel")
	exits(t, 2, "verify", record, "--csv-form", "excel")
	exits(t, 2, "verify", dir, "--csv", "-", "--csv-form", "other")
}
