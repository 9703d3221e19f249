package xades_test

import (
	"encoding/base64"
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// stampDigestByXMLSec returns, in Base64, the SHA-256 digest that xmlsec1 finds
// for the <TimeStamp> of the letter, canonicalised in its place.
func stampDigestByXMLSec(t *testing.T, letter, method string) string {
	template := `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#" Id="probe"><SignedInfo>` +
		`<CanonicalizationMethod Algorithm="` + x.Exclusive + `"/>` +
		`<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#hmac-sha256"/>` +
		`<Reference URI=""><Transforms><Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116">` +
		`<XPath>ancestor-or-self::*[local-name()="TimeStamp"]</XPath></Transform><Transform Algorithm="` + method + `"/></Transforms>` +
		`<DigestMethod Algorithm="` + ers.SHA256.URI() + `"/><DigestValue/></Reference></SignedInfo><SignatureValue/></Signature>`
	dir := t.TempDir()
	signed := peer.Run(t, "", "xmlsec1", "--sign", "--hmackey", Write(t, dir, "key", "any key will do"),
		"--node-xpath", `//*[@Id="probe"]`, Write(t, dir, "letter.xml", edit(letter, "</letter>", template+"</letter>")))
	return string(regexp.MustCompile(`(?s)Id="probe".*?<DigestValue>(.*?)<`).FindSubmatch(signed)[1])
}

// Canonical XML 1.0 hands xml:id down like any xml:* attribute, and 1.1 does not (§2.4 of each).
func TestXMLIDIsInheritedAsTheMethodSays(t *testing.T) {
	plain := seal(edit(letter(signature(document, property, "")), "<letter", `<letter xml:id="top" xml:lang="de"`), ers.XML)
	start := strings.Index(plain, sealing)
	for _, method := range []string{x.Inclusive, "http://www.w3.org/2006/12/xml-c14n11", x.Exclusive} {
		text := plain[:start] + edit(plain[start:], x.Exclusive, method)
		c := Must(open(text, nil))
		got := base64.StdEncoding.EncodeToString(Must(c.Contents().Records[0].Record.StampDigests(0, 0, ers.SHA256))[0])
		if expected := stampDigestByXMLSec(t, text, method); got != expected {
			t.Errorf("%s: the time-stamp has the digest %s, and xmlsec1 finds %s", method, got, expected)
		}
		after := textOf(renewed(c, 2020))
		want(t, after, nil, verify.Intact, "")
		if strings.Count(after, "xml:id") != 1 {
			t.Errorf("%s: the renewal wrote the ID into the document again", method)
		}
	}
}

// sealedInclusively returns a signature whose XML record names Canonical XML 1.0.
func sealedInclusively() string {
	plain := seal(signature(x.Reference("a.txt"), property, ""), ers.XML)
	start := strings.Index(plain, sealing)
	return plain[:start] + edit(plain[start:], x.Exclusive, x.Inclusive)
}

func withID(text string) string {
	return edit(text, "<UnsignedProperties", `<UnsignedProperties xml:id="u"`)
}

// Earlier releases hashed a renewal as if no ancestor had an xml:id. Here one is
// added to an element that no record covers, after the renewal.
func TestRenewalWithoutTheInheritedIDIsADialect(t *testing.T) {
	plain := sealedInclusively()
	standard := textOf(renewed(Must(open(withID(plain), files)), 2020))
	if report := want(t, standard, files, verify.Intact, ""); len(report.Dialects) > 0 {
		t.Errorf("a standard renewal has the dialects %q", report.Dialects)
	}
	earlier := withID(textOf(renewed(Must(open(plain, files)), 2020)))
	for _, text := range []string{earlier, textOf(renewed(Must(open(earlier, files)), 2021))} {
		if report := want(t, text, files, verify.Intact, "dialect"); strings.Join(report.Dialects, ",") != "xades-id-left-out" {
			t.Errorf("dialects: %q", report.Dialects)
		}
	}
	want(t, edit(earlier, "<UnsignedProperties", `<UnsignedProperties xml:lang="de"`), files, verify.Invalid, "link-mismatch")
}

func TestANewChainWithoutTheInheritedIDIsADialect(t *testing.T) {
	rehashed := func(text string) string {
		c := Must(open(text, files))
		r := c.Contents().Records[0]
		form := ers.Form{Hash: ers.SHA512, Canonicalization: ers.Canonicalization{URI: x.Inclusive}}
		record := stamp(Must(form.RenewHashTree(r.Record, r.Objects[0].Data)), ers.SHA512, 2020)
		return textOf(Must(c.Splice(model.Edit{Record: record})))
	}
	plain := sealedInclusively()
	for dialect, text := range map[string]string{"": rehashed(withID(plain)), "xades-id-left-out": withID(rehashed(plain))} {
		if report := want(t, text, files, verify.Intact, ""); strings.Join(report.Dialects, ",") != dialect {
			t.Errorf("dialects: %q, want %q", report.Dialects, dialect)
		}
	}
}

func TestARenewalTooCostlyToHashIsRefusedUnderAnID(t *testing.T) {
	text := withID(textOf(renewed(Must(open(sealedInclusively(), files)), 2020)))
	// The second chain hashes the first, and declares the long namespace anew for each element.
	costly := `<Attributes><Attribute Order="1" xmlns:p="urn:` + strings.Repeat("x", limits.XMLNameBytes-10) + `">` +
		strings.Repeat("<p:a/>", limits.HashedBytes/limits.XMLNameBytes+1000) + "</Attribute></Attributes>"
	if _, err := judge(edit(text, "</ArchiveTimeStamp>", costly+"</ArchiveTimeStamp>"), files); !limits.WasExceeded(err) {
		t.Error(err)
	}
}
