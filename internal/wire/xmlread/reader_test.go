package xmlread_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// transcribe writes out the tokens of src in a form that does not depend on chunking.
func transcribe(src io.Reader, applyDoctype bool) (string, error) {
	var out strings.Builder
	r := xmlread.NewReader(src, applyDoctype)
	for {
		token, err := r.Next()
		if err == io.EOF {
			return out.String(), nil
		}
		if err != nil {
			return "", err
		}
		switch token.Kind {
		case xmlread.StartElement:
			out.WriteString("(" + token.Name.String())
			for _, a := range token.Attrs {
				out.WriteString(" " + a.String() + "=" + a.Value)
			}
			out.WriteString("|")
		case xmlread.EndElement:
			out.WriteString(")")
		case xmlread.Text:
			out.Write(token.Data)
		case xmlread.Comment, xmlread.ProcInst:
			if token.First {
				out.WriteString("{" + token.Name.Local + "|")
			}
			if out.Write(token.Data); token.Last {
				out.WriteString("}")
			}
		}
	}
}

// bothWays reads doc in large pieces and a byte at a time.
func bothWays(doc string, check func(transcript string, err error)) {
	check(transcribe(strings.NewReader(doc), true))
	check(transcribe(iotest.OneByteReader(strings.NewReader(doc)), true))
}

