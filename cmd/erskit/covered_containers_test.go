package main

import (
	"bytes"
	"encoding/base64"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func contentOf(path ...string) string {
	return string(fixture.Must(os.ReadFile(filepath.Join(path...))))
}

// lxaip returns a package whose one version protects only the file, and embeds the record if there is one.
func lxaip(name, content string, record *ers.Record) string {
	credentials := ""
	if record != nil {
		credentials = `<credentialsSection><credential credentialID="ER"><evidenceRecord><asn1EvidenceRecord>` +
			base64.StdEncoding.EncodeToString(record.Bytes()) + `</asn1EvidenceRecord></evidenceRecord></credential></credentialsSection>`
	}
	return `<XAIP xmlns="` + fixture.XAIPNamespace + `" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><packageHeader packageID="header">` +
		`<versionManifest VersionID="V1"><packageInfoUnit packageUnitID="unit"><protectedObjectPointer>DO</protectedObjectPointer></packageInfoUnit></versionManifest>` +
		`</packageHeader><dataObjectsSection><dataObject dataObjectID="DO"><xmlData><DataObjectReference xmlns="http://uri.etsi.org/02918/v1.2.1#" URI="` + name + `">` +
		`<ds:DigestMethod Algorithm="` + ers.SHA256.URI() + `"/><ds:DigestValue>` + base64.StdEncoding.EncodeToString(ers.SHA256.Sum([]byte(content))) +
		`</ds:DigestValue></DataObjectReference></xmlData></dataObject></dataObjectsSection>` + credentials + `</XAIP>`
}

func TestFileOutsideAnLXAIPIsFrozen(t *testing.T) {
	tsa := serveTSA(t, fixture.Now())
	for name, content := range map[string]string{
		"inner.xml": string(fixture.XAIP(fixture.At(2010), "text")),
		"inner.ers": string(fixture.Create(ers.ASN1, fixture.At(2010), "text").Bytes()),
	} {
		for _, embedded := range []bool{false, true} {
			dir, record := t.TempDir(), fixture.Create(ers.ASN1, fixture.At(2012), content)
			file := fixture.Write(t, dir, name, content)
			if fixture.Write(t, dir, "inner", "text"); embedded {
				fixture.Write(t, dir, "outer.xml", lxaip(name, content, record))
			} else {
				fixture.Write(t, dir, "outer.xml", lxaip(name, content, nil))
				fixture.Write(t, dir, "outer.xml.ers", record.Bytes())
			}
			exits(t, 4, "renew", file, "--tsa", tsa)
			exits(t, 0, "renew", dir, "--containers", "--tsa", tsa)
			if exits(t, 0, "verify", "--integrity-only", dir); contentOf(file) != content {
				t.Errorf("%s has changed", name)
			}
		}
	}
}

func TestContainerThatIsDataKeepsItsBytes(t *testing.T) {
	src, dst, tsa := t.TempDir(), t.TempDir(), serveTSA(t, fixture.Now())
	xaip := string(fixture.XAIP(fixture.At(2010), "text"))
	fixture.Write(t, src, "p.xml", xaip)
	fixture.Write(t, src, "p.xml.ers", fixture.Create(ers.XML, fixture.At(2012), xaip).Bytes())
	for _, flag := range []string{"--copy-data", "--replace"} {
		if said := exits(t, 0, "migrate", src, dst, "--to", "xml", flag, "--json"); !strings.Contains(said, "left-frozen") || contentOf(dst, "p.xml") != xaip {
			t.Errorf("%s: %s", flag, said)
		}
	}
	exits(t, 0, "compare", src, dst, "--integrity-only")
	if said := exits(t, 0, "renew", src, "--containers", "--tsa", tsa); !strings.Contains(said, "1 container: 1 frozen") {
		t.Error(said)
	}
	// A damaged record may yet be restored from a copy.
	fixture.Write(t, src, "p.xml.ers", "damaged")
	if exits(t, 2, "renew", src, "--containers", "--tsa", tsa); contentOf(src, "p.xml") != xaip {
		t.Error("the container has changed")
	}
	// A source that has rotted where only the outer record shows it does not replace its copy.
	fixture.Write(t, src, "p.xml", xaip+"<!-- rot -->")
	if exits(t, 4, "migrate", src, dst, "--to", "xml", "--force"); contentOf(dst, "p.xml") != xaip {
		t.Error("the copy has changed")
	}
}

func objectsRecord(t *testing.T) *ers.Record {
	draft := fixture.Must(ers.Create(fixture.Codecs[ers.ASN1], ers.SHA256, fixture.XAIPGroup(fixture.Data("text")...)...))
	return fixture.Must(draft.Stamp(t.Context(), fixture.At(2012)))
}

func TestXAIPIsWorkedOnBesideItsDetachedRecord(t *testing.T) {
	src, dst, tsa := t.TempDir(), t.TempDir(), serveTSA(t, fixture.Now())
	xaip := string(fixture.XAIP(fixture.At(2010), "text"))
	fixture.Write(t, src, "p.xml", xaip)
	fixture.Write(t, src, "p.xml.ers", objectsRecord(t).Bytes())
	for range 2 {
		exits(t, 0, "migrate", src, dst, "--to", "xml", "--copy-data")
	}
	exits(t, 0, "compare", src, dst, "--integrity-only")
	exits(t, 0, "renew", src, "--containers", "--tsa", tsa, "--hash", "sha512")
	for _, dir := range []string{src, dst} {
		if exits(t, 0, "verify", "--integrity-only", dir); contentOf(dir, "p.xml") == xaip {
			t.Error("the embedded record was passed over")
		}
	}
}

func TestWrapperKeepsNamingItsVersion(t *testing.T) {
	src, dst, out, tsa := t.TempDir(), t.TempDir(), t.TempDir(), serveTSA(t, fixture.Now())
	var content bytes.Buffer
	fixture.Must(src, fixture.WriteXAIP(&content, nil, fixture.Data("text")...))
	later := `<xaip:versionManifest VersionID="V002"><xaip:packageInfoUnit packageUnitID="later">` +
		`<xaip:protectedObjectPointer>V002</xaip:protectedObjectPointer></xaip:packageInfoUnit></xaip:versionManifest><ds:Canon`
	xaip := fixture.Write(t, src, "p.xml", strings.Replace(content.String(), "<ds:Canon", later, 1))
	record := fixture.Write(t, src, "p.xml.ers", `<evidenceRecord xmlns="`+fixture.XAIPNamespace+`" AOID="example" VersionID="V001"><asn1EvidenceRecord>`+
		base64.StdEncoding.EncodeToString(objectsRecord(t).Bytes())+`</asn1EvidenceRecord></evidenceRecord>`)
	in := func(name string) string { return filepath.Join(out, name) }
	exits(t, 0, "convert", record, xaip, "-o", in("converted"))
	exits(t, 0, "convert", in("converted"), xaip, "-o", in("back"))
	exits(t, 0, "convert", record, xaip, "--method", "sealed", "--tsa", tsa, "-o", in("sealed"))
	exits(t, 0, "unwrap", in("sealed"), "-o", in("unwrapped"))
	piped := exec.Command("erskit", "convert", "-", "-o", in("piped"))
	piped.Stdin = strings.NewReader(contentOf(record))
	fixture.Must(piped.Output())
	exits(t, 0, "renew", record, xaip, "--tsa", tsa, "-o", in("renewed"))
	if said := exits(t, 0, "convert", in("back"), "-o", in("alone"), "--json"); !strings.Contains(said, "xaip-not-given") {
		t.Error(said)
	}
	exits(t, 0, "migrate", src, dst, "--to", "xml", "--copy-data")
	exits(t, 0, "compare", src, dst, "--integrity-only")
	before := fixture.Snapshot(t, dst)
	if exits(t, 0, "migrate", src, dst, "--to", "xml", "--copy-data"); !maps.Equal(before, fixture.Snapshot(t, dst)) {
		t.Error("a second migration wrote again")
	}
	exits(t, 0, "renew", dst, "--tsa", tsa)
	exits(t, 0, "renew", dst, "--tsa", tsa, "--hash", "sha512")
	for _, path := range []string{in("converted"), in("back"), in("sealed"), in("renewed"), in("alone"), in("unwrapped"), in("piped"), filepath.Join(dst, "p.xml.ers.xml")} {
		if report := judged(t, path, xaip); !report.Verdict.Good() || !strings.Contains(contentOf(path), `AOID="example"`) {
			t.Errorf("%s: %v", path, report.Findings)
		}
	}
}

func TestDamagedContainerIsNamedUnlessItIsData(t *testing.T) {
	xaip := string(fixture.XAIP(fixture.At(2010), "text"))
	for name, content := range map[string]string{
		"cut.xml":    xaip[:len(xaip)/8],
		"root.xml":   strings.Replace(xaip, "xmlns:ds", "xmlns:<s", 1),
		"head.asics": "QK\x03\x04",
	} {
		dir := t.TempDir()
		fixture.Write(t, dir, "good.xml", xaip)
		fixture.Write(t, dir, "script.sce", "disp(1)")
		fixture.Write(t, dir, "other.xml", "<a <XAIP >")
		fixture.Write(t, dir, name, content)
		exits(t, 2, "verify", "--integrity-only", dir)
		fixture.Write(t, dir, name+".ers", fixture.Create(ers.ASN1, fixture.At(2012), content).Bytes())
		exits(t, 0, "verify", "--integrity-only", dir)
	}
}

func TestCreateWarnsThatItFreezesAContainer(t *testing.T) {
	tsa := serveTSA(t, fixture.Now())
	for content, want := range map[string]bool{string(fixture.XAIP(fixture.At(2010), "text")): true, "<plain/>": false} {
		dir := t.TempDir()
		for _, data := range []string{filepath.Dir(fixture.Write(t, dir, "p.xml", content)), fixture.Write(t, dir, "p.xml", content)} {
			said := exits(t, 0, "create", data, "--tsa", tsa, "--force")
			if strings.Contains(said, "left-frozen") != want || data == dir && strings.Contains(said, "1 container") != want {
				t.Error(said)
			}
		}
	}
}
