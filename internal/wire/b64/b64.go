// Package b64 decodes the Base64 of XML Schema and PEM: white space is ignored,
// padding must be there and unused bits zero, so that no two values have the
// same text.
//
// XML records and packages are mostly Base64. encoding/base64 cannot skip spaces
// and tabs, so it needs a copy of the text without them; the tables here do not.
package b64

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"slices"
)

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

// ErrMalformed reports text that is not Base64.
var ErrMalformed = errors.New("it does not hold Base64 text")

// notSymbol is set in placed for a byte outside the alphabet.
const notSymbol = 1

// placed has, for each place in a group of four, a symbol's bits where they
// belong in the top three bytes.
var placed = func() (tables [4][256]uint32) {
	for place := range tables {
		for c := range tables[place] {
			tables[place][c] = notSymbol
		}
		for value, c := range alphabet {
			tables[place][c] = uint32(value) << (26 - 6*place)
		}
	}
	return tables
}()

// Text is in a string or in a buffer.
type Text interface{ string | []byte }

// Decoder holds what is left between the pieces of a text. The zero value is ready.
type Decoder struct {
	group  [4]byte
	held   int
	padded bool
	broken bool
}

// Append appends to out what piece completes. Err tells whether all was well.
func Append[T Text](d *Decoder, out []byte, piece T) []byte {
	const slack = 8 // for a held group, and for stores of whole words
	n := len(out)
	out = slices.Grow(out, len(piece)/4*3+slack)
	out = out[:cap(out)]
	for len(piece) > 0 && !d.broken {
		if d.held == 0 && !d.padded {
			groups := decodeGroups(out[n:], piece)
			n += 3 * groups
			piece = piece[4*groups:]
			if len(piece) == 0 {
				break
			}
		}
		n += d.take(out[n:], piece[0])
		piece = piece[1:]
	}
	return out[:n]
}

// decodeGroups decodes whole groups up to the first byte that is not a symbol, and counts them.
func decodeGroups[T Text](out []byte, text T) int {
	rest := text
	for len(rest) >= 8 && len(out) >= 8 {
		first := placed[0][rest[0]] | placed[1][rest[1]] | placed[2][rest[2]] | placed[3][rest[3]]
		second := placed[0][rest[4]] | placed[1][rest[5]] | placed[2][rest[6]] | placed[3][rest[7]]
		if (first|second)&notSymbol != 0 {
			break
		}
		binary.BigEndian.PutUint64(out, uint64(first)<<32|uint64(second)<<8)
		out = out[6:]
		rest = rest[8:]
	}
	if len(rest) >= 4 && len(out) >= 4 {
		if bits := placed[0][rest[0]] | placed[1][rest[1]] | placed[2][rest[2]] | placed[3][rest[3]]; bits&notSymbol == 0 {
			binary.BigEndian.PutUint32(out, bits)
			rest = rest[4:]
		}
	}
	return (len(text) - len(rest)) / 4
}

var strict = base64.StdEncoding.Strict()

// take returns how many bytes it wrote, if c ends a group.
func (d *Decoder) take(out []byte, c byte) int {
	if c == '\n' || c == ' ' || c == '\r' || c == '\t' {
		return 0
	}
	d.group[d.held] = c
	d.held++
	d.broken = d.padded
	if d.held < len(d.group) {
		return 0
	}
	n, err := strict.Decode(out, d.group[:])
	d.held = 0
	d.padded = n < 3
	d.broken = err != nil
	return n
}

// Err returns ErrMalformed unless the pieces so far are a whole text.
func (d *Decoder) Err() error {
	if d.broken || d.held > 0 {
		return ErrMalformed
	}
	return nil
}
