package xades_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xades"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/verify"
)

// rich has every kind of member.
func rich(syntax ers.Syntax) string {
	return seal(letter(signature(document+x.Reference("#coded", x.Transform(xmldsig.Namespace+"base64"))+
		edit(x.Reference("#outer"), "URI", `Type="`+xmldsig.Namespace+`Manifest" URI`), "<SignatureTimeStamp>earlier</SignatureTimeStamp>"+property,
		`<ds:Object Id="coded">aGVsbG8=</ds:Object><ds:Object><ds:Manifest Id="outer">`+x.Reference("a.txt")+x.Reference("#inner")+
			`</ds:Manifest><ds:Manifest Id="inner">`+x.Reference("b.xml", x.Transform(x.Exclusive))+`</ds:Manifest></ds:Object>`)), syntax)
}

func TestMembers(t *testing.T) {
	text := rich(ers.ASN1)
	// The canonical form of a part: it gains the namespace, and loses empty-element tags.
	part := func(pattern string) string {
		found := regexp.MustCompile(pattern).FindString(text)
		found = regexp.MustCompile(`<([\w:]+)([^<>]*)/>`).ReplaceAllString(found, "<$1$2></$1>")
		end := strings.IndexAny(found, " >")
		return found[:end] + ` xmlns:ds="` + xmldsig.Namespace + `"` + found[end:]
	}
	wanted := []string{
		letter(""), "hello", part(`<ds:Manifest Id="outer">.*?</ds:Manifest>`), "detached", `<b c="1"></b>`,
		part(`<ds:SignedInfo>.*</ds:SignedInfo>`), part(`<ds:SignatureValue>.*</ds:SignatureValue>`), part(`<ds:KeyInfo>.*</ds:KeyInfo>`),
		`<SignatureTimeStamp xmlns="http://uri.etsi.org/01903/v1.3.2#">earlier</SignatureTimeStamp>`,
		part(`<ds:Object Id="coded">.*?</ds:Object>`), part(`<ds:Object><ds:Manifest.*</ds:Object>`),
	}
	record := Must(open(text, files)).Contents().Records[0]
	var got []string
	var digests [][]byte
	names := map[string]bool{}
	for i, member := range record.Objects[0].Members {
		var content bytes.Buffer
		Must(member.WriteTo(&content))
		digest := sha256.Sum256([]byte(wanted[i]))
		names[member.Name] = true
		got, digests = append(got, content.String()), append(digests, digest[:])
	}
	if diff := cmp.Diff(wanted, got); diff != "" {
		t.Error(diff)
	}
	slices.SortFunc(digests, bytes.Compare)
	if leaf := sha256.Sum256(slices.Concat(digests...)); !bytes.Equal(Must(record.Objects[0].Data.Digest(ers.Form{Hash: ers.SHA256})), leaf[:]) {
		t.Error("the leaf is not the digest of the sorted digests")
	}
	if !slices.Equal(record.Files, []string{"a.txt", "b.xml"}) || len(names) != len(wanted) {
		t.Error(record.Files, names)
	}
}

func TestAnyChangeIsNoticed(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		text := rich(syntax)
		want(t, text, files, verify.Intact, "")
		// All is protected but the record itself, whose own bytes other tests change.
		start, end := strings.Index(text, sealing)+len(sealing), strings.Index(text, sealed)
		Property(t, func(t *rapid.T) {
			changed, outside := []byte(text), maps.Clone(files)
			c := rapid.SampledFrom([]byte("aZ09+<&")).Draw(t, "byte")
			for at := rapid.IntRange(0, 600).Draw(t, "offset"); at < len(text); at += 601 {
				if text[at] == c || at >= start && at < end {
					continue
				}
				changed[at] = c
				if report, err := judge(string(changed), files); err == nil && report.Verdict.Good() {
					t.Fatalf("unnoticed: %s", changed[max(0, at-40):at+1])
				}
				changed[at] = text[at]
			}
			name := rapid.SampledFrom([]string{"a.txt", "b.xml"}).Draw(t, "file")
			at := rapid.IntRange(0, len(files[name])-1).Draw(t, "offset in it")
			outside[name] = files[name][:at] + string(c) + files[name][at+1:]
			if report := Must(judge(text, outside)); report.Verdict != verify.Invalid && outside[name] != files[name] {
				t.Fatalf("%q is %s", outside[name], report.Verdict)
			}
		})
	})
}

