package xmlread_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

var littleEndian, bigEndian binary.AppendByteOrder = binary.LittleEndian, binary.BigEndian

func utf16Of(s string, order binary.AppendByteOrder) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func declaring(encoding string) string { return `<?xml version="1.0" encoding="` + encoding + `"?>` }

const bom, wide = "\uFEFF", "ä€\U0001F600\uFFFD"

// Each file is an element a with the given text, cut where its content ends.
var encodedFiles = []struct {
	name, head, tail, text string
	inserted               string // "<b/>" in the file's encoding, if not ASCII
}{
	{"UTF-8", "<a>" + wide, "</a>", wide, ""},
	{"UTF-8 with BOM", bom + declaring("utf-8") + "<a>" + wide, "</a>\r\n", wide, ""},
	{"UTF-8 BOM against declaration", bom + declaring("ISO-8859-1") + "<a>" + wide, "</a>", wide, ""},
	{"UTF-8 misspelt", declaring("UTF8") + "<a>" + wide, "</a>", wide, ""},
	{"UTF-16LE", utf16Of(bom+"<a>"+wide, littleEndian), utf16Of("</a>", littleEndian), wide, utf16Of("<b/>", littleEndian)},
	{"UTF-16BE", utf16Of(bom+declaring("UTF-16")+"<a>"+wide, bigEndian), utf16Of("</a>", bigEndian), wide, utf16Of("<b/>", bigEndian)},
	{"UTF-16LE without BOM", utf16Of(declaring("UTF-16LE")+"<a>"+wide, littleEndian), utf16Of("</a>", littleEndian), wide, utf16Of("<b/>", littleEndian)},
	{"UTF-16BE without BOM", utf16Of("\n<a>"+wide, bigEndian), utf16Of("</a>", bigEndian), wide, utf16Of("<b/>", bigEndian)},
	{"UTF-16 BOM against declaration", utf16Of(bom+declaring("UTF-8")+"<a>"+wide, littleEndian), utf16Of("</a>", littleEndian), wide, utf16Of("<b/>", littleEndian)},
	{"UTF-16, long", utf16Of(bom+"<a>"+strings.Repeat(wide, 3000), bigEndian), utf16Of("</a>", bigEndian), strings.Repeat(wide, 3000), utf16Of("<b/>", bigEndian)},
	{"ISO-8859-1", declaring("ISO-8859-1") + "<a>\xE4\x80\xC3\xA4", "</a>", "ä\u0080Ã¤", ""},
	{"ISO-8859-1, long", declaring("latin1") + "<a>" + strings.Repeat("\xE4x", 9000), "</a>", strings.Repeat("äx", 9000), ""},
	{"ISO-8859-15", declaring("iso8859-15") + "<a>\xA4", "</a>", "€", ""},
	{"US-ASCII", declaring("ASCII") + "<a>x", "</a>", "x", ""},
	{"windows-1252", declaring("Cp1252") + "<a>\xE4\x80", "</a><!--\x80-->", "ä€", ""},
	{"Shift_JIS", declaring("Shift_JIS") + "<a>\x93\xFA\x96\x7B", "</a>", "日本", ""},
	{"GB2312", declaring("GB2312") + "<a>\xD6\xD0", "</a>", "中", ""},
	{"ISO-2022-JP", declaring("ISO-2022-JP") + "<a>\x1B$BF|\x1B(B", "</a>", "日", ""},
}

func TestEncodingsAreDecoded(t *testing.T) {
	for _, c := range encodedFiles {
		bothWays(c.head+c.tail, func(got string, err error) {
			if err != nil || !strings.HasPrefix(got, "(a|"+c.text+")") {
				t.Errorf("%s: got %.40q, %v", c.name, got, err)
			}
		})
		if !xmlread.LooksLikeXML([]byte(c.head)) {
			t.Errorf("%s does not look like XML", c.name)
		}
	}
}

func TestInsertKeepsTheFileAsItWas(t *testing.T) {
	for _, c := range encodedFiles {
		if c.inserted == "" {
			c.inserted = "<b/>"
		}
		doc := mustParse(t, c.head+c.tail)
		span := doc.Span(doc.Root)
		if got := string(doc.Text()[span.ContentStart:span.ContentEnd]); got != c.text {
			t.Errorf("%s: content is %.40q", c.name, got)
		}
		got, err := doc.Insert(xmlread.Insertion{At: span.ContentEnd, Text: "<b/>"})
		if want := c.head + c.inserted + c.tail; err != nil || string(got) != want {
			t.Errorf("%s: got %.100q, %v, want %.100q", c.name, got, err, want)
		}
	}
}

func TestInsertSortsStably(t *testing.T) {
	edits := []xmlread.Insertion{{At: 9, Text: "\n"}, {At: 5, Text: "1"}, {At: 0, Text: " "}, {At: 5, Text: "ö"}}
	for file, want := range map[string]string{
		bom + "<a>ä</a>":                   bom + " <a>ä1ö</a>\n",
		utf16Of(bom+"<a>ä</a>", bigEndian): utf16Of(bom+" <a>ä1ö</a>\n", bigEndian),
	} {
		if got, err := mustParse(t, file).Insert(edits...); err != nil || string(got) != want {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	}
}

func TestInsertRefusals(t *testing.T) {
	doc := mustParse(t, "<a>ä</a>")
	for _, edit := range []xmlread.Insertion{{At: -1}, {At: 10}, {At: 4}, {At: 3, Text: "\xFF"}} {
		if _, err := doc.Insert(edit); err == nil {
			t.Errorf("%+v was accepted", edit)
		}
	}
	for _, c := range []struct {
		file, text string
		offset     int // into the content
	}{
		{declaring("ISO-8859-1") + "<a></a>", "€", 0},
		{declaring("ISO-2022-JP") + "<a>\x1B$BF|K\\\x1B(B</a>", "<b/>", len("日")},
	} {
		doc := mustParse(t, c.file)
		_, err := doc.Insert(xmlread.Insertion{At: doc.Span(doc.Root).ContentStart + c.offset, Text: c.text})
		if !errors.Is(err, xmlread.ErrUnsupported) {
			t.Errorf("%q into %q: got %v, want ErrUnsupported", c.text, c.file, err)
		}
	}
}

func TestLooksLikeXML(t *testing.T) {
	for head, want := range map[string]bool{
		"": false, "<": true, " \r\n\t<": true, " \n": true, " x": false, "0\x82": false, "\x00\x00": false,
		bom: true, bom + " <": true, bom + "x": false,
		utf16Of(bom+" <", littleEndian): true, utf16Of(" \n", bigEndian): true, utf16Of(" \n", bigEndian)[:3]: true,
		utf16Of(bom+"x", bigEndian): false, utf16Of(bom+"\u203C", littleEndian): false, utf16Of(bom+"\u2020<", bigEndian): false,
	} {
		data, got := []byte(head), !want
		allocations := testing.AllocsPerRun(1, func() { got = xmlread.LooksLikeXML(data) })
		if got != want || allocations > 0 {
			t.Errorf("%q: got %t with %v allocations", head, got, allocations)
		}
	}
}
