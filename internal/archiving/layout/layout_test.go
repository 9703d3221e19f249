package layout_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// walk returns each record's data, or a word of its error.
func walk(tree layout.Tree) map[string]string {
	found := map[string]string{}
	for pair := range tree.Entries(context.Background()) {
		if pair.Kind != layout.Record {
			continue
		}
		found[pair.Path] = strings.Join(pair.Data, "+")
		for _, word := range []string{"ambiguous", "outside", "no such", "not a regular"} {
			if strings.Contains(fmt.Sprint(pair.Err), word) {
				found[pair.Path] = word
			}
		}
	}
	return found
}

func TestPairing(t *testing.T) {
	root, outside := t.TempDir(), t.TempDir()
	for _, name := range strings.Fields(`a.pdf a.pdf.ers a.pdf.ers.xml a.pdf.bak b.txt B.TXT.ER c.ers c.tar.gz cc.txt d.ers d.doc d.pdf lone.ers
		sub/e sub/e.ERS.XML link.ers inner.ers .erskit/x.ers .erskit-tmp-1.ers`) {
		Write(t, root, name, "")
	}
	for link, target := range map[string]string{"link": Write(t, outside, "secret", ""), "out.ers": Write(t, outside, "x.ers", ""), "away": outside, "inner": "b.txt"} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Skip(err)
		}
	}
	want := map[string]string{
		"a.pdf.ers": "a.pdf", "a.pdf.ers.xml": "a.pdf", "B.TXT.ER": "b.txt", "c.ers": "c.tar.gz", "d.ers": "ambiguous", "lone.ers": "",
		"sub/e.ERS.XML": "sub/e", "link.ers": "outside", "out.ers": "outside", "inner.ers": "inner",
	}
	if diff := cmp.Diff(want, walk(layout.Tree{Root: root})); diff != "" {
		t.Error(diff)
	}
	mapped := layout.Map{
		"d.ers": {"d.doc", "d.pdf"}, "cc.txt": {"b.txt"}, "c.ers": {"../secret"}, "lone.ers": {"away/secret"}, "a.pdf.ers": {filepath.Join(outside, "secret")},
		"../x.ers": {"a.pdf"}, "away/x.ers": {"a.pdf"}, "gone.ers": {"a.pdf"}, "inner.ers": {"sub"},
	}
	want["d.ers"], want["cc.txt"], want["gone.ers"], want["inner.ers"] = "d.doc+d.pdf", "b.txt", "no such", "not a regular"
	for _, record := range []string{"c.ers", "lone.ers", "a.pdf.ers", "../x.ers", "away/x.ers"} {
		want[record] = "outside"
	}
	if diff := cmp.Diff(want, walk(layout.Tree{Root: root, Map: mapped})); diff != "" {
		t.Error(diff)
	}
}

const cleanMap = "record,data\na/x.ers,a/Prüfung.pdf\na/x.ers,\"a/one, two.txt\"\ny.ers,=y.txt\n"

func mapForms() map[string]string {
	semicolons := "record;data\r\na\\x.ers;a\\Prüfung.pdf\r\na\\x.ers;a\\one, two.txt\r\ny.ers;=y.txt\r\n"
	tabs := strings.ReplaceAll(semicolons, ";", "\t")
	return map[string]string{
		"clean":            cleanMap,
		"no header":        strings.TrimPrefix(cleanMap, "record,data\n"),
		"BOM":              "\ufeff" + cleanMap,
		"semicolons":       semicolons,
		"sep hint":         "sep=;\r\n" + semicolons,
		"title and blanks": "Archive export, March;\r\n;\r\n\r\n" + semicolons + ";\r\n",
		"Windows-1252":     strings.Replace(semicolons, "ü", "\xfc", 1),
		"CR":               strings.ReplaceAll(cleanMap, "\n", "\r"),
		"UTF-16":           Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)),
		"UTF-16, no BOM":   Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(cleanMap)),
		"other columns":    "Note, Data file, Record\n1, ./a/Prüfung.pdf, a/x.ers\n2, \"a/one, two.txt\", a/x.ers\n,=y.txt,y.ers\n,=y.txt,y.ers",
	}
}

func TestMapAsSpreadsheetsSaveIt(t *testing.T) {
	want := layout.Map{"a/x.ers": {"a/Prüfung.pdf", "a/one, two.txt"}, "y.ers": {"=y.txt"}}
	for name, text := range mapForms() {
		if got, err := layout.ParseMap([]byte(text)); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
	if text := string(want.CSV()); !strings.Contains(text, ",./=y.txt") {
		t.Errorf("a name could be taken for a formula: %s", text)
	}
	for problem, text := range map[string]string{"line 3": "record,data\nx.ers,x\ny.ers\n", "line 2": "record,data\nx.ers,one, two\n", "no row": "record,data\n", "workbook": "PK\x03\x04"} {
		if _, err := layout.ParseMap([]byte(text)); err == nil || !strings.Contains(err.Error(), problem) {
			t.Errorf("want %q, got %v", problem, err)
		}
	}
}

func TestMapSpellsAccentsAnotherWay(t *testing.T) {
	const composed, decomposed = "\u00fc", "u\u0308"
	for disk, listed := range map[string]string{composed: decomposed, decomposed: composed} {
		root := t.TempDir()
		Write(t, root, disk+".bin", "")
		Write(t, root, disk+".txt", "")
		pairs := slices.Collect(layout.Tree{Root: root, Map: layout.Map{listed + ".bin": {listed + ".txt"}}}.Entries(t.Context()))
		if len(pairs) != 2 || pairs[0].Err != nil || len(pairs[0].Data) != 1 || pairs[1].Kind != layout.Data {
			t.Errorf("%+q: %+v", disk, pairs)
		}
	}
}

func FuzzParseMap(f *testing.F) {
	for _, text := range mapForms() {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := layout.ParseMap(text)
		if err != nil {
			return
		}
		if again, err := layout.ParseMap(m.CSV()); err != nil || !cmp.Equal(again, m) {
			t.Fatalf("%q comes back as %q, %v", m, again, err)
		}
	})
}
