package ltap_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

// imported runs an import, and returns the results by the files' base names.
func imported(t *testing.T, store, source string, options ltap.ImportOptions) map[string]ltap.Imported {
	results := map[string]ltap.Imported{}
	Must(store, ltap.Import(t.Context(), store, archive.Directory{Path: source}, options, func(i ltap.Imported) { results[filepath.Base(i.Path)] = i }))
	return results
}

// pair writes a file that holds its own name, and its record.
func pair(t *testing.T, dir, name string, record *ers.Record) {
	Write(t, dir, name, name)
	Write(t, dir, name+layout.Suffix(record.Syntax == ers.XML), record.Bytes())
}

func TestImportAdoptsWhatVerifies(t *testing.T) {
	source, store := t.TempDir(), t.TempDir()
	renewed := History(ers.ASN1, "renewed")
	pair(t, source, "renewed", renewed)
	pair(t, source, "sub/single", Create(ers.XML, At(2010), "sub/single"))
	pair(t, source, "changed", Create(ers.ASN1, At(2010), "original"))
	Write(t, source, "orphan.ers", renewed.Bytes())
	Write(t, source, "bare", "it has no record")
	before, options := Snapshot(t, source), ltap.ImportOptions{Owner: certificateWithKey("owner")}
	results := imported(t, store, source, options)
	if len(results) != 5 || !errors.As(results["changed"].Err, new(*verify.RefusedError)) || results["orphan.ers"].Err == nil || !results["bare"].NoRecord {
		t.Errorf("%+v", results)
	}
	reference := results["renewed"].Reference
	if again := imported(t, store, source, options)["renewed"]; !again.Unchanged || again.Reference != reference || !maps.Equal(before, Snapshot(t, source)) {
		t.Errorf("the second run gives %+v", again)
	}
	checkPlainDirectory(t, store, 2)

	s := startIn(t, store, ltap.ServerOptions{})
	owner := s.clientWith(options.Owner)
	if len(all(t, s.Client)) != 0 || len(all(t, owner)) != 2 {
		t.Error("the objects went to the wrong client")
	}
	if object := Must(owner.Export(t.Context(), reference, "")); !bytes.Equal(object.Record.Bytes(), renewed.Bytes()) {
		t.Error("the record changed")
	}
	if object := Must(owner.Export(t.Context(), results["single"].Reference, ers.ASN1)); object.Method != convert.Direct || object.Name != "sub/single" {
		t.Errorf("%+v", object.Description)
	}
	for _, want := range []convert.Method{convert.Carried, convert.Sealed, convert.Sealed} {
		s.tsa.down.Store(want == convert.Carried)
		object := Must(owner.Export(t.Context(), reference, ers.XML))
		if object.Method != want || !object.ExistedAt.Equal(Year(2010)) || want == convert.Carried && len(object.Findings) == 0 {
			t.Errorf("want %s, got %+v", want, object.Description)
		}
	}
	if checkPlainDirectory(t, store, 3); s.tsa.granted.Load() != 1 {
		t.Errorf("%d seals", s.tsa.granted.Load())
	}
}

func TestEachMemberOfAGroupBecomesAnObject(t *testing.T) {
	source, store := t.TempDir(), t.TempDir()
	Write(t, source, "a", "a")
	Write(t, source, "b", "b")
	Write(t, source, "proof.bin", History(ers.XML, "a", "b").Bytes())
	directory := archive.Directory{Path: source, Map: Write(t, source, "map.csv", "proof.bin,a\nproof.bin,b\n")}
	var results []ltap.Imported
	Must(store, ltap.Import(t.Context(), store, directory, ltap.ImportOptions{}, func(i ltap.Imported) { results = append(results, i) }))
	if len(results) != 2 {
		t.Fatalf("%+v", results)
	}
	s := startIn(t, store, ltap.ServerOptions{})
	for _, result := range results {
		checkHolds(t, s.Client, result.Reference, filepath.Base(result.Path))
	}
}

func TestImportKeepsOutOfItsSource(t *testing.T) {
	source := t.TempDir()
	pair(t, source, "a", Create(ers.ASN1, At(2010), "a"))
	err := ltap.Import(t.Context(), filepath.Join(source, "new", "store"), archive.Directory{Path: source}, ltap.ImportOptions{}, func(ltap.Imported) {})
	if err == nil || len(Snapshot(t, source)) != 2 {
		t.Errorf("err = %v", err)
	}
}

