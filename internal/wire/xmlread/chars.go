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

// Space is the white space of XML (production 3).
const Space = " \t\r\n"

// IsSpace reports whether c is in Space.
func IsSpace[Char byte | rune](c Char) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// charRanges lists ranges of characters by their first and last.
type charRanges [][2]rune

func (ranges charRanges) contain(c rune) bool {
	for _, r := range ranges {
		if r[0] <= c && c <= r[1] {
			return true
		}
	}
	return false
}

// Productions 2, 4 and 4a of XML 1.0, fifth edition. The last two leave out ASCII.
var (
	chars          = charRanges{{0x20, 0xD7FF}, {'\t', '\n'}, {'\r', '\r'}, {0xE000, 0xFFFD}, {0x10000, utf8.MaxRune}}
	nameStartChars = charRanges{
		{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
		{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
	}
	laterNameChars = charRanges{{0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}
)

func isChar(c rune) bool { return chars.contain(c) }

func isNameStart(c rune) bool {
	if c < utf8.RuneSelf {
		return asciiNameStart[c]
	}
	return nameStartChars.contain(c)
}

func isNameChar(c rune) bool {
	if c < utf8.RuneSelf {
		return asciiName[c]
	}
	return nameStartChars.contain(c) || laterNameChars.contain(c)
}

// legalPrefix returns how many bytes at the start of b are whole, legal
// characters in UTF-8. If lossy, U+FFFD is a decoder's mark for invalid input.
func legalPrefix(b []byte, lossy bool) int {
	i := 0
	for i < len(b) {
		i += printableWords(b[i:])
		for end := min(i+8, len(b)); i < end; {
			if c := b[i]; c < utf8.RuneSelf {
				if c < ' ' && !IsSpace(c) {
					return i
				}
				i++
				continue
			}
			c, size := utf8.DecodeRune(b[i:])
			invalid := c == utf8.RuneError && (size == 1 || lossy)
			if invalid || c == 0xFFFE || c == 0xFFFF {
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
