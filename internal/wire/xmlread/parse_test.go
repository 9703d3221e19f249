package xmlread_test

import (
	"bytes"
	"errors"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

func mustParse(t testing.TB, file string) *xmlread.Document {
	t.Helper()
	doc, err := xmlread.Parse([]byte(file))
	if err != nil {
		t.Fatalf("%.80q: %v", file, err)
	}
	return doc
}

// transcribeChildren is transcribe for a tree.
func transcribeChildren(out *strings.Builder, e *etree.Element) {
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.Element:
			out.WriteString("(" + child.FullTag())
			for _, a := range child.Attr {
				out.WriteString(" " + a.FullKey() + "=" + a.Value)
			}
			out.WriteString("|")
			transcribeChildren(out, child)
			out.WriteString(")")
		case *etree.CharData:
			out.WriteString(child.Data)
		case *etree.Comment:
			out.WriteString("{|" + child.Data + "}")
		case *etree.ProcInst:
			out.WriteString("{" + child.Target + "|" + child.Inst + "}")
		}
	}
}

func transcribeTree(doc *xmlread.Document) string {
	var out strings.Builder
	transcribeChildren(&out, doc.Root.Parent())
	return out.String()
}

const mixedDocument = "<!--1-->\n<a z='1\r\n2&#10;' xmlns:p='u:' p:y=''>x<![CDATA[<]]>&amp;\r\n<!--2--> <?p  q ?><b/></a>\n<?r?>"

func TestParseBuildsTheTree(t *testing.T) {
	doc := mustParse(t, mixedDocument)
	if got, want := transcribeTree(doc), "{|1}(a z=1 2\n xmlns:p=u: p:y=|x<&\n{|2} {p|q }(b|)){r|}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if n := len(doc.Root.Child); n != 5 {
		t.Fatalf("%d children, want 5, with adjacent text as one", n)
	}
	if space, ok := doc.Root.Child[2].(*etree.CharData); !ok || !space.IsWhitespace() {
		t.Error("white space is not marked as such")
	}
	if got := doc.Root.Attr[2].NamespaceURI(); got != "u:" {
		t.Errorf("the attribute's namespace is %q", got)
	}
}

func TestSpans(t *testing.T) {
	doc := mustParse(t, bom+"\r\n<a x='>'>\r\n<b />é<c></c ></a\n>\n")
	for e, want := range map[*etree.Element][3]string{
		doc.Root:                    {"<a x='>'>", "\r\n<b />é<c></c >", "</a\n>"},
		doc.Root.SelectElement("b"): {"<b />", "", ""},
		doc.Root.SelectElement("c"): {"<c>", "", "</c >"},
		etree.NewElement("foreign"): {},
	} {
		s, text := doc.Span(e), string(doc.Text())
		if got := [3]string{text[s.Start:s.ContentStart], text[s.ContentStart:s.ContentEnd], text[s.ContentEnd:s.End]}; got != want {
			t.Errorf("%s: got %q, want %q", e.Tag, got, want)
		}
	}
}

func TestNamespace(t *testing.T) {
	doc := mustParse(t, `<a xmlns="u:1" xmlns:p="u:2"><b xmlns="" p:xmlns="u:3"><c/><p:d/><p:e xmlns:p="u:4"/></b><f/><xml:g/></a>`)
	want := map[string]string{"b": "", "c": "", "d": "u:2", "e": "u:4", "f": "u:1", "g": "http://www.w3.org/XML/1998/namespace"}
	for tag, uri := range want {
		if got := xmlread.Namespace(doc.Root.FindElement("//" + tag)); got != uri {
			t.Errorf("%s: got %q, want %q", tag, got, uri)
		}
	}
}

func TestParseRefusesDoctype(t *testing.T) {
	if _, err := xmlread.Parse([]byte("<!DOCTYPE a><a/>")); !errors.Is(err, xmlread.ErrDoctype) {
		t.Errorf("got %v, want ErrDoctype", err)
	}
}

