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

// Decode decodes a whole text. Its error is that of Decoder.Err.
func Decode(text []byte) ([]byte, error) {
	if len(text) == 0 {
		return nil, nil
	}
	var d Decoder
	value := Append(&d, nil, text)
	if err := d.Err(); err != nil {
		return nil, err
	}
	return value, nil
}

// Decoder holds what is left between the pieces of a text. The zero value is ready.
type Decoder struct {
	group   [4]byte
	offsets [4]int64 // of the bytes of group, in the text
	held    int      // how much of group is filled
	read    int64    // the offset of the next byte
	padded  bool
	err     error
}

// Append appends to out what piece completes. Err tells whether all was well.
func Append[T Text](d *Decoder, out []byte, piece T) []byte {
	const slack = 8 // for a held group, and for stores of whole words
	n := len(out)
	out = slices.Grow(out, len(piece)/4*3+slack)
	out = out[:cap(out)]
	for len(piece) > 0 && d.err == nil {
		if d.held == 0 && !d.padded {
			groups := decodeGroups(out[n:], piece)
			n += 3 * groups
			piece = piece[4*groups:]
			d.read += int64(4 * groups)
			if len(piece) == 0 {
				break
			}
		}
		n += d.take(out[n:], piece[0])
		piece = piece[1:]
		d.read++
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
	if d.padded {
		d.err = base64.CorruptInputError(d.read)
		return 0
	}
	d.group[d.held] = c
	d.offsets[d.held] = d.read
	d.held++
	if d.held < len(d.group) {
		return 0
	}
	n, err := strict.Decode(out, d.group[:])
	if err != nil {
		d.err = d.located(err)
	}
	d.held = 0
	d.padded = n < 3
	return n
}

// located turns an error about the held group into one about the text.
func (d *Decoder) located(err error) error {
	index, _ := errors.AsType[base64.CorruptInputError](err)
	if int(index) >= d.held {
		return base64.CorruptInputError(d.read)
	}
	return base64.CorruptInputError(d.offsets[index])
}

// Err returns nil if the pieces so far are a whole text, and otherwise a
// base64.CorruptInputError with the offset of the fault.
func (d *Decoder) Err() error {
	if d.err != nil || d.held == 0 {
		return d.err
	}
	var out [3]byte
	_, err := strict.Decode(out[:], d.group[:d.held])
	return d.located(err)
}
