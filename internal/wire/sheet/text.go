package sheet

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/erskit/erskit/internal/wire/armor"
)

// Decode returns content as UTF-8 with LF line ends. It reads UTF-8 and UTF-16,
// with or without a byte order mark, and takes any other text for Windows-1252.
func Decode(content []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		return nil, errors.New("it is a workbook: save it as CSV")
	case len(content) < 2 || content[0] >= 0xfe:
	case content[1] == 0:
		content = append([]byte{0xff, 0xfe}, content...)
	case content[0] == 0:
		content = append([]byte{0xfe, 0xff}, content...)
	}
	text := armor.Text(content)
	if !utf8.Valid(text) {
		var err error
		if text, err = charmap.Windows1252.NewDecoder().Bytes(text); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("it is not text: save it as CSV in UTF-8")
	}
	text = bytes.ReplaceAll(bytes.TrimRight(text, "\x1a"), []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), nil
}
