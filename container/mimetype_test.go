package container_test

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestMimetypeWithOtherContentIsNamed(t *testing.T) {
	const simple, text = "application/vnd.etsi.asic-s+zip", "application/vnd.oasis.opendocument.text"
	record := string(Create(ers.ASN1, At(2010), "a").Bytes())
	for content, named := range map[string]bool{
		simple: false, simple + "\r\n": false, text: false,
		simple + "hidden": true, simple + strings.Repeat("x", 2000): true, text + " and a note": true, "a note": true,
	} {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		for _, entry := range [][2]string{{"mimetype", content}, {"a.txt", "a"}, {"META-INF/evidencerecord.ers", record}} {
			Must(Must(w.Create(entry[0])).Write([]byte(entry[1])))
		}
		Must(w, w.Close())
		file := Must(container.Open(Write(t, t.TempDir(), "c.asics", out.Bytes()), container.Options{}))
		if uncovered := file.Contents().Uncovered; slices.Contains(uncovered, "mimetype") != named {
			t.Errorf("%.60q: %v", content, uncovered)
		}
		Must(file, file.Close())
	}
}