var malformedDocuments = []struct {
	doc  string
	line int
	msg  string
}{
	{"", 1, "no root element"},
	{"<!-- c -->\n", 2, "no root element"},
	{"x<a/>", 1, "text before the root"},
	{"<a/>\r\n\r\nx", 3, "text after the root"},
	{"<a/>&#32;", 1, "text after the root"},
	{"<a/>\r\r<b/>", 3, "second root"},
	{"<a/></a>", 1, "no start tag"},
	{"<a>\n<b>", 2, "before <b> is closed"},
	{"<a>\n</b>", 2, "<a> is closed by </b>"},
	{"<a></a b>", 1, "expected '>'"},
	{"<a", 1, "the input ends"},
	{"<a/ >", 1, "expected '>'"},
	{"< a/>", 1, "element name"},
	{"<1/>", 1, "element name"},
	{"<a b/>", 1, "expected '='"},
	{"<a b=c/>", 1, "in quotes"},
	{`<a b="1"c="2"/>`, 1, "expected '>'"},
	{`<a b="1/>`, 1, "no closing quote"},
	{"<a\nb='<'/>", 2, "'<' in an attribute value"},
	{`<a b="1" b="2"/>`, 1, "attribute b twice"},
	{`<a a="" b="" c="" d="" e="" f="" g="" h="" i="" a=""/>`, 1, "attribute a twice"},
	{`<a xmlns:p="u:" xmlns:q="u:" p:b="" q:b=""/>`, 1, "attribute q:b twice"},
	{`<a xmlns="u:" xmlns="u:"/>`, 1, "attribute xmlns twice"},
	{`<a xmlns:p="u:" xmlns:p="v:"/>`, 1, "attribute xmlns:p twice"},
	{"<p:a/>", 1, "xmlns:p is missing"},
	{`<a p:b=""/>`, 1, "xmlns:p is missing"},
	{`<a><b xmlns:p="u:"/><p:c/></a>`, 1, "xmlns:p is missing"},
	{`<a xmlns:p=""/>`, 1, "cannot undeclare"},
	{`<a xmlns:xml="u:"/>`, 1, "only to each other"},
	{`<a xmlns="http://www.w3.org/XML/1998/namespace"/>`, 1, "only to each other"},
	{`<a xmlns:xmlns="u:"/>`, 1, "must not be declared"},
	{`<a xmlns:p="http://www.w3.org/2000/xmlns/"/>`, 1, "must not be declared"},
	{"<a:b:c/>", 1, "prefix:name"},
	{"<:a/>", 1, "prefix:name"},
	{"<a:/>", 1, "prefix:name"},
	{"<a:1/>", 1, "prefix:name"},
	{"<a>\n\x01</a>", 2, "U+0001"},
	{"<a/>\x00", 1, "U+0000"},
	{"<a>\uFFFE</a>", 1, "U+FFFE"},
	{"<a>\n\n\xE4</a>", 3, "not valid UTF-8"},
	{"<a>\xED\xA0\x80</a>", 1, "not valid UTF-8"},
	{"<a b='\xC0\xAF'/>", 1, "not valid UTF-8"},
	{"<a/>\xE2\x82", 1, "not valid UTF-8"},
	{"<a>&#0;</a>", 1, "U+0000"},
	{"<a>&#xD800;</a>", 1, "U+D800"},
	{"<a>&#x100000041;</a>", 1, "beyond U+10FFFF"},
	{"<a>&#X41;</a>", 1, "a number"},
	{"<a>&#4a;</a>", 1, "expected ';'"},
	{"<a>a & b</a>", 1, "'&amp;'"},
	{"<a>&amp</a>", 1, "expected ';'"},
	{"<a>&nbsp;</a>", 1, "nbsp is not declared"},
	{"<a>]]]></a>", 1, "']]>' in text"},
	{"<a><!-- a -- b --></a>", 1, "'--' inside"},
	{"<a><!-- a ---></a>", 1, "'--' inside"},
	{"<a/><!-- a --", 1, "ends inside a comment"},
	{"<a><![CDATA[x]]", 1, "ends inside a CDATA"},
	{"<![CDATA[]]><a/>", 1, "outside the root"},
	{"<a><!x></a>", 1, "after '<!'"},
	{"<a><?p", 1, "the input ends"},
	{"<a><?p!?></a>", 1, "white space or '?>'"},
	{"<a><?XmL ?></a>", 1, "very start"},
	{"\n<?xml version='1.0'?><a/>", 2, "very start"},
	{"<?xml encoding='UTF-8'?><a/>", 1, "the version"},
	{"<?xml version='2.0'?><a/>", 1, "invalid version"},
	{"<?xml version='1.0' encoding=''?><a/>", 1, "invalid encoding"},
	{"<?xml version='1.0'encoding='UTF-8'?><a/>", 1, "'?>'"},
	{"<?xml version='1.0' standalone='yes' encoding='UTF-8'?><a/>", 1, "'?>'"},
	{"<?xml version='1.0' standalone='maybe'?><a/>", 1, "invalid standalone"},
	{"<?xml version='1.0' encoding='UTF-16'?><a/>", 1, "not saved in it"},
	{"<?xml version='1.0' encoding='US-ASCII'?>\n<a>\xE4</a>", 2, "not valid US-ASCII"},
	{"<?xml version='1.0' encoding='windows-1252'?><a>\x81</a>", 1, "not valid windows-1252"},
	{"<?xml version='1.0' encoding='Shift_JIS'?><a/>\x93", 1, "not valid Shift_JIS"},
	{"\xFF\xFE<\x00a\x00>\x00\x00\xD8<\x00/\x00a\x00>\x00", 1, "not valid UTF-16"},
	{"\xFF\xFE<\x00a\x00/\x00>\x00\n", 1, "not valid UTF-16"},
	{"<a/><!DOCTYPE a>", 1, "only once"},
	{"<!DOCTYPE a><!DOCTYPE a><a/>", 1, "only once"},
	{"<!DOCTYPE a [", 1, "the input ends"},
	{"<!DOCTYPE a [<![INCLUDE[]]>]><a/>", 1, "a declaration"},
	{"<!DOCTYPE a PUBLIC '{' 's'><a/>", 1, "public identifier"},
	{"<!DOCTYPE a PUBLIC 'p'><a/>", 1, "system identifier"},
	{"<!DOCTYPE a [<!ELEMENT a (b,c|d)>]><a/>", 1, "separator"},
	{"<!DOCTYPE a [<!ELEMENT a (#PCDATA|b)>]><a/>", 1, "'*'"},
	{"<!DOCTYPE a [<!ATTLIST a b TEXT #IMPLIED>]><a/>", 1, "unknown attribute type"},
	{"<!DOCTYPE a [<!ENTITY e '%p;'>]><a/>", 1, "'%' in an entity value"},
	{"<!DOCTYPE a [<!ENTITY % p '&#37;p;'>%p;]><a/>", 1, "refers to itself"},
	{"<!DOCTYPE a [<!ENTITY % p ']'>%p;><a/>", 1, "a declaration"},
	{"<!DOCTYPE a [<!ENTITY e '&f;'><!ENTITY f '&e;'>]>\n<a>&e;</a>", 2, "refers to itself"},
	{"<!DOCTYPE a [<!ENTITY e '&e;'>]><a b='&e;'/>", 1, "refers to itself"},
	{"<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>", 1, "<b> is not closed (in entity e)"},
	{"<!DOCTYPE a [<!ENTITY e '</b><b>'>]><a><b>&e;</b></a>", 1, "no start tag"},
	{"<!DOCTYPE a [<!ENTITY e '&#60;'>]><a b='&e;'/>", 1, "'<' in an attribute value"},
	{"<!DOCTYPE a [<!ENTITY e '&#38;'>]><a>&e;amp;</a>", 1, "entity name"},
	{"<!DOCTYPE a [<!ENTITY e SYSTEM 's' NDATA n>]><a>&e;</a>", 1, "unparsed"},
}

