package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/erskit/erskit/internal/wire/armor"
)

// Decode returns content as UTF-8 with LF line ends. It reads UTF-8 and UTF-16,
// with or without a byte order mark, and takes any other text for Windows-1252.
func Decode(content []byte) ([]byte, error) {
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) {
		return nil, errors.New("it is a workbook: save it as CSV")
	}
	if mark := missingMark(content); mark != nil {
		content = append(mark, content...)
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

// missingMark returns the byte order mark of UTF-16 text that starts without one, or nil.
func missingMark(start []byte) []byte {
	switch {
	case len(start) < 2 || start[0] >= 0xfe:
		return nil
	case start[1] == 0:
		return []byte{0xff, 0xfe}
	case start[0] == 0:
		return []byte{0xfe, 0xff}
	}
	return nil
}

// NewReader is for text that is too large to hold. It turns UTF-16 into UTF-8, so
// that the text can be split into lines, and leaves the rest to Decode on each line.
func NewReader(content io.Reader) io.Reader {
	buffered := bufio.NewReader(content)
	start, err := buffered.Peek(2)
	if err != nil && err != io.EOF {
		return failing{err}
	}
	marked := io.MultiReader(bytes.NewReader(missingMark(start)), buffered)
	return transform.NewReader(marked, unicode.BOMOverride(transform.Nop))
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
