package c14n_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
)

func requirePeer(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		if os.Getenv("ERSKIT_REQUIRE_PEERS") != "" {
			t.Fatal(err)
		}
		t.Skip(err)
	}
}

func writeFiles(t *testing.T, docs []string) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for i, doc := range docs {
		paths = append(paths, filepath.Join(dir, fmt.Sprintf("%d.xml", i)))
		if err := os.WriteFile(paths[i], []byte(doc), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

// runPeer returns what a program prints, from which each expected result is then cut.
func runPeer(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, &stderr)
	}
	return string(out)
}

func TestDocumentsAgreeWithXmllint(t *testing.T) {
	requirePeer(t, "xmllint")
	docs := randomDocuments(400)
	for _, c := range documentCases {
		if c.notPeer == "" {
			docs = append(docs, c.doc)
		}
	}
	paths := writeFiles(t, docs)
	for flag, m := range map[string]c14n.Method{"--c14n": inclusive10, "--c14n11": inclusive11, "--exc-c14n": exclusive} {
		rest := runPeer(t, "xmllint", append([]string{"--nonet", flag}, paths...)...)
		for _, doc := range docs {
			got, err := canonical(m, doc)
			if err != nil || !strings.HasPrefix(rest, got) {
				t.Fatalf("%s of %q:\n got %q, %v\nwant %q", flag, doc, got, err, rest[:min(len(rest), len(got)+20)])
			}
			rest = rest[len(got):]
		}
		if rest != "" {
			t.Errorf("%s: xmllint also wrote %q", flag, rest)
		}
	}
}

func inDocumentOrder(e *etree.Element) []*etree.Element {
	all := []*etree.Element{e}
	for _, child := range e.ChildElements() {
		all = append(all, inDocumentOrder(child)...)
	}
	return all
}

// The JDK carries a copy of Apache Santuario, which is what DSS canonicalises with.
// Where ancestors disagree on an xml:* attribute it takes the outermost, not the
// nearest as specified, so the random documents never do.
func TestSubtreesAgreeWithTheJDK(t *testing.T) {
	requirePeer(t, "javac")
	docs := randomDocuments(60)
	const internal = "--add-exports=java.xml.crypto/com.sun.org.apache.xml.internal.security"
	args := []string{internal + "=ALL-UNNAMED", internal + ".c14n=ALL-UNNAMED", "-XX:TieredStopAtLevel=1", filepath.Join("testdata", "Subtrees.java")}
	methods := []c14n.Method{
		{Kind: c14n.Inclusive10}, inclusive11, exclusive,
		{Kind: c14n.Exclusive, Prefixes: "p r"}, {Kind: c14n.Exclusive, Prefixes: "#default q"},
	}
	for _, m := range methods {
		args = append(args, m.URI(), m.Prefixes)
	}
	rest := runPeer(t, "java", append(append(args, "--"), writeFiles(t, docs)...)...)
	for _, doc := range docs {
		for i, apex := range inDocumentOrder(mustParse(t, doc).Root) {
			for _, m := range methods {
				var want string
				want, rest, _ = strings.Cut(rest, "\x00")
				if got := subtree(t, m, apex, nil); got != want {
					t.Fatalf("%+v, element %d of %q:\n got %q\nwant %q", m, i, doc, got, want)
				}
			}
		}
	}
}
