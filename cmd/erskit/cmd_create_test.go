package main

import (
	"fmt"
	"maps"
	"net/http"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestAChangedMemberGetsNoFreshRecord(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	for _, line := range []string{"S --skip-existing", "S", "S/doc.pdf.p7s", "S/doc.pdf.p7s --skip-existing --to both", "S/doc.pdf.p7s -o S/doc.pdf.p7s.ers"} {
		dir := signedDocument(t)
		Write(t, dir, "S/doc.pdf.p7s", "rot")
		args := []string{"create", "--tsa", tsa}
		for word := range strings.FieldsSeq(line) {
			if strings.HasPrefix(word, "S") {
				word = filepath.Join(dir, word)
			}
			args = append(args, word)
		}
		checkSays(t, exits(t, 4, args...), "may be a changed member", "doc.pdf.ers", "--force")
		if len(Snapshot(t, dir)) != 3 {
			t.Errorf("create %s wrote a record", line)
		}
		exits(t, 0, append(args, "--force")...)
		exits(t, 0, "verify", dir+"/S/doc.pdf.p7s.ers", "--integrity-only")
	}
}

// A first list has a hash from the next record of its batch: that of a file, or of a node.
func TestANamesakeOfABatchedFileIsNoMember(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	for _, count := range []int{2, 3, 7} {
		dir := t.TempDir()
		for _, extension := range []string{"pdf", "pdf.p7s"} {
			for i := range count {
				Write(t, dir, fmt.Sprintf("d%d/report.%s", i, extension), fmt.Sprint(i, extension))
			}
			checkSays(t, exits(t, 0, "create", dir, "--skip-existing", "--tsa", tsa), fmt.Sprint(count, " created"))
		}
	}
}

func TestCreateBothConvertsWhatLacksASyntax(t *testing.T) {
	t.Parallel()
	for _, named := range []bool{false, true} {
		dir := filepath.Join(signedDocument(t), "S")
		data := []string{Write(t, dir, "a", "a"), Write(t, dir, "b", "b"), Write(t, dir, "c.txt", "c"), Write(t, dir, "new", "new"), dir + "/doc.pdf", dir + "/doc.pdf.p7s"}
		Write(t, dir, "a.ers", Create(ers.ASN1, At(2008), "a").Bytes())
		Write(t, dir, "b.ers.xml", Create(ers.XML, At(2008), "b").Bytes())
		Write(t, dir, "c.ers", Create(ers.ASN1, At(2008), "c").Bytes())
		Write(t, dir, "c.txt.ers.xml", Create(ers.XML, At(2008), "c").Bytes())
		if !named {
			data = []string{dir}
		}
		var requests atomic.Int64
		authority := http.HandlerFunc(func(answer http.ResponseWriter, request *http.Request) {
			requests.Add(1)
			Now().ServeHTTP(answer, request)
		})
		create := append([]string{"create", "--skip-existing", "--hash", "sha512", "--tsa", serveTSA(t, authority)}, data...)
		exits(t, 0, append(create, "--to", "both")...)
		for record, file := range map[string]string{"a.ers.xml": "a", "b.ers": "b", "doc.pdf.ers.xml": "doc.pdf.p7s"} {
			checkSays(t, exits(t, 0, "verify", dir+"/"+record, dir+"/"+file, "--integrity-only", "--json"), `"existedAt":"2008-01-01T00:00:00Z"`)
		}
		once := Snapshot(t, dir)
		exits(t, 0, append(create, "--to", "both", "--force")...)
		if len(once) != 16 || !maps.Equal(once, Snapshot(t, dir)) || requests.Load() != 1 {
			t.Errorf("%d files after %d requests, or the second run wrote one", len(once), requests.Load())
		}
	}
}

func TestCreateCountsFilesWithOnlyTheOtherSyntax(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(signedDocument(t), "S")
	create := []string{"create", "--skip-existing", "--tsa", serveTSA(t, Now())}
	checkSays(t, exits(t, 0, append(create, dir, "--to", "xml")...), "other syntax: 2 files")
	checkSays(t, exits(t, 0, append(create, dir+"/doc.pdf", "--to", "xml")...), "other syntax: 1 file;")
	if out := exits(t, 0, append(create, dir)...); strings.Contains(out, "other syntax") {
		t.Error(out)
	}
}
