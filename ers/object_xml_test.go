package ers_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
)

var withComments = ers.Form{Hash: ers.SHA256, Canonicalization: ers.Canonicalization{URI: c14n.Method{Comments: true}.URI()}}

// counted returns an object over what *content is at the time, and how often it was opened.
func counted(content *string) (*ers.Object, *int) {
	readings := new(int)
	return ers.Open("counted", func() (io.ReadCloser, error) {
		*readings++
		return io.NopCloser(strings.NewReader(*content)), nil
	}), readings
}

func TestIsXMLNeedsNoSecondReading(t *testing.T) {
	for data, want := range map[string]bool{"<a/>": true, "<a>": false, "plain": false, "<!DOCTYPE a><a/>": false, "": false} {
		object, readings := counted(&data)
		object.Expect(withComments)
		if got := Must(object.IsXML()); got != want {
			t.Errorf("%q: IsXML = %v", data, got)
		}
		if Must(object.Digest(withComments)); !want {
			Must(object.Digest(canonical))
		}
		if *readings != 1 {
			t.Errorf("%q was read %d times", data, *readings)
		}
		if got := Must(ers.Bytes("unexpected", []byte(data)).IsXML()); got != want {
			t.Errorf("%q: without Expect, IsXML = %v", data, got)
		}
	}
}

func TestImageInAnAttributeIsCanonicalised(t *testing.T) {
	image := strings.Repeat("AAAAAAA\n", limits.XMLTagBytes/8+1)
	data := "<svg z='&lt;' href='" + image + "&amp;' a='1'/>"
	object := ers.Bytes("svg", []byte(data))
	want := `<svg a="1" href="` + strings.ReplaceAll(image, "\n", " ") + `&amp;" z="&lt;"></svg>`
	if got := Must(object.Digest(canonical)); !bytes.Equal(got, sum([]byte(want))) || object.Caveat() != nil {
		t.Errorf("not the canonical digest; caveat: %v", object.Caveat())
	}
	if !object.OncePlain() || !bytes.Equal(Must(object.Digest(canonical.Plain())), sum([]byte(data))) {
		t.Error("records over the plain bytes would not verify")
	}
	small := ers.Bytes("small", []byte("<a/>"))
	if Must(small.Digest(canonical)); small.OncePlain() {
		t.Error("a small document was once plain")
	}
}

func TestXMLPastALimitIsRefusedToWriters(t *testing.T) {
	deep := strings.Repeat("<a>", limits.XMLDepth+1) + strings.Repeat("</a>", limits.XMLDepth+1) + "\n"
	object := ers.Bytes("deep.xml", []byte(deep))
	if _, err := object.IsXML(); !errors.As(err, new(*limits.Error)) || !strings.Contains(err.Error(), "deep.xml") {
		t.Errorf("err = %v", err)
	}
	if got := Must(object.Digest(canonical)); !bytes.Equal(got, sum([]byte(deep))) || object.Caveat() == nil {
		t.Error("records over the plain bytes would not verify, or would in silence")
	}
}

func TestUncovered(t *testing.T) {
	listed := canonical
	listed.Canonicalization.Prefixes = "p"
	const declarations = "its namespace declarations such as "
	for _, c := range []struct {
		data string
		form ers.Form
		want string
	}{
		{`<a xmlns="urn:a" xmlns:p="urn:p"><p:b>p:c</p:b><c p:d="p:e"/></a>`, canonical, ""},
		{`<p:a xmlns:p="urn:p"><b xmlns:p="urn:p">p:c</b></p:a>`, canonical, ""},
		{`<!--x--><a/>`, canonical, "its comments"},
		{`<!--x--><a xmlns:p="urn:p"/>`, withComments, ""},
		{`<a xmlns:p="urn:p"><!--x--></a>`, canonical, "its comments and " + declarations + "xmlns:p"},
		{`<a xmlns:p="urn:p">p:c</a>`, listed, ""},
		{`<p:a xmlns:p="urn:p" xmlns="urn:d"/>`, canonical, declarations + "xmlns"},
		{`<a xmlns:p="urn:x"><p:b xmlns:p="urn:p"/></a>`, canonical, declarations + "xmlns:p"},
		{`<a xmlns:pq="urn:p"><pq:b/><c>x p<![CDATA[q]]>:EUR</c></a>`, canonical, declarations + "xmlns:pq"},
		{`<a xmlns:p="urn:p"><p:b/><c type="p:T"/></a>`, canonical, declarations + "xmlns:p"},
		{`<a xmlns:p="urn:p"><p:b/><c href="http://x">p</c>:</a>`, canonical, ""},
		{`not XML <!--x-->`, canonical, ""},
	} {
		object := ers.Bytes("data", []byte(c.data))
		Must(object.Digest(c.form))
		if got := object.Uncovered(c.form.Canonicalization); got != c.want {
			t.Errorf("%s: uncovered %q, want %q", c.data, got, c.want)
		}
	}
}

