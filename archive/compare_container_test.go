package archive_test

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// parcelWithNote returns an ASiC-E file whose record covers a.txt, and not the note.
func parcelWithNote(record *ers.Record, note string) []byte {
	manifest := fmt.Sprintf(`<ASiCManifest xmlns="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="http://www.w3.org/2000/09/xmldsig#">`+
		`<SigReference URI="META-INF/evidencerecord.ers"/><DataObjectReference URI="a.txt"><ds:DigestMethod Algorithm="%s"/>`+
		`<ds:DigestValue>%s</ds:DigestValue></DataObjectReference></ASiCManifest>`, ers.SHA256.URI(), base64.StdEncoding.EncodeToString(ers.SHA256.Sum([]byte("a"))))
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, entry := range [][2]string{
		{"mimetype", "application/vnd.etsi.asic-e+zip"}, {"a.txt", "a"}, {"note.txt", note},
		{"META-INF/evidencerecord.ers", string(record.Bytes())}, {"META-INF/ASiCEvidenceRecordManifest.xml", manifest},
	} {
		Must(Must(w.CreateHeader(&zip.FileHeader{Name: entry[0]})).Write([]byte(entry[1])))
	}
	Must(w, w.Close())
	return out.Bytes()
}

func TestCompareNoticesChangesThatNoRecordShows(t *testing.T) {
	record, src, dst := Create(ers.ASN1, At(2010), "a"), t.TempDir(), t.TempDir()
	Write(t, src, "p.asice", parcelWithNote(record, "note"))
	for name, counterpart := range map[string]*ers.Record{"kept": record, "renewed": Renew(record, At(2020))} {
		for note, want := range map[string]string{"note": "", "changed": "differs p.asice"} {
			Write(t, dst, "p.asice", parcelWithNote(counterpart, note))
			if got := faults(t, src, dst, 1); got != want {
				t.Errorf("%s, with %q: %q", name, note, got)
			}
		}
	}
}

func TestDetachedRecordDoesNotHideAnInvalidContainer(t *testing.T) {
	dir, bad := t.TempDir(), Must(os.ReadFile("../conformance/vectors/cms/enveloped-changed.cms"))
	Write(t, dir, "a.p7m", bad)
	Write(t, dir, "a.p7m.ers", Create(ers.ASN1, At(2020), string(bad)).Bytes())
	var got []verify.Verdict
	for e := range Must(archive.Directory{Path: dir}.Walk(t.Context())) {
		got = append(got, Must(e.Verify(t.Context(), verify.Integrity())).Verdict)
	}
	if !slices.Equal(got, []verify.Verdict{verify.Invalid, verify.Intact}) {
		t.Error(got)
	}
}
