package main

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestACoveredHolderIsMigratedAndComparedWithItsCover(t *testing.T) {
	root := Write(t, t.TempDir(), "root.der", Root().Cert.Raw)
	end := inDays(400)
	tsa := serveTSA(t, ending(time.Time{}, end))
	for state, firstEnd := range map[string]time.Time{"ended": Year(2015), "running": inDays(200)} {
		for _, h := range holdersBy(t, ending(Year(2010), firstEnd)) {
			t.Run(state+" "+h.kind, func(t *testing.T) {
				t.Parallel()
				source := t.TempDir()
				destination := t.TempDir()
				paths := h.write(t, source)
				outer := cover(t, paths[0], ending(Year(2014), end))
				recordsOnly := t.TempDir()
				for range 2 {
					exits(t, 0, "migrate", source, destination, "--to", "xml", "--copy-data", "--trust", root, "--tsa", tsa)
					exits(t, 0, "migrate", source, recordsOnly, "--to", "xml", "--trust", root, "--tsa", tsa)
				}
				exits(t, 0, "compare", source, destination, "--trust", root)
				exits(t, 0, "compare", source, recordsOnly, "--trust", root)
				copied := filepath.Join(destination, h.name)
				wantValid(t, reportsOf(t, 0, destination)[copied], Year(2010), end)
				exits(t, 0, append([]string{"compare", "--trust", root, paths[0], copied, outer}, paths[1:]...)...)

				Must(outer, os.Remove(filepath.Join(destination, h.name+".ers.xml")))
				for _, c := range compared(t, source, destination) {
					if c.Record == paths[0] && c.Outcome == "same" {
						t.Error("the source's cover counts for the destination")
					}
				}
			})
		}
	}
}

func compared(t *testing.T, source, destination string) (all []archive.Compared) {
	Must(erskit.CompareDirectories(t.Context(), erskit.Input{Path: source}, destination, erskit.Options{}, func(c archive.Compared) { all = append(all, c) }))
	return all
}

func TestAGroupTakesOverFromAnUnnamedMember(t *testing.T) {
	end := inDays(400)
	for _, h := range holdersBy(t, ending(Year(2010), Year(2015))) {
		dir := t.TempDir()
		file := h.write(t, dir)[0]
		Write(t, dir, "z", "z")
		Write(t, dir, "z.ers", Create(ers.ASN1, ending(Year(2014), end), "z", h.content).Bytes())
		wantValid(t, reportsOf(t, 0, dir)[file], Year(2010), end)
	}
}

func TestASupersededMemberIsSealedAndCompared(t *testing.T) {
	source := t.TempDir()
	Write(t, source, "a", "a")
	Write(t, source, "a.ers", History(ers.ASN1, "a", "old").Bytes())
	without := migrated(t, source, erskit.Options{CopyData: true, TSA: Now()})
	member := Write(t, source, shelf+"b", "old")
	Write(t, without, shelf+"b", "old")
	wantDifference(t, "sealed without it", source, without, "the counterpart")

	destination := migrated(t, source, erskit.Options{CopyData: true, TSA: Now()})
	wantDifference(t, "sealed with it", source, destination, "")
	if report := judged(t, filepath.Join(destination, "a.ers.xml"), member); !report.Verdict.Good() {
		t.Errorf("%+v", report)
	}
}

func TestASupersededProofLivesOnInTheDestination(t *testing.T) {
	source := t.TempDir()
	end := inDays(3000)
	tsa := serveTSA(t, ending(time.Time{}, end))
	Write(t, source, "files/a", "a")
	Write(t, source, "proofs/1.ers", Create(ers.ASN1, At(2010), "a").Bytes())
	Write(t, source, layout.MapFile, "proofs/1.ers,files/a\n")
	Write(t, source, shelf+"proofs/1.ers", Create(ers.ASN1, ending(Year(2005), inDays(60)), "a").Bytes())
	stale := migrated(t, source, erskit.Options{CopyData: true})
	destination := migrated(t, source, erskit.Options{CopyData: true})

	exits(t, 0, "renew", destination, "--due", "90d", "--tsa", tsa)
	wantValid(t, reportsOf(t, 0, destination)[filepath.Join(destination, shelf, "proofs/1.ers")], Year(2005), end)
	wantDifference(t, "renewed in the destination", source, destination, "")
	exits(t, 0, "renew", source, "--due", "90d", "--tsa", tsa)
	wantDifference(t, "renewed in the source", source, stale, "only until")
}

func TestASupersededProofOfALaterDateCountsOnlyIfItLastsLonger(t *testing.T) {
	for days, want := range map[int]string{100: "1 excluded", 900: shelf} {
		dir := t.TempDir()
		Write(t, dir, "a", "a")
		Write(t, dir, "a.ers", Create(ers.ASN1, ending(Year(2010), inDays(400)), "a").Bytes())
		Write(t, dir, shelf+"a.ers", Create(ers.ASN1, ending(Year(2020), inDays(days)), "a").Bytes())
		checkSays(t, filepath.ToSlash(exits(t, 0, "verify", dir, "--integrity-only", "--due", "1000d")), want)
	}
}

func TestAnOldRunLineLosesOnlyItsIncidentalFlags(t *testing.T) {
	line := "erskit migrate a b --to xml --force --html 'a page' --csv t.csv --copy-data --shard 1/2"
	if got := withoutIncidentalFlags(line); got != "erskit migrate a b --to xml --copy-data" {
		t.Error(got)
	}
}
