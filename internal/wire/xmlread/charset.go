package xmlread

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// charset is the encoding of a document. With neither order nor legacy it is UTF-8.
type charset struct {
	name   string
	order  binary.ByteOrder  // of UTF-16
	legacy encoding.Encoding // decodes invalid bytes to U+FFFD
	// corrected returns a decoder in place of that of legacy, unless it is nil.
	corrected func() transform.Transformer
	disputed  bool // other Tables read it otherwise
	shifts    bool // a byte's meaning depends on escape sequences before it
}

var (
	utf8Charset = charset{name: "UTF-8"}
	utf16LE     = charset{name: "UTF-16", order: binary.LittleEndian}
	utf16BE     = charset{name: "UTF-16", order: binary.BigEndian}
)

func (c charset) isUTF8() bool { return c.order == nil && c.legacy == nil }

func (c charset) decoder() transform.Transformer {
	switch {
	case c.order != nil:
		return utf16Decoder{bigEndian: c.order == binary.BigEndian}
	case c.corrected != nil:
		return c.corrected()
	case c.legacy != nil:
		return c.legacy.NewDecoder()
	}
	return transform.Nop
}

func (c charset) encoder() transform.Transformer {
	switch {
	case c.order == binary.BigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder()
	case c.order == binary.LittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder()
	case c.legacy != nil:
		return c.legacy.NewEncoder()
	}
	return transform.Nop
}

// sniff tells UTF-16 from the ASCII-compatible encodings (XML 1.0 appendix F)
// and returns the length of the byte order mark.
func sniff(head []byte) (c charset, bomLength int) {
	switch {
	case len(head) < 2:
		return utf8Charset, 0
	case bytes.HasPrefix(head, []byte("\xEF\xBB\xBF")):
		return utf8Charset, 3
	case head[0] == 0xFF && head[1] == 0xFE:
		return utf16LE, 2
	case head[0] == 0xFE && head[1] == 0xFF:
		return utf16BE, 2
	case head[1] == 0 && (head[0] == '<' || IsSpace(head[0])):
		return utf16LE, 0
	case head[0] == 0 && (head[1] == '<' || IsSpace(head[1])):
		return utf16BE, 0
	}
	return utf8Charset, 0
}

// unreadableFamily names the other encodings of appendix F.
func unreadableFamily(head []byte) (name string, found bool) {
	switch string(head[:min(len(head), 4)]) {
	case "\x00\x00\xFE\xFF", "\xFF\xFE\x00\x00", "\x00\x00\x00<", "<\x00\x00\x00":
		return "UTF-32", true
	case "\x4C\x6F\xA7\x94":
		return "EBCDIC", true
	}
	return "", false
}

// LooksLikeXML reports whether head, the first bytes of a file, may begin an
// XML document: after an optional byte order mark and white space, in UTF-8 or
// UTF-16, comes '<' or the end of head. An empty head does not.
func LooksLikeXML(head []byte) bool {
	c, bomLength := sniff(head)
	rest := head[bomLength:]
	for len(rest) > 0 {
		unit := uint16(rest[0])
		size := 1
		if c.order != nil {
			if len(rest) == 1 {
				break
			}
			unit = uint16(utf16Decoder{bigEndian: c.order == binary.BigEndian}.unit(rest))
			size = 2
		}
		if unit > ' ' || !IsSpace(byte(unit)) {
			return unit == '<'
		}
		rest = rest[size:]
	}
	return len(head) > 0
}

// Spellings that are in use but not registered. The WHATWG labels would cover
// them, but read ASCII and ISO-8859-1 as windows-1252.
var charsetAliases = strings.NewReplacer(
	"utf8", "utf-8", "utf16", "utf-16", "cp125", "windows-125", "iso8859-", "iso-8859-", "iso8859_", "iso-8859-",
)

// Japanese names that xmllint knows and the web's registry does not.
var japaneseAliases = map[string]string{"sjis": "shift_jis", "shift-jis": "shift_jis", "eucjp": "euc-jp", "ujis": "euc-jp"}

// declaredCharset looks up the name in an encoding declaration.
func declaredCharset(name string, tables Tables) (charset, bool) {
	label := charsetAliases.Replace(strings.ToLower(name))
	registered, aliased := japaneseAliases[label]
	switch {
	case label == "utf-8":
		return utf8Charset, true
	case label == "utf-16" || label == "utf-16le" || label == "utf-16be":
		return utf16LE, true
	case label == "windows-31j" || label == "cp932" || label == "ms932": // what the web calls Shift_JIS
		return charset{name: name, legacy: japanese.ShiftJIS, disputed: true}, tables != Web
	case label == "ascii":
		registered = "us-ascii"
	case label == "gb2312":
		registered = "gbk" // its superset
	case !aliased || tables == Web:
		registered = label
	}
	legacy, err := ianaindex.IANA.Encoding(registered)
	if err != nil || legacy == nil {
		return charset{}, false
	}
	c := charset{name: name, legacy: legacy, shifts: legacy == japanese.ISO2022JP || legacy == simplifiedchinese.HZGB2312}
	if tables != Web {
		c.corrected = correction(label, legacy, tables)
		c.disputed = c.corrected != nil
	}
	return c, true
}

// utf16Decoder differs from that of x/text in turning invalid input into
// invalid UTF-8, so that it can be told from a genuine U+FFFD.
type utf16Decoder struct {
	transform.NopResetter
	bigEndian bool
}

func (d utf16Decoder) unit(b []byte) rune {
	if d.bigEndian {
		return rune(b[0])<<8 | rune(b[1])
	}
	return rune(b[1])<<8 | rune(b[0])
}

func (d utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const invalid = -1
	for read < len(src) {
		rest := src[read:]
		c := rune(invalid)
		size := 1
		if len(rest) >= 2 {
			c = d.unit(rest)
			size = 2
		}
		if c == invalid || utf16.IsSurrogate(c) {
			if len(rest) < 4 && !atEOF {
				return written, read, transform.ErrShortSrc
			}
			high := c
			c = invalid
			if len(rest) >= 4 {
				if pair := utf16.DecodeRune(high, d.unit(rest[2:])); pair != utf8.RuneError {
					c = pair
					size = 4
				}
			}
		}
		switch {
		case c < utf8.RuneSelf && written < len(dst):
			dst[written] = byte(c) // 0xFF if invalid
			written++
		case c >= utf8.RuneSelf && written+utf8.RuneLen(c) <= len(dst):
			written += utf8.EncodeRune(dst[written:], c)
		default:
			return written, read, transform.ErrShortDst
		}
		read += size
	}
	return written, read, nil
}
