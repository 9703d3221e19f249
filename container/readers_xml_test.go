package container_test

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
)

// tag is a start tag, as encoding/xml finds it.
type tag struct {
	xml.StartElement
	start, end int
	parent     *tag
}

// tagsOf leaves out those of XML records, whose own reader reports what it passes over.
func tagsOf(content []byte) (tags []*tag) {
	decoder := xml.NewDecoder(bytes.NewReader(content))
	var open *tag
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if err == io.EOF {
			return tags
		}
		switch token := Must(token, err).(type) {
		case xml.StartElement:
			open = &tag{token, start, int(decoder.InputOffset()), open}
			if !open.within(func(t *tag) bool { return t.Name.Local == "EvidenceRecord" }) {
				tags = append(tags, open)
			}
		case xml.EndElement:
			open = open.parent
		}
	}
}

func (t *tag) within(match func(*tag) bool) bool {
	return t != nil && (match(t) || t.parent.within(match))
}

func (t *tag) written() string { return strings.TrimPrefix(t.Name.Space+":"+t.Name.Local, ":") }

// isCalled reports whether a report means the whole element by the name.
func (t *tag) isCalled(name string) bool {
	hasID := slices.ContainsFunc(t.Attr, func(a xml.Attr) bool {
		return strings.HasSuffix(strings.ToLower(a.Name.Local), "id") && strings.TrimPrefix(name, "version ") == a.Value
	})
	isSignature := t.Name.Local == "Signature" && strings.HasPrefix(name, "signature ")
	byPlace := name == fmt.Sprintf("<%s> at byte %d", t.Name.Local, t.start) || strings.HasPrefix(name, "<"+t.written()+"> in ")
	return hasID || isSignature || byPlace
}

// xmlEdits gives for each addition how a report would name it. The first goes into a tag.
var xmlEdits = []struct{ added, named string }{
	{` forged="1"`, "the attribute forged of"},
	{"<forged/>", "<forged>"},
	{"<!-- forged -->", "the comments in"},
	{"<?forged 1?>", "the processing instructions in"},
	{"AAAA", "the text in"},
}

func checkXMLReaders(t *testing.T, specimens []specimen, edits int) {
	random := rand.New(rand.NewPCG(4998, 0))
	passed := 0
	for _, s := range specimens {
		original, report := s.passes(t, s.content)
		if report == nil {
			t.Fatalf("%s is not good to begin with", s.name)
		}
		before := peer.Run(t, "", "xmllint", "--c14n", original)
		tags := slices.DeleteFunc(tagsOf(s.content), func(t *tag) bool { return s.content[t.end-2] == '/' })
		for i := range edits {
			edit := xmlEdits[i%len(xmlEdits)]
			target := tags[random.IntN(len(tags))]
			at := target.end
			if edit == xmlEdits[0] {
				at--
			}
			path, report := s.passes(t, slices.Concat(s.content[:at], []byte(edit.added), s.content[at:]))
			if report == nil || bytes.Equal(before, peer.Run(t, "", "xmllint", "--c14n", path)) {
				continue
			}
			passed++
			namesIt := func(name string) bool {
				place, isOfItsKind := strings.CutPrefix(name, edit.named)
				switch {
				case target.within(func(t *tag) bool { return t.isCalled(name) }):
					return true
				case !isOfItsKind || edit == xmlEdits[1]: // an added element is named by itself
					return isOfItsKind
				}
				return target.within(func(t *tag) bool {
					return t.isCalled(strings.TrimSpace(place)) || strings.Contains(place, t.Name.Local+">")
				})
			}
			warned := has(report, "declared-digest-mismatch") || has(report, "declared-digest-unknown")
			warnsOfCheckSum := warned && strings.HasPrefix(target.Name.Local, "checkSum")
			if !slices.ContainsFunc(report.Uncovered, namesIt) && !warnsOfCheckSum {
				t.Errorf("%s: %s in <%s> at byte %d passes, and only these are named: %q", s.name, edit.added, target.written(), target.start, report.Uncovered)
			}
		}
	}
	t.Logf("%d containers; %d of %d edits passed", len(specimens), passed, edits*len(specimens))
	if passed == 0 {
		t.Error("no edit passed, so nothing was tested")
	}
}

// signedXML puts a signature with a record in place of the @ in the document.
func signedXML(t *testing.T, document, reference string, files x.Files) []byte {
	const property = `<ds:Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#"><UnsignedProperties><UnsignedSignatureProperties>` +
		`<SealingEvidenceRecords xmlns="http://uri.etsi.org/19132/v1.1.1#"><ASN1EvidenceRecord>@</ASN1EvidenceRecord></SealingEvidenceRecords>` +
		`</UnsignedSignatureProperties></UnsignedProperties></QualifyingProperties></ds:Object>`
	text := x.Sign(strings.Replace(document, "@", x.Template(Signer(), x.ECDSASHA256, reference, property), 1), Signer(), files)
	var options container.Options
	for name, content := range files {
		options.Data = append(options.Data, ers.Bytes(name, []byte(content)))
	}
	f := Must(container.Open(Write(t, t.TempDir(), "signed.xml", text), options))
	defer f.Close() //nolint:errcheck // only read
	var batch ers.Batch
	draft := Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, f.Contents().Records[0].Objects[0].Data))
	batch.Add(draft)
	Must(draft, batch.Stamp(t.Context(), At(2010)))
	return []byte(strings.Replace(text, "@", base64.StdEncoding.EncodeToString(Must(batch.Finish(draft)).Bytes()), 1))
}

func TestWhatAnXMLParserGetsIsProtectedOrNamed(t *testing.T) {
	t.Parallel()
	t.Run("generated", func(t *testing.T) {
		const document = `<doc><head><title>t</title></head><body><q Id="q"><i>QQ==</i></q></body>@</doc>`
		specimens := []specimen{{name: "package.xml", content: XAIP(At(2010), "A", "B")}}
		for name, reference := range map[string]string{
			"enveloped.xml": x.Reference("", x.Transform(x.Enveloped)),
			"element.xml":   x.Reference("#q"),
			"base64.xml":    x.Reference("#q", x.Transform("http://www.w3.org/2000/09/xmldsig#base64")),
		} {
			specimens = append(specimens, specimen{name: name, content: signedXML(t, document, reference, nil)})
		}
		slices.SortFunc(specimens, func(a, b specimen) int { return strings.Compare(a.name, b.name) })
		checkXMLReaders(t, specimens, 40)
	})
	t.Run("real", func(t *testing.T) { checkXMLReaders(t, realSpecimens(t, container.XAIP, container.XAdES), 5) })
}

func TestASiCNamesTheRestOfAFilteredFile(t *testing.T) {
	const filter = "http://www.w3.org/2002/06/xmldsig-filter2"
	item := x.Transform(filter, `<XPath xmlns="`+filter+`" Filter="intersect">//item</XPath>`)
	signature := signedXML(t, "@", x.Reference("order.xml", item), x.Files{"order.xml": "<order><item>100</item><payee>Alice</payee></order>"})
	changed := file{"order.xml", "<order><item>100</item><payee>Mallory</payee></order>"}
	report := judge(t, open(t, "c.asice", zipped(changed, file{"META-INF/signatures.xml", string(signature)})))
	namesRest := slices.Equal(report.Uncovered, []string{"order.xml (outside the part that a signature takes)"})
	if !report.Verdict.Good() || !namesRest || !strings.Contains(report.Data[0], "a part of order.xml") {
		t.Errorf("%s; data %q, uncovered %q", report.Verdict, report.Data, report.Uncovered)
	}
}
