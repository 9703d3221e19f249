package container_test

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// file is an entry of a ZIP file.
type file struct{ name, content string }

// zipped stores the files, so that their bytes can be found and changed.
func zipped(files ...file) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		size := uint64(len(f.content))
		header := &zip.FileHeader{Name: f.name, CRC32: crc32.ChecksumIEEE([]byte(f.content)), CompressedSize64: size, UncompressedSize64: size}
		Must(io.WriteString(Must(w.CreateRaw(header)), f.content))
	}
	Must(w, w.Close())
	return out.Bytes()
}

func unzipped(content []byte) (files []file) {
	for _, f := range Must(zip.NewReader(bytes.NewReader(content), int64(len(content)))).File {
		files = append(files, file{f.Name, string(Must(io.ReadAll(Must(f.Open()))))})
	}
	return files
}

func digestText(f file) string {
	return base64.StdEncoding.EncodeToString(ers.SHA256.Sum([]byte(f.content)))
}

func manifestText(record string, listed ...file) string {
	text := `<ASiCManifest xmlns="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><SigReference URI="` + record + `"/>`
	for _, f := range listed {
		text += fmt.Sprintf(`<DataObjectReference URI=%q><ds:DigestMethod Algorithm=%q/><ds:DigestValue>%s</ds:DigestValue></DataObjectReference>`,
			f.name, ers.SHA256.URI(), digestText(f))
	}
	return text + "</ASiCManifest>"
}

// protecting returns a record of the files, and its manifest.
func protecting(number int, tsa ers.Stamper, listed ...file) []file {
	var texts []string
	for _, f := range listed {
		texts = append(texts, f.content)
	}
	name := fmt.Sprintf("META-INF/evidencerecord%d.ers", number)
	return []file{
		{name, string(Create(ers.ASN1, tsa, texts...).Bytes())},
		{fmt.Sprintf("META-INF/ASiCEvidenceRecordManifest%d.xml", number), manifestText(name, listed...)},
	}
}

var first, second = file{"a.txt", "the first text"}, file{"dir/b.txt", "the second text"}

// sample is an ASiC-E container of two files and their record.
func sample(more ...file) []file {
	return slices.Concat([]file{first, second}, protecting(1, At(2010), first, second), more)
}

func try(t testing.TB, name string, content []byte) (*container.File, error) {
	f, err := container.Open(Write(t, t.TempDir(), name, content), container.Options{})
	if err == nil {
		t.Cleanup(func() { _ = f.Close() })
	}
	return f, err
}

func open(t testing.TB, name string, content []byte) *container.File {
	return Must(try(t, name, content))
}

func judge(t testing.TB, c container.Container) *verify.Report {
	return Must(verify.Integrity().VerifyContainer(t.Context(), c))
}

func bytesOf(c io.WriterTo) []byte {
	var out bytes.Buffer
	Must(c.WriteTo(&out))
	return out.Bytes()
}

func has(report *verify.Report, code string) bool {
	return slices.ContainsFunc(report.Findings, func(f verify.Finding) bool { return f.Code == code })
}

// deflated compresses the files, with their sizes in descriptors, as Java does.
func deflated(files ...file) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		Must(io.WriteString(Must(w.Create(f.name)), f.content))
	}
	Must(w, w.Close())
	return out.Bytes()
}
