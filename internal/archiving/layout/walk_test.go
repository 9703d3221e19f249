package layout_test

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// kinds returns the kind of each entry by its full path, and fails on one that comes twice.
func kinds(t rapid.TB, trees ...layout.Tree) map[string]layout.Kind {
	found := map[string]layout.Kind{}
	for _, tree := range trees {
		for e := range tree.Entries(context.Background()) {
			if found[tree.PathOf(e)] != "" {
				t.Fatalf("%s comes twice", e.Path)
			}
			found[tree.PathOf(e)] = e.Kind
		}
	}
	return found
}

func shards(tree layout.Tree, count int) (all []layout.Tree) {
	for index := range count {
		tree.Shard = layout.Shard{Index: index, Count: count}
		all = append(all, tree)
	}
	return all
}

// messyTree writes files of every kind, and notes what each is meant to be.
type messyTree struct {
	t    *testing.T
	tree layout.Tree
	want map[string]layout.Kind
}

func (m *messyTree) record(rel string, content []byte, kind layout.Kind) {
	m.want[Write(m.t, "", m.tree.RecordPath(rel), content)] = kind
}

func (m *messyTree) data(rel, content string, kind layout.Kind) {
	m.want[Write(m.t, "", m.tree.DataPath(rel), content)] = kind
}

func (m *messyTree) link(rel, target string) {
	Must(rel, os.MkdirAll(filepath.Dir(m.tree.RecordPath(rel)), 0o777))
	if err := os.Symlink(target, m.tree.RecordPath(rel)); err != nil {
		m.t.Skip(err)
	}
	m.want[m.tree.RecordPath(rel)] = layout.NotFollowed
}

func TestAccountEqualsTheDisk(t *testing.T) {
	const record, data = layout.Record, layout.Data
	asn1, xml := Create(ers.ASN1, At(2010), "text").Bytes(), Create(ers.XML, At(2010), "text").Bytes()
	signature := Must(os.ReadFile("../../../conformance/vectors/cms/internal.cms"))
	outside := t.TempDir()
	secret := Write(t, outside, "secret", "")
	pieces := []func(m *messyTree, name string){
		func(m *messyTree, n string) { m.record(n+".pdf.ers", asn1, record); m.data(n+".pdf", "text", data) },
		func(m *messyTree, n string) { m.record(n+".ERS.XML", xml, record); m.data(n+".tif", "text", data) },
		func(m *messyTree, n string) { m.record(n+".txt.xml", xml, record); m.data(n+".txt", "text", data) },
		func(m *messyTree, n string) { m.record(n+".evr", asn1, record); m.data(n, "text", data) },
		func(m *messyTree, n string) {
			m.record(norm.NFD.String(n)+".ers", asn1, record)
			m.data(norm.NFD.String(path.Dir(n))+"/"+path.Base(n), "text", data)
		},
		func(m *messyTree, n string) { m.record(n+".ers", []byte("damaged, and alone"), record) },
		func(m *messyTree, n string) { m.data(n+".xml", "<invoice/>", layout.Unprotected) },
		func(m *messyTree, n string) { m.data(n+".evr", "notes", layout.Unprotected) },
		func(m *messyTree, n string) { m.record(n+".p7m", signature, layout.Container) },
		func(m *messyTree, n string) {
			m.record(n+".p7m.ers", asn1, record)
			m.data(n+".p7m", string(signature), layout.Container)
		},
		func(m *messyTree, n string) {
			m.record(n+".doc.ers", Create(ers.ASN1, At(2010), n, n+" signed").Bytes(), record)
			m.data(n+".doc", n, data)
			m.data(n+".doc.sig", n+" signed", data)
		},
		func(m *messyTree, n string) {
			m.record("index/"+path.Base(n)+".bin", asn1, record)
			m.data(n+".dat", "text", data)
			m.tree.Map["index/"+path.Base(n)+".bin"] = []string{n + ".dat"}
		},
		func(m *messyTree, n string) {
			m.record(n+".p7m.ers", asn1, record)
			m.data(n+".p7m", string(signature[:len(signature)/2]), data)
		},
		func(m *messyTree, n string) { m.data(n+".tmp", "", layout.Excluded) },
		func(m *messyTree, n string) {
			m.record(path.Dir(n)+"/old/x/"+path.Base(n)+".ers", asn1, layout.Excluded)
		},
		func(m *messyTree, n string) {
			m.record(path.Dir(n)+"/._"+path.Base(n)+".ers", []byte("\x00\x05\x16\x07"), layout.Excluded)
		},
		func(m *messyTree, n string) { m.data(path.Dir(n)+"/thumbs.DB", "", layout.Excluded) },
		func(m *messyTree, n string) { m.record(".erskit/superseded/"+n+".ers", asn1, layout.Excluded) },
		func(m *messyTree, n string) { m.link(n, outside) },
		func(m *messyTree, n string) { m.link(n, secret) },
		func(m *messyTree, n string) { m.link(n, "nowhere") },
		func(m *messyTree, n string) { m.link(n, ".") },
	}
	Property(t, func(r *rapid.T) {
		top := Must(os.MkdirTemp(outside, ""))
		m := &messyTree{t: t, want: map[string]layout.Kind{}}
		roots := rapid.SampledFrom([][2]string{{"a", ""}, {"a", "b"}, {"a", "a/b"}, {"b/a", "b"}, {"a", "a"}}).Draw(r, "roots")
		m.tree = layout.Tree{Root: filepath.Join(top, roots[0]), Map: layout.Map{}, Exclude: Must(layout.ParseGlobs("*.tmp\nold/"))}
		if roots[1] != "" {
			m.tree.DataRoot = filepath.Join(top, roots[1])
		}
		Must(top, os.MkdirAll(m.tree.RecordPath("."), 0o777))
		Must(top, os.MkdirAll(m.tree.DataPath("."), 0o777))
		for i := range rapid.IntRange(0, 12).Draw(r, "pieces") {
			name := path.Join(rapid.SampledFrom([]string{".", "2019", "2019/März", "x y"}).Draw(r, "dir"), fmt.Sprint(rapid.SampledFrom([]string{"a", "Prüfung ", "=,"}).Draw(r, "name"), i, "_"))
			piece := rapid.IntRange(0, len(pieces)-1).Draw(r, "piece")
			pieces[piece](m, name)
		}
		onDisk := map[string]bool{}
		Must(top, filepath.WalkDir(top, func(path string, e fs.DirEntry, err error) error {
			if err == nil && !e.IsDir() {
				onDisk[path] = true
			}
			return err
		}))
		var account layout.Account
		for e := range m.tree.Entries(t.Context()) {
			account.Add(e.Kind)
		}
		if account.Total() != len(onDisk) {
			r.Fatalf("%+v, but there are %d files", account, len(onDisk))
		}
		if diff := cmp.Diff(m.want, kinds(r, shards(m.tree, rapid.IntRange(1, 3).Draw(r, "shards"))...)); diff != "" {
			r.Fatal(diff)
		}
	})
}

