package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

const journalFile = ".erskit/journal.jsonl"

// asReleased takes out of a journal the keys that early releases did not write.
func asReleased(t *testing.T, dir string) {
	later := regexp.MustCompile(`,"source":"[^"]*"|,"members":\[[^]]*]|,"copyData":true`)
	Write(t, dir, journalFile, later.ReplaceAllString(Snapshot(t, dir)[journalFile], ""))
}

func withoutJournal(t *testing.T, dir string) map[string]string {
	files := Snapshot(t, dir)
	delete(files, journalFile)
	return files
}

func TestSecondSourceReplacesNoProof(t *testing.T) {
	tsa := serveTSA(t, Now())
	for _, kind := range holderKinds(t) {
		if kind.isNeverRewritten() {
			continue
		}
		t.Run(kind.name, func(t *testing.T) {
			first := newCell(t, kind, tsa)
			migrate := func(code int, source string, flags ...string) string {
				return exits(t, code, append([]string{"migrate", source, first.out, "--to", "xml", "--tsa", tsa}, flags...)...)
			}
			migrate(0, first.dir)
			moved := first.dir + ".moved"
			Must(t, os.Rename(first.dir, moved))
			if said := migrate(0, moved); !strings.Contains(said, "1 done by earlier runs") {
				t.Error(said)
			}
			if _, isRefused := kind.refused["renew"]; isRefused {
				Write(t, moved, kind.file, Renew(Create(ers.ASN1, At(2010), "text"), Now()).Bytes())
			} else {
				exits(t, 0, "renew", moved, "--containers", "--tsa", tsa)
			}
			migrate(0, moved)
			before := withoutJournal(t, first.out)
			// The second volume lacks the renewal, and is mounted where the first was.
			Must(t, errors.Join(os.RemoveAll(moved), os.Rename(first.dir+".copy", moved)))
			for range 2 {
				said := migrate(4, moved)
				if !strings.Contains(said, "a proof that this source does not hold; --force") || !maps.Equal(before, withoutJournal(t, first.out)) {
					t.Error(said)
				}
				asReleased(t, first.out)
			}
		})
	}
}

func TestSourceIsKnownByItsContent(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "text")
	first, older, destination := t.TempDir(), t.TempDir(), t.TempDir()
	Write(t, first, "a.ers", Renew(record, At(2015)).Bytes())
	Write(t, older, "a.ers", record.Bytes())
	exits(t, 0, "migrate", first, destination, "--to", "xml")
	exits(t, 4, "migrate", older, destination, "--to", "xml")
	other := t.TempDir()
	Write(t, other, "a.ers", History(ers.ASN1, "another text").Bytes())
	exits(t, 4, "migrate", other, destination, "--to", "xml")

	Write(t, first, "a", "a new text")
	exits(t, 0, "create", first, "--force", "--tsa", serveTSA(t, Now())) // which keeps the old record
	exits(t, 0, "migrate", first, destination, "--to", "xml")
	exits(t, 0, "verify", filepath.Join(destination, "a.ers.xml"), filepath.Join(first, "a"), "--integrity-only")

	exits(t, 0, "migrate", older, destination, "--to", "xml", "--force")
	exits(t, 1, "verify", filepath.Join(destination, "a.ers.xml"), filepath.Join(first, "a"), "--integrity-only")
}

func TestSecondSourceLeavesThePairing(t *testing.T) {
	destination := t.TempDir()
	for i, code := range []int{0, 4} {
		source := t.TempDir()
		name := fmt.Sprint("volume", i)
		Write(t, source, name, name)
		Write(t, source, "1.ers", Create(ers.ASN1, At(2010), name).Bytes())
		exits(t, code, "migrate", source, destination, "--to", "xml", "--copy-data", "--map", Write(t, t.TempDir(), "map.csv", "1.ers,"+name))
		exits(t, 0, "verify", destination, "--integrity-only")
	}
}

func TestResumingResealsAGroupWhoseMemberIsBack(t *testing.T) {
	tsa := serveTSA(t, Now())
	for from, to := range map[ers.Syntax]string{ers.ASN1: "xml", ers.XML: "asn1"} {
		for _, copies := range []bool{true, false} {
			source, destination := t.TempDir(), t.TempDir()
			Write(t, source, "doc", "doc")
			Write(t, source, "doc.ers", Renew(Create(from, At(2010), "doc", "signature"), At(2015)).Bytes())
			migrate := []string{"migrate", source, destination, "--to", to, fmt.Sprint("--copy-data=", copies), "--tsa", tsa}
			exits(t, 0, migrate...)
			member := Write(t, source, "doc.p7s", "signature")
			if copies {
				exits(t, 4, migrate[:len(migrate)-2]...) // with no authority, the seal stays
			}
			if said := exits(t, 0, migrate...); !strings.Contains(said, "0 done by earlier runs; 1 TSA request") {
				t.Error(said)
			}
			seal := Must(filepath.Glob(filepath.Join(destination, "doc.ers*")))[0]
			exits(t, 0, "verify", seal, filepath.Join(source, "doc"), member, "--integrity-only")
			exits(t, 0, "compare", source, destination)
			asReleased(t, destination)
			if said := exits(t, 0, migrate...); !strings.Contains(said, "1 done by earlier runs; 0 TSA requests") {
				t.Error(said)
			}
		}
	}
}
