package archive_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// faults returns all that a comparison in so many shards does not call the same.
func faults(t *testing.T, source, destination string, shards int) string {
	var found []string
	for index := range shards {
		results, _, err := archive.Compare(t.Context(), verify.Integrity(), archive.Directory{Path: source, Shard: convert.Shard{Index: index, Count: shards}}, destination)
		if err != nil {
			t.Fatal(err)
		}
		for r := range results {
			if r.Outcome != "" && r.Outcome != archive.Same {
				found = append(found, fmt.Sprint(r.Outcome, " ", filepath.Base(r.Record)))
			}
			if slices.ContainsFunc(r.Findings, func(f verify.Finding) bool { return f.Code == "evidence-left-behind" }) && r.Outcome == archive.Same {
				found = append(found, "lacking "+filepath.Base(r.Record))
			}
		}
	}
	slices.Sort(found)
	return strings.Join(found, ", ")
}

func TestCompare(t *testing.T) {
	vector := func(name string) []byte { return Must(os.ReadFile("../conformance/vectors/cms/" + name)) }
	plain, original, migrated := Create(ers.ASN1, At(2010), "a"), t.TempDir(), t.TempDir()
	for name, content := range map[string][]byte{
		"a": []byte("a"), "a.ers": plain.Bytes(), "sub/old": []byte("old"), "sub/old.ers": History(ers.ASN1, "old").Bytes(),
		"g": []byte("g"), "g.sig": []byte("sig"), "g.ers": Create(ers.ASN1, At(2010), "g", "sig").Bytes(),
		"letter.p7m": vector("internal.cms"), "loose": []byte("loose"), "Thumbs.db": nil,
	} {
		Write(t, original, name, content)
	}
	m := convert.Migration{Options: convert.Options{To: ers.XML, TSA: Now()}, Source: original, Destination: migrated, CopyData: true}
	if summary := Must(m.Run(t.Context(), func(convert.Outcome) {})); summary.Failed > 0 {
		t.Fatal(summary)
	}
	remove := func(dir string, names ...string) {
		for _, name := range names {
			Must(name, os.RemoveAll(filepath.Join(dir, name)))
		}
	}
	link := func(target, path string) {
		if remove(path, "."); os.Symlink(target, path) != nil {
			t.Skip("there are no links")
		}
	}
	for name, c := range map[string]struct {
		change func(src, dst string)
		want   string
	}{
		"untouched":     {func(_, _ string) {}, ""},
		"no journal":    {func(_, dst string) { remove(dst, ".erskit") }, ""},
		"litter":        {func(_, dst string) { Write(t, dst, ".DS_Store", "") }, ""},
		"records alone": {func(_, dst string) { remove(dst, "a", "sub/old", "g", "g.sig", "loose", ".erskit") }, ""},
		"all data lost": {
			func(_, dst string) { remove(dst, "a", "sub/old", "g", "g.sig", "loose") },
			"differs a.ers, differs g.ers, differs old.ers, missing g.sig, missing loose",
		},
		"record lost":       {func(_, dst string) { remove(dst, "a.ers.xml") }, "missing a.ers"},
		"record damaged":    {func(_, dst string) { Write(t, dst, "a.ers.xml", "<") }, "differs a.ers"},
		"stamped anew":      {func(_, dst string) { Write(t, dst, "a.ers.xml", Create(ers.XML, At(2011), "a").Bytes()) }, "differs a.ers"},
		"member dropped":    {func(_, dst string) { Write(t, dst, "g.ers.xml", Create(ers.XML, At(2010), "g").Bytes()) }, "differs g.ers"},
		"copy rotten":       {func(_, dst string) { Write(t, dst, "a", "b") }, "differs a.ers"},
		"copy lost":         {func(_, dst string) { remove(dst, "sub/old") }, "differs old.ers"},
		"member lost":       {func(_, dst string) { remove(dst, "g.sig") }, "differs g.ers, missing g.sig"},
		"loose file lost":   {func(_, dst string) { remove(dst, "loose") }, "missing loose"},
		"source rotten":     {func(src, _ string) { Write(t, src, "a", "b") }, "differs a.ers"},
		"both rotten":       {func(src, dst string) { Write(t, src, "a", "b"); Write(t, dst, "a", "b") }, "differs a.ers"},
		"extra files":       {func(_, dst string) { Write(t, dst, "new/b.ers", plain.Bytes()); Write(t, dst, "c", "") }, "extra b.ers, extra c"},
		"false twin":        {func(_, dst string) { Write(t, dst, "a.ers", Create(ers.ASN1, At(2005), "a").Bytes()) }, "extra a.ers"},
		"true twin":         {func(_, dst string) { Write(t, dst, "a.ers", plain.Bytes()) }, ""},
		"twin left behind":  {func(src, _ string) { Write(t, src, "a.er", Create(ers.ASN1, At(2005), "a").Bytes()) }, "differs a.er"},
		"link to source":    {func(src, dst string) { link(filepath.Join(src, "sub"), filepath.Join(dst, "sub")) }, "extra sub, missing old.ers"},
		"linked copy":       {func(src, dst string) { link(filepath.Join(src, "a"), filepath.Join(dst, "a")) }, "differs a.ers, extra a"},
		"container lost":    {func(_, dst string) { remove(dst, "letter.p7m") }, "missing letter.p7m"},
		"container swapped": {func(_, dst string) { Write(t, dst, "letter.p7m", vector("enveloped-changed.twin.cms")) }, "differs letter.p7m"},
		"container bare":    {func(_, dst string) { Write(t, dst, "letter.p7m", vector("no-record.cms")) }, "differs letter.p7m"},
		"source renewed":    {func(src, _ string) { Write(t, src, "a.ers", Renew(plain, At(2020)).Bytes()) }, "lacking a.ers"},
		"two spellings": {func(src, dst string) {
			Write(t, src, "\u00fc", "")
			Write(t, dst, "\u00fc", "")
			if Write(t, dst, "u\u0308", ""); len(Must(os.ReadDir(dst))) == len(Must(os.ReadDir(migrated)))+1 {
				t.Skip("this file system has one spelling")
			}
		}, "extra u\u0308"},
		"twin spellings": {func(src, dst string) {
			for _, name := range []string{"\u00fc", "u\u0308"} {
				for _, dir := range []string{src, dst} {
					Write(t, dir, name, name)
					Write(t, dir, name+".ers", Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, Data(name)...)).Stamp(t.Context(), At(2010))).Bytes())
				}
			}
		}, ""},
		"accents": {func(src, dst string) {
			Write(t, src, "\u00fc.ers", plain.Bytes())
			Write(t, dst, "u\u0308.ers", plain.Bytes())
		}, ""},
	} {
		src, dst := t.TempDir(), t.TempDir()
		Must(src, os.CopyFS(src, os.DirFS(original)))
		Must(dst, os.CopyFS(dst, os.DirFS(migrated)))
		c.change(src, dst)
		for _, shards := range []int{1, 3} {
			if got := faults(t, src, dst, shards); got != c.want {
				t.Errorf("%s, in %d shards: %q, want %q", name, shards, got, c.want)
			}
		}
	}
}

// Files that merely share a first list with lost data must not vouch for its record.
func TestVerifyNeedsTheWholeGroupIfNoDataIsNamed(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "deal.ers", Create(ers.ASN1, At(2010), "contract", "annex").Bytes())
	Write(t, dir, "contract", "contract")
	for annex, want := range map[string]verify.Verdict{"annex": verify.Intact, "rotten": verify.Indeterminate} {
		Write(t, dir, "annex", annex)
		var got []verify.Verdict
		for report, err := range archive.Verify(t.Context(), verify.Integrity(), Must(archive.Directory{Path: dir}.Entries())) {
			got = append(got, Must(report, err).Verdict)
		}
		if !slices.Equal(got, []verify.Verdict{want}) {
			t.Errorf("with %q: %s", annex, got)
		}
	}
}