func TestMalformedDocumentsGiveLineAndCause(t *testing.T) {
	for _, c := range malformedDocuments {
		check := func(_ string, err error) {
			var syntax *xmlread.SyntaxError
			if !errors.As(err, &syntax) || syntax.Line != c.line || !strings.Contains(err.Error(), c.msg) {
				t.Errorf("%q: got %v, want %q on line %d", c.doc, err, c.msg, c.line)
			}
		}
		bothWays(c.doc, check)
		if !strings.Contains(c.doc, "DOCTYPE") {
			_, err := xmlread.Parse([]byte(c.doc))
			check("", err)
		}
	}
}

func TestUnsupportedDocuments(t *testing.T) {
	for _, doc := range []string{
		"<?xml version='1.1'?><a/>",
		"<?xml version='1.0' encoding='x-unknown'?><a/>",
		"<?xml version='1.0' encoding='UTF-7'?><a/>",
		"\xFF\xFE\x00\x00<\x00\x00\x00",
		"\x4C\x6F\xA7\x94\x93",
		"<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]><a>&e;</a>",
		"<!DOCTYPE a [<!ENTITY % p SYSTEM 'p.dtd'>%p;]><a/>",
		"<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>",
	} {
		bothWays(doc, func(_ string, err error) {
			if !errors.Is(err, xmlread.ErrUnsupported) {
				t.Errorf("%q: got %v, want ErrUnsupported", doc, err)
			}
		})
	}
}

func numbered(format string, n int) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i, i+1)
	}
	return out.String()
}

func TestLimits(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("<a>", n) + strings.Repeat("</a>", n) }
	for _, c := range []struct {
		what string
		doc  func(n int) string
		most int
	}{
		{"nested XML elements", nested, limits.XMLDepth},
		{"attributes on one", func(n int) string { return "<a" + numbered(" a%d='%d'", n) + "/>" }, limits.XMLAttributes},
		{"attributes declared", func(n int) string {
			return "<!DOCTYPE a [<!ATTLIST a" + numbered(" a%d CDATA '%d'", n) + ">]><a/>"
		}, limits.XMLAttributes},
		{"declarations in scope", func(n int) string {
			return "<a xmlns='u:'><b" + numbered(" xmlns:p%d='u:%d'", n-1) + "/></a>"
		}, limits.XMLNamespaces},
		{"an XML name", func(n int) string { name := strings.Repeat("a", n); return "<" + name + "></" + name + ">" }, limits.XMLNameBytes},
		{"a namespace URI", func(n int) string { return "<a xmlns='" + strings.Repeat("u", n) + "'/>" }, limits.XMLNameBytes},
		{"digits", func(n int) string { return "<a>&#" + strings.Repeat("0", n-1) + "9;</a>" }, limits.XMLNameBytes},
		{"one XML tag", func(n int) string { return "<a b='" + strings.Repeat("v", n-len("a b=''/")) + "'/>" }, limits.XMLTagBytes},
		{"a DOCTYPE", func(n int) string { return "<!DOCTYPE a [" + strings.Repeat(" ", n) + "]><a/>" }, limits.XMLDTDBytes},
		{"nested XML entities", func(n int) string {
			return "<!DOCTYPE a [" + numbered("<!ENTITY e%d '&e%d;'>", n-1) + fmt.Sprintf("<!ENTITY e%d ''>]><a>&e0;</a>", n-1)
		}, limits.XMLDepth},
		{"nested groups", func(n int) string {
			return "<!DOCTYPE a [<!ELEMENT a " + strings.Repeat("(", n) + "b" + strings.Repeat(")", n) + ">]><a/>"
		}, limits.XMLDepth},
		{"expanded XML entities", func(n int) string {
			return "<!DOCTYPE a [<!ENTITY e '" + strings.Repeat("x", 1024) + "'>]><a>" + strings.Repeat("&e;", n) + "</a>"
		}, limits.XMLEntityBytes / 1024},
	} {
		if _, err := transcribe(strings.NewReader(c.doc(c.most)), true); err != nil {
			t.Errorf("%s, at the limit: %v", c.what, err)
		}
		_, err := transcribe(strings.NewReader(c.doc(c.most+1)), true)
		requireLimit(t, err, c.what)
	}
}

