package soap_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"mime/multipart"
	"net/textproto"
	"strings"
	"testing"

	"pgregory.net/rapid"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/soap"
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	include     = `<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:a%40b"/>`
)

// firstChild takes the first child of the root.
func firstChild(file string) (*soap.Element, error) {
	r, err := soap.NewReader(files.Text(file))
	if err != nil {
		return nil, err
	}
	r.Child()
	var element *soap.Element
	if _, found := r.Child(); found {
		element = r.Take()
	}
	return element, r.Finish()
}

func cutOf(e *soap.Element) string {
	return strings.TrimSpace(strings.TrimPrefix(string(Must(io.ReadAll(e.Cut(e.Usual())))), declaration))
}

func TestCutDeclaresWhatItUses(t *testing.T) {
	for message, want := range map[string]string{
		`<r xmlns:a="A" xmlns:b="B"><a:e  k='v' >&#x41;<!--c--></a:e ></r>`:                                   `<a:e xmlns:a="A"  k='v' >&#x41;<!--c--></a:e >`,
		`<r xmlns="D" xmlns:b="B"><e b:k="v"/></r>`:                                                           `<e xmlns="D" xmlns:b="B" b:k="v"/>`,
		`<r xmlns="D" xmlns:a="A"><a:e><f xmlns="" k="v"/></a:e></r>`:                                         `<a:e xmlns:a="A"><f xmlns="" k="v"/></a:e>`,
		`<r xmlns:a="A" xmlns:b="B"><a:e xmlns:a="Own"><b:f xmlns:b="In"/></a:e></r>`:                         `<a:e xmlns:a="Own"><b:f xmlns:b="In"/></a:e>`,
		`<r xmlns:b="B"><e><b:f xmlns:b="In"/><b:g/></e></r>`:                                                 `<e xmlns:b="B"><b:f xmlns:b="In"/><b:g/></e>`,
		`<r xmlns:t="&lt;&quot;T" xmlns:u="U" xml:lang="de"><e type="t:int"/></r>`:                            `<e xmlns:t="&lt;&quot;T" type="t:int"/>`,
		`<r xmlns:t="T"><e>t:name</e></r>`:                                                                    `<e xmlns:t="T">t:name</e>`,
		`<r><e>` + include + `</e></r>`:                                                                       `<e>` + include + `</e>`,
		"<?xml version='1.0' encoding='ISO-8859-1'?><r>\xe4<e>\xfc</e></r>":                                   "<e>ü</e>",
		"Content-Type: text/xml; charset=ISO-8859-1\r\n\r\n<r>\xe4<e>\xfc</e></r>":                            "<e>ü</e>",
		"\xff\xfe<\x00r\x00>\x00<\x00e\x00/\x00>\x00<\x00/\x00r\x00>\x00":                                     "<e/>",
		"Content-Type: text/xml; charset=latin1\r\n\r\n<?xml version='1.0' ?><r><e>\xfc</e></r>":              "<e>ü</e>",
		"Content-Type: text/xml; charset=latin1\r\n\r\n<?xml version='1.0' encoding='UTF-8'?><r><e>ü</e></r>": "<e>ü</e>",
		"\r\n<?xml version='1.0'?><r><e/></r>":                                                                "<e/>",
		"\ufeff<r><e/></r>":                                                                                   "<e/>",
	} {
		if got := cutOf(Must(firstChild(message))); got != want {
			t.Errorf("%s\ngives %s\nand not %s", message, got, want)
		}
	}
}

