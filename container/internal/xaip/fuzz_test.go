package xaip_test

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// rich returns a package with every kind of object, the stretches of it that are protected, and what is hashed.
func rich() (file string, protected, hashed []string) {
	manifest := version("V", "V", "o", "binary", "xml", "outside", "signature", "report")
	other := strings.Replace(report, `"o"`, `"report"`, 1)
	protected = []string{manifest, xmlMeta, encoded("some binary data"), `<d e="f">g</d>`, encoded("a signature"), other}
	hashed = []string{canonical(manifest), canonical(xmlMeta), "some binary data", protected[3], "outside", "a signature", canonical(other)}
	named := func(id, content string) string { return strings.Replace(xmlData(content), `"o"`, `"`+id+`"`, 1) }
	return parts{
		header: manifest + exclusive,
		meta:   xmlMeta,
		data:   binaryObject("binary", hashed[2]) + named("xml", protected[3]) + named("outside", reference("file", "outside")),
		credentials: credential("signature", "<dss:SignatureObject><dss:Base64Signature>"+protected[4]+"</dss:Base64Signature></dss:SignatureObject>") +
			other + proof(hashed...),
	}.String(), protected, hashed
}

// good returns the container if it is intact, and else nil.
func good(file string) model.Container {
	c, err := xaip.Open(source(file, map[string]string{"file": "outside"}))
	if err != nil {
		return nil
	}
	if report, err := verify.Integrity().VerifyContainer(context.Background(), c); err != nil || !report.Verdict.Good() {
		return nil
	}
	return c
}

func TestChangeOfAnyProtectedByteIsNoticed(t *testing.T) {
	file, protected, _ := rich()
	if good(file) == nil {
		t.Fatal("the package is not intact")
	}
	noticed := func(at int, c byte) bool {
		sameMarkup := c <= ' ' && file[at] == ' ' // within a tag, which the canonical form evens out
		return c == file[at] || sameMarkup || good(file[:at]+string([]byte{c})+file[at+1:]) == nil
	}
	var places []int
	for _, stretch := range protected {
		for i := range len(stretch) {
			at := strings.Index(file, stretch) + i
			if places = append(places, at); !noticed(at, file[at]^1) {
				t.Errorf("a flipped bit went unnoticed after %q", file[at-20:at])
			}
		}
	}
	Property(t, func(t *rapid.T) {
		if !noticed(rapid.SampledFrom(places).Draw(t, "at"), rapid.Byte().Draw(t, "byte")) {
			t.Fatal("it went unnoticed")
		}
	})
}

// FuzzPackage demands that an intact package holds only what was time-stamped, and can be spliced.
func FuzzPackage(f *testing.F) {
	file, _, hashed := rich()
	f.Add(file, "//dataObject[@dataObjectID='binary']/binaryData/text()")
	f.Add(strings.ReplaceAll(file, XAIPNamespace, namespace12), "/XAIP/*[2]//a")
	second := finished(ers.Create(Codecs[ers.XML], ers.SHA256, Must(good(file).Contents().Records[0].Data())...))
	f.Add(`<?xml version="1.0" encoding="ISO-8859-1"?>`+text(Must(good(file).Splice(model.Edit{Record: second}))), "//xmlData/*")
	f.Fuzz(func(t *testing.T, file, xpath string) {
		if p, err := xaip.Index(source(file, nil)); err == nil {
			if object, err := p.Select(xpath, len(file)%2 == 0, nil); err == nil {
				_, _ = object.WriteTo(io.Discard)
			}
		}
		c := good(file)
		if c == nil {
			return
		}
		place := c.Contents().Records[0]
		for _, object := range Must(place.Data()) {
			var content strings.Builder
			if Must(object.WriteTo(&content)); !slices.Contains(hashed, content.String()) {
				t.Fatalf("it proves %q", &content)
			}
		}
		if spliced, err := c.Splice(model.Edit{Record: second, Beside: true}); err == nil && good(text(spliced)) == nil {
			t.Fatal("a second record spoils it")
		}
	})
}
