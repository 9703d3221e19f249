package container_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

func ofType(oid string) []byte {
	return ber.EncodeSequence(ber.MustOID(oid).DER(), ber.Encode(ber.Context(0), ber.EncodeSequence()))
}

func TestSniffAndOpenNameEachFile(t *testing.T) {
	protected := protect(t, SignedData(bytes.Repeat([]byte("text"), 9000), 1), 2010, cms.Placement{})
	var bare bytes.Buffer
	Must(bare, WriteXAIP(&bare, nil, Data("text")...))
	const other, none = "no container of a known format", "holds no evidence record"
	for name, c := range map[string]struct {
		content []byte
		want    container.Format
		problem string
	}{
		"binary":        {protected, container.CMS, ""},
		"base64":        {[]byte(base64.StdEncoding.EncodeToString(protected)), container.CMS, ""},
		"cut.p7m":       {protected[:len(protected)-1], container.CMS, "cut short"},
		"zip":           {zipped(sample()...), container.ASiC, ""},
		"cut.asice":     {zipped(sample()...)[:99], container.ASiC, "cut short"},
		"package":       {XAIP(At(2010), "text"), container.XAIP, ""},
		"bare.p7m":      {SignedData([]byte("text"), 1), "", none},
		"bare.asice":    {zipped(first), "", none},
		"bare.xml":      {bare.Bytes(), "", none},
		"old.xml":       {[]byte(`<XAIP xmlns="http://bsi.bund.de/tr-esor/xaip/1.1"/>`), "", "1.1"},
		"encrypted.p7m": {ofType("1.2.840.113549.1.9.16.1.23"), "", "AuthEnvelopedData"},
		"stamped.tsd":   {ofType("1.2.840.113549.1.9.16.1.31"), container.TSD, "RFC 5544"},
		"office.docx":   {zipped(first), "", other},
		"plain.xml":     {[]byte("<a>SealingEvidenceRecords</a>"), "", other},
		"record":        {Create(ers.XML, At(2010), "text").Bytes(), "", other},
		"empty":         {nil, "", other},
	} {
		if got := Must(container.Sniff(Write(t, t.TempDir(), name, c.content))); got != c.want {
			t.Errorf("%s is sniffed as %q", name, got)
		}
		f, err := try(t, name, c.content)
		if err == nil {
			err = f.Contents().Err()
		}
		failsAsExpected := (err == nil) == (c.problem == "")
		namesProblem := err == nil || strings.Contains(err.Error(), c.problem)
		if !failsAsExpected || !namesProblem || errors.Is(err, container.ErrNoRecord) != (c.problem == none) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// referring returns a package whose one object is the file "text" at the URI.
func referring(uri string) []byte {
	reference := `<xaip:xmlData><DataObjectReference xmlns="http://uri.etsi.org/02918/v1.2.1#" URI="` + uri + `"><ds:DigestMethod Algorithm="` + ers.SHA256.URI() +
		`"/><ds:DigestValue>` + digestText(file{content: "text"}) + `</ds:DigestValue></DataObjectReference></xaip:xmlData>`
	before, rest, _ := strings.Cut(string(XAIP(At(2010), "text")), "<xaip:binaryData>")
	_, after, _ := strings.Cut(rest, "</xaip:binaryData>")
	return []byte(before + reference + after)
}

func TestOutsideFilesAreFoundBelowOneDirectory(t *testing.T) {
	top := t.TempDir()
	dir := filepath.Join(top, "in")
	above := Write(t, top, "above", "text")
	Write(t, dir, "a b", "text")
	Write(t, dir, "sub/c", "text")
	if os.Symlink(above, filepath.Join(dir, "link")) != nil || os.Symlink("..", filepath.Join(dir, "up")) != nil {
		t.Skip("there are no links here")
	}
	verdict := func(uri string, options container.Options) verify.Verdict {
		f := Must(container.Open(Write(t, dir, "package", referring(uri)), options))
		defer f.Close() //nolint:errcheck // only read
		return judge(t, f).Verdict
	}
	for _, uri := range []string{"a%20b", "sub/c", "file://./a b", "file:///sub/c", "https://example.invalid/x/a%20b"} {
		if got := verdict(uri, container.Options{}); got != verify.Intact {
			t.Errorf("%s is %s", uri, got)
		}
	}
	for _, uri := range []string{"../above", "%2e%2e/above", `..\above`, above, "file://" + above, "link", "up/above", "sub", "c"} {
		if got := verdict(uri, container.Options{}); got != verify.Indeterminate {
			t.Errorf("%s is %s", uri, got)
		}
	}
	wrong := ers.Bytes("other/c", []byte("wrong"))
	for i, c := range []struct {
		uri     string
		options container.Options
		want    verify.Verdict
	}{
		{"above", container.Options{Dir: top}, verify.Intact},
		{"../above", container.Options{Data: []*ers.Object{ers.File(above)}}, verify.Intact},
		{"sub/c", container.Options{Data: []*ers.Object{wrong}}, verify.Invalid},
		{"a b", container.Options{Data: []*ers.Object{wrong}}, verify.Indeterminate}, // it is not what was verified
		{"a b", container.Options{Data: []*ers.Object{ers.File(above)}}, verify.Intact},
	} {
		if got := verdict(c.uri, c.options); got != c.want {
			t.Errorf("case %d is %s", i, got)
		}
	}
}

func TestDetachedContentIsFoundOnRequest(t *testing.T) {
	dir := t.TempDir()
	content := Write(t, dir, "deed.txt", "text")
	signature := Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData(nil, 1))), Data("text"), cms.Placement{}, archive.CreateOptions{TSA: At(2010)}))
	for _, find := range []bool{false, true} {
		f := Must(container.Open(Write(t, dir, "deed.txt.p7s", bytesOf(signature.Container)), container.Options{FindContent: find}))
		if judge(t, f).Verdict.Good() != find || slices.Contains(f.Contents().Records[0].Files, content) != find {
			t.Error(find, judge(t, f).Findings)
		}
		Must(f, f.Close())
	}
}

func TestOpenIfEvidenceLeavesOpenWhatHoldsARecord(t *testing.T) {
	dir := t.TempDir()
	dataRoot := t.TempDir()
	text := Write(t, dataRoot, "text", "text")
	format, f, err := container.OpenIfEvidence(Write(t, dir, "sound", referring("text")), container.Options{Dir: dataRoot})
	if err != nil || format != container.XAIP || f == nil {
		t.Fatalf("got %q, %v, %v", format, f, err)
	}
	if got := f.Contents().Records[0].Files; len(got) != 1 || got[0] != text {
		t.Errorf("its outside files are %q", got)
	}
	Must(f, f.Close())
	for want, content := range map[container.Format][]byte{container.ASiC: zipped(sample()...)[:99], "": zipped(first)} {
		format, f, err := container.OpenIfEvidence(Write(t, dir, "other.asice", content), container.Options{})
		if err != nil || format != want || f != nil {
			t.Errorf("got %q, %v, %v; want %q and no file", format, f, err, want)
		}
	}
}
