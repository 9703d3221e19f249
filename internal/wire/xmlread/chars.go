package xmlread

import (
	"encoding/binary"
	"unicode/utf8"
)

// byteSet is a table, because the scanning loops test every byte of the input.
type byteSet [256]bool

func setOf(members string) *byteSet {
	var set byteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// span returns the length of the longest prefix of b with no member of the set.
func (s *byteSet) span(b []byte) int {
	for i, c := range b {
		if s[c] {
			return i
		}
	}
	return len(b)
}

const (
	letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits  = "0123456789"
)

var (
	asciiNameStart = setOf(letters + "_:")
	asciiName      = setOf(letters + digits + "_:-.")
)

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// isChar is production 2 of XML 1.0.
func isChar(c rune) bool {
	return c == '\t' || c == '\n' || c == '\r' || 0x20 <= c && c <= 0xD7FF ||
		0xE000 <= c && c <= 0xFFFD || 0x10000 <= c && c <= utf8.MaxRune
}

// isNameStart is production 4 of XML 1.0, fifth edition.
func isNameStart(c rune) bool {
	if c < utf8.RuneSelf {
		return asciiNameStart[c]
	}
	return 0xC0 <= c && c <= 0x2FF && c != 0xD7 && c != 0xF7 ||
		0x370 <= c && c <= 0x1FFF && c != 0x37E ||
		c == 0x200C || c == 0x200D ||
		0x2070 <= c && c <= 0x218F || 0x2C00 <= c && c <= 0x2FEF ||
		0x3001 <= c && c <= 0xD7FF || 0xF900 <= c && c <= 0xFDCF ||
		0xFDF0 <= c && c <= 0xFFFD || 0x10000 <= c && c <= 0xEFFFF
}

// isNameChar is production 4a.
func isNameChar(c rune) bool {
	if c < utf8.RuneSelf {
		return asciiName[c]
	}
	return isNameStart(c) || c == 0xB7 || 0x300 <= c && c <= 0x36F || c == 0x203F || c == 0x2040
}

// legalPrefix returns how many bytes at the start of b are whole, legal
// characters in UTF-8. If lossy, U+FFFD is a decoder's mark for invalid input.
func legalPrefix(b []byte, lossy bool) int {
	i := 0
	for i < len(b) {
		i += printableWords(b[i:])
		for end := min(i+8, len(b)); i < end; {
			if c := b[i]; c < utf8.RuneSelf {
				if c < ' ' && !isSpace(c) {
					return i
				}
				i++
				continue
			}
			c, size := utf8.DecodeRune(b[i:])
			if c == utf8.RuneError && (size == 1 || lossy) || c == 0xFFFE || c == 0xFFFF {
				return i
			}
			i += size
		}
	}
	return i
}

// printableWords returns a multiple of eight, up to which b is ASCII without
// control characters. A byte below 0x20 borrows, which sets its high bit.
func printableWords(b []byte) int {
	const spaces, highBits = 0x2020202020202020, 0x8080808080808080
	rest := b
	for len(rest) >= 32 {
		w := binary.LittleEndian.Uint64(rest)
		x := binary.LittleEndian.Uint64(rest[8:])
		y := binary.LittleEndian.Uint64(rest[16:])
		z := binary.LittleEndian.Uint64(rest[24:])
		if (w|x|y|z|(w-spaces)|(x-spaces)|(y-spaces)|(z-spaces))&highBits != 0 {
			break
		}
		rest = rest[32:]
	}
	for len(rest) >= 8 {
		if w := binary.LittleEndian.Uint64(rest); (w|(w-spaces))&highBits != 0 {
			break
		}
		rest = rest[8:]
	}
	return len(b) - len(rest)
}
