package generator_test

import (
	"bytes"
	"encoding/base64"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

func TestXmllintAgreesOnTheSchema(t *testing.T) {
	t.Parallel()
	differs := exceptions{
		"encoding.order-repeated":             "the schema does not say that an Order is unique",
		"encoding.not-base64.stray-character": "libxml2 passes over characters outside the alphabet",
		"encoding.not-base64.url-alphabet":    "the schema gives a token's text no type",
		"c14n.prefix-list":                    "the schema demands a declaration of the parameter's element",
		"c14n.foreign-prefix-list":            "likewise",
		"encoding.later-minor-version":        "the schema fixes the version, against §6",
	}
	args, checked := []string{"--noout", "--nonet", "--schema", peer.Schema(t)}, []manifest.Vector{}
	for _, v := range vectors() {
		if v.Syntax == manifest.XML && !bytes.Contains(read(v.Record), []byte("<!DOCTYPE")) {
			args, checked = append(args, v.Record), append(checked, v)
		}
	}
	command := exec.Command("xmllint", args...)
	command.Dir = dir
	out, _ := command.CombinedOutput() // it fails, as some vectors must
	fits := func(v manifest.Vector) bool { return bytes.Contains(out, []byte(v.Record+" validates\n")) }
	differs.compare(t, checked, func(v manifest.Vector) (want, got bool) { return v.Expected != manifest.Unreadable, fits(v) })
	for _, v := range checked { // no exception excuses this
		if v.Expected == manifest.Valid && !v.Ambiguous && !fits(v) {
			t.Errorf("%s must be accepted, and does not fit the schema", v.ID)
		}
	}
}

func xmllint(t *testing.T, flag string, document []byte) []byte {
	command := exec.Command("xmllint", "--nonet", flag, "-")
	command.Stdin = bytes.NewReader(document)
	out, err := command.Output()
	if err != nil {
		t.Fatalf("xmllint %s: %v in %.300s", flag, err, document)
	}
	return out
}

var comment = regexp.MustCompile(`(?s)<!--.*?-->`)

// digestIn hashes the document as the chain says. xmllint always keeps comments,
// so for the other methods they are cut from its output, which it reads again.
func digestIn(t *testing.T, chain *etree.Element, document []byte) []byte {
	method, flag := chain.SelectElement("CanonicalizationMethod").SelectAttrValue("Algorithm", ""), "--c14n"
	if strings.Contains(method, "exc-c14n") {
		flag = "--exc-c14n"
	} else if strings.Contains(method, "c14n11") {
		flag = "--c14n11"
	}
	canonical := xmllint(t, flag, document)
	if !strings.HasSuffix(method, "WithComments") && comment.Match(canonical) {
		canonical = xmllint(t, flag, comment.ReplaceAll(canonical, nil))
	}
	return hashalg.ByURI(chain.SelectElement("DigestMethod").SelectAttrValue("Algorithm", "")).Sum(canonical)
}

func covers(stamp *etree.Element, digest []byte) bool {
	decode := func(e *etree.Element) []byte { return fixture.Must(base64.StdEncoding.DecodeString(e.Text())) }
	if first := stamp.FindElement("HashTree/Sequence"); first != nil {
		return slices.ContainsFunc(first.ChildElements(), func(e *etree.Element) bool { return bytes.Equal(decode(e), digest) })
	}
	return bytes.Equal(fixture.Must(token.Parse(decode(stamp.FindElement("TimeStamp/TimeStampToken")))).Imprint, digest)
}

// alone returns a copy of an element as a document, with the root's namespaces.
func alone(root, copied *etree.Element) []byte {
	for _, a := range root.Attr {
		if strings.HasPrefix(a.FullKey(), "xmlns") {
			copied.CreateAttr(a.FullKey(), a.Value)
		}
	}
	return fixture.Must(etree.NewDocumentWithRoot(copied).WriteToBytes())
}

func parsed(t *testing.T, v manifest.Vector) *etree.Element {
	document := etree.NewDocument()
	if err := document.ReadFromBytes(xmllint(t, "--c14n", read(v.Record))); err != nil {
		t.Fatalf("%s: %v", v.ID, err)
	}
	return document.Root()
}

func linksHold(t *testing.T, root *etree.Element) bool {
	sequence, hold := root.SelectElement("ArchiveTimeStampSequence"), true
	for c, chain := range sequence.ChildElements() {
		stamps := chain.SelectElements("ArchiveTimeStamp")
		if c > 0 {
			earlier := sequence.Copy()
			for _, later := range earlier.ChildElements()[c:] {
				earlier.RemoveChild(later)
			}
			hold = hold && covers(stamps[0], digestIn(t, chain, alone(root, earlier)))
		}
		for i, stamp := range stamps[1:] {
			hold = hold && covers(stamp, digestIn(t, chain, alone(root, stamps[i].SelectElement("TimeStamp").Copy())))
		}
	}
	return hold
}

func xmlVectorsWith(features ...string) []manifest.Vector {
	return slices.DeleteFunc(slices.Clone(vectors()), func(v manifest.Vector) bool {
		return v.Syntax != manifest.XML || v.Expected == manifest.Unreadable || reports(v, rule.HashUnknown, rule.CanonicalizationUnknown) ||
			!slices.ContainsFunc(v.Features, func(f string) bool { return slices.Contains(features, f) })
	})
}

func TestXmllintAgreesOnWhatRenewalsCover(t *testing.T) {
	t.Parallel()
	peer.Need(t, "xmllint")
	exceptions{
		"c14n.prefix-list":                   "xmllint takes no prefix list",
		"encoding.order-decides":             "this test takes elements as they are stored",
		"encoding.order-ignored-by-renewal":  "likewise",
		"encoding.order-swapped":             "likewise",
		"conversion.carried-link-broken.xml": "the broken link is in the ASN.1 source",
	}.compare(t, xmlVectorsWith("time-stamp-renewal", "hash-tree-renewal"), func(v manifest.Vector) (want, got bool) {
		return !reports(v, rule.LinkMismatch, rule.SequenceMismatch), linksHold(t, parsed(t, v))
	})
}

func TestXmllintAgreesOnCanonicalData(t *testing.T) {
	t.Parallel()
	peer.Need(t, "xmllint")
	exceptions{}.compare(t, xmlVectorsWith("xml-data"), func(v manifest.Vector) (want, got bool) {
		chain := parsed(t, v).FindElement("ArchiveTimeStampSequence/ArchiveTimeStampChain")
		return !reports(v, rule.DataMismatch), covers(chain.SelectElement("ArchiveTimeStamp"), digestIn(t, chain, read(v.Data[0])))
	})
}
