package zipfile_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
)

func TestReadsWhatOthersWrite(t *testing.T) {
	eachProducer(t, func(t *testing.T, content []byte) {
		if got := Must(unpack(content)); !slices.Equal(got, sample) {
			t.Errorf("got %.40q", got)
		}
		byGo := Must(zip.NewReader(bytes.NewReader(content), int64(len(content)))).File
		for i, e := range Must(checked(content)).Entries {
			stored := e.Stored()
			if e.Size != int64(len(sample[i].content)) || (stored != nil) != (byGo[i].Method == zip.Store) {
				t.Errorf("%s has the size %d; stored: %t", e.Name, e.Size, stored != nil)
			}
			if stored != nil && string(Must(io.ReadAll(stored))) != sample[i].content {
				t.Errorf("%s has other stored bytes", e.Name)
			}
		}
	})
}

// unicodePath returns Info-ZIP's extra field that gives a name in UTF-8 (APPNOTE.TXT §4.6.9).
func unicodePath(raw, name string) []byte {
	field := []byte{0x75, 0x70, byte(5 + len(name)), 0, 1}
	field = binary.LittleEndian.AppendUint32(field, crc32.ChecksumIEEE([]byte(raw)))
	return append(field, name...)
}

func TestNames(t *testing.T) {
	for want, header := range map[string]zip.FileHeader{
		"in UTF-8 ü":       {Name: "in UTF-8 ü"},
		"code page 437 ü":  {Name: "code page 437 \x81"},
		"back/slash":       {Name: `back\slash`},
		"Unicode path €":   {Name: "Unicode path \x80", Extra: unicodePath("Unicode path \x80", "Unicode path €")},
		"Да":               {Name: "\x84\xa0", Extra: unicodePath("\x84\xa0", "Да")},
		"renamed since, Ç": {Name: "renamed since, \x80", Extra: unicodePath("old", "old €")},
	} {
		if got := Must(checked(withHeader(header, nil))).Entries[0].Name; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	named := func(names ...string) []byte {
		var files []file
		for _, name := range names {
			files = append(files, file{name, ""})
		}
		return written(zip.Store, files...)
	}
	text := []byte("some text")
	var packed bytes.Buffer
	w := Must(flate.NewWriter(&packed, flate.BestSpeed))
	Must(w.Write(text))
	Must(w, w.Close())
	header := zip.FileHeader{Name: "a", Method: zip.Deflate, CRC32: crc32.ChecksumIEEE(text), UncompressedSize64: uint64(len(text))}
	with := func(change func(*zip.FileHeader)) []byte {
		changed := header
		change(&changed)
		return withHeader(changed, packed.Bytes())
	}
	sound := withHeader(header, packed.Bytes())
	Must(unpack(sound))
	directory := bytes.Index(sound, []byte("PK\x01\x02"))
	end := bytes.Index(sound, []byte("PK\x05\x06"))
	two := named("a", "b")
	wide := byInfoZIP(t, "-fz")
	end64 := bytes.Index(wide, []byte("PK\x06\x06"))

	for name, c := range map[string]struct {
		content []byte
		want    string
	}{
		"bytes after the end":    {append(slices.Clone(sound), 0), "not at its end"},
		"bytes before the start": {append([]byte{0}, sound...), "not where its end record says"},
		"a second disk":          {patched(sound, end+4, 1), "several parts"},
		"too high a count":       {patched(sound, end+8, 2, 0, 2), "announces"},
		"too low a count":        {patched(sound, end+8, 0, 0, 0), "announces"},
		"a central signature":    {patched(sound, directory, 'X'), "directory is damaged"},
		"too long a name":        {patched(sound, directory+28, 99), "directory is cut short"},
		"no ZIP64 field":         {patched(sound, directory+24, 0xff, 0xff, 0xff, 0xff), "ZIP64 field"},
		"a ZIP64 signature":      {patched(wide, end64, 'X'), "ZIP64 end record is damaged"},
		"a ZIP64 count":          {patched(wide, end64+32, 9), "end records disagree"},

		"a name twice":      {named("a", "./a"), "two entries"},
		"two normal forms":  {named("ü", "u\u0308"), "two entries"},
		"a parent":          {named("a/../../b"), "leads outside"},
		"an absolute name":  {named("/a"), "leads outside"},
		"a drive":           {named(`C:\a`), "leads outside"},
		"a NUL":             {named("a\x00b"), "leads outside"},
		"no name":           {named(""), "no name, or two"},
		"a second name":     {with(func(h *zip.FileHeader) { h.Extra = unicodePath("a", "b") }), "no name, or two"},
		"a link":            {with(func(h *zip.FileHeader) { h.SetMode(fs.ModeSymlink) }), "symbolic link"},
		"a link by a field": {with(func(h *zip.FileHeader) { h.Extra = []byte("nu\x06\x00....\xff\xa1") }), "symbolic link"},
		"a full directory":  {bytes.ReplaceAll(written(zip.Store, file{"dir_", "text"}), []byte("dir_"), []byte("dir/")), "has content"},
		"stored, two sizes": {with(func(h *zip.FileHeader) { h.Method = zip.Store }), "two sizes"},
		"a huge size":       {with(func(h *zip.FileHeader) { h.UncompressedSize64 = limits.ZIPExpansionBytes + 1 }), "may expand"},

		"a local signature": {patched(sound, 0, 'X'), "disagree"},
		"a local flag":      {patched(sound, 6, 1), "disagree"},
		"a local method":    {patched(sound, 8, 0), "disagree"},
		"a local checksum":  {patched(sound, 14, ^sound[14]), "disagree"},
		"a local size":      {patched(sound, 22, 1), "disagree"},
		"a local name":      {patched(sound, 30, 'b'), "disagree"},
		"a descriptor":      {patched(two, bytes.Index(two, []byte("PK\x07\x08"))+4, 1), "disagree"},
		"a shared header":   {patched(two, bytes.LastIndex(two, []byte("PK\x01\x02"))+42, 0), "overlap"},
		"an unlisted entry": {patched(slices.Concat(sound[:directory], sound), directory+end+16, byte(2*directory)), "does not end where"},

		"a wrong checksum":     {with(func(h *zip.FileHeader) { h.CRC32++ }), "size and checksum"},
		"less than stated":     {with(func(h *zip.FileHeader) { h.UncompressedSize64++ }), "size and checksum"},
		"more than stated":     {with(func(h *zip.FileHeader) { h.UncompressedSize64-- }), "larger than it says"},
		"bytes after the data": {withHeader(header, append(slices.Clone(packed.Bytes()), 0)), "other bytes follow"},
		"no deflate stream":    {withHeader(header, []byte{0xff}), "cannot be unpacked"},
		"encryption":           {with(func(h *zip.FileHeader) { h.Flags = 1 }), "encrypted"},
		"bzip2":                {with(func(h *zip.FileHeader) { h.Method = 12 }), "method 12"},
	} {
		if _, err := unpack(c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

// Damage may hit a date or the like and do no harm, but it must never yield other files.
func TestDamageIsRefusedOrHarmless(t *testing.T) {
	eachProducer(t, func(t *testing.T, content []byte) {
		for offset, original := range content {
			if _, err := unpack(content[:offset]); err == nil {
				t.Fatalf("the first %d bytes pass for an archive", offset)
			}
			got, err := unpack(patched(content, offset, original^1))
			if err == nil && !slices.Equal(got, sample) {
				t.Fatalf("a change at %d gives %.40q", offset, got)
			}
		}
	})
}
