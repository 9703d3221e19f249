package xaip

import (
	"encoding/base64"
	"errors"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

// A chunk's weights add up to its number of symbols, unless it has an odd byte.
const oddWeight = 1 << 32

var weights = func() (table [256]uint64) {
	for c := range table {
		switch {
		case strings.IndexByte(alphabet, byte(c)) >= 0:
			table[c] = 1
		case strings.IndexByte(space, byte(c)) < 0:
			table[c] = oddWeight
		}
	}
	return table
}()

// base64Check tells, without decoding, whether chunks of text are strict Base64.
// Damage is so a finding on one record, and not a failure to read the package.
type base64Check struct {
	symbols, padding uint64
	last             byte // symbol
	broken           bool
}

func (b *base64Check) add(chunk []byte) {
	if sum := weigh(chunk); sum < oddWeight && b.padding == 0 {
		for i := len(chunk) - 1; sum > 0; i-- {
			if weights[chunk[i]] == 1 {
				b.symbols, b.last = b.symbols+sum, chunk[i]
				return
			}
		}
		return
	}
	for _, c := range chunk {
		switch {
		case c == '=':
			b.padding++
		case weights[c] == 1 && b.padding == 0:
			b.symbols, b.last = b.symbols+1, c
		case weights[c] != 0:
			b.broken = true
		}
	}
}

func weigh(chunk []byte) (sum uint64) {
	for ; len(chunk) >= 8; chunk = chunk[8:] {
		sum += weights[chunk[0]] + weights[chunk[1]] + weights[chunk[2]] + weights[chunk[3]] +
			(weights[chunk[4]] + weights[chunk[5]] + weights[chunk[6]] + weights[chunk[7]])
	}
	for _, c := range chunk {
		sum += weights[c]
	}
	return sum
}

func (b *base64Check) valid() bool {
	if b.broken || b.padding > 2 || (b.symbols+b.padding)%4 != 0 {
		return false
	}
	unused := 1<<(2*b.padding) - 1 // bits of the last symbol
	return b.padding == 0 || strings.IndexByte(alphabet, b.last)&unused == 0
}

// base64Decoder decodes chunks of text that may end within a group of four.
type base64Decoder struct{ pending []byte }

var (
	strict = base64.StdEncoding.Strict()
	spaces = xmlread.NewStops("\n \t\r")

	errNotBase64 = errors.New("it does not hold Base64 text")
)

// decode appends to out what chunk completes.
func (d *base64Decoder) decode(out, chunk []byte) ([]byte, error) {
	d.pending = slices.Grow(d.pending, len(chunk))
	for len(chunk) > 0 {
		run := spaces.Span(chunk)
		d.pending = append(d.pending, chunk[:run]...)
		for run < len(chunk) && chunk[run] <= ' ' {
			run++
		}
		chunk = chunk[run:]
	}
	whole := len(d.pending) &^ 3
	out, err := strict.AppendDecode(out, d.pending[:whole])
	if err != nil {
		return nil, errNotBase64
	}
	d.pending = append(d.pending[:0], d.pending[whole:]...)
	return out, nil
}
