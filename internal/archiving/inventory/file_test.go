package inventory

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/erskit/erskit/internal/archiving/layout"
)

var writeSample = flag.Bool("write-sample", false, "write the sample of a new version")

const sample = "testdata/version1/whole-sample.txt"

// sampleEntries uses every group of the format.
func sampleEntries() []*entry {
	at := time.Date(2026, 1, 2, 3, 4, 5, 600, time.UTC)
	file := state{12, at, strings.Repeat("ab", 32)}
	return []*entry{
		{key: key{path: "#1 \t100%\n\xff ü.ers"}, kind: record, noted: at, state: file, stamps: stamps{1, "0011223344556677"}},
		{
			key: key{path: "a.ers"}, kind: record, revision: 2, noted: at, state: file, proves: at, stamps: stamps{3, "aa"},
			due: at.Truncate(time.Second), terms: "0123+1", members: []member{{"a", file, true}, {"far/annex", state{1, at, ""}, false}},
		},
		{key: key{path: "z"}, kind: none, revision: 1, noted: at, movedTo: "a/p.asice", forgotten: []string{"2026-01-01", "2026-01-02"}},
		{key: key{"a/p.asice", true}, kind: container, noted: at, state: file, stamps: stamps{2, "aa,bb"}},
		{key: key{path: "a/b/c"}, kind: other, noted: at, state: state{5, at, ""}, records: []string{"a.ers"}},
		{key: key{path: "a-b/c"}, kind: other, noted: at, state: state{5, at, ""}},
	}
}

func readAll(dir string) (all []*entry, err error) {
	for e, err := range (store{dir: dir}).entries {
		if err != nil {
			return nil, err
		}
		all = append(all, e)
	}
	return all, nil
}

func TestVersion1StaysReadable(t *testing.T) {
	var written bytes.Buffer
	err := writeFile(&written, func(yield func(*entry, error) bool) {
		for _, e := range sampleEntries() {
			yield(e, nil)
		}
	})
	if *writeSample {
		err = errors.Join(err, os.MkdirAll(filepath.Dir(sample), 0o755), os.WriteFile(sample, written.Bytes(), 0o644))
	}
	stored, readErr := readAll(filepath.Dir(sample))
	if err != nil || readErr != nil || !reflect.DeepEqual(stored, sampleEntries()) {
		t.Fatalf("%v, %v: %v", err, readErr, stored)
	}
	if content, _ := os.ReadFile(sample); !bytes.Equal(content, written.Bytes()) {
		t.Error("the format has changed, and its version has not")
	}
}

func TestDamageNamesItsLine(t *testing.T) {
	content, err := os.ReadFile(sample)
	if err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(string(content)))
	dir := t.TempDir()
	failure := func(lines ...string) string {
		if err := os.WriteFile(filepath.Join(dir, "whole-a.txt"), []byte(strings.Join(lines, "")), 0o644); err != nil {
			t.Fatal(err)
		}
		_, err := readAll(dir)
		return fmt.Sprint(err)
	}
	for i, line := range lines {
		damages := map[string][]string{"cut short": lines[:i], "with junk": slices.Insert(slices.Clone(lines), i, "junk\n")}
		if !strings.HasPrefix(line, "#") {
			damages["removed"] = slices.Delete(slices.Clone(lines), i, i+1)
			damages["changed"] = slices.Concat(lines[:i], []string{"x" + line[1:]}, lines[i+1:])
		}
		for how, damaged := range damages {
			if got := failure(damaged...); !strings.Contains(got, fmt.Sprintf("line %d: %v", i+1, ErrDamaged)) {
				t.Errorf("line %d %s: %s", i+1, how, got)
			}
		}
	}
	if got := failure(append(lines, "more\n")...); !strings.Contains(got, "after the end") {
		t.Error(got)
	}
	if got := failure("erskit inventory 2\n"); !strings.Contains(got, "later one") {
		t.Error(got)
	}
	if got := failure("\uFEFF" + strings.ReplaceAll(string(content), "\n", "\r\n")); got != "<nil>" {
		t.Errorf("as Windows saves it: %s", got)
	}
	if _, err := readAll(t.TempDir()); !errors.Is(err, ErrDamaged) {
		t.Errorf("with no file: %v", err)
	}
	if _, err := parseEntry("../a\tnone\t0\t2026-01-02T03:04:05Z"); err == nil {
		t.Error("a path may lead out of the tree")
	}
}

func TestWritersNeedNoLock(t *testing.T) {
	tree := layout.Tree{Root: t.TempDir()}
	const writers, rounds = 4, 8
	var group sync.WaitGroup
	for writer := range writers {
		group.Go(func() {
			for round := range rounds {
				inv, err := Start(tree, "")
				if err == nil {
					inv.put(entry{key: key{path: fmt.Sprint(writer, "/", round)}, kind: other})
					inv.put(entry{key: key{path: "shared"}, kind: record, stamps: stamps{100 - round - writer, "aa"}})
					err = inv.save()
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	all, err := readAll(filepath.Join(tree.Root, Default))
	if err != nil || len(all) != 1+writers*rounds || all[0].stamps.count != 100 {
		t.Errorf("%d entries: %v", len(all), err)
	}
}

func FuzzEntry(f *testing.F) {
	for _, e := range sampleEntries() {
		f.Add(string(e.appendTo(nil)))
	}
	f.Fuzz(func(t *testing.T, line string) {
		e, err := parseEntry(line)
		if err == nil && !filepath.IsLocal(e.path) {
			t.Errorf("%q leads outside", e.path)
		}
	})
}
