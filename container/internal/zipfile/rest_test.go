package zipfile_test

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/erskit/erskit/container/internal/zipfile"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestReadRestRefusesWhatAnEntryHides(t *testing.T) {
	const emptyStream = "\x03\x00"
	for _, name := range []string{"folder/", "file"} {
		for raw, want := range map[string]string{emptyStream: "", emptyStream + "PK": "other bytes follow", "\xff": "cannot be unpacked"} {
			// Go writes no content for a folder, so the name is changed afterwards.
			content := withHeader(zip.FileHeader{Name: strings.ReplaceAll(name, "/", "_"), Method: zip.Deflate}, []byte(raw))
			err := Must(checked(bytes.ReplaceAll(content, []byte("folder_"), []byte("folder/")))).ReadRest(t.Context())
			if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
				t.Errorf("%s with %q: got %v, want %q", name, raw, err, want)
			}
		}
	}
}

type countingReader struct {
	io.ReaderAt
	count int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	c.count += n
	return n, err
}

func TestReadRestReadsOnlyTheRest(t *testing.T) {
	content := written(zip.Store, file{"hashed", strings.Repeat("a", 1000)}, file{"other", strings.Repeat("b", 70)})
	source := &countingReader{ReaderAt: bytes.NewReader(content)}
	a := Must(zipfile.List(io.NewSectionReader(source, 0, int64(len(content)))))
	Must(a, a.Check())
	Must(io.ReadAll(Must(a.Entries[0].Open())))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := a.ReadRest(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: %v", err)
	}
	source.count = 0
	if err := a.ReadRest(t.Context()); err != nil || source.count != 70 {
		t.Errorf("%d bytes were read: %v", source.count, err)
	}
}

func TestStoredContentMayNotHoldItsOwnDescriptor(t *testing.T) {
	descriptor := binary.LittleEndian.AppendUint32([]byte("PK\x07\x08"), crc32.ChecksumIEEE([]byte("text")))
	descriptor = append(descriptor, 4, 0, 0, 0, 4, 0, 0, 0)
	for content, refused := range map[string]bool{
		"text" + string(descriptor) + "more":   true,
		"longer" + string(descriptor) + "more": false,
		string(written(zip.Store, sample...)):  false,
	} {
		for _, pieces := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader} {
			entry := Must(checked(written(zip.Store, file{"a", content}))).Entries[0]
			if _, err := io.ReadAll(pieces(Must(entry.Open()))); (err != nil) != refused {
				t.Errorf("%.40q: %v", content, err)
			}
		}
	}
}

func TestAnEntryHasOneName(t *testing.T) {
	renamed := func(raw string, names ...string) zip.FileHeader {
		header := zip.FileHeader{Name: raw, NonUTF8: true}
		for _, name := range names {
			header.Extra = slices.Concat(header.Extra, unicodePath(raw, name))
		}
		return header
	}
	for name, headers := range map[string][]zip.FileHeader{
		"another name in UTF-8":         {renamed("Entwürfe", "Verträge")},
		"another name in a code page":   {renamed("Entw\x81rfe", "Verträge")},
		"two fields":                    {renamed("\x84", "ä", "Д")},
		"one header, in two code pages": {renamed("\x84", "ä"), renamed("\x84", "Д")},
		"UTF-8 read as code page 437":   {renamed("ä"), {Name: "├ñ"}},
	} {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		for _, header := range headers {
			Must(w.CreateHeader(&header))
		}
		Must(w, w.Close())
		if _, err := checked(out.Bytes()); err == nil || !strings.Contains(err.Error(), "two") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
