package xmldsig_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const content = `<?pi before?><!-- before --><r xmlns="urn:r" xmlns:u="urn:unused" xmlns:p="urn:p" xml:lang="de" Id="root">
<a Id="a" k="1">one<!-- within --><p:b k="2">two<c/></p:b><p:b>three</p:b></a>
<data ID="data">aGVs<!-- x --><more>bG8g</more>
d29ybGQ=</data><packed id="packed">PHggIHk9JzEnLz4=</packed>
%s</r><!-- after -->`

var files = x.Files{"plain.txt": "text\r\n", "doc.xml": `<d  b='2' a="1"><!-- c --><e/><f/></d>`, "text.b64": "aGVs\nbG8=\n", "doctype.xml": "<!DOCTYPE d><d/>"}

func document(references ...string) string {
	return fmt.Sprintf(content, x.Template(Signer(), xmldsig.Namespace+"hmac-sha1", strings.Join(references, ""), `<ds:Object><note/></ds:Object>`))
}

func read(text string) (*etree.Element, *xmldsig.Signature, error) {
	root := Must(xmlread.Parse([]byte(text))).Root
	doc, err := xmldsig.NewDocument(root)
	if err != nil {
		return nil, nil, err
	}
	s, err := doc.Signature(doc.Signatures[0])
	return root, s, err
}

func filter2(operationsAndPaths ...string) string {
	var parameters []string
	for _, text := range operationsAndPaths {
		operation, path, _ := strings.Cut(text, " ")
		parameters = append(parameters, `<XPath xmlns="http://www.w3.org/2002/06/xmldsig-filter2" xmlns:r="urn:r" Filter="`+operation+`">`+path+`</XPath>`)
	}
	return x.Transform("http://www.w3.org/2002/06/xmldsig-filter2", parameters...)
}

func xpath(expression string) string {
	return x.Transform("http://www.w3.org/TR/1999/REC-xpath-19991116", "<ds:XPath>"+expression+"</ds:XPath>")
}

var (
	enveloped = x.Transform(x.Enveloped)
	exclusive = x.Transform(x.Exclusive)
	comments  = x.Transform(x.Inclusive + "#WithComments")
	decode    = x.Transform(xmldsig.Namespace + "base64")
)

func TestReferencesAgreeWithXmlsec(t *testing.T) {
	references := []string{
		x.Reference("", enveloped), x.Reference("", enveloped, exclusive), x.Reference("", enveloped, comments),
		x.Reference("#xpointer(/)", enveloped, comments), x.Reference("#xpointer(/)", enveloped), x.Reference("#root", enveloped),
		x.Reference("#a"), x.Reference("#a", comments), x.Reference("#xpointer(id('a'))", comments), x.Reference("#a", enveloped),
		x.Reference("#a", x.Transform("http://www.w3.org/2006/12/xml-c14n11")), x.Reference("#a", exclusive, comments),
		x.Reference("#a", x.Transform(x.Exclusive, `<InclusiveNamespaces xmlns="`+x.Exclusive+`" PrefixList="u"/>`)),
		x.Reference("#data", decode), x.Reference("#packed", decode, exclusive),
		x.Reference("plain.txt"), x.Reference("doc.xml"), x.Reference("doc.xml", exclusive), x.Reference("doc.xml", comments),
		x.Reference("text.b64", decode), x.Reference("doc.xml", filter2("subtract /d/e"), comments),
		x.Reference("", filter2("subtract /descendant::ds:Signature")), x.Reference("", filter2("subtract /*/ds:Signature"), exclusive),
		x.Reference("", filter2("subtract here()/ancestor::ds:Signature[1]")), x.Reference("", filter2("subtract //ds:Signature | //p:b[2]")),
		x.Reference("", filter2("intersect //p:b")), x.Reference("", filter2("intersect //p:b[@k='2']/parent::*"), exclusive),
		x.Reference("", filter2("intersect id('a')", "subtract //r:c", "union /r:r/r:packed")),
		x.Reference("#a", filter2("intersect /*", "subtract //*[local-name()='b'][namespace-uri()='urn:p'][1]")),
		x.Reference("#a", filter2("subtract //r:c", "intersect //p:b")), x.Reference("#a", filter2("subtract //r:c"), filter2("subtract //*[@k='3']|//*[@k='']|//*[0]")),
		x.Reference("#a", filter2("subtract //c")), x.Reference("#a", filter2("subtract //p:*")),
		x.Reference("", xpath("not(ancestor-or-self::ds:Signature)")), x.Reference("", xpath("ancestor-or-self::p:b"), exclusive),
		x.Reference("", xpath(` not( ancestor-or-self::*[local-name()="Signature"] ) `)),
		x.Reference("", xpath("count(ancestor-or-self::ds:Signature | here()/ancestor::ds:Signature[1]) >\n count(ancestor-or-self::ds:Signature)")),
	}
	dir := t.TempDir()
	for name, text := range files {
		Write(t, dir, name, text)
	}
	signed := string(peer.Run(t, dir, "xmlsec1", "--sign", "--hmackey", Write(t, dir, "key", "secret"), "--enabled-reference-uris", "empty,same-doc,local,remote",
		"--id-attr:Id", "r", "--id-attr:Id", "a", "--id-attr:ID", "data", "--id-attr:id", "packed", Write(t, dir, "template.xml", document(references...))))
	_, s, err := read(signed)
	if err != nil || len(s.References) != len(references) {
		t.Fatal(err)
	}
	for i, r := range s.References {
		if err := r.Check(files.Open); err != nil {
			t.Errorf("%s: %v", references[i], err)
		}
	}
	_, s, _ = read(strings.Replace(signed, "two", "tw0", 1))
	if err := s.References[0].Check(nil); !errors.Is(err, xmldsig.ErrDigest) {
		t.Error("a change gives", err)
	}
}

