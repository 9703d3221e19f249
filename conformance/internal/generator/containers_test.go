package generator_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"testing"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func vectorsOf(syntax string) []manifest.Vector {
	return slices.DeleteFunc(slices.Clone(vectors()), func(v manifest.Vector) bool { return v.Syntax != syntax })
}

func succeeds(dir, program string, args ...string) bool {
	command := exec.Command(program, args...)
	command.Dir = dir
	return command.Run() == nil
}

// validating returns whether each file fits a schema of ERSKIT_SCHEMAS.
func validating(t *testing.T, schema string, files []string) func(file string) bool {
	peer.Need(t, "xmllint")
	command := exec.Command("xmllint", append([]string{"--noout", "--nonet", "--schema", filepath.Join(peer.Dir(t, "ERSKIT_SCHEMAS"), schema)}, files...)...)
	command.Dir = dir
	out, _ := command.CombinedOutput() // it fails if any file does
	return func(file string) bool { return bytes.Contains(out, []byte(file+" validates\n")) }
}

func TestXmllintAgreesOnXAIP(t *testing.T) {
	t.Parallel()
	chosen := slices.DeleteFunc(vectorsOf(manifest.XAIP), func(v manifest.Vector) bool { return slices.Contains(v.Features, "xaip-1-2") })
	var files []string
	for _, v := range chosen {
		files = append(files, v.Record)
	}
	fits := validating(t, "tr-esor-xaip-v1.3.xsd", files)
	exceptions{
		"xaip.object-malformed.stray-character": "libxml2 passes over characters outside the alphabet",
		"xaip.record-malformed.stray-character": "likewise",
		"xaip.reference-malformed":              "the package's schema does not import that of the reference",
	}.compare(t, chosen, func(v manifest.Vector) (want, got bool) {
		return !named(v.ID, "xaip.id-repeated", "xaip.not-well-formed", "xaip.object-malformed", "xaip.reference-malformed",
			"xaip.header-unclear", "xaip.record-malformed", "xaip.nothing-protected", "xaip.version11", "xaip.part-not-included", "xaip.xml-data-of-several-elements.text") || v.Expected == manifest.Valid, fits(v.Record)
	})
}

func TestASiCManifestsFitTheirSchema(t *testing.T) {
	t.Parallel()
	scratch, files := t.TempDir(), []string{}
	for _, v := range vectorsOf(manifest.ASiC) {
		if v.Expected == manifest.Unreadable {
			continue
		}
		archive := fixture.Must(zip.NewReader(bytes.NewReader(read(v.Record)), int64(len(read(v.Record)))))
		for _, name := range fixture.Must(fs.Glob(archive, "META-INF/ASiC*Manifest*.xml")) {
			if !named(v.ID, "asic.manifest-malformed", "asic.manifest-malformed-beside-good-one") {
				files = append(files, fixture.Write(t, scratch, v.ID+"-"+path.Base(name), string(fixture.Must(fs.ReadFile(archive, name)))))
			}
		}
	}
	fits := validating(t, "en_31916201v010101.xsd", files)
	if bad := slices.DeleteFunc(slices.Clone(files), fits); len(bad) > 0 || len(files) < 20 {
		t.Errorf("of %d manifests, these do not fit: %v", len(files), bad)
	}
}

func TestUnzipAgreesOnASiC(t *testing.T) {
	t.Parallel()
	peer.Need(t, "unzip")
	exceptions{
		"asic.zip-malformed.bytes-after-end": "unzip searches backwards for the end record",
		"asic.entry-malformed":               "unzip takes one of the readings, and its checksum holds",
		"asic.unread-entry-malformed.folder": "likewise",
	}.compare(t, vectorsOf(manifest.ASiC), func(v manifest.Vector) (want, got bool) {
		return !named(v.ID, "asic.zip-malformed", "asic.entry-malformed", "asic.unread-entry-malformed", "asic.unread-entry-damaged"), succeeds(dir, "unzip", "-tqq", v.Record)
	})
}

// A signature is good unless what it signs is the defect, so that the record alone decides.
func TestXmlsecAgreesOnXAdES(t *testing.T) {
	t.Parallel()
	peer.Need(t, "xmlsec1")
	exceptions{
		"xades.detached-file-changed.manifest": "a reference in a manifest does not decide a signature",
		"xades.id-repeated":                    "xmlsec1 takes the Id within the signature, and does not see the other",
	}.compare(t, vectorsOf(manifest.XAdES), func(v manifest.Vector) (want, got bool) {
		args := []string{"--verify", "--trusted-pem", v.Trust, "--id-attr:Id", "SignedProperties"}
		for _, name := range v.Data {
			args = append(args, "--url-map:"+path.Base(name), name)
		}
		broken := v.Expected != manifest.Valid && named(v.ID, "xades.detached-file-changed", "xades.detached-file-filtered", "xades.reference-leads-nowhere", "xades.id-repeated",
			"xades.manifest-names-itself", "xades.detached-file-missing", "xades.unknown-transform")
		return !broken, succeeds(dir, "xmlsec1", append(args, v.Record)...)
	})
}
