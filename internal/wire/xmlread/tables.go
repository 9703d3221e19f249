package xmlread

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/transform"
)

// Tables says whose tables decode the encodings on which implementations differ.
type Tables uint8

const (
	// Xmllint follows the national standards, as the C library does.
	Xmllint Tables = iota
	// Java does too, but reads the yen sign and overline of JIS X 0201 as in ASCII.
	Java
	// Web is the tables of browsers and of x/text, which the first release used.
	Web
)

// Six characters of JIS X 0208 that the web's tables take from Windows.
var (
	jisInEUC = map[string]rune{
		"\xA1\xC1": 0x301C, "\xA1\xC2": 0x2016, "\xA1\xDD": 0x2212, "\xA1\xF1": 0xA2, "\xA1\xF2": 0xA3, "\xA2\xCC": 0xAC,
	}
	jisShifted = map[string]rune{
		"\x81\x60": 0x301C, "\x81\x61": 0x2016, "\x81\x7C": 0x2212, "\x81\x91": 0xA2, "\x81\x92": 0xA3, "\x81\xCA": 0xAC,
	}
	gb2312  = map[string]rune{"\xA1\xA4": 0x30FB, "\xA1\xAA": 0x2015}
	ksX1001 = map[string]rune{"\xA2\xE8": 0x327E}             // added in 2002
	koi8U   = map[string]rune{"\xAE": 0x255D, "\xBE": 0x256C} // RFC 2319

	// The upper control characters belong to every part of ISO 8859.
	controls = func() map[string]rune {
		table := map[string]rune{}
		for c := byte(0x80); c < 0xA0; c++ {
			table[string([]byte{c})] = rune(c)
		}
		return table
	}()
)

// correction returns a decoder in place of that of the web, or nil if that is right.
func correction(label string, web encoding.Encoding, tables Tables) func() transform.Transformer {
	c := corrected{web: web, width: func(byte) int { return 1 }}
	switch page, isPage := web.(*charmap.Charmap); {
	case web == japanese.ISO2022JP:
		return func() transform.Transformer { return &iso2022JP{hasRoman: tables == Xmllint} }
	case web == japanese.ShiftJIS:
		c.table = jisShifted
		c.width = shiftJISWidth
		c.roman = tables == Xmllint
	case web == japanese.EUCJP:
		c = eucJP
	case label == "gb2312":
		c.table = gb2312
		c.width = doubleWidth
	case web == korean.EUCKR:
		c.table = ksX1001
		c.width = doubleWidth
	case web == charmap.KOI8U:
		c.table = koi8U
	case isPage && strings.HasPrefix(page.String(), "ISO 8859") && page.DecodeByte(0x80) != 0x80:
		c.table = controls
	default:
		return nil
	}
	return func() transform.Transformer { return c }
}

var eucJP = corrected{web: japanese.EUCJP, table: jisInEUC, width: func(lead byte) int {
	if lead == 0x8F { // JIS X 0212
		return 3
	}
	return 2
}}

func shiftJISWidth(lead byte) int {
	if 0x81 <= lead && lead <= 0x9F || lead >= 0xE0 {
		return 2
	}
	return 1
}

func doubleWidth(lead byte) int {
	if lead == 0x80 {
		return 1
	}
	return 2
}

// corrected decodes an encoding without shift states one character at a time.
type corrected struct {
	transform.NopResetter
	web   encoding.Encoding
	table map[string]rune     // where the web is wrong
	width func(lead byte) int // of a character that is not ASCII
	roman bool                // the lower half is JIS X 0201
}

func (c corrected) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	one := characterDecoder{corrected: c}
	for read < len(src) {
		char := rune(src[read])
		size := 1
		if char >= utf8.RuneSelf {
			if size = c.width(src[read]); read+size > len(src) && !atEOF {
				return written, read, transform.ErrShortSrc
			}
			size = min(size, len(src)-read)
			char = one.decode(src[read : read+size])
		} else if c.roman {
			char = roman(char)
		}
		if written+utf8.RuneLen(char) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], char)
		read += size
	}
	return written, read, nil
}

type characterDecoder struct {
	corrected
	decoder *encoding.Decoder
	out     [4 * utf8.UTFMax]byte
}

// decode returns U+FFFD unless encoded is one valid character.
func (d *characterDecoder) decode(encoded []byte) rune {
	if char, found := d.table[string(encoded)]; found {
		return char
	}
	if d.decoder == nil {
		d.decoder = d.web.NewDecoder()
	}
	n, _, err := d.decoder.Transform(d.out[:], encoded, true)
	if char, size := utf8.DecodeRune(d.out[:n]); err == nil && size == n {
		return char
	}
	return utf8.RuneError
}

// roman returns the character of JIS X 0201 with the code of an ASCII one.
func roman(c rune) rune {
	switch c {
	case '\\':
		return '\u00A5'
	case '~':
		return '\u203E'
	}
	return c
}
