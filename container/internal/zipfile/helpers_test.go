package zipfile_test

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/zipfile"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

type file struct{ name, content string }

var sample = []file{{"a.txt", "first"}, {"dir/b.txt", strings.Repeat("second ", 500)}, {"empty", ""}, {"last", "PK\x03\x04 as content"}}

// written returns the files as archive/zip writes them, each with a data descriptor.
func written(method uint16, files ...file) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		Must(io.WriteString(Must(w.CreateHeader(&zip.FileHeader{Name: f.name, Method: method})), f.content))
	}
	Must(w, w.Close())
	return out.Bytes()
}

// withHeader returns an archive of one entry that has exactly this header and these raw bytes.
func withHeader(header zip.FileHeader, raw []byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	header.CompressedSize64 = uint64(len(raw))
	Must(Must(w.CreateRaw(&header)).Write(raw))
	Must(w, w.Close())
	return out.Bytes()
}

// byInfoZIP returns the sample as the program zip writes it with the flag.
func byInfoZIP(t *testing.T, flag string) []byte {
	dir := t.TempDir()
	args := []string{"-q", flag, "out.zip"}
	for _, f := range sample {
		Write(t, dir, f.name, f.content)
		args = append(args, f.name)
	}
	peer.Run(t, dir, "zip", args...)
	return Must(os.ReadFile(filepath.Join(dir, "out.zip")))
}

// eachProducer runs test on the sample in each form that other programs give it.
func eachProducer(t *testing.T, test func(*testing.T, []byte)) {
	t.Run("Go stored", func(t *testing.T) { test(t, written(zip.Store, sample...)) })
	t.Run("Go deflated", func(t *testing.T) { test(t, written(zip.Deflate, sample...)) })
	for name, flag := range map[string]string{"stored": "-0", "deflated": "-9", "ZIP64": "-fz", "descriptors": "-fd"} {
		t.Run("Info-ZIP "+name, func(t *testing.T) { test(t, byInfoZIP(t, flag)) })
	}
}

func checked(content []byte) (*zipfile.Archive, error) {
	a, err := zipfile.List(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	if err != nil {
		return nil, err
	}
	return a, a.Check()
}

// unpack checks an archive and reads all its entries.
func unpack(content []byte) (files []file, err error) {
	a, err := checked(content)
	if err != nil {
		return nil, err
	}
	for _, e := range a.Entries {
		r, err := e.Open()
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(r)
		if err != nil {
			return nil, err
		}
		files = append(files, file{e.Name, string(data)})
	}
	return files, nil
}

func unpackByGo(content []byte) (files []file, err error) {
	r, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, err
	}
	for _, f := range r.File {
		entry, err := f.Open()
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(entry)
		if err != nil {
			return nil, err
		}
		files = append(files, file{f.Name, string(data)})
	}
	return files, nil
}

// patched returns a copy of content with other bytes at the offset.
func patched(content []byte, offset int, other ...byte) []byte {
	return slices.Concat(content[:offset], other, content[offset+len(other):])
}
