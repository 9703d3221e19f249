package main

import (
	"archive/zip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestADirectoryIsTheDataOfItsGroup(t *testing.T) {
	for _, record := range []string{"bag.ers", "bag/all.ers", "bag/a/x.ers", "bag/proof.bin"} {
		t.Run(record, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, name := range []string{"bag/a/x", "bag/b/x", "bag/mimetype", "bag/META-INF/ü x", "bag/.hidden", "bag/old", "bag/skip.tmp"} {
				Must(0, os.MkdirAll(filepath.Dir(name), 0o777))
				Write(t, ".", name, name)
			}
			run := func(code int, line string) {
				t.Helper()
				exits(t, code, strings.Fields(strings.ReplaceAll(line, "RECORD", record))...)
			}
			run(0, "create bag/old --tsa dev")
			run(0, "pack bag/old.ers -o bag/old.asice")
			run(0, "create bag --group --exclude *.tmp -o RECORD --tsa dev")
			run(1, "verify RECORD bag --group --integrity-only")
			run(0, "verify RECORD bag bag/b/x --group --integrity-only --exclude *.tmp")
			run(0, "renew RECORD bag --hash sha512 --tsa dev --exclude *.tmp")
			run(0, "convert RECORD bag -o other.ers.xml --exclude *.tmp")
			run(0, "compare RECORD other.ers.xml bag --exclude *.tmp")
			run(0, "pack RECORD bag/ -o out.asice --exclude *.tmp")
			run(0, "verify out.asice --integrity-only")
			packed := Must(zip.OpenReader("out.asice"))
			var names []string
			for _, entry := range packed.File {
				if name, isData := strings.CutPrefix(entry.Name, "bag/"); isData {
					names = append(names, name)
				}
			}
			Must(0, packed.Close())
			slices.Sort(names)
			if want := []string{".hidden", "META-INF/ü x", "a/x", "b/x", "mimetype", "old", "old.asice"}; !slices.Equal(names, want) {
				t.Errorf("packed %q", names)
			}
			Must(0, os.Remove("bag/b/x"))
			run(1, "verify RECORD bag --group --integrity-only --exclude *.tmp")
			run(2, "verify RECORD bag --integrity-only --exclude *")
			run(2, "pack RECORD bag/a/x -o no.asice --exclude *.tmp")
		})
	}
}

func TestPackKeepsDirectoriesOfOneNameApart(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"2020/docs/x", "2021/docs/x", "META-INF/x"} {
		Must(0, os.MkdirAll(filepath.Dir(name), 0o777))
		Write(t, ".", name, name)
	}
	exits(t, 0, strings.Fields("create 2020/docs 2021/docs --group -o all.ers --tsa dev")...)
	exits(t, 0, strings.Fields("pack all.ers 2020/docs 2021/docs -o all.asice")...)
	exits(t, 0, strings.Fields("create META-INF --group -o meta.ers --tsa dev")...)
	if out := exits(t, 2, strings.Fields("pack meta.ers META-INF -o meta.asice")...); !strings.Contains(out, "rename that folder") {
		t.Error(out)
	}
}

func TestEveryCommandNamesWhatAGroupsDirectoryLeavesOut(t *testing.T) {
	top := t.TempDir()
	dir := filepath.Dir(Write(t, top, "group/a.txt", "a"))
	Write(t, dir, "b.txt", "b")
	if err := os.Symlink(t.TempDir(), filepath.Join(dir, "link")); err != nil {
		t.Skip(err)
	}
	record := filepath.Join(top, "group.ers")
	exits(t, 0, "create", dir, "--group", "-o", record, "--tsa", "dev")
	for _, command := range [][]string{
		{"verify", record, dir, "--integrity-only"},
		{"renew", record, dir, "--tsa", "dev"},
		{"convert", record, dir, "--tsa", "dev", "-o", filepath.Join(top, "other.xml")},
		{"pack", record, dir, "-o", filepath.Join(top, "group.asice")},
	} {
		if out := exits(t, 0, command...); strings.Count(out, "link is not among the data") != 1 {
			t.Errorf("%s says:\n%s", command[0], out)
		}
	}
}
