package c14n_test

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/wire/c14n"
)

// repertoire returns every character of the encoding that iconv can write, but for markup.
func repertoire(t *testing.T, encoding string) []byte {
	var all strings.Builder
	for c := rune(0x20); c < 0xFFFD; c++ {
		if privateOrSurrogate := 0xD800 <= c && c < 0xF900; !privateOrSurrogate && !strings.ContainsRune("<&]", c) {
			all.WriteString(string(c) + " ") // apart, since iconv composes neighbours in some encodings
		}
	}
	path := Write(t, t.TempDir(), "all", all.String())
	written := peer.Run(t, "", "sh", "-c", `iconv -c -f UTF-8 -t "$0" "$1"; true`, encoding, path)
	return bytes.Join(bytes.FieldsFunc(written, func(c rune) bool { return c == ' ' }), []byte(" "))
}

func TestEncodingsAreDecodedAsByXmllint(t *testing.T) {
	peer.Need(t, "iconv")
	for encoding := range strings.FieldsSeq(`Shift_JIS SJIS Windows-31J EUC-JP ISO-2022-JP GB2312 GBK EUC-KR KOI8-R KOI8-U IBM437 IBM850 IBM866
		ISO-8859-1 ISO-8859-2 ISO-8859-5 ISO-8859-7 ISO-8859-8 ISO-8859-9 ISO-8859-15 ISO-8859-16 windows-874 windows-1250 windows-1251 windows-1252`) {
		content := repertoire(t, encoding)
		if strings.HasPrefix(encoding, "EUC-") { // iconv passes control codes through, which are no part of these
			content = withoutSingleControls(content)
		}
		file := `<?xml version="1.0" encoding="` + encoding + `"?><a>` + string(content) + "</a>"
		want := peer.Run(t, "", "xmllint", "--c14n", Write(t, t.TempDir(), "file.xml", file))
		for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
			var got bytes.Buffer
			if err := c14n.Stream(r, c14n.RefuseDoctype, c14n.Output{W: &got}); err != nil || !bytes.Equal(got.Bytes(), want) || len(content) < 200 {
				t.Errorf("%s: %d bytes differ from xmllint's %d: %v", encoding, got.Len(), len(want), err)
			}
		}
	}
}

func withoutSingleControls(content []byte) (kept []byte) {
	for char := range bytes.SplitSeq(content, []byte(" ")) {
		if len(char) != 1 || char[0] < 0x80 {
			kept = append(kept, char...)
		}
	}
	return kept
}