func TestEveryWayOfSavingMTOM(t *testing.T) {
	const content = "one\r\n--edge is no boundary\n\r"
	root := "Content-Type: application/xop+xml; type=\"text/xml\"\r\nContent-ID: <root>\r\n\r\n<r><e>" + include + "</e></r>"
	part := "content-id:<a@b>\r\nContent-Transfer-Encoding: BINARY\r\n\r\n"
	body := "--edge\r\n" + root + "\r\n--edge\r\n" + part + content + "\r\n--edge--\r\n"
	header := "Content-Type: Multipart/Related; type=application/xop+xml;\r\n\tboundary=edge; start=<root>\r\n\r\n"
	withLF := func(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }
	for name, file := range map[string]string{
		"the body alone":          body,
		"after a blank line":      "\r\n" + body,
		"with its header":         header + body,
		"with a preamble":         header + "Note: this is MIME.\r\n" + body + "an epilogue",
		"as curl -i saves it":     "HTTP/1.1 100 Continue\r\n\r\nHTTP/2 200\r\nServer: x\r\n" + header + body,
		"with no last line break": strings.TrimSuffix(body, "\r\n"),
		"with padding":            strings.ReplaceAll(body, "--edge\r\n", "--edge \t\r\n"),
		"with the root last":      header + "--edge\r\n" + part + content + "\r\n--edge\r\n" + root + "\r\n--edge--",
		"with bare line feeds":    withLF("--edge\r\n"+root+"\r\n--edge\r\n"+part) + content + "\n--edge--\n",
		"in Base64":               strings.NewReplacer("BINARY", "base64", content, base64.StdEncoding.EncodeToString([]byte(content))).Replace(body),
		"quoted":                  strings.NewReplacer("BINARY", "quoted-printable", content, "one=0D=0A--edge is no boundary=0A=0D").Replace(body),
	} {
		element, err := firstChild(file)
		switch {
		case err != nil || !soap.IsFramed([]byte(file)):
			t.Errorf("%s: %v", name, err)
		case cutOf(element) != "<e>"+base64.StdEncoding.EncodeToString([]byte(content))+"</e>":
			t.Errorf("%s: %s", name, cutOf(element))
		case string(Must(io.ReadAll(element.Attached()))) != content:
			t.Errorf("%s: another part is attached", name)
		}
	}
	for says, file := range map[string]string{
		"cut short":         body[:len(body)-12],
		"two parts":         strings.Replace(body, "<a@b>", "<root>", 1),
		"no usable":         strings.Replace(header, "boundary=edge;", "", 1) + body,
		"Transfer-Encoding": strings.Replace(body, "BINARY", "uuencode", 1),
		"no part":           header + "--edge--\r\n",
	} {
		if _, err := firstChild(file); !errors.Is(err, damage.ErrMalformed) || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", says, err)
		}
	}
}

// The standard library writes the message, with a boundary at any place in the reader's window.
func TestPartsOfAnySizeComeBack(t *testing.T) {
	Property(t, func(t *rapid.T) {
		size := rapid.SampledFrom([]int{0, 256<<10 - 500}).Draw(t, "size") + rapid.IntRange(0, 500).Draw(t, "more")
		content := bytes.Repeat([]byte("\r\n--\x00\xff"), size/6+1)[:size]
		var body bytes.Buffer
		w := multipart.NewWriter(&body)
		Must(io.WriteString(Must(w.CreatePart(textproto.MIMEHeader{"Content-Type": {"text/xml"}})), "<r><e>"+include+"</e></r>"))
		Must(Must(w.CreatePart(textproto.MIMEHeader{"Content-ID": {"<a@b>"}})).Write(content))
		Must(w, w.Close())
		want := declaration + "<e>" + base64.StdEncoding.EncodeToString(content) + "</e>\n"
		from := rapid.IntRange(0, len(want)).Draw(t, "from")
		cut := Must(firstChild(body.String())).Cut(nil)
		if got := Must(io.ReadAll(io.NewSectionReader(cut, int64(from), cut.Size()))); string(got) != want[from:] {
			t.Fatalf("%d bytes, and not %d", len(got), len(want)-from)
		}
	})
}

func TestLimits(t *testing.T) {
	framed := func(root, part string) string {
		return "--e\r\nContent-Type: text/xml\r\n\r\n" + root + "\r\n--e\r\nContent-ID: <a@b>\r\n\r\n" + part + "\r\n--e--"
	}
	for name, file := range map[string]string{
		"one part many times": framed("<r><e>"+strings.Repeat(include, 1000)+"</e></r>", strings.Repeat("x", 100_000)),
		"parts":               "--e\r\n" + strings.Repeat("\r\n\r\n--e\r\n", limits.MIMEParts+1) + "\r\n--e--",
		"header":              "Content-Type: text/xml\r\nX: " + strings.Repeat("x", limits.MIMEHeaderBytes),
		"headers":             strings.Repeat("HTTP/1.1 100 Continue\r\n\r\n", limits.HTTPHeaders+1),
		"tag":                 `<r k="` + strings.Repeat("x", limits.SOAPTagBytes) + `"><e/></r>`,
	} {
		if _, err := firstChild(file); !limits.WasExceeded(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
