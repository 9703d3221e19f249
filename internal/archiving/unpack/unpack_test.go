package unpack

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestEveryNameBecomesAPlainFileOfItsOwn(t *testing.T) {
	place := container.Record{Record: Create(ers.ASN1, At(2010), "text")}
	names := []string{"../up", "/root", `..\up`, "..", "", layout.Own, "a\x1b[2J", "same", "SAME", "same", "record-1.ers", strings.Repeat("ü", 400)}
	for _, name := range names {
		place.Objects = append(place.Objects, container.Object{Data: ers.Bytes(name, nil)})
	}
	planned := newPlan()
	seen, record := map[string]bool{}, Must(planned.add(place, place.Record, "record-1")).name
	for _, f := range planned.files {
		_, likeRecord := layout.Stem(f.name)
		if !filepath.IsLocal(f.name) || strings.ContainsAny(f.name, "/\\\x1b") || f.name[0] == '.' || len(f.name) > 255 || seen[strings.ToLower(f.name)] || likeRecord != (f.name == record) {
			t.Errorf("%q", f.name)
		}
		seen[strings.ToLower(f.name)] = true
	}
	if len(planned.pairs[record]) != len(names) || len(seen) != len(names)+1 {
		t.Error(planned.pairs)
	}
}
