package layout_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func entries(t *testing.T, tree layout.Tree) map[string]layout.Entry {
	found := map[string]layout.Entry{}
	for e := range tree.Entries(t.Context()) {
		found[e.Path] = e
	}
	return found
}

func TestUnnamedMembers(t *testing.T) {
	const signature = `<sig  b="1" a="2"/>` // an XML record lists its canonical form
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		group := Create(syntax, At(2010), "pdf", signature, "annex")
		for name, c := range map[string]struct {
			record *ers.Record
			want   string
		}{
			"as made":            {group, "annex sig"},
			"renewed in full":    {Rehash(group, At(2015), "pdf", signature, "annex"), "annex sig"},
			"renewed in part":    {Rehash(group, At(2015), "pdf", "annex"), "annex"},
			"renewed without it": {Rehash(group, At(2015), "pdf"), ""},
		} {
			root := t.TempDir()
			for file, content := range map[string]string{"a.pdf": "pdf", "copy.pdf": "pdf", "sig": signature, "annex": "annex", "other": "other", "sub/annex": "annex"} {
				Write(t, root, file, content)
			}
			path := Write(t, root, "a.pdf.ers", c.record.Bytes())
			found := entries(t, layout.Tree{Root: root})
			if got := strings.Join(found["a.pdf.ers"].Members, " "); got != c.want {
				t.Errorf("%s: the members are %q", name, got)
			}
			var want []string
			for _, file := range []string{"annex", "copy.pdf", "other", "sig", "sub/annex"} {
				member := slices.Contains(strings.Fields(c.want), file)
				if member {
					want = append(want, filepath.Join(root, file))
				}
				if (found[file].Kind == layout.Data) != member {
					t.Errorf("%s: %+v", name, found[file])
				}
			}
			if dropped := found["sig"].Reason != ""; dropped == strings.Contains(c.want, "sig") {
				t.Errorf("%s: %+v", name, found["sig"])
			}
			if got := membersBeside(t, c.record, path, filepath.Join(root, "a.pdf")); !slices.Equal(got, want) {
				t.Errorf("%s: alone, the members are %q", name, got)
			}
		}
	})
}

func TestMembersOfARecordWithNoNamedData(t *testing.T) {
	root := t.TempDir()
	Write(t, root, "deal.ers", Create(ers.ASN1, At(2010), "contract", "annex").Bytes())
	Write(t, root, "contract", "contract")
	for content, partial := range map[string]bool{"annex": false, "rotten": true} {
		Write(t, root, "annex", content)
		if e := entries(t, layout.Tree{Root: root})["deal.ers"]; e.Partial != partial || !slices.Contains(e.Members, "contract") {
			t.Errorf("%s: %+v", content, e)
		}
	}
}

func TestMembersBesideMappedData(t *testing.T) {
	for _, dir := range []string{"before", "later"} {
		root := t.TempDir()
		Write(t, root, "index/1.bin", Create(ers.ASN1, At(2010), "pdf", "sig").Bytes())
		Write(t, root, dir+"/a", "pdf")
		Write(t, root, dir+"/b", "sig")
		found := entries(t, layout.Tree{Root: root, Map: layout.Map{"index/1.bin": {dir + "/a"}}})
		if !slices.Equal(found["index/1.bin"].Members, []string{dir + "/b"}) || !slices.Equal(found[dir+"/b"].Records, []string{"index/1.bin"}) {
			t.Errorf("%+v", found)
		}
	}
}