func TestWriteToHashesWhatItCopies(t *testing.T) {
	for _, data := range []string{"", "plain", "<a>" + strings.Repeat("x", 1<<20) + "</a>\n", "<a></b>" + strings.Repeat("x", 1<<20)} {
		object, readings := counted(&data)
		object.Expect(canonical)
		var out strings.Builder
		if n := Must(object.WriteTo(&out)); out.String() != data || n != int64(len(data)) {
			t.Errorf("%d bytes of %d were copied", n, len(data))
		}
		want := Must(ers.Bytes("same", []byte(data)).Digest(canonical))
		if got := Must(object.Digest(canonical)); !bytes.Equal(got, want) || *readings != 1 {
			t.Errorf("digest %x after %d readings", got, *readings)
		}
	}
}

func TestChangeBetweenReadingsIsAnError(t *testing.T) {
	data := "before"
	object, _ := counted(&data)
	Must(object.Digest(ers.Form{Hash: ers.SHA256}))
	data = "after"
	if _, err := object.WriteTo(io.Discard); err == nil {
		t.Error("other bytes were copied than were hashed")
	}
	if _, err := object.Digest(ers.Form{Hash: ers.SHA512}); err == nil {
		t.Error("one object gave the digests of two contents")
	}
}

func TestWriteErrorIsReported(t *testing.T) {
	full := errors.New("disk full")
	r, w := io.Pipe()
	r.CloseWithError(full)
	object := ers.Bytes("xml", []byte("<a/>"))
	object.Expect(canonical)
	if _, err := object.WriteTo(w); !errors.Is(err, full) || object.Caveat() != nil {
		t.Errorf("err = %v, caveat = %v", err, object.Caveat())
	}
}

func TestPath(t *testing.T) {
	file := ers.File("dir/a")
	file.Name = "renamed"
	if file.Path() != "dir/a" || ers.Bytes("b", nil).Path() != "" {
		t.Error("wrong path")
	}
}

func TestPlainViewIsNeverCanonicalised(t *testing.T) {
	data := "<a/>"
	object, readings := counted(&data)
	view := object.Plain()
	view.Expect(canonical)
	object.Expect(canonical)
	if got := Must(view.Digest(canonical)); !bytes.Equal(got, sum([]byte(data))) || Must(view.IsXML()) {
		t.Error("the view was canonicalised")
	}
	if got := Must(object.Digest(canonical)); !bytes.Equal(got, sum([]byte("<a></a>"))) || *readings != 1 {
		t.Errorf("the object has the digest %x after %d readings", got, *readings)
	}
}

func TestFormsOfXMLDataAreBounded(t *testing.T) {
	for data, refused := range map[string]bool{"<a/>": true, "plain": false} {
		object, form := ers.Bytes("data", []byte(data)), canonical
		for i := range limits.XMLForms {
			form.Canonicalization.Prefixes = fmt.Sprint("p", i)
			Must(object.Digest(form))
		}
		if _, err := object.Digest(canonical); errors.As(err, new(*limits.Error)) != refused {
			t.Errorf("%s: err = %v", data, err)
		}
	}
}

func TestComputedObjectAsksOnceForEachAlgorithm(t *testing.T) {
	asked := 0
	object := ers.Computed("leaf", func(h ers.Hash) ([]byte, error) {
		asked++
		return h.Sum([]byte("parts")), nil
	})
	for _, form := range []ers.Form{canonical, canonical.Plain(), {Hash: ers.SHA512}} {
		if got := Must(object.Digest(form)); !bytes.Equal(got, form.Hash.Sum([]byte("parts"))) {
			t.Errorf("%v: digest = %x", form, got)
		}
	}
	if _, err := object.WriteTo(io.Discard); asked != 2 || err == nil || Must(object.IsXML()) {
		t.Errorf("it was asked %d times; copying gives %v", asked, err)
	}
}

func TestOtherDecodersDigestsCanBeHad(t *testing.T) {
	declaring := func(encoding, text string) string {
		return `<?xml version="1.0" encoding="` + encoding + `"?><a>` + text + "</a>"
	}
	for data, want := range map[string][]string{
		declaring("Shift_JIS", "\\\x81\x60"): {"<a>\u00A5\u301C</a>", "<a>\\\u301C</a>", "<a>\\\uFF5E</a>"},
		declaring("latin2", "\x85"):          {"<a>\u0085</a>", "<a>\u0085</a>", declaring("latin2", "\x85")},
		declaring("latin1", "\x85"):          {"<a>\u0085</a>"},
	} {
		object := ers.Bytes("data", []byte(data))
		Must(object.Digest(canonical))
		readings := append([]*ers.Object{object}, object.Redecoded()...)
		if len(readings) != len(want) {
			t.Fatalf("%q has %d readings", data, len(readings))
		}
		for i, reading := range readings {
			if !bytes.Equal(Must(reading.Digest(canonical)), sum([]byte(want[i]))) {
				t.Errorf("%q: reading %d is not %q", data, i, want[i])
			}
		}
	}
}
