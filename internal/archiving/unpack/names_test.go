package unpack_test

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// containerOf returns an ASiC-E file in which each entry holds its own name.
func containerOf(names ...string) []byte {
	var file bytes.Buffer
	out := zip.NewWriter(&file)
	put := func(name, content string) { Must(io.WriteString(Must(out.Create(name)), content)) }
	put("mimetype", "application/vnd.etsi.asic-e+zip")
	manifest := `<ASiCManifest xmlns="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><SigReference URI="META-INF/evidencerecord.ers"/>`
	for _, name := range names {
		put(name, name)
		manifest += fmt.Sprintf(`<DataObjectReference URI=%q><ds:DigestMethod Algorithm=%q/><ds:DigestValue>%s</ds:DigestValue></DataObjectReference>`,
			name, ers.SHA256.URI(), base64.StdEncoding.EncodeToString(ers.SHA256.Sum([]byte(name))))
	}
	put("META-INF/ASiCEvidenceRecordManifest.xml", manifest+"</ASiCManifest>")
	put("META-INF/evidencerecord.ers", string(Create(ers.ASN1, At(2010), names...).Bytes()))
	Must(0, out.Close())
	return file.Bytes()
}

func TestNamesAreKeptOrReported(t *testing.T) {
	kept := []string{"a/b.txt", "a_b.txt", "deep/er/c", "x_y", "Same", "folder/file"}
	changed := []string{"x*y", "same", "FOLDER", "Same./below", ".erskit/map.csv", "record.ers"}
	all := append(append([]string{changed[0]}, kept...), changed[1:]...)
	dir := t.TempDir()
	out := filepath.Join(dir, "out")
	outcomes := Must(erskit.Extract(t.Context(), erskit.Input{Path: Write(t, dir, "a.asice", containerOf(all...))}, erskit.Options{Output: out}))

	files := Snapshot(t, out)
	for _, name := range kept {
		if files[name] != name {
			t.Errorf("%s holds %q", name, files[name])
		}
	}
	reported := map[string]string{}
	for _, f := range outcomes[0].Findings {
		if from, to, _ := strings.Cut(f.Message, " was written as "); f.Code == "name-changed" {
			reported[strings.Trim(from, `"`)] = to
		}
	}
	for _, name := range changed {
		if files[reported[name]] != name {
			t.Errorf("%s is reported as %q", name, reported[name])
		}
	}
	if summary := Must(erskit.Verify(t.Context(), erskit.Input{Path: out}, erskit.Options{}, nil)); summary.Failed > 0 || len(reported) != len(changed) {
		t.Errorf("%d records fail; reported: %q", summary.Failed, reported)
	}
}