func TestFailuresAreToldApart(t *testing.T) {
	for reference, want := range map[string]error{
		x.Reference("", x.Transform("http://www.w3.org/TR/1999/REC-xslt-19991116")): xmldsig.ErrUnsupported,
		x.Reference("#xpointer(//a)"):                                           xmldsig.ErrUnsupported,
		x.Reference("", xpath("not(ancestor-or-self::ds:Signature) or true()")): xmldsig.ErrUnsupported,
		x.Reference("", xpath("not(ancestor-or-self::ds:Signature[1])")):        xmldsig.ErrUnsupported,
		x.Reference("", filter2("subtract //r:a/text()")):                       xmldsig.ErrUnsupported,
		x.Reference("", filter2("subtract //r:a/@k")):                           xmldsig.ErrUnsupported,
		x.Reference("", filter2("subtract //r:a/following::*")):                 xmldsig.ErrUnsupported,
		x.Reference("", filter2("subtract //r:a", "union //r:c")):               xmldsig.ErrUnsupported,
		x.Reference("doctype.xml", exclusive):                                   xmldsig.ErrUnsupported,
		strings.Replace(x.Reference("#a"), "sha256", "sha257", 1):               xmldsig.ErrUnsupported,
		x.Reference("", xpath("count(ancestor-or-self::p:Signature|here()/ancestor::ds:Signature[1])>count(ancestor-or-self::ds:Signature)")): xmldsig.ErrUnsupported,
		x.Reference("", xpath("count(ancestor-or-self::ds:Signature|here()/ancestor::ds:Signature[1])>count(ancestor-or-self::p:Signature)")): xmldsig.ErrUnsupported,
		x.Reference("#nowhere"): xmldsig.ErrNoTarget,
		x.Reference("#a"):       xmldsig.ErrDigest,
	} {
		_, s, _ := read(document(reference))
		if err := s.References[0].Check(files.Open); !errors.Is(err, want) {
			t.Errorf("%s gives %v", reference, err)
		}
	}
	for _, reference := range []string{x.Reference("plain.txt"), strings.Replace(x.Reference(""), ` URI=""`, ` p:URI=""`, 1)} {
		_, s, _ := read(document(reference))
		if err := s.References[0].Check(nil); !errors.Is(err, xmldsig.ErrExternal) || s.References[0].Target() != nil {
			t.Error("without a resolver:", err)
		}
	}
	for _, transform := range []string{filter2(), filter2("xor /"), filter2("subtract //undeclared:a"), x.Transform("http://www.w3.org/TR/1999/REC-xpath-19991116")} {
		_, s, _ := read(document(x.Reference("", transform)))
		if err := s.References[0].Check(nil); err == nil || !strings.Contains(err.Error(), "malformed") {
			t.Errorf("%s gives %v", transform, err)
		}
	}
}

func TestDuplicateIDs(t *testing.T) {
	with := func(element string) string {
		return strings.Replace(document(x.Reference("#a"), x.Reference("#root")), "<note/>", element, 1)
	}
	if _, _, err := read(with(`<n Id="x"/><n Id="x"/>`)); !errors.Is(err, xmldsig.ErrDuplicateID) {
		t.Error("an Id that nothing refers to:", err)
	}
	_, s, _ := read(strings.Replace(with(`<n xmlns:id="a"/>`), `Id="a"`, `Id="a" id="a"`, 1))
	if s.References[0].Target() == nil {
		t.Error("an element is its own twin, or a namespace is taken for an Id")
	}
	for _, spelling := range []string{"ID", "id", "xml:id", "p:Id"} {
		_, s, _ := read(with(`<n ` + spelling + `="a"/>`))
		if err := s.References[0].Write(io.Discard, c14n.Method{}, nil); !errors.Is(err, xmldsig.ErrDuplicateID) {
			t.Errorf("%s gives %v", spelling, err)
		}
		if err := s.References[1].Write(io.Discard, c14n.Method{}, nil); err != nil {
			t.Errorf("%s spoils another reference: %v", spelling, err)
		}
	}
}