func TestCorpusIsServedInBothSyntaxes(t *testing.T) {
	source, store := t.TempDir(), t.TempDir()
	cases := peer.Corpus(t, func(c peer.Case) bool { return peer.IntactDetached(c) && len(c.Data) == 1 && len(c.Digests) == 0 })
	for i, c := range cases {
		Write(t, source, fmt.Sprint(i), Must(os.ReadFile(c.Data[0])))
		Write(t, source, fmt.Sprint(i, ".ers"), Must(os.ReadFile(c.Record)))
	}
	results := imported(t, store, source, ltap.ImportOptions{})
	s := startIn(t, store, ltap.ServerOptions{})
	eventually(t, "the renewal", func() bool { return s.log.count("records checked") > 0 })
	for i, c := range cases {
		result := results[fmt.Sprint(i)]
		for _, syntax := range []ers.Syntax{ers.ASN1, ers.XML} {
			object, err := s.Export(t.Context(), result.Reference, syntax)
			if err != nil || !object.ExistedAt.Equal(c.ExistedAt) || object.Method == convert.Carried {
				t.Errorf("%s in %s: %v", c.ID, syntax, errors.Join(result.Err, err))
			}
		}
	}
	if t.Logf("%d records", len(cases)); s.log.count(`"level":"ERROR"`) > 0 {
		t.Error(s.log.lines.String())
	}
}

// expiring returns an authority whose certificate has that many days left.
func expiring(days int) *TSA {
	return By(Root().Issue(testtsa.Template{Name: "Expiring", From: Year(2000), Until: time.Now().AddDate(0, 0, days)}), time.Time{})
}

func TestServerRenewsWhatIsDue(t *testing.T) {
	source, store := t.TempDir(), t.TempDir()
	pair(t, source, "weak", CreateWith(ers.XML, ers.SHA1, At(2010), "weak"))
	Write(t, source, "armoured", "armoured")
	armour := base64.StdEncoding.EncodeToString(Create(ers.ASN1, expiring(30), "armoured").Bytes())
	Write(t, source, "armoured.ers", armour)
	results := imported(t, store, source, ltap.ImportOptions{})
	s := startIn(t, t.TempDir(), ltap.ServerOptions{TSA: expiring(30), RenewWithin: time.Hour})
	due := s.put("due")
	s = s.restart(ltap.ServerOptions{RenewWithin: time.Hour})
	sound := s.put("sound")

	// The first look fails, and a later one makes up for it.
	tsa := &authority{}
	tsa.down.Store(true)
	s = s.restart(ltap.ServerOptions{TSA: tsa, RenewEvery: 10 * time.Millisecond})
	eventually(t, "an attempt", func() bool { return tsa.refused.Load() > 0 })
	tsa.down.Store(false)
	eventually(t, "two looks", func() bool { return s.log.count("records checked") >= 2 })
	for reference, want := range map[ltap.Reference]int{due: 2, sound: 1} {
		for _, file := range []string{"data.ers", "data.ers.xml"} {
			if got := len(Must(anyers.ReadFile(s.file(reference, file))).Chains[0].Stamps); got != want {
				t.Errorf("%s has %d time-stamps, and not %d", file, got, want)
			}
		}
	}
	if checkHolds(t, s.Client, due, "due"); tsa.granted.Load() != 1 {
		t.Errorf("%d requests", tsa.granted.Load())
	}

	s = startIn(t, store, ltap.ServerOptions{})
	eventually(t, "the renewal", func() bool { return s.log.count(`"renewed":2`) > 0 })
	if h := Must(s.Export(t.Context(), results["weak"].Reference, "")).Record.Latest().Hash; h != ers.SHA512 {
		t.Errorf("the weak tree now uses %s", h)
	}
	if !slices.Contains(slices.Collect(maps.Values(Snapshot(t, store))), armour) {
		t.Error("the record's original file is gone")
	}
}

func TestExpiringAuthorityIsNotAskedAgainAndAgain(t *testing.T) {
	tsa := expiring(30)
	s := startIn(t, t.TempDir(), ltap.ServerOptions{TSA: tsa, RenewEvery: time.Millisecond})
	s.put("a")
	eventually(t, "the warning", func() bool { return s.log.count("change the authority") > 0 })
	if s.put("b"); tsa.Requests.Load() != 3 {
		t.Errorf("%d requests for two objects and one renewal", tsa.Requests.Load())
	}
}
