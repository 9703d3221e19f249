package main

import (
	"maps"
	"slices"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestLTAPForcedExportDestroysNoEvidence(t *testing.T) {
	t.Chdir(t.TempDir())
	run := startLTAP(t, "store", serveTSA(t, fixture.Now())).client(t)
	reference := run(0, "archive", fixture.Write(t, "in", "deed", "deed"))
	for dir, c := range map[string]struct{ data, record string }{
		"older-proof":    {"deed", "deed.ers"},
		"other-data":     {"another deed", "deed.ers"},
		"other-syntax":   {"another deed", "deed.ers.xml"},
		"unnamed-member": {"another deed", "group.ers"},
	} {
		fixture.Write(t, dir, "deed", c.data)
		fixture.Write(t, dir, c.record, fixture.Create(ers.ASN1, fixture.At(2006), c.data, "sibling").Bytes())
		before := fixture.Snapshot(t, dir)
		if run(4, "export", reference, "-o", dir); !maps.Equal(before, fixture.Snapshot(t, dir)) {
			t.Errorf("%s: a refused export changed it", dir)
		}
		checkSays(t, run(0, "export", reference, "-o", dir, "--force"), "superseded")
		after := slices.Collect(maps.Values(fixture.Snapshot(t, dir)))
		for name, content := range before {
			if !slices.Contains(after, content) {
				t.Errorf("%s: %s is lost", dir, name)
			}
		}
		exits(t, 0, "verify", dir+"/deed.ers", "--integrity-only")
	}
}
