package main

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

func authorityUntil(end time.Time) *TSA { return ending(time.Time{}, end) }

func migrated(t *testing.T, source string, o erskit.Options) string {
	o.Output, o.To = t.TempDir(), cmp.Or(o.To, ers.XML)
	if summary := Must(erskit.Convert(t.Context(), erskit.Input{Path: source}, o, nil)); summary.Failed > 0 {
		t.Fatalf("%d failed", summary.Failed)
	}
	return o.Output
}

// differences returns the reasons why the destination does not prove all that the source does.
func differences(t *testing.T, source, destination string) (reasons []string) {
	Must(erskit.CompareDirectories(t.Context(), erskit.Input{Path: source}, destination, erskit.Options{}, func(c archive.Compared) {
		if c.Outcome != "" && c.Outcome != archive.Same {
			reasons = append(reasons, c.Reason)
		}
	}))
	return reasons
}

func wantDifference(t *testing.T, name, source, destination, want string) {
	t.Helper()
	if got := strings.Join(differences(t, source, destination), "; "); !strings.Contains(got, want) || (got == "") != (want == "") {
		t.Errorf("%s: %q, want %q", name, got, want)
	}
}

// provableIn returns each (name, content, date, lifetime) that a tree proves by itself.
func provableIn(t *testing.T, dir string) map[string]bool {
	proved := map[string]bool{}
	for item := range (layout.Tree{Root: dir}).Items(t.Context()) {
		h, err := item.Source(files.Disk).Open()
		if err != nil {
			continue
		}
		report, err := h.Verify(t.Context(), verify.Integrity())
		for i, proof := range h.Proofs() {
			if err != nil || !report.Verdict.Good() {
				break
			}
			for _, object := range Must(proof.Data()) {
				own := holder.ReportOn(report, i)
				name := strings.TrimPrefix(filepath.Dir(h.Path), dir) + " " + strings.TrimPrefix(object.Name, dir)
				proved[fmt.Sprintf("%s %x %s %s", name, Must(object.Digest(ers.Form{Hash: ers.SHA256})), own.ExistedAt, own.RenewBy)] = true
			}
		}
		h.Close()
	}
	return proved
}

func TestNoChangeThatCostsAProofComparesAsTheSame(t *testing.T) {
	t.Parallel()
	source := t.TempDir()
	for _, kind := range holderKinds(t) {
		for name, content := range kind.files {
			Write(t, source, kind.name+"/"+name, content)
		}
	}
	Must(source, os.RemoveAll(filepath.Join(source, "armoured record"))) // it cannot be renewed in place
	for name, content := range map[string]string{"g/a": "a", "g/b": "b", "far/c": "c", "two/p.xml": string(XAIP(At(2010), "one", "two"))} {
		Write(t, source, name, content)
	}
	Write(t, source, "proofs/1.ers", Create(ers.ASN1, At(2010), "a", "b", "c").Bytes())
	Write(t, source, layout.MapFile, "proofs/1.ers,g/a\nproofs/1.ers,g/b\nproofs/1.ers,far/c\n")
	older := Snapshot(t, migrated(t, source, erskit.Options{CopyData: true, TSA: Now()}))
	Must(erskit.Renew(t.Context(), erskit.Input{Path: source}, erskit.Options{Containers: true, TSA: authorityUntil(Year(2190))}, nil))
	destination := migrated(t, source, erskit.Options{CopyData: true, TSA: authorityUntil(Year(2190))})
	wantDifference(t, "untouched", source, destination, "")

	whole, before := Snapshot(t, destination), provableIn(t, destination)
	names := slices.Sorted(maps.Keys(whole))
	random, noticed := rand.New(rand.NewPCG(4998, 6283)), 0
	const rounds = 90
	for round := range rounds {
		name, other := names[random.IntN(len(names))], names[random.IntN(len(names))]
		changed := maps.Clone(whole)
		change := []string{"a byte", "a name", "a swap", "a deletion", "an addition", "an older version"}[round%6]
		switch change {
		case "a byte":
			content := []byte(whole[name] + " ")
			content[random.IntN(len(content))] ^= 1 << random.IntN(7)
			changed[name] = string(content)
		case "a name":
			delete(changed, name)
			changed[filepath.ToSlash(filepath.Join(filepath.Dir(name), "x"+filepath.Base(name)))] = whole[name]
		case "a swap":
			changed[name], changed[other] = whole[other], whole[name]
		case "a deletion":
			delete(changed, name)
		case "an addition":
			changed[name+".bak"] = whole[other]
		default:
			changed[name] = cmp.Or(older[name], whole[name])
		}
		replaceTree(t, destination, whole, changed)
		if differences(t, source, destination) != nil {
			noticed++
		} else if after := provableIn(t, destination); slices.ContainsFunc(slices.Collect(maps.Keys(before)), func(c string) bool { return !after[c] }) {
			t.Errorf("%s, in %s (and %s), costs a proof and is not noticed", change, name, other)
		}
		replaceTree(t, destination, changed, whole)
	}
	if noticed < rounds/2 || len(before) < 20 {
		t.Errorf("%d changes were noticed, to %d proofs", noticed, len(before))
	}
}

func replaceTree(t *testing.T, dir string, from, to map[string]string) {
	for name, content := range from {
		if now, stays := to[name]; !stays || now != content {
			Must(name, os.Remove(filepath.Join(dir, name)))
		}
	}
	for name, content := range to {
		if was, existed := from[name]; !existed || was != content {
			Write(t, dir, name, content)
		}
	}
}