func TestMemberThatLaterGotItsOwnRecord(t *testing.T) {
	for year, member := range map[int]bool{2005: false, 2010: false, 2020: true} {
		root, group := t.TempDir(), Create(ers.ASN1, At(2010), "pdf", "sig")
		path, data := Write(t, root, "a.ers", group.Bytes()), Write(t, root, "a", "pdf")
		Write(t, root, "b", "sig")
		Write(t, root, "b.ers", Create(ers.ASN1, At(year), "sig").Bytes())
		alone := membersBeside(t, group, path, data)
		walked := entries(t, layout.Tree{Root: root, Renewing: true})["a.ers"].Members
		if (len(alone) == 1) != member || len(walked) != len(alone) || entries(t, layout.Tree{Root: root})["a.ers"].Members != nil {
			t.Errorf("with its own record of %d: %q, in a walk %q", year, alone, walked)
		}
	}
}

func TestRecordThatIsData(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"a", "a.ers", "a.ers.ers"} {
		Write(t, root, name, "")
	}
	if e := entries(t, layout.Tree{Root: root})["a.ers"]; e.Kind != layout.Record || !slices.Equal(e.Records, []string{"a.ers.ers"}) || !slices.Equal(e.Data, []string{"a"}) {
		t.Errorf("%+v", e)
	}
}

func TestAnyFileMayBeAMemberInARenewal(t *testing.T) {
	root, inner := t.TempDir(), Create(ers.ASN1, At(2000), "c").Bytes()
	group := Create(ers.ASN1, At(2010), "a", "b today", "thumbs", string(inner))
	for name, content := range map[string]string{
		"a": "a", "a.ers": string(group.Bytes()), "b": "b today", "b.ers": string(Create(ers.ASN1, At(2005), "b before").Bytes()),
		"c": "c", "c.ers": string(inner), "Thumbs.db": "thumbs",
	} {
		Write(t, root, name, content)
	}
	found := entries(t, layout.Tree{Root: root, Renewing: true})
	alone := membersBeside(t, group, filepath.Join(root, "a.ers"), filepath.Join(root, "a"))
	if got := strings.Join(found["a.ers"].Members, " "); got != "b c.ers Thumbs.db" || len(alone) != 3 || len(found["c.ers"].Records) != 1 {
		t.Errorf("the members are %q, and alone %q", got, alone)
	}
}

func TestRottenMemberIsSuspected(t *testing.T) {
	root := t.TempDir()
	Write(t, root, "d.pdf.ers", Create(ers.ASN1, At(2010), "pdf", "sig").Bytes())
	for name, content := range map[string]string{"d.pdf": "pdf", "d.txt": "notes", "other": ""} {
		Write(t, root, name, content)
	}
	for content, suspected := range map[string]bool{"sig": false, "rotten": true} {
		Write(t, root, "d.p7s", content)
		found := entries(t, layout.Tree{Root: root})
		if strings.Contains(found["d.p7s"].Reason, "d.pdf.ers") != suspected || found["other"].Reason != "" || !suspected && found["d.txt"].Reason != "" {
			t.Errorf("%s: %+v", content, found)
		}
	}
}

func TestCreatingKnowsWhatHasARecord(t *testing.T) {
	root := t.TempDir()
	Write(t, root, "g.ers", Create(ers.ASN1, At(2010), "g", "g.sig").Bytes())
	Write(t, root, "scan.ers", Create(ers.ASN1, At(2010), "scan.pdf").Bytes())
	want := map[string]layout.Kind{"g": layout.Data, "g.sig": layout.Data, "scan.pdf": layout.Data, "scan.txt": layout.Unprotected}
	for name := range want {
		Write(t, root, name, name)
	}
	found := kinds(t, shards(layout.Tree{Root: root, Creating: true}, 3)...)
	for name, kind := range want {
		if got := found[filepath.Join(root, name)]; got != kind {
			t.Errorf("%s is %s", name, got)
		}
	}
}

// membersBeside returns the members that are found for a record that is named alone.
func membersBeside(t *testing.T, record *ers.Record, path, data string) (paths []string) {
	for _, member := range Must(layout.Beside{}.Members(t.Context(), holder.Source{Path: path, Data: []*ers.Object{ers.File(data)}}, record)).Members {
		paths = append(paths, member.Path())
	}
	return paths
}
