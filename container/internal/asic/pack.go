package asic

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/base64"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
)

const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// uriOf percent-encodes every byte of a name but slashes and the unreserved characters.
func uriOf(name string) string {
	var uri strings.Builder
	for _, c := range []byte(name) {
		isLetter := 'a' <= c|0x20 && c|0x20 <= 'z'
		isDigit := '0' <= c && c <= '9'
		if isLetter || isDigit || strings.IndexByte("-._~/", c) >= 0 {
			uri.WriteByte(c)
		} else {
			fmt.Fprintf(&uri, "%%%02X", c)
		}
	}
	return uri.String()
}

// keyOf is equal for names that clash, since the container may be unpacked where case does not count.
func keyOf(name string) string { return strings.ToLower(zipfile.Key(name)) }

func isEntryName(name string) bool {
	return fs.ValidPath(name) && filepath.IsLocal(name) && name != "." && !strings.Contains(name, `\`)
}

func entryNames(data []*ers.Object) (names []string, err error) {
	taken := map[string]bool{mimetype: true, keyOf(path.Clean(metaInf)): true}
	folders := map[string]bool{}
	for _, object := range data {
		name := filepath.Base(object.Name)
		if object.Folder != "" {
			name = object.Folder + "/" + name
		}
		key := keyOf(name)
		switch {
		case object.DigestsOnly():
			return nil, fmt.Errorf("%s is known only by its digests, and %w", object.Name, ers.ErrNoData)
		case !isEntryName(name):
			return nil, fmt.Errorf("%q cannot be the name of a file in a container; rename it", name)
		case taken[key] || folders[key]:
			return nil, fmt.Errorf("%s: the container already has a file of that name; rename one", object.Name)
		}
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			if taken[keyOf(folder)] {
				return nil, fmt.Errorf("%s: the container already uses the name %s; rename that folder", object.Name, folder)
			}
			folders[keyOf(folder)] = true
		}
		taken[key] = true
		names = append(names, name)
	}
	if len(names) == 0 {
		return nil, ers.ErrNoData
	}
	return names, nil
}

// Pack writes a new ASiC-E container of the record and its data.
func Pack(w io.Writer, record *ers.Record, data []*ers.Object) error {
	names, err := entryNames(data)
	if err != nil {
		return err
	}
	out := zip.NewWriter(w)
	now := time.Now()
	// This level is fast, and cannot shrink anything so far that a reader takes it for a bomb.
	out.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.HuffmanOnly) })
	put := func(name string, content io.WriterTo) error {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: now}
		header.SetMode(0o644)
		entry, err := out.CreateHeader(header)
		if err == nil {
			_, err = content.WriteTo(entry)
		}
		return err
	}
	if err := putMimetype(out, now); err != nil {
		return err
	}
	recordName := plainRecordName + extensionOf(record.Syntax)
	h := record.Initial().Hash
	var manifest bytes.Buffer
	fmt.Fprintf(&manifest, "%s<asic:ASiCManifest xmlns:asic=%q xmlns:ds=%q>\n  <asic:SigReference URI=%q/>\n", declaration, namespace, dsigNamespace, recordName)
	for i, object := range data {
		object.Expect(ers.Form{Hash: h})
		if err := put(names[i], object); err != nil {
			return err
		}
		digest, err := object.Digest(ers.Form{Hash: h})
		if err != nil {
			return err
		}
		fmt.Fprintf(&manifest, referenceForm, uriOf(names[i]), h.URI(), base64.StdEncoding.EncodeToString(digest))
	}
	manifest.WriteString("</asic:ASiCManifest>\n")
	if err := put(manifestStem+"001.xml", &manifest); err != nil {
		return err
	}
	if err := put(recordName, bytes.NewReader(record.Bytes())); err != nil {
		return err
	}
	return out.Close()
}

const referenceForm = `  <asic:DataObjectReference URI=%q>
    <ds:DigestMethod Algorithm=%q/>
    <ds:DigestValue>%s</ds:DigestValue>
  </asic:DataObjectReference>
`

// putMimetype writes the first entry so that the media type stands at offset 38.
func putMimetype(out *zip.Writer, now time.Time) error {
	size := uint64(len(extendedType))
	stamp := zipfile.DOSTime(now)
	header := &zip.FileHeader{Name: mimetype, CRC32: crc32.ChecksumIEEE([]byte(extendedType)), CompressedSize64: size, UncompressedSize64: size, ReaderVersion: 10}
	header.ModifiedDate = uint16(stamp >> 16) //nolint:staticcheck // CreateRaw ignores Modified
	header.ModifiedTime = uint16(stamp)       //nolint:staticcheck // CreateRaw ignores Modified
	header.SetMode(0o644)
	entry, err := out.CreateRaw(header)
	if err == nil {
		_, err = io.WriteString(entry, extendedType)
	}
	return err
}
