package container_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// isGood tells whether the content passes as a container.
func isGood(t *testing.T, path string, content []byte) bool {
	Must(path, os.WriteFile(path, content, 0o600))
	f, err := container.Open(path, container.Options{})
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read
	report, err := verify.Integrity().VerifyContainer(t.Context(), f)
	return err == nil && report.Verdict.Good()
}

func flipped(r *rapid.T, content []byte, at int) []byte {
	content = bytes.Clone(content)
	content[at] ^= rapid.ByteMin(1).Draw(r, "bits")
	return content
}

func TestChangeToAProtectedByteOfASiCIsNoticed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.asice")
	Property(t, func(r *rapid.T) {
		var data []file
		for i, content := range rapid.SliceOfN(rapid.SliceOfN(rapid.Byte(), 1, 50), 1, 4).Draw(r, "files") {
			data = append(data, file{fmt.Sprint(i), "text " + string(content)})
		}
		var c container.Container = open(t, "c.asice", deflated(slices.Concat(data, protecting(1, At(2010), data...))...))
		if rapid.Bool().Draw(r, "renewed") {
			c = Must(archive.RenewContainer(t.Context(), c, archive.RenewOptions{TSA: At(2015), Hash: ers.SHA384})).Container
		}
		if rapid.Bool().Draw(r, "converted") {
			c = Must(convert.ConvertContainer(t.Context(), c, convert.ContainerOptions{Replace: rapid.Bool().Draw(r, "replace")})).Container
		}
		files := unzipped(bytesOf(c))
		if !isGood(t, path, zipped(files...)) {
			r.Fatal("it is not good to begin with")
		}
		// The checksums and the manifests are mended, as a forger would.
		i := rapid.IntRange(0, len(data)-1).Draw(r, "file")
		files[i].content = string(flipped(r, []byte(data[i].content), rapid.IntRange(0, len(data[i].content)-1).Draw(r, "byte")))
		for j, f := range files {
			files[j].content = strings.ReplaceAll(f.content, digestText(data[i]), digestText(files[i]))
		}
		if isGood(t, path, zipped(files...)) {
			r.Fatal("the change passes")
		}
	})
}

func TestChangeToAProtectedByteOfCMSIsNoticed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.p7m")
	Property(t, func(r *rapid.T) {
		signed := SignedData(rapid.SliceOfN(rapid.Byte(), 1, 300).Draw(r, "content"), rapid.IntRange(1, 3).Draw(r, "signers"))
		message := Must(cms.Parse(Indefinite(signed, rapid.IntRange(0, 6).Draw(r, "indefinite"))))
		for layer := range rapid.IntRange(1, 3).Draw(r, "layers") {
			message = Must(archive.ProtectCMS(t.Context(), message, nil, cms.Placement{}, archive.CreateOptions{TSA: At(2010 + layer)})).Container
		}
		content := bytesOf(message)
		latest := message.Latest()[0].Record.Bytes()
		if !isGood(t, path, content) {
			r.Fatal("it is not good to begin with")
		}
		// No record covers the latest, or the type of its attribute.
		start := bytes.Index(content, latest) - len("\x31\x31\x82..")
		at := rapid.IntRange(0, len(content)-1).Filter(func(at int) bool { return at < start || at >= start+5+len(latest) }).Draw(r, "byte")
		if changed := flipped(r, content, at); isGood(t, path, changed) && len(Must(cms.Parse(changed)).Records()) == len(message.Records()) {
			r.Fatal("the change passes")
		}
	})
}

func FuzzASiC(f *testing.F) {
	signature := Must(archive.ProtectCMS(f.Context(), Must(cms.Parse(SignedData(nil, 1))), Data(first.content), cms.Placement{}, archive.CreateOptions{TSA: At(2010)}))
	manifest := sample()[3].content
	f.Add(zipped(sample()...), manifest)
	f.Add(deflated(sample(protecting(2, At(2011), sample()...)...)...), manifest)
	f.Add(zipped(file{"mimetype", "application/vnd.etsi.asic-s+zip"}, first, file{"META-INF/signature.p7s", string(bytesOf(signature.Container))}), manifest)
	files := sample()
	path := filepath.Join(f.TempDir(), "c.asice")
	f.Fuzz(func(t *testing.T, content []byte, manifest string) {
		// A manifest within the ZIP file would seldom get past its checksum.
		for _, content := range [][]byte{content, zipped(append(files[:3:3], file{files[3].name, manifest})...)} {
			if !bytes.HasPrefix(content, []byte("PK")) || !isGood(t, path, content) {
				continue
			}
			c := Must(container.Open(path, container.Options{}))
			renewed, err := archive.RenewContainer(t.Context(), c, archive.RenewOptions{TSA: At(2020)})
			failed := err != nil && !errors.Is(err, container.ErrFrozen)
			backdated := err == nil && renewed.Report.ExistedAt.Before(Year(2010))
			if failed || backdated {
				t.Errorf("what is good cannot be renewed: %v", err)
			}
			Must(c, c.Close())
		}
	})
}
