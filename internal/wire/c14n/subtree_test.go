package c14n_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

func mustParse(t testing.TB, file string) *xmlread.Document {
	t.Helper()
	doc, err := xmlread.Parse([]byte(file))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// find returns the element x of file.
func find(t testing.TB, file string) *etree.Element {
	t.Helper()
	return mustParse(t, file).Root.FindElement("//x")
}

func subtree(t testing.TB, m c14n.Method, apex *etree.Element, children func(*etree.Element) []etree.Token) string {
	t.Helper()
	var out strings.Builder
	if err := m.Subtree(&out, apex, children); err != nil {
		t.Error(err)
	}
	return out.String()
}

func TestSubtrees(t *testing.T) {
	const (
		namespaces = `<a xmlns="u:0" xmlns:p="u:1" xmlns:q="u:2"><b xmlns:q="u:3"><p:x><!--c--><c xmlns:r="u:4"/></p:x></b></a>`
		undeclared = `<a xmlns="u:0"><b xmlns=""><x/></b></a>`
		inherited  = `<a xml:lang="en" xml:id="i" xml:base="d/" xml:other="o" n="1"><b xml:lang="de" xml:space="default"><x xml:space="preserve" xml:base="f"><y/></x></b></a>`
	)
	listing := func(prefixes string) c14n.Method { return c14n.Method{Kind: c14n.Exclusive, Prefixes: prefixes} }
	for _, c := range []struct {
		method    c14n.Method
		doc, want string
	}{
		{inclusive10, namespaces, `<p:x xmlns="u:0" xmlns:p="u:1" xmlns:q="u:3"><!--c--><c xmlns:r="u:4"></c></p:x>`},
		{c14n.Method{Kind: c14n.Inclusive11}, namespaces, `<p:x xmlns="u:0" xmlns:p="u:1" xmlns:q="u:3"><c xmlns:r="u:4"></c></p:x>`},
		{exclusive, namespaces, `<p:x xmlns:p="u:1"><!--c--><c xmlns="u:0"></c></p:x>`},
		{listing(" q\tr unbound xml "), namespaces, `<p:x xmlns:p="u:1" xmlns:q="u:3"><c xmlns="u:0" xmlns:r="u:4"></c></p:x>`},
		{listing("#default"), namespaces, `<p:x xmlns="u:0" xmlns:p="u:1"><c></c></p:x>`},
		{inclusive10, undeclared, `<x></x>`},
		{listing("#default"), undeclared, `<x></x>`},
		{listing("#default"), `<x xmlns="u:0"><p:b xmlns:p="u:1" xmlns=""/></x>`, `<x xmlns="u:0"><p:b xmlns="" xmlns:p="u:1"></p:b></x>`},
		{inclusive10, `<a xmlns:p="u:1"><x xmlns:p="u:2"/></a>`, `<x xmlns:p="u:2"></x>`},
		{inclusive10, `<!--c--><x/><?p?>`, `<x></x>`},
		{exclusive, `<a xmlns:p="relative"><x/></a>`, `<x></x>`},
		{inclusive10, inherited, `<x xml:base="f" xml:id="i" xml:lang="de" xml:other="o" xml:space="preserve"><y></y></x>`},
		{inclusive11, inherited, `<x xml:base="d/f" xml:lang="de" xml:space="preserve"><y></y></x>`},
		{exclusive, inherited, `<x xml:base="f" xml:space="preserve"><y></y></x>`},
	} {
		if got := subtree(t, c.method, find(t, c.doc), nil); got != c.want {
			t.Errorf("%+v of %s:\n got %s\nwant %s", c.method, c.doc, got, c.want)
		}
	}
}

func TestBaseFixUp(t *testing.T) {
	// Each row is xml:base values from the outermost inwards, then the result.
	for _, row := range [][]string{
		{"abc/", "../", ""},
		{"../", "../", "../../"},
		{"..", "..", "../../"},
		{"..", "..", "x", "../../x"},
		{"something/else", "bar/", "foo", "something/bar/foo"},
		{"a/./b", "a/./b"},
		{"a//b/", ".//c/.", "a/b/c/"},
		{"/a/", "../../..b", "/..b"},
		{"http://h", "g", "http://h/g"},
		{"http://h/b/c?q#f", "", "http://h/b/c?q"},
		{"http://h/b/c?q", "?r", "http://h/b/c?r"},
		{"http://h/b/c?q", "g#f", "http://h/b/g"},
		{"http://h/b/c", "/./g", "http://h/g"},
		{"http://h/b/c", "//i/j/../k", "http://i/k"},
		{"http://h/b/c", "urn:x", "urn:x"},
		{"http://h/b/c/", "../d/", "ä %41", "http://h/b/d/ä %41"},
	} {
		bases, want := row[:len(row)-1], "<x></x>"
		if joined := row[len(bases)]; joined != "" {
			want = `<x xml:base="` + joined + `"></x>`
		}
		doc := "<x/>"
		for _, base := range slices.Backward(bases) {
			doc = `<a xml:base="` + base + `">` + doc + "</a>"
		}
		if got := subtree(t, inclusive11, find(t, doc), nil); got != want {
			t.Errorf("%q: got %s, want %s", bases, got, want)
		}
	}
}

func TestChildrenCanBeDroppedAndReorderedConcurrently(t *testing.T) {
	apex := find(t, `<a xml:lang="en"><x z="" y=""> <b/> <drop/> <c>1<drop/>2</c></x></a>`)
	reversed := func(e *etree.Element) (kept []etree.Token) {
		for _, child := range slices.Backward(e.Child) {
			if element, ok := child.(*etree.Element); !ok || element.Tag != "drop" {
				kept = append(kept, child)
			}
		}
		return kept
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got, want := subtree(t, inclusive10, apex, reversed), `<x y="" z="" xml:lang="en"><c>21</c>  <b></b> </x>`; got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
	group.Wait()
	if len(apex.Attr) != 2 || apex.Attr[0].Key != "z" || len(apex.Child) != 6 {
		t.Error("the tree has changed")
	}
}

func TestSubtreeRefusals(t *testing.T) {
	if err := inclusive10.Subtree(io.Discard, find(t, `<a xmlns:p="relative"><x/></a>`), nil); !errors.Is(err, xmlread.ErrUnsupported) {
		t.Errorf("inherited relative namespace: got %v", err)
	}
	for _, apex := range []*etree.Element{nil, etree.NewElement("unbound:x")} {
		if err := exclusive.Subtree(io.Discard, apex, nil); err == nil {
			t.Errorf("%v was accepted", apex)
		}
	}
	long := strings.Repeat("p", limits.XMLNameBytes+1)
	for name, err := range map[string]error{
		"cycle":       exclusive.Subtree(io.Discard, find(t, "<x/>"), func(e *etree.Element) []etree.Token { return []etree.Token{e} }),
		"prefix list": c14n.Method{Kind: c14n.Exclusive, Prefixes: long}.Subtree(io.Discard, find(t, "<x/>"), nil),
		"xml:base":    inclusive11.Subtree(io.Discard, find(t, `<a xml:base="`+long+`"><x xml:base="b"/></a>`), nil),
	} {
		if limit := new(limits.Error); !errors.As(err, &limit) {
			t.Errorf("%s: got %v, want a limit", name, err)
		}
	}
}

func BenchmarkSubtreeOf10000Siblings(b *testing.B) {
	siblings := mustParse(b, `<a xmlns="u:1" xml:lang="en">`+strings.Repeat(`<x Order="1"><y>text</y></x>`, 10_000)+"</a>").Root.ChildElements()
	b.ReportAllocs()
	for b.Loop() {
		for _, e := range siblings {
			if err := inclusive10.Subtree(io.Discard, e, nil); err != nil {
				b.Fatal(err)
			}
		}
	}
}