func TestVerdicts(t *testing.T) {
	good := rich(ers.ASN1)
	record := good[strings.Index(good, sealing)+len(sealing) : strings.Index(good, sealed)]
	object := Must(open(good, files)).Contents().Records[0].Objects[0].Data
	for _, c := range []struct {
		old, changed string
		verdict      verify.Verdict
		code         string
	}{
		{"<p>", "<!-- no reference takes comments --><p>", verify.Intact, ""},
		{sealed, asElement(recordOver(object, ers.XML, 2011)) + sealed, verify.Intact, "xades-irregular"},
		{"</UnsignedProperties>", sealing + record + sealed + "</UnsignedProperties>", verify.Intact, "xades-irregular"},
		{x.Enveloped, "urn:unknown", verify.Indeterminate, "xades-unsupported"},
		{`xmlns="urn:letter"`, `xmlns="relative"`, verify.Indeterminate, "xades-unsupported"},
		{x.Exclusive, "urn:unknown", verify.Indeterminate, "xades-unsupported"},
		{`URI="a.txt"`, `URI="a.txt" Type="` + xmldsig.Namespace + `Manifest"`, verify.Indeterminate, "xades-unsupported"},
		{`URI="a.txt"`, `URI="gone.txt"`, verify.Indeterminate, "data-not-checked"},
		{`Id="coded"`, `Id="gone"`, verify.Invalid, "xades-damaged"},
		{`URI="#inner"`, `URI="#outer"`, verify.Invalid, "xades-damaged"},
		{"<ds:KeyInfo>", "<ds:KeyInfo/><ds:KeyInfo>", verify.Invalid, "xades-damaged"},
		{"</ds:Signature>", `<ds:Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#"/>added</ds:Object></ds:Signature>`, verify.Invalid, ""},
		{sealing, "<Added/>" + sealing, verify.Invalid, ""},
		{record, "", verify.Invalid, "record-unreadable"},
		{sealed, "<en:Other/>" + sealed, verify.Invalid, "record-unreadable"},
		{"<en:ASN1EvidenceRecord>", "<en:ASN1EvidenceRecord>AAAA", verify.Invalid, "record-unreadable"},
	} {
		want(t, edit(good, c.old, c.changed), files, c.verdict, c.code)
	}
	var alone ers.Batch
	draft := Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, object))
	alone.Add(draft)
	Must(draft, alone.Stamp(t.Context(), At(2010)))
	treeless := Must(alone.Finish(draft)).Evidence
	treeless.Chains[0].Stamps[0].Tree = nil
	want(t, edit(good, record, asElement(Must(Codecs[ers.ASN1].Encode(&treeless)))), files, verify.Intact, "xades-irregular")
}

func TestRefusals(t *testing.T) {
	good := rich(ers.ASN1)
	for _, twin := range []string{`<p Id="coded">`, `<p id="coded">`} {
		if _, err := open(edit(good, "<p>", twin), files); !errors.Is(err, xmldsig.ErrDuplicateID) {
			t.Errorf("%s gives %v", twin, err)
		}
	}
	manyReferences := "<ds:Signature><ds:SignedInfo><ds:CanonicalizationMethod/><ds:SignatureMethod/>" +
		strings.Repeat("<ds:Reference/>", limits.SignatureReferences) + "</ds:SignedInfo><ds:SignatureValue/></ds:Signature>"
	for _, many := range []string{manyReferences, strings.Repeat(property, limits.XAdESRecords), strings.Repeat("<Other/>", limits.XAdESMembers)} {
		if _, err := open(edit(good, sealing, many+sealing), files); !errors.As(err, new(*limits.Error)) {
			t.Errorf("%.30s gives %v", many, err)
		}
	}
	if _, err := xades.Open(model.Source{Bytes: io.NewSectionReader(strings.NewReader(good), 0, limits.XAdESBytes+1)}); !errors.As(err, new(*limits.Error)) {
		t.Error("a large file:", err)
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	with := func(object *ers.Object) (model.Container, error) {
		return xades.Open(model.Source{Bytes: model.Section([]byte(rich(ers.ASN1))), Find: func(string) *ers.Object { return object }})
	}
	if _, err := with(ers.File(filepath.Join(t.TempDir(), "gone"))); !errors.Is(err, fs.ErrNotExist) {
		t.Error("a failure to read is blamed on the record:", err)
	}
	c := Must(with(Must(ers.Digests("b.xml", map[ers.Hash][]byte{ers.SHA256: make([]byte, 32)}))))
	if found := c.Contents().Records[0].Findings; len(found) != 1 || found[0].Rule.Code != "xades-unsupported" {
		t.Error("a digest cannot be canonicalised:", found)
	}
}
