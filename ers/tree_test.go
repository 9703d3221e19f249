package ers_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func sum(parts ...[]byte) []byte {
	parts = slices.SortedFunc(slices.Values(parts), bytes.Compare)
	digest := sha256.Sum256(bytes.Join(parts, nil))
	return digest[:]
}

func TestTreeOfRFC4998Figure1(t *testing.T) {
	h1, h3 := sum([]byte("d1")), sum([]byte("d3"))
	group := [][]byte{sum([]byte("d2a")), sum([]byte("d2b")), sum([]byte("d2c"))}
	h2abc := sum(group...)
	tree := Must(ers.BuildTree(ers.SHA256, 2, [][]byte{h1, h2abc, h3}))
	if want := sum(sum(h1, h2abc), h3); !bytes.Equal(tree.Root(), want) {
		t.Errorf("root = %x, want %x", tree.Root(), want)
	}
	figure3 := ers.ReducedTree{slices.SortedFunc(slices.Values(group), bytes.Compare), {h1}, {h3}}
	if diff := cmp.Diff(figure3, tree.Reduce(1, group...)); diff != "" {
		t.Error(diff)
	}
	if figure2 := (ers.ReducedTree{{h2abc, h1}, {h3}}); !bytes.Equal(figure2.Root(ers.SHA256), tree.Root()) {
		t.Error("figure 2 does not lead to the root")
	}
}

func TestLoneLeafNeedsNoTree(t *testing.T) {
	leaf := sum([]byte("d"))
	tree := Must(ers.BuildTree(ers.SHA256, 2, [][]byte{leaf}))
	if !bytes.Equal(tree.Root(), leaf) || tree.Reduce(0, leaf) != nil {
		t.Errorf("root = %x, reduced = %x", tree.Root(), tree.Reduce(0, leaf))
	}
}

func TestBuildTreeRefuses(t *testing.T) {
	leaf := [][]byte{sum(nil)}
	for name, build := range map[string]func() (*ers.Tree, error){
		"no leaf":      func() (*ers.Tree, error) { return ers.BuildTree(ers.SHA256, 2, nil) },
		"arity 1":      func() (*ers.Tree, error) { return ers.BuildTree(ers.SHA256, 1, leaf) },
		"wrong length": func() (*ers.Tree, error) { return ers.BuildTree(ers.SHA512, 2, leaf) },
		"md5":          func() (*ers.Tree, error) { return ers.BuildTree("md5", 2, [][]byte{make([]byte, 16)}) },
	} {
		if _, err := build(); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestHashesAgreeWithOpenSSL(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "abc", "abc")
	objects := string(peer.Run(t, dir, "openssl", "list", "-objects"))
	for _, h := range []ers.Hash{ers.SHA1, ers.SHA224, ers.SHA256, ers.SHA384, ers.SHA512, ers.SHA3_224, ers.SHA3_256, ers.SHA3_384, ers.SHA3_512, ers.RIPEMD160} {
		want := peer.Run(t, dir, "openssl", "dgst", "-"+string(h), "-binary", "abc")
		if got := h.Sum([]byte("a"), []byte("bc")); !bytes.Equal(got, want) || h.Size() != len(want) {
			t.Errorf("%s: got %s, want %x", h, hex.EncodeToString(got), want)
		}
		if !strings.Contains(objects, "= "+string(h)+", "+h.OID()+"\n") || !strings.HasSuffix(h.URI(), "#"+string(h)) {
			t.Errorf("%s has the OID %s and the URI %s", h, h.OID(), h.URI())
		}
		if parsed, err := ers.ParseHash(strings.ToUpper(string(h))); parsed != h {
			t.Errorf("ParseHash(%s) = %s, %v", h, parsed, err)
		}
	}
}
