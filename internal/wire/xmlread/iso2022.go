package xmlread

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// characterSet is what an escape sequence of ISO-2022-JP selects.
type characterSet int

const (
	ascii characterSet = iota
	jisRoman
	jisKana
	jis0208
	jis0212
)

var escapeSequences = map[string]characterSet{
	"\x1B(B": ascii, "\x1B(J": jisRoman, "\x1B(I": jisKana, "\x1B$@": jis0208, "\x1B$B": jis0208, "\x1B$(D": jis0212,
}

// iso2022JP decodes RFC 1468 through EUC-JP, which has the same sets with the high bit on.
type iso2022JP struct {
	set      characterSet
	hasRoman bool // or it is read as ASCII
}

func (d *iso2022JP) Reset() { d.set = ascii }

func (d *iso2022JP) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	euc := characterDecoder{corrected: eucJP}
	for read < len(src) {
		rest := src[read:]
		char, size, set := d.next(rest, &euc)
		if size > len(rest) {
			if !atEOF {
				return written, read, transform.ErrShortSrc
			}
			char = utf8.RuneError
			size = len(rest)
		}
		if char >= 0 {
			if written+utf8.RuneLen(char) > len(dst) {
				return written, read, transform.ErrShortDst
			}
			written += utf8.EncodeRune(dst[written:], char)
		}
		d.set = set
		read += size
	}
	return written, read, nil
}

// next returns the character that rest begins with, or -1 for an escape
// sequence, and the set in force after it. The size may be more than there is.
func (d *iso2022JP) next(rest []byte, euc *characterDecoder) (char rune, size int, set characterSet) {
	const high = 0x80
	switch c := rest[0]; {
	case c == 0x1B:
		for sequence, selected := range escapeSequences {
			if n := min(len(rest), len(sequence)); strings.HasPrefix(sequence, string(rest[:n])) {
				return -1, len(sequence), selected
			}
		}
	case c >= high:
	case d.set == jisRoman && d.hasRoman:
		return roman(rune(c)), 1, d.set
	case d.set == ascii || d.set == jisRoman:
		return rune(c), 1, d.set
	case d.set == jisKana:
		return euc.decode([]byte{0x8E, c | high}), 1, d.set
	case c == '\n':
		return '\n', 1, ascii
	case len(rest) == 1 || rest[1] >= high:
		return utf8.RuneError, 2, d.set
	case d.set == jis0212:
		return euc.decode([]byte{0x8F, c | high, rest[1] | high}), 2, d.set
	default:
		return euc.decode([]byte{c | high, rest[1] | high}), 2, d.set
	}
	return utf8.RuneError, 1, d.set
}