func TestARenewalThatOnlyTheSourceHasCounts(t *testing.T) {
	for _, kind := range holderKinds(t) {
		if _, isRefused := kind.refused["renew"]; isRefused {
			continue
		}
		for tsa, want := range map[*TSA]string{Now(): "", authorityUntil(Year(2190)): "the source holds until 2190"} {
			if kind.name == "XAdES" && want == "" {
				continue // its record ends sooner than either authority
			}
			c := newCell(t, kind, "")
			destination := migrated(t, c.dir, erskit.Options{CopyData: true, To: ers.ASN1, TSA: Now()})

			Must(c, c.run(erskit.Renew, c.tree(), erskit.Options{Containers: true, TSA: tsa}))
			Must(c, os.RemoveAll(filepath.Join(c.dir, layout.Own)))
			wantDifference(t, kind.name, c.dir, destination, want)
			if want == "" && !strings.Contains(exits(t, 0, "compare", c.dir, destination), "evidence-left-behind") {
				t.Errorf("%s: no warning", kind.name)
			}
		}
	}
}

func TestASealThatSoonRunsOutDiffers(t *testing.T) {
	source := t.TempDir()
	Write(t, source, "a", "a")
	Write(t, source, "a.ers", History(ers.ASN1, "a").Bytes())
	for days, want := range map[int]string{60: "only until", 600: ""} {
		wantDifference(t, fmt.Sprint(days, " days"), source, migrated(t, source, erskit.Options{TSA: authorityUntil(time.Now().AddDate(0, 0, days))}), want)
	}
}

func TestEveryByteAroundTheRecordsCounts(t *testing.T) {
	swap := strings.NewReplacer(`ID="DO-1"`, `ID="DO-2"`, `ID="DO-2"`, `ID="DO-1"`).Replace
	comment := func(file string) string { return file + "<!-- added -->" }
	zipComment := func(file string) string { return file[:len(file)-2] + "\x01\x00x" }
	kinds := map[string]holderKind{"two objects": {files: map[string]string{"p.xml": string(XAIP(At(2010), "one", "two"))}, file: "p.xml"}}
	for _, kind := range holderKinds(t) {
		kinds[kind.name] = kind
	}
	for name, change := range map[string]func(string) string{"two objects": swap, "XAIP": comment, "XAdES": comment, "ASiC-E": zipComment} {
		c := newCell(t, kinds[name], "")
		destination := migrated(t, c.dir, erskit.Options{TSA: Now()})
		wantDifference(t, name, c.dir, destination, "")
		path := Write(t, destination, kinds[name].file, change(contentOf(destination, kinds[name].file)))
		wantDifference(t, name, c.dir, destination, "differ outside their records")
		exits(t, 1, "compare", c.in.Path, path)
	}
}

func TestAMemberElsewhereMustStayProved(t *testing.T) {
	source := t.TempDir()
	Write(t, source, "a", "a")
	Write(t, source, "a.ers", History(ers.ASN1, "a", "annex").Bytes())
	Write(t, source, "far/away/annex", "annex")
	wantDifference(t, "carried", source, migrated(t, source, erskit.Options{}), "")
	sealed := migrated(t, source, erskit.Options{TSA: Now()})
	wantDifference(t, "sealed without it", source, sealed, "member of the source's group")

	Write(t, source, "far/away/annex.ers", Create(ers.ASN1, At(2009), "annex").Bytes())
	wantDifference(t, "with a record of its own", source, migrated(t, source, erskit.Options{TSA: Now()}), "")
}

func TestTheDestinationMustStandByItself(t *testing.T) {
	source := t.TempDir()
	Write(t, source, "files/a", "a")
	Write(t, source, "proofs/1.ers", Create(ers.ASN1, At(2010), "a").Bytes())
	Write(t, source, layout.MapFile, "proofs/1.ers,files/a\n")
	const superseded = ".erskit/superseded/0123456789abcdef/proofs/1.ers"
	Write(t, source, superseded, Create(ers.ASN1, At(2005), "a").Bytes())
	for _, copyData := range []bool{false, true} {
		for lost, want := range map[string]string{"": "", layout.MapFile: "its map is lost", superseded: "superseded proof"} {
			destination := migrated(t, source, erskit.Options{CopyData: copyData})
			if lost != "" {
				Must(lost, os.Remove(filepath.Join(destination, lost)))
			}
			wantDifference(t, fmt.Sprint(lost, " ", copyData), source, destination, want)
		}
	}
}

func TestADestinationWithoutDataSaysSo(t *testing.T) {
	source, out := t.TempDir(), t.TempDir()
	Write(t, source, "a", "a")
	Write(t, source, "a.ers", Create(ers.ASN1, At(2010), "a").Bytes())
	for copyData, code := range map[bool]int{false: 1, true: 0} {
		destination := migrated(t, source, erskit.Options{CopyData: copyData})
		said := exits(t, 0, "compare", source, destination, "--json", "--force", "--html", filepath.Join(out, "page"), "--csv", filepath.Join(out, "table"))
		for text, words := range map[string]string{said: `"recordsOnly":true`, contentOf(out, "page"): "records alone", contentOf(out, "table"): "records alone"} {
			if strings.Contains(text, words) == copyData {
				t.Errorf("with data: %t, and: %.2000s", copyData, text)
			}
		}
		exits(t, code, "compare", source, destination, "--with-data")
	}
}
