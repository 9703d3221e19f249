package xaip_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/verify"
	"github.com/erskit/erskit/xmlers"
)

func TestSpliceLeavesEveryOtherByteInAnyEncoding(t *testing.T) {
	meta := strings.Replace(xmlMeta, "1", strings.Repeat("x§", 9000), 1)
	group := []string{canonical(meta), strings.Repeat("data", 9000)}
	record := Create(ers.ASN1, At(2010), group...)
	renewed := Renew(record, At(2015))
	foreign := strings.Replace(string(Create(ers.XML, At(2015), group...).Bytes()), "<ArchiveTimeStampSequence>",
		`<SupportingInformationList><SupportingInformation Type="note">€</SupportingInformation></SupportingInformationList><ArchiveTimeStampSequence>`, 1)
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8BOM, "UTF-16": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"ISO-8859-1": charmap.ISO8859_1, "Shift_JIS": japanese.ShiftJIS, "ISO-2022-JP": japanese.ISO2022JP,
	} {
		file := func(r *ers.Record) string {
			p := parts{header: version("V", "o", "a") + exclusive + "\r\n", meta: meta, data: binaryObject("a", group[1]), credentials: credential("ER", wrapped(" ", r)) + "<!--§-->"}
			return Must(e.NewEncoder().String(`<?xml version='1.0' encoding='` + name + `'?>` + p.String() + "<!--§-->\r\n"))
		}
		before := open(file(record))
		if got := text(Must(before.Splice(model.Edit{Record: renewed}))); got != file(renewed) {
			t.Errorf("%s: a renewal changed other bytes", name)
		}
		joined := text(Must(before.Splice(model.Edit{Record: Must(xmlers.Parse([]byte(foreign))), Beside: true})))
		if !isInsertion(file(record), joined) {
			t.Errorf("%s: a second record changed other bytes", name)
		}
		after := open(joined)
		if expect(t, name, after, verify.Intact); !bytes.Contains(after.Contents().Records[1].Record.Info[0].Value, []byte(">€<")) {
			t.Errorf("%s: the new record lost a character", name)
		}
	}
}

func isInsertion(before, after string) bool {
	same := 0
	for same < len(before) && before[same] == after[same] {
		same++
	}
	return strings.HasSuffix(after, before[same:])
}

func TestXMLRecordComesOutAsItWentIn(t *testing.T) {
	plain := parts{header: version("V", "a"), data: binaryObject("a", "A"), credentials: proof("A")}.String()
	for name, file := range map[string]string{
		"prefixed":   plain,
		"unprefixed": strings.NewReplacer("<x:", "<", "</x:", "</", "xmlns:x=", "xmlns=").Replace(plain),
		"1.2":        strings.ReplaceAll(plain, XAIPNamespace, namespace12),
	} {
		c := open(file)
		for _, record := range []*ers.Record{Create(ers.XML, At(2010), "A"), History(ers.XML, "A"), History(ers.ASN1, "A")} {
			c = open(text(Must(c.Splice(model.Edit{Record: record}))))
			if expect(t, name, c, verify.Intact); !bytes.Equal(c.Contents().Records[0].Record.Bytes(), record.Bytes()) {
				t.Errorf("%s: got\n%s", name, c.Contents().Records[0].Record.Bytes())
			}
		}
	}
}

// An inclusive renewal covers the package's namespaces, as xmllint finds them.
func TestInclusiveXMLRecordIsHashedInPlace(t *testing.T) {
	evidence := Create(ers.XML, At(2010), "A").Evidence
	evidence.Chains[0].Canonicalization.URI = c14n.Method{}.URI()
	alone := Must(Codecs[ers.XML].Encode(&evidence))
	c := open(parts{header: version("V", "a"), data: binaryObject("a", "A"), credentials: proof("A")}.String())
	expect(t, "renewed outside", Must(c.Splice(model.Edit{Record: Renew(alone, At(2015))})), verify.Invalid, "link-mismatch")

	c = Must(c.Splice(model.Edit{Record: alone}))
	file := text(c)
	stamp := file[strings.Index(file, "<TimeStamp>")+len("<TimeStamp") : strings.Index(file, "</TimeStamp>")]
	inScope := others + declaresX + declaresXAdES + ` xmlns:xaip="` + XAIPNamespace + `" xmlns="` + xmlers.Namespace + `"`
	want := ers.SHA256.Sum(peer.Run(t, "", "xmllint", "--c14n", Write(t, t.TempDir(), "stamp", "<TimeStamp"+inScope+stamp+"</TimeStamp>")))
	inPlace := c.Contents().Records[0].Record
	if got := Must(inPlace.StampDigests(0, 0, ers.SHA256)); !bytes.Equal(got[0], want) {
		t.Errorf("the time-stamp has the digest %x, want %x", got[0], want)
	}
	renewed := text(Must(c.Splice(model.Edit{Record: Renew(inPlace, At(2015))})))
	if expect(t, "renewed in place", open(renewed), verify.Intact); !isInsertion(file, renewed) {
		t.Error("the renewal changed other bytes")
	}
}

func TestOtherFormsOfAnXMLRecord(t *testing.T) {
	record := History(ers.XML, "A")
	_, root, _ := strings.Cut(string(record.Bytes()), "?>")
	for name, content := range map[string]string{"nested": root, "Base64": encoded(record.Bytes())} {
		holder := "<x:evidenceRecord><x:xmlEvidenceRecord>" + content + "</x:xmlEvidenceRecord></x:evidenceRecord>"
		c := open(parts{header: version("V", "a"), data: binaryObject("a", "A"), credentials: credential("ER", holder)}.String())
		expect(t, name, c, verify.Intact)
		renewed := open(text(Must(c.Splice(model.Edit{Record: Renew(c.Contents().Records[0].Record, At(2025))}))))
		if got := expect(t, name, renewed, verify.Intact); len(got.Embedded[0].TimeStamps) != 4 {
			t.Errorf("%s: it was not renewed", name)
		}
	}
}

func TestNewCredentialsGetIDsOfTheirOwn(t *testing.T) {
	beside := model.Edit{Record: Create(ers.XML, At(2010), "A"), Beside: true}
	c := open(parts{header: version("V", "a"), data: binaryObject("a", "A"), credentials: proof("A")}.String())
	if got := expect(t, "four", Must(Must(c.Splice(beside, beside)).Splice(beside)), verify.Intact); len(got.Embedded) != 4 {
		t.Errorf("%d records", len(got.Embedded))
	}
}

// counting counts the bytes that are read.
type counting struct {
	io.ReaderAt
	count int
}

func (c *counting) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	c.count += n
	return n, err
}

func TestPassesOverALargePackage(t *testing.T) {
	file := XAIP(At(2010), strings.Repeat("large", 200_000))
	reader := &counting{ReaderAt: bytes.NewReader(file)}
	c := Must(xaip.Open(model.Source{Bytes: io.NewSectionReader(reader, 0, int64(len(file)))}))
	expect(t, "before", c, verify.Intact)
	if reader.count > 2*len(file) {
		t.Errorf("verifying read %d bytes of %d", reader.count, len(file))
	}
	expect(t, "after", Must(c.Splice(model.Edit{Record: Renew(c.Contents().Records[0].Record, At(2015))})), verify.Intact)
	if reader.count > 3*len(file)+10_000 {
		t.Errorf("with a renewal, %d bytes of %d were read", reader.count, len(file))
	}
}
