// Package armor takes off the text forms in which binary values travel.
package armor

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"

	"golang.org/x/text/encoding/unicode"
)

// Text returns b as UTF-8 without a byte order mark, if it starts with one.
func Text(b []byte) []byte {
	if bytes.HasPrefix(b, []byte{0xff, 0xfe}) || bytes.HasPrefix(b, []byte{0xfe, 0xff}) {
		decoder := unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder()
		if text, err := decoder.Bytes(b); err == nil {
			return text
		}
	}
	return bytes.TrimPrefix(b, []byte("\xef\xbb\xbf"))
}

// Base64 decodes text, in which only white space is ignored. Padding must be
// there and unused bits zero, so that no two texts give the same bytes.
func Base64(text []byte) ([]byte, error) {
	// The decoder passes over CR and LF by itself.
	if bytes.IndexByte(text, ' ') >= 0 || bytes.IndexByte(text, '\t') >= 0 {
		compact := make([]byte, 0, len(text))
		for _, c := range text {
			if c != ' ' && c != '\t' {
				compact = append(compact, c)
			}
		}
		text = compact
	}
	return strict.AppendDecode(nil, text)
}

var strict = base64.StdEncoding.Strict()

// Blocks returns the binary values in a file: the file itself if it is not
// text, each PEM-style block whatever its label, or the file as base64.
func Blocks(file []byte) ([][]byte, error) {
	text := Text(file)
	if isBinary(text) {
		return [][]byte{file}, nil
	}
	if !bytes.Contains(text, begin) {
		block, err := Base64(text)
		if err != nil {
			return nil, errors.New("it is text, but neither base64 nor PEM")
		}
		return [][]byte{block}, nil
	}
	var blocks [][]byte
	for {
		_, rest, found := bytes.Cut(text, begin)
		if !found {
			return blocks, nil
		}
		_, rest, _ = bytes.Cut(rest, []byte("-----"))
		body, rest, found := bytes.Cut(rest, []byte("-----END"))
		if !found {
			return nil, fmt.Errorf("PEM block %d has no END line", len(blocks)+1)
		}
		if colon := bytes.LastIndexByte(body, ':'); colon >= 0 { // header lines (RFC 1421)
			_, body, _ = bytes.Cut(body[colon:], []byte("\n"))
		}
		block, err := Base64(body)
		if err != nil {
			return nil, fmt.Errorf("PEM block %d is damaged: %w", len(blocks)+1, err)
		}
		blocks, text = append(blocks, block), rest
	}
}

var begin = []byte("-----BEGIN")

// isBinary looks for the control characters that the first tags of any ASN.1
// value of interest are.
func isBinary(b []byte) bool {
	for _, c := range b[:min(len(b), 64)] {
		if c < '\t' {
			return true
		}
	}
	return false
}
