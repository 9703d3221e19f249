package xades_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/verify"
	"github.com/erskit/erskit/xmlers"
)

// renewed returns c with both kinds of renewal of each record that is not frozen.
func renewed(c model.Container, year int) model.Container {
	var edits []model.Edit
	for i, r := range c.Contents().Records {
		if r.Frozen == "" {
			record := stamp(Must(ers.RenewTimeStamp(r.Record)), r.Record.Latest().Hash, year)
			edits = append(edits, model.Edit{Index: i, Record: stamp(Must(ers.RenewHashTree(record, ers.SHA512, r.Objects[0].Data)), ers.SHA512, year+1)})
		}
	}
	return Must(c.Splice(edits...))
}

// onlyAdds reports whether all bytes of before are in after, in their order.
func onlyAdds(before, after string) bool {
	for i := range len(before) {
		at := strings.IndexByte(after, before[i])
		if at < 0 {
			return false
		}
		after = after[at+1:]
	}
	return true
}

func TestSpliceLeavesAllElse(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		plain := seal(edit(letter("\r\n<!-- é --><q  a='é' />"+signature(document, property, "")), "<letter", `<letter xml:lang='de' xmlns:u="urn:a&amp;b"`), syntax)
		for name, encode := range map[string]func(string) (string, error){
			"UTF-8":      unicode.UTF8BOM.NewEncoder().String,
			"UTF-16":     unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
			"ISO-8859-1": charmap.ISO8859_1.NewEncoder().String,
		} {
			text := `<?xml version="1.0" encoding="` + name + `"?>` + plain
			before := Must(encode(text))
			after := textOf(renewed(Must(open(before, nil)), 2020))
			if report := want(t, after, nil, verify.Intact, ""); len(report.Embedded[0].TimeStamps) != 3 {
				t.Errorf("%s: it has %d time-stamps", name, len(report.Embedded[0].TimeStamps))
			}
			head := Must(encode(text[:strings.Index(text, sealing)+len(sealing)]))
			tail := before[len(Must(encode(text[:strings.Index(text, sealed)]))):]
			if !strings.HasPrefix(after, head) || !strings.HasSuffix(after, tail) || syntax == ers.XML && !onlyAdds(before, after) || strings.Count(after, "urn:a") > 1 {
				t.Errorf("%s: other bytes have changed:\n%.3000s", name, after)
			}
			peer.Run(t, "", "xmlsec1", "--verify", "--insecure", Write(t, t.TempDir(), "signed.xml", after))
		}
	})
}

func TestInclusiveRenewalsAreHashedInPlace(t *testing.T) {
	text := seal(edit(letter(signature(document, property, "")), "<letter", `<letter xml:lang="de"`), ers.XML)
	start := strings.Index(text, sealing)
	text = text[:start] + strings.Replace(strings.Replace(text[start:], x.Exclusive, x.Inclusive, 1), "c14n-20010315", "c14n-20010315#WithComments", 1)
	text = textOf(renewed(Must(open(text, nil)), 2020))
	want(t, text, nil, verify.Intact, "")
	// No member changes with these, but the renewal does.
	want(t, edit(text, "<UnsignedProperties", `<UnsignedProperties xmlns:new="urn:new"`), nil, verify.Invalid, "")
	want(t, edit(text, "<UnsignedProperties", `<UnsignedProperties xml:lang="fr"`), nil, verify.Invalid, "")
}

func TestSpliceChangesTheSyntax(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		other := map[ers.Syntax]ers.Syntax{ers.ASN1: ers.XML, ers.XML: ers.ASN1}[syntax]
		c := Must(open(seal(letter(signature(document, property+sealing+slot+slot+sealed, "")), syntax), nil))
		record := recordOver(c.Contents().Records[1].Objects[0].Data, other, 2020)
		if _, err := c.Splice(model.Edit{Index: 0, Record: record}); !errors.Is(err, model.ErrFrozen) {
			t.Error("a frozen record:", err)
		}
		for _, e := range []model.Edit{{Index: 1, Record: record}, {Index: 1, Record: record, Beside: true}} {
			if _, err := c.Splice(e); err == nil {
				t.Error("a property got records of both syntaxes")
			}
		}
		both := Must(c.Splice(model.Edit{Index: 2, Record: record}, model.Edit{Index: 1, Record: record}))
		if report := want(t, textOf(both), nil, verify.Intact, ""); report.Embedded[0].Syntax != string(syntax) || report.Embedded[2].Syntax != string(other) {
			t.Error(report.Embedded[0].Syntax, report.Embedded[2].Syntax)
		}
	})
}

func TestAnEmbeddedRecordGainsNoNamespace(t *testing.T) {
	c := Must(open(seal(letter(signature(document, property, "")), ers.ASN1), nil))
	text := asElement(recordOver(c.Contents().Records[0].Objects[0].Data, ers.XML, 2020))
	prefixed := edit(regexp.MustCompile(`<(/?)(\w+)([ >/])`).ReplaceAllString(text, "<${1}e:$2$3"), "xmlns=", "xmlns:e=")
	after := textOf(Must(c.Splice(model.Edit{Record: Must(xmlers.Parse([]byte(prefixed)))})))
	if want(t, after, nil, verify.Intact, ""); !strings.Contains(after, `<e:EvidenceRecord xmlns=""`) {
		t.Error(after)
	}
}

// FuzzOpen demands that a good verdict is about what was sealed, and that it survives a renewal.
func FuzzOpen(f *testing.F) {
	const subtracting = `<XPath xmlns="http://www.w3.org/2002/06/xmldsig-filter2" Filter="subtract">here()/ancestor::ds:Signature[1] | //*[@a='b']</XPath>`
	f.Add(rich(ers.ASN1))
	f.Add(rich(ers.XML))
	f.Add(seal(letter(signature(x.Reference("#xpointer(/)", x.Transform("http://www.w3.org/2002/06/xmldsig-filter2", subtracting)),
		"<CounterSignature>"+signature(x.Reference("#note"), property, "")+"</CounterSignature>"+property, `<ds:Object Id="note">Dear reader</ds:Object>`)), ers.ASN1))
	f.Fuzz(func(t *testing.T, text string) {
		report, err := judge(text, files)
		if err != nil || !report.Verdict.Good() {
			return
		}
		c := Must(open(text, files))
		for _, r := range c.Contents().Records {
			var first strings.Builder
			if Must(r.Objects[0].Members[0].WriteTo(&first)); !strings.Contains(first.String(), ">Dear reader<") {
				t.Fatalf("it proves %q", first.String())
			}
		}
		want(t, textOf(renewed(c, 2030)), files, verify.Intact, "")
	})
}
