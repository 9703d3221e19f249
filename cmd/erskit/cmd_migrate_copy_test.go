package main

import (
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestFailedCopyIsNotCountedAsARecord(t *testing.T) {
	src, dst := sampleArchive(t, 1), t.TempDir()
	fixture.Write(t, src, "loose", "ours")
	fixture.Write(t, dst, "loose", "another's")
	if said := exits(t, 4, "migrate", src, dst, "--to", "xml", "--copy-data"); !strings.Contains(said, "1 record: 1 direct\n1 other file: 1 failed") {
		t.Error(said)
	}
}

func TestEveryKindOfMemberIsCopied(t *testing.T) {
	src, dst := t.TempDir(), t.TempDir()
	members := map[string]string{"a": "a", "Thumbs.db": "pictures", "b.ers": string(fixture.Create(ers.ASN1, fixture.At(2008), "b").Bytes())}
	for name, content := range members {
		fixture.Write(t, src, name, content)
	}
	fixture.Write(t, src, "b", "b")
	fixture.Write(t, src, "a.ers", fixture.Create(ers.ASN1, fixture.At(2010), "a", "pictures", members["b.ers"]).Bytes())
	exits(t, 0, "migrate", src, dst, "--to", "xml", "--copy-data")
	for name, content := range members {
		if fixture.Snapshot(t, dst)[name] != content {
			t.Errorf("%s was not copied", name)
		}
	}
	exits(t, 0, "compare", src, dst, "--integrity-only")
	// The member is now its own counterpart.
	dst = t.TempDir()
	exits(t, 0, "migrate", src, dst, "--to", "asn1", "--copy-data")
	exits(t, 0, "compare", src, dst, "--integrity-only")
}