func TestStructure(t *testing.T) {
	for old, changed := range map[string]string{
		"<ds:SignatureValue>": "<ds:SignedInfo/><ds:SignatureValue>",
		"</ds:Signature>":     "<ds:KeyInfo/></ds:Signature>",
		"</ds:SignedInfo>":    "<other/></ds:SignedInfo>",
		"</ds:Reference>":     "<ds:DigestValue/></ds:Reference>",
		"</ds:Transforms>":    "<Transform/></ds:Transforms>",
		"<ds:DigestMethod ":   "<DigestMethod ",
	} {
		if _, _, err := read(strings.Replace(document(x.Reference("", enveloped)), old, changed, 1)); err == nil {
			t.Errorf("%s is accepted", changed)
		}
	}
}

func TestCoverage(t *testing.T) {
	for reference, want := range map[string]string{ // of r, a, c and note: covered, only reached, or neither
		x.Reference("", enveloped, exclusive):                     "CCC-",
		x.Reference("#root", xpath("not(ancestor-or-self::p:b)")): "rr-C",
		x.Reference("#a"):         "rCC-",
		x.Reference("#a", decode): "rrr-",
		x.Reference("#a", exclusive, filter2("subtract //r:c")): "rrr-",
		x.Reference("#a", xpath("true()")):                      "rrr-",
		x.Reference("#xpointer(//a)"):                           "rrrr",
		x.Reference("doc.xml"):                                  "----",
	} {
		root, s, _ := read(document(reference))
		got := ""
		for _, e := range []*etree.Element{root, root.FindElement("//a"), root.FindElement("//c"), root.FindElement("//note")} {
			switch r := s.References[0]; {
			case r.Covers(e):
				got += "C"
			case r.Reaches(e):
				got += "r"
			default:
				got += "-"
			}
		}
		if got != want {
			t.Errorf("%s gives %s, not %s", reference, got, want)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	big := x.Files{"big": strings.Repeat("x", 1<<20)}
	for name, text := range map[string]string{
		"text":       strings.Replace(document(strings.Repeat(x.Reference("#a"), 200)), "one", big["big"], 1),
		"file":       document(strings.Repeat(x.Reference("big"), 200)),
		"paths":      strings.Replace(document(x.Reference("", filter2("subtract "+strings.Repeat("//*", 100)))), "one", strings.Repeat("<n>", 900)+strings.Repeat("</n>", 900), 1),
		"filters":    document(x.Reference("", filter2(slices.Repeat([]string{"union /"}, limits.SignatureTransforms+1)...))),
		"expression": document(x.Reference("", filter2("subtract "+strings.Repeat("/a", limits.SignatureXPathBytes)))),
		"references": document(strings.Repeat(x.Reference("#a"), limits.SignatureReferences+1)),
		"transforms": document(x.Reference("", strings.Repeat(enveloped, limits.SignatureTransforms+1))),
		"signatures": strings.Replace(document(x.Reference("")), "<note/>", strings.Repeat("<ds:Signature/>", limits.Signatures), 1),
		"ancestry":   strings.Replace(document(x.Reference("")), "one", strings.Repeat(`<n a="" b="">`, 700)+strings.Repeat("</n>", 700), 1),
	} {
		_, s, err := read(text)
		for i := 0; err == nil && i < len(s.References); i++ {
			err = s.References[i].Write(io.Discard, c14n.Method{}, big.Open)
		}
		if !errors.As(err, new(*limits.Error)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) { return len(p), nil }

func TestLargeFilesAreStreamedButNotHeld(t *testing.T) {
	large := func(string) (io.ReadCloser, error) {
		return io.NopCloser(io.LimitReader(zeros{}, 2*limits.SignatureWorkBytes)), nil
	}
	_, s, _ := read(document(x.Reference("large"), x.Reference("large", decode)))
	if err := s.References[0].Write(io.Discard, c14n.Method{}, large); err != nil {
		t.Error(err)
	}
	if err := s.References[1].Write(io.Discard, c14n.Method{}, large); !errors.As(err, new(*limits.Error)) {
		t.Error(err)
	}
}

func TestValues(t *testing.T) {
	root := Must(xmlread.Parse([]byte(`<r xmlns="urn:r"><a> aGVs<!-- x -->bG8= </a><a xmlns="urn:other"/><b>aGVs<c/></b><b/></r>`))).Root
	if got, err := xmldsig.Binary(xmldsig.Child(root, "urn:r", "a")); string(got) != "hello" {
		t.Error(got, err)
	}
	if _, err := xmldsig.Binary(xmldsig.Children(root, "urn:r", "b")[0]); err == nil || xmldsig.Child(root, "urn:r", "b") != nil {
		t.Error("an element within a value is passed over, or one of two is chosen")
	}
}
