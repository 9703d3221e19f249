package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// readOnlyTree writes the files, and fails the test if anything there has changed at its end.
func readOnlyTree(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, content := range files {
		Write(t, dir, name, content)
	}
	withModes := func(mode fs.FileMode) map[string]string {
		state := Snapshot(t, dir)
		Must(t, filepath.Walk(dir, func(path string, info fs.FileInfo, _ error) error {
			state[path] = fmt.Sprint(info.ModTime())
			return os.Chmod(path, mode)
		}))
		return state
	}
	before := withModes(0o555)
	t.Cleanup(func() {
		if !maps.Equal(before, withModes(0o755)) {
			t.Errorf("%s was written to", dir)
		}
	})
	return dir
}

func TestRenewalIntoAnotherTree(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	record := string(Create(ers.ASN1, At(2010), "text").Bytes())
	group := string(Create(ers.ASN1, At(2010), "one", "two").Bytes())
	for _, kind := range append(holderKinds(t),
		holderKind{name: "group", file: "d/g.ers", files: map[string]string{"d/g.ers": group, "d/1": "one", "d/2": "two"}},
		holderKind{name: "map", file: "r/7.ers", files: map[string]string{"r/7.ers": record, "d/a": "text", ".erskit/map.csv": "record,data\nr/7.ers,d/a\n"}},
		holderKind{name: "cover", file: "a.ers.ers", files: map[string]string{"a": "text", "a.ers": record, "a.ers.ers": string(Create(ers.ASN1, At(2011), record).Bytes())}},
	) {
		if _, isRefused := kind.refused["renew"]; isRefused {
			continue
		}
		t.Run(kind.name, func(t *testing.T) {
			dir := readOnlyTree(t, kind.files)
			other := filepath.Join(t.TempDir(), "other")
			renew := []string{"renew", dir, "-o", other, "--containers", "--tsa", tsa}
			last := kind.files[kind.file]
			for range 2 {
				exits(t, 0, renew...)
				now := contentOf(filepath.Join(other, kind.file))
				hasGrown := len(now) > len(last) || kind.name == "ASiC-E" && now != last // that is compressed anew
				if !hasGrown {
					t.Fatalf("%d bytes became %d", len(last), len(now))
				}
				last = now
				exits(t, 0, "verify", other, "--data-root", dir, "--integrity-only", "--require-records")
				exits(t, 0, "inventory", other, "--data-root", dir)
			}
			exits(t, 0, append(renew, "--due", "1d")...)
			if contentOf(filepath.Join(other, kind.file)) != last {
				t.Error("a holder that is not due was changed")
			}
			Must(t, os.Remove(filepath.Join(other, kind.file)))
			exits(t, 1, renew...)
			if _, err := os.Stat(filepath.Join(other, kind.file)); err == nil {
				t.Error("the older state took the place of a lost holder")
			}
		})
	}
}

func TestCreationIntoAnotherTree(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	dir := readOnlyTree(t, map[string]string{"a": "text", "d/b": "more"})
	other := filepath.Join(t.TempDir(), "new", "other")
	Must(erskit.Create(t.Context(), erskit.Input{Path: dir}, erskit.Options{Output: other, TSA: At(2010)}, nil))
	if Must(os.Stat(filepath.Join(other, "d"))).Mode()&0o200 == 0 {
		t.Error("the other tree is read-only too")
	}
	place := filepath.Join(t.TempDir(), "inventory")
	exits(t, 0, "inventory", other, "--data-root", dir, "--inventory", place)
	exits(t, 0, "create", dir, "-o", other, "--skip-existing", "--inventory", place, "--tsa", tsa)
	exits(t, 0, "renew", dir, "-o", other, "--hash", "sha512", "--inventory", place, "--tsa", tsa)
	out := exits(t, 0, "verify", other, "--data-root", dir, "--inventory", place, "--integrity-only")
	if !strings.Contains(out, "2 intact") || strings.Contains(out, "renewed since") {
		t.Error(out)
	}
	for _, command := range []string{"create", "renew"} {
		exits(t, 2, command, dir, "-o", filepath.Join(dir, "within"), "--tsa", tsa)
		exits(t, 2, command, dir, "-o", filepath.Dir(dir), "--tsa", tsa)
	}
	one := filepath.Join(t.TempDir(), "one")
	exits(t, 0, "create", filepath.Join(dir, "d"), "-o", one, "--tsa", tsa)
	exits(t, 0, "verify", one, filepath.Join(dir, "d", "b"), "--integrity-only")
}

func TestAnotherTreeHidesNoOlderOrBadRecord(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	record := string(Create(ers.ASN1, At(2010), "text").Bytes())
	other := t.TempDir()
	exits(t, 1, "renew", readOnlyTree(t, map[string]string{"a": "changed", "a.ers": record}), "-o", other, "--tsa", tsa)
	if len(Snapshot(t, other)) > 0 {
		t.Error("an invalid record was copied")
	}
	Write(t, other, "a.ers", Create(ers.ASN1, At(2020), "text").Bytes())
	exits(t, 4, "renew", readOnlyTree(t, map[string]string{"a": "text", "a.ers": record}), "-o", other, "--tsa", tsa)
}

func TestAnotherTreeOutlivesTheOriginals(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	root := Write(t, t.TempDir(), "root.der", Root().Cert.Raw)
	later := inDays(60).Format("2006-01-02")
	for _, h := range holdersBy(t, ending(Year(2010), inDays(30))) {
		for _, isCovered := range []bool{false, true} {
			t.Run(fmt.Sprint(h.kind, isCovered), func(t *testing.T) {
				dir := t.TempDir()
				other := t.TempDir()
				paths := h.write(t, dir)
				if isCovered {
					cover(t, paths[0], ending(Year(2011), inDays(40)))
				}
				exits(t, 0, "renew", dir, "-o", other, "--containers", "--due", "90d", "--trust", root, "--tsa", tsa)
				exits(t, 0, "verify", other, "--data-root", dir, "--trust", root, "--at", later)
			})
		}
	}
}
