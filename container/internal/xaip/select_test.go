package xaip_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/xaip"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/c14n"
)

func TestSplitURI(t *testing.T) {
	const xpath = "//a[@b='c d']"
	for _, uri := range []string{"xaip://a%20b.xml?q=" + xpath, `xaip:a b.xml?q="` + xpath + `"`, "file:///./a b.xml#//a%5B@b='c%20d'%5D"} {
		if file, got, ok := xaip.SplitURI(uri); !ok || file != "a b.xml" || got != xpath {
			t.Errorf("%s: %q, %q, %v", uri, file, got, ok)
		}
	}
	for _, uri := range []string{"a.xml", "file:///./a.xml", "xaip://a.xml", "a.xml#//b", "file:a#b"} {
		if _, _, ok := xaip.SplitURI(uri); ok {
			t.Errorf("%s points into a package", uri)
		}
	}
}

var selectable = parts{header: version("V", "a") + exclusive, meta: xmlMeta, data: binaryObject("a", "A") + binaryObject("b", "B")}.String()

func TestSelect(t *testing.T) {
	p := Must(xaip.Index(source(selectable, nil)))
	for _, c := range []struct {
		xpath  string
		decode bool
		method *c14n.Method
		want   string
	}{
		{"//dataObject[@dataObjectID='a']/binaryData/text()", true, nil, "A"},
		{`//[@dataObjectID="a"]/esor:binaryData`, true, nil, "A"},
		{"/XAIP//dataObject[1]/*/text()", false, nil, "QQ=="},
		{"//xaip:versionManifest[@VersionID='V']", false, nil, canonical(version("V", "a"))},
		{"//xmlMetaData/a", false, &c14n.Method{}, "<a" + others + declaresX + declaresXAdES + ">1</a>"},
	} {
		var got strings.Builder
		if Must(Must(p.Select(c.xpath, c.decode, c.method)).WriteTo(&got)); got.String() != c.want {
			t.Errorf("%s: got %s", c.xpath, &got)
		}
	}
	if got, _ := p.Unhashed(); len(got) != 2 || !strings.HasPrefix(got[0], "<AOID>") || got[1] != "b" {
		t.Errorf("unselected: %q", got)
	}
}

func TestSelectRefusals(t *testing.T) {
	p := Must(xaip.Index(source(selectable, nil)))
	for xpath, unselectable := range map[string]bool{
		"": true, "/": true, "//dataObject[@dataObjectID='c']": true, "//metaDataObject[@dataObjectID='a']": true,
		"//dataObject[last()]": true, "//dataObject[1]/..": true, "//metaDataObject/text()": true, "//binaryData": false,
	} {
		if _, err := p.Select(xpath, false, nil); err == nil || errors.Is(err, xaip.ErrUnselectable) != unselectable {
			t.Errorf("%s: err = %v", xpath, err)
		}
	}
}