func TestTooManyNodesAreRefusedWithoutBuildingThem(t *testing.T) {
	const four = "<b c='a value that is not copied'/><!----><?p?>"
	most := "<a xmlns:p='u:' p:c='' d='&lt;" + strings.Repeat("x", 1<<10) + "'>" + strings.Repeat(four, limits.XMLNodes/4-1)
	mustParse(t, most+"</a>")

	data := []byte(most + "<b/></a>")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := xmlread.Parse(data)
	runtime.ReadMemStats(&after)
	requireLimit(t, err, "XML nodes")
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 4<<20 {
		t.Errorf("the refusal allocated %d bytes", allocated)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(mixedDocument))
	for _, c := range malformedDocuments {
		f.Add([]byte(c.doc))
	}
	for _, c := range encodedFiles {
		if len(c.head) < 1000 {
			f.Add([]byte(c.head + c.tail))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := xmlread.Parse(data)
		streamed, streamErr := transcribe(iotest.OneByteReader(bytes.NewReader(data)), false)
		if (err == nil) != (streamErr == nil) {
			t.Fatalf("Parse: %v, but Reader: %v", err, streamErr)
		}
		if err != nil {
			return
		}
		if got := transcribeTree(doc); got != streamed {
			t.Fatalf("Parse read %q, but Reader %q", got, streamed)
		}
		if !xmlread.LooksLikeXML(data) {
			t.Fatal("well-formed, but does not look like XML")
		}
		span := doc.Span(doc.Root)
		if !bytes.HasPrefix(doc.Text()[span.Start:], []byte("<"+doc.Root.FullTag())) || doc.Text()[span.End-1] != '>' {
			t.Fatalf("wrong span %+v", span)
		}
		edited, err := doc.Insert(xmlread.Insertion{At: span.End, Text: "<!--x-->"})
		if errors.Is(err, xmlread.ErrUnsupported) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		want := string(doc.Text()[:span.End]) + "<!--x-->" + string(doc.Text()[span.End:])
		if got := mustParse(t, string(edited)).Text(); string(got) != want {
			t.Fatalf("after Insert %q, want %q", got, want)
		}
	})
}

func BenchmarkParseRecord(b *testing.B) {
	digest := "\n  <e:DigestValue Order='1'>" + strings.Repeat("QUJD", 11) + "</e:DigestValue>"
	data := []byte("<e:Record xmlns:e='urn:ietf:params:xml:ns:ers'>" + strings.Repeat(digest, 25) +
		"<e:Token>" + strings.Repeat("QUJD", 2000) + "</e:Token></e:Record>")
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := xmlread.Parse(data); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkRefusal reads the slowest inputs of the largest size, each unfinished.
func BenchmarkRefusal(b *testing.B) {
	for _, c := range []struct{ name, head, unit string }{
		{"elements", "<a>", "<b/>"},
		{"text", "<a>", "x"},
		{"references", "<a>", "&lt;"},
		{"returns", "<a>", "\r"},
		{"brackets", "<a>", "]"},
		{"cdata", "<a>", "<![CDATA[]]>x"},
		{"comment", "<a><!--", "-\r"},
		{"values", "<a>", "<b c='" + strings.Repeat("\t", limits.XMLTagBytes-16) + "'/>"},
		{"quotes", "<a>", "<b c='" + strings.Repeat(`"`, limits.XMLTagBytes-16) + "'/>"},
		{"names", "<a>", "<" + strings.Repeat("é", 900) + "/>"},
		{"windows-1252", declaring("windows-1252") + "<a>", "\x80"},
		{"wide values", declaring("windows-1252") + "<a>", "<b c='\t" + strings.Repeat("\x80", limits.XMLTagBytes/3-16) + "'/>"},
	} {
		b.Run(c.name, func(b *testing.B) {
			data := append(make([]byte, 0, limits.RecordBytes), c.head...)
			for len(data)+len(c.unit) <= cap(data) {
				data = append(data, c.unit...)
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := xmlread.Parse(data); err == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}