func requireLimit(t *testing.T, err error, what string) {
	t.Helper()
	var limit *limits.Error
	if !errors.As(err, &limit) || !strings.Contains(limit.What, what) {
		t.Errorf("got %v, want the limit on %q", err, what)
	}
}

func TestBlowUpIsStopped(t *testing.T) {
	doubling := "<!DOCTYPE a [" + numbered("<!ENTITY e%d '&e%[2]d;&e%[2]d;'>", 60) + "<!ENTITY e60 ''>]>"
	for _, c := range []struct{ doc, what string }{
		{doubling + "<a>&e0;</a>", "expanded XML entities"},
		{doubling + "<a b='&e0;'/>", "expanded XML entities"},
		{"<!DOCTYPE a [" + numbered("<!ENTITY %% e%d '&#37;e%[2]d;&#37;e%[2]d;'>", 60) + "<!ENTITY % e60 ''>%e0;]><a/>", "expanded XML entities"},
		{"<!DOCTYPE a [<!ATTLIST b c CDATA '" + strings.Repeat("x", 1<<16) + "'>]><a>" + strings.Repeat("<b/>", 100) + "</a>", "default attributes"},
	} {
		_, err := transcribe(strings.NewReader(c.doc), true)
		requireLimit(t, err, c.what)
	}
}

// The unit's length is odd and the padding varies, so buffer and chunk
// boundaries fall at every place in it.
func TestLongContentIsChunkedFaithfully(t *testing.T) {
	const unit, normalised, count = "é]]-?\r\n\r\r\n\U0001F600", "é]]-?\n\n\n\U0001F600", 10_000
	for pad := range len(unit) {
		padding := strings.Repeat("x", pad+1)
		body, want := padding+strings.Repeat(unit, count), padding+strings.Repeat(normalised, count)
		doc := "<a>" + body + "<![CDATA[" + body + "]]><!--" + body + "--><?p " + body + "?></a>"
		got, err := transcribe(strings.NewReader(doc), false)
		if err != nil || got != "(a|"+want+want+"{|"+want+"}{p|"+want+"})" {
			t.Errorf("padding %d: wrong content, error %v", pad, err)
		}
		_, err = transcribe(strings.NewReader(doc+"x"), false)
		if syntax := new(xmlread.SyntaxError); !errors.As(err, &syntax) || syntax.Line != 4*3*count+1 {
			t.Errorf("padding %d: got %v, want an error on line %d", pad, err, 4*3*count+1)
		}
	}
}

func TestReadErrorsAreReturnedWhereverTheyFall(t *testing.T) {
	const body = "<!DOCTYPE a [<!ENTITY e 'x'>]><a b='c'>&e;&#65;<![CDATA[x]]><!--c--><?p d?></a>\n"
	for _, doc := range []string{
		body + "<!--é-->",
		"<?xml version='1.0' encoding='ISO-8859-1'?>" + body,
		utf16Of(body+"<!--\U0001F600-->", littleEndian),
	} {
		for n := range len(doc) + 1 {
			src := io.MultiReader(strings.NewReader(doc[:n]), iotest.ErrReader(io.ErrUnexpectedEOF))
			if _, err := transcribe(src, true); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("after %q: got %v, want the read error", doc[:n], err)
			}
		}
	}
}

type stalledReader struct{}

func (stalledReader) Read([]byte) (int, error) { return 0, nil }

func TestStalledSourceFails(t *testing.T) {
	if _, err := transcribe(stalledReader{}, false); !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("got %v, want io.ErrNoProgress", err)
	}
}
