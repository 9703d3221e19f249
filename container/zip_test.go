package container_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// withFirst returns the sample, whose first file has the header and these raw bytes.
func withFirst(header zip.FileHeader, raw []byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	header.CompressedSize64 = uint64(len(raw))
	Must(Must(w.CreateRaw(&header)).Write(raw))
	for _, f := range sample()[1:] {
		Must(Must(w.Create(f.name)).Write([]byte(f.content)))
	}
	Must(w, w.Close())
	return out.Bytes()
}

func TestAmbiguousOrDangerousZIPIsRefused(t *testing.T) {
	sound := zipped(sample()...)
	le := binary.LittleEndian
	directory := bytes.Index(sound, []byte("PK\x01\x02"))
	end := len(sound) - 22
	patched := func(content []byte, at int, b ...byte) []byte {
		return slices.Concat(content[:at], b, content[at+len(b):])
	}
	// The directory leaves out the last entry, which a reader that streams still finds.
	hidden := zipped(sample(file{"x", "unlisted"})...)
	hidden = slices.Concat(hidden[:len(hidden)-22-47], patched(sound[end:], 16, le.AppendUint32(nil, uint32(directory+39))...))
	var packed bytes.Buffer
	w := Must(flate.NewWriter(&packed, 1))
	Must(w.Write([]byte(first.content)))
	Must(w, w.Close())
	header := zip.FileHeader{Name: first.name, Method: zip.Deflate, CRC32: crc32.ChecksumIEEE([]byte(first.content)), UncompressedSize64: uint64(len(first.content))}
	with := func(edit func(*zip.FileHeader)) []byte {
		h := header
		edit(&h)
		return withFirst(h, packed.Bytes())
	}
	if report := judge(t, open(t, "c.asice", with(func(*zip.FileHeader) {}))); report.Verdict != verify.Intact {
		t.Fatal(report.Findings)
	}
	streamed := deflated(sample()...)
	for _, c := range []struct {
		want    string
		content []byte
	}{
		{"two entries", zipped(sample(file{first.name, "other"})...)},
		{"two entries", zipped(sample(file{"./" + first.name, "other"})...)},
		{"two entries", zipped(sample(file{`dir\b.txt`, "other"})...)},
		{"two entries", zipped(sample(file{"ü", ""}, file{"u\u0308", ""})...)},
		{"leads outside", zipped(sample(file{"x/../../y", ""})...)},
		{"leads outside", zipped(sample(file{`..\y`, ""})...)},
		{"leads outside", zipped(sample(file{"/y", ""})...)},
		{"leads outside", zipped(sample(file{"C:/y", ""})...)},
		{"symbolic link", with(func(h *zip.FileHeader) { h.SetMode(fs.ModeSymlink) })},
		{"or two", with(func(h *zip.FileHeader) {
			h.Extra = append(le.AppendUint32([]byte{0x75, 0x70, 6, 0, 1}, crc32.ChecksumIEEE([]byte(h.Name))), 'z')
		})},
		{"disagree", patched(sound, 30, 'b')},
		{"disagree", patched(sound, 8, 8)},
		{"disagree", patched(sound, 14, ^sound[14])},
		{"disagree", patched(sound, 18, 1)},
		{"disagree", patched(streamed, bytes.Index(streamed, []byte("PK\x07\x08"))+8, 1)},
		{"does not end where", hidden},
		{"overlap", patched(sound, directory+46+len(first.name)+42, 0)},
		{"announces", patched(sound, end+8, 3, 0, 3)},
		{"not at its end", append(slices.Clone(sound), 'x')},
		{"cut short", sound[:end]},
		{"not where its end record says", slices.Concat(zipped(first), sound)},
		{"checksum", with(func(h *zip.FileHeader) { h.CRC32++ })},
		{"larger than it says", with(func(h *zip.FileHeader) { h.UncompressedSize64-- })},
		{"other bytes follow", withFirst(header, append(packed.Bytes(), "PK\x03\x04"...))},
		{"encrypted", with(func(h *zip.FileHeader) { h.Flags = 1 })},
		{"method 12", with(func(h *zip.FileHeader) { h.Method = 12 })},
		{"may expand", with(func(h *zip.FileHeader) { h.UncompressedSize64 = limits.ZIPExpansionBytes })},
	} {
		f, err := try(t, "c.asice", c.content)
		if err == nil {
			_, err = verify.Integrity().VerifyContainer(t.Context(), f)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q: %v", c.want, err)
		}
	}
}

func TestTooManyEntries(t *testing.T) {
	files := sample()
	for i := len(files); i <= limits.ZIPEntries; i++ {
		files = append(files, file{fmt.Sprint(i), ""})
	}
	if _, err := try(t, "c.asice", zipped(files...)); !errors.As(err, new(*limits.Error)) {
		t.Error(err)
	}
}

func TestZIP64IsReadAndEdited(t *testing.T) {
	dir := t.TempDir()
	args := []string{"-q", "-fz", "c.asice"}
	for _, f := range slices.Backward(sample()) { // so that entries move when the record grows
		Write(t, dir, f.name, f.content)
		args = append(args, f.name)
	}
	peer.Run(t, dir, "zip", args...)
	c := open(t, "c.asice", Must(os.ReadFile(filepath.Join(dir, "c.asice"))))
	renewed := Must(archive.RenewContainer(t.Context(), c, archive.RenewOptions{TSA: At(2020)}))
	peer.Run(t, dir, "unzip", "-tq", Write(t, dir, "renewed.asice", bytesOf(renewed.Container)))
	if files := unzipped(bytesOf(renewed.Container)); files[3] != first {
		t.Error(files)
	}
}
