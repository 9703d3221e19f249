package zipfile

import (
	"hash/crc32"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// codePages are those in which ZIP tools have written the names in headers.
var codePages = []encoding.Encoding{
	charmap.CodePage437, charmap.CodePage850, charmap.CodePage852, charmap.CodePage855, charmap.CodePage858,
	charmap.CodePage860, charmap.CodePage862, charmap.CodePage863, charmap.CodePage865, charmap.CodePage866,
	charmap.Windows874, charmap.Windows1250, charmap.Windows1251, charmap.Windows1252, charmap.Windows1253,
	charmap.Windows1254, charmap.Windows1255, charmap.Windows1256, charmap.Windows1257, charmap.Windows1258,
	charmap.ISO8859_2, charmap.ISO8859_15, charmap.KOI8R,
	japanese.ShiftJIS, japanese.EUCJP, korean.EUCKR, simplifiedchinese.GBK, traditionalchinese.Big5,
}

// nameIn reads the header's name in a code page.
func (h *header) nameIn(page encoding.Encoding) string {
	name, _ := page.NewDecoder().Bytes(h.name) // what it lacks becomes U+FFFD
	return string(name)
}

// unicodePaths returns the names in the Unicode Path fields. A field counts only
// if it has the checksum of the header's name (APPNOTE.TXT §4.6.9).
func (h *header) unicodePaths() (names []string) {
	const nameStart = 4 + 1 + 4 // after the field's header, a version and the checksum
	checksum := crc32.ChecksumIEEE(h.name)
	for extra := h.extra; len(extra) >= 4; {
		size := min(4+int(le.Uint16(extra[2:])), len(extra))
		holdsName := le.Uint16(extra) == extraUnicodePath && size > nameStart
		if holdsName && le.Uint32(extra[5:]) == checksum {
			names = append(names, string(extra[nameStart:size]))
		}
		extra = extra[size:]
	}
	return names
}

// spells reports whether the header's own name is name, in UTF-8 or in a code page.
func (h *header) spells(name string) bool {
	if h.flags&flagUTF8 != 0 || utf8.Valid(h.name) {
		return string(h.name) == name
	}
	return slices.ContainsFunc(codePages, func(page encoding.Encoding) bool { return withSlashes(h.nameIn(page)) == withSlashes(name) })
}

// decodedName returns the name, or nothing if readers would differ about it. Some
// heed a Unicode Path field and some do not, so it may only tell the code page.
func (h *header) decodedName() string {
	paths := slices.Compact(h.unicodePaths())
	switch {
	case len(paths) == 1 && h.spells(paths[0]):
		return withSlashes(paths[0])
	case len(paths) > 0:
		return ""
	case utf8.Valid(h.name):
		return withSlashes(string(h.name))
	}
	return withSlashes(h.nameIn(charmap.CodePage437))
}

// readings returns the entry's name, and what it is to a reader that takes code
// page 437 where the header does not declare UTF-8 (APPNOTE.TXT appendix D).
func (e *Entry) readings() []string {
	isASCII := utf8.Valid(e.name) && utf8.RuneCount(e.name) == len(e.name)
	if isASCII || e.flags&flagUTF8 != 0 {
		return []string{e.Name}
	}
	return []string{e.Name, withSlashes(e.nameIn(charmap.CodePage437))}
}

func withSlashes(name string) string { return strings.ReplaceAll(name, `\`, "/") }
