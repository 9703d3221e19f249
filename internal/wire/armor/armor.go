// Package armor takes off the text forms in which binary values travel.
package armor

import (
	"bytes"
	"io"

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

// Blocks returns the binary values in a file: the file itself if it is not
// text, each PEM-style block whatever its label, or the file as base64.
func Blocks(file []byte) ([][]byte, error) {
	text := Text(file)
	if isBinary(text) {
		return [][]byte{file}, nil
	}
	s := NewScanner(bytes.NewReader(text))
	s.pem = bytes.Contains(text, []byte(begin))
	for blocks := [][]byte(nil); ; {
		var block bytes.Buffer
		switch _, err := s.Next(&block); {
		case err == io.EOF:
			return blocks, nil
		case err != nil:
			return nil, err
		}
		blocks = append(blocks, block.Bytes())
	}
}

// Head returns the start of the first binary value in a file that starts with head.
func Head(head []byte) []byte {
	if isBinary(Text(head[:len(head)&^1])) {
		return head
	}
	s := NewScanner(bytes.NewReader(head))
	s.partial = true
	var block bytes.Buffer
	_, _ = s.Next(&block) // head is cut short
	return block.Bytes()
}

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