func TestCreatingShardsIgnoreEachOther(t *testing.T) {
	root := t.TempDir()
	for i := range 30 {
		Write(t, root, fmt.Sprint(i, ".txt"), "equal")
	}
	all := shards(layout.Tree{Root: root, Creating: true}, 2)
	before, record := kinds(t, all[1]), Create(ers.ASN1, At(2010), "equal").Bytes()
	for path := range kinds(t, all[0]) {
		Write(t, "", path+".ers", record)
		Write(t, root, ".erskit-tmp-"+filepath.Base(path), "")
	}
	if diff := cmp.Diff(before, kinds(t, all[1])); diff != "" || len(before) == 0 || len(before) == 30 {
		t.Errorf("%d files: %s", len(before), diff)
	}
}

func TestPatterns(t *testing.T) {
	root := t.TempDir()
	for _, name := range strings.Fields("a.tmp x/a.tmp x/b x/y/b x/y/z/c tmp/d d/tmp u\u0308 kept.tmp kept.tmp.ers") {
		Write(t, root, name, "")
	}
	for pattern, want := range map[string]string{
		"*.tmp": "a.tmp x/a.tmp", "/a.tmp": "a.tmp", "./x/b": "x/b", "x/*/b": "x/y/b", "x/**/b": "x/b x/y/b", "y": "x/y/b x/y/z/c",
		"tmp": "d/tmp tmp/d", "tmp/": "tmp/d", "\u00fc": "u\u0308", "x/y/**": "x/y/b x/y/z/c", "kept*": "kept.tmp kept.tmp.ers", "z/c": "",
	} {
		var excluded []string
		for e := range (layout.Tree{Root: root, Exclude: Must(layout.ParseGlobs(pattern))}).Entries(t.Context()) {
			if e.Kind == layout.Excluded {
				excluded = append(excluded, e.Path)
			}
		}
		if slices.Sort(excluded); strings.Join(excluded, " ") != want {
			t.Errorf("%s excludes %q, want %q", pattern, excluded, want)
		}
	}
	if _, err := layout.ParseGlobs("a[b"); err == nil {
		t.Error("an open bracket passes")
	}
}

// An earlier release made records for litter too.
func TestLitterThatHasARecordIsData(t *testing.T) {
	root, record := t.TempDir(), Create(ers.ASN1, At(2010), "").Bytes()
	want := map[string]layout.Kind{}
	for _, name := range []string{"Thumbs.db", "._a"} {
		want[Write(t, root, name, "")], want[Write(t, root, name+".ers", record)] = layout.Data, layout.Record
	}
	if got := kinds(t, layout.Tree{Root: root}); !maps.Equal(got, want) {
		t.Error(got)
	}
}
