package unpack_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/unpack"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestEveryNameBecomesAPlainFileOfItsOwn(t *testing.T) {
	place := container.Record{Record: Create(ers.ASN1, At(2010), "text")}
	names := []string{"../up", "/root", `..\up`, "..", "", layout.Own, "a\x1b[2J", "same", "SAME", "same", "record-1.ers", strings.Repeat("ü", 400)}
	for _, name := range names {
		place.Objects = append(place.Objects, container.Object{Data: ers.Bytes(name, nil)})
	}
	planned := Must(unpack.Plan(&container.Contents{Records: []container.Record{place}}))
	seen, record := map[string]bool{}, planned.Records[0].Name
	for _, f := range planned.Files {
		_, likeRecord := layout.Stem(f.Name)
		if !filepath.IsLocal(f.Name) || strings.ContainsAny(f.Name, "/\\\x1b") || f.Name[0] == '.' || len(f.Name) > 255 || seen[strings.ToLower(f.Name)] || likeRecord != (f.Name == record) {
			t.Errorf("%q", f.Name)
		}
		seen[strings.ToLower(f.Name)] = true
	}
	if len(planned.Map[record]) != len(names) || len(seen) != len(names)+1 {
		t.Error(planned.Map)
	}
}
