package container_test

import (
	"bytes"
	"encoding/pem"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

func protect(t testing.TB, message []byte, year int, place cms.Placement) []byte {
	return bytesOf(Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(message)), nil, place, archive.CreateOptions{TSA: At(year)})).Container)
}

// embed adds a record without any check.
func embed(message []byte, record *ers.Record) []byte {
	return bytesOf(Must(Must(cms.Parse(message)).Embed(record, cms.Placement{})))
}

// edited returns the DER value with the children of the value at the path changed.
func edited(value []byte, edit func(children [][]byte) [][]byte, path ...int) []byte {
	e := Must(ber.Parse(value))
	var children [][]byte
	for r := ber.NewReader(e.Body); r.More(); {
		children = append(children, r.Any().Full)
	}
	if len(path) == 0 {
		return ber.Encode(e.Tag, edit(children)...)
	}
	children[path[0]] = edited(children[path[0]], edit, path[1:]...)
	return ber.Encode(e.Tag, children...)
}

func adding(value []byte) func([][]byte) [][]byte {
	return func(children [][]byte) [][]byte { return append(children, value) }
}

func octets(text string) []byte { return ber.Encode(ber.OctetString, []byte(text)) }

func TestReencodingDropsNothing(t *testing.T) {
	protected := protect(t, SignedData([]byte("pay 100"), 1), 2010, cms.Placement{})
	content := func(tag ber.Tag, parts ...[]byte) []byte {
		return edited(protected, func([][]byte) [][]byte { return [][]byte{ber.Encode(tag, parts...)} }, 1, 0, 2, 1)
	}
	const segmented = ber.OctetString | ber.Constructed
	if report := judge(t, open(t, "c", content(segmented, octets("pay "), ber.Encode(segmented, octets("100"))))); report.Verdict != verify.Intact || !slices.Equal(report.Dialects, []string{"cms-der"}) {
		t.Fatal(report.Findings)
	}
	for name, message := range map[string][]byte{
		"after the SignedData":    edited(protected, adding(octets("more"))),
		"beside the SignedData":   edited(protected, adding(octets("more")), 1),
		"beside the content":      edited(protected, adding(octets("more")), 1, 0, 2, 1),
		"a segment of other type": content(segmented, octets("pay "), ber.Encode(ber.UTF8String, []byte("100"))),
		"a sequence of segments":  content(segmented, octets("pay "), ber.EncodeSequence(octets("100"))),
		"a stray end marker":      content(segmented, octets("pay "), []byte{0, 0}, octets("100")),
		"a segment that overruns": content(segmented, []byte{byte(segmented), 2}, octets("pay 100")),
	} {
		if report := judge(t, open(t, "c", message)); report.Verdict != verify.Invalid {
			t.Errorf("a value %s is %s", name, report.Verdict)
		}
	}
}

func TestReencodingIsBounded(t *testing.T) {
	nulls := ber.Encode(ber.Context(0), bytes.Repeat([]byte{byte(ber.Null), 0}, limits.CMSRecodedValues/limits.CMSRecords))
	message := edited(SignedData([]byte("text"), 1), func(fields [][]byte) [][]byte { return slices.Insert(fields, 3, nulls) }, 1, 0)
	other := Create(ers.ASN1, At(2010), "other")
	for range limits.CMSRecords {
		message = embed(message, other)
	}
	if _, err := verify.Integrity().VerifyContainer(t.Context(), open(t, "c", message)); !errors.As(err, new(*limits.Error)) {
		t.Error(err)
	}
}

func TestTextAroundCMSIsRefusedOrNamed(t *testing.T) {
	block := func(label string, content []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: content}))
	}
	good := block("ARCHIVE", protect(t, SignedData([]byte("text"), 1), 2010, cms.Placement{}))
	other := SignedData([]byte("other"), 1)
	for name, text := range map[string]string{
		"a second message":    good + block("CMS", other),
		"under another label": good + block("X", other),
		"by its label alone":  good + block("PKCS7", []byte("x")),
		"a damaged block":     good + "-----BEGIN X-----\n!\n-----END X-----\n",
		"a MIME message":      "Content-Type: application/pkcs7-mime\n\nMII=\n" + good,
	} {
		if _, err := try(t, "c", []byte(text)); err == nil {
			t.Errorf("%s is read", name)
		}
	}
	for want, text := range map[string]string{
		"PEM block 2 (CERTIFICATE)":     good + block("CERTIFICATE", Root().Cert.Raw),
		"the text around the PEM block": good + "and pay 200 more\n",
		"":                              Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(good, "\n", "\r\n"))),
	} {
		c := open(t, "c", []byte(text))
		report := judge(t, c)
		namesUncovered := strings.Join(report.Uncovered, "") == want && has(report, "content-uncovered") == (want != "")
		if report.Verdict != verify.Intact || !namesUncovered || string(bytesOf(c)) != text {
			t.Errorf("want %q: %v", want, report.Uncovered)
		}
	}
}

func TestRecordCannotBeOlderThanATokenThatItCovers(t *testing.T) {
	signed := SignedData([]byte("text"), 1)
	renewed := embed(signed, Renew(Create(ers.ASN1, At(2010), string(signed)), At(2020)))
	stamp := ber.EncodeAttribute(ber.MustOID("1.2.840.113549.1.9.16.2.14"), Create(ers.ASN1, At(2020), "signature").Initial().Token)
	for _, covered := range [][]byte{renewed, edited(signed, adding(ber.Encode(ber.Context(1), stamp)), 1, 0, 3, 0)} {
		for year, wrong := range map[int]bool{2015: true, 2020: false} {
			if report := judge(t, open(t, "c", embed(covered, Create(ers.ASN1, At(year), string(covered))))); has(report, "time-order") != wrong || report.Verdict.Good() == wrong {
				t.Errorf("%d: %v", year, report.Findings)
			}
		}
	}
}

func TestLatestAttributeIsStoredLast(t *testing.T) {
	two := protect(t, protect(t, SignedData([]byte("text"), 1), 2010, cms.Placement{}), 2011, cms.Placement{})
	swapped := edited(two, func(attributes [][]byte) [][]byte { return [][]byte{attributes[1], attributes[0]} }, 1, 0, 3, 0, 5)
	renewed := Must(archive.RenewContainer(t.Context(), open(t, "c", swapped), archive.RenewOptions{TSA: At(2012)}))
	for _, message := range [][]byte{protect(t, swapped, 2012, cms.Placement{Parallel: true}), bytesOf(renewed.Container)} {
		if records := Must(cms.Parse(message)).Records(); bytes.Index(message, records[0].Record.Bytes()) > bytes.Index(message, records[1].Record.Bytes()) {
			t.Error("the oldest record is stored after a later one")
		}
	}
}

func TestRecordsOnTwoSignersWarn(t *testing.T) {
	one := protect(t, SignedData([]byte("text"), 2), 2010, cms.Placement{})
	for signer, warns := range map[int]bool{1: false, 2: true} {
		result := Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(one)), nil, cms.Placement{Signer: signer}, archive.CreateOptions{TSA: At(2011)}))
		if has(result.Report, "records-on-several-signers") != warns {
			t.Error(signer, result.Report.Findings)
		}
	}
}

func TestEveryTimeStampInAContainerHasATree(t *testing.T) {
	message := Must(cms.Parse(protect(t, SignedData([]byte("text"), 1), 2010, cms.Placement{})))
	for _, h := range []ers.Hash{"", ers.SHA512} {
		if result := Must(archive.RenewCMS(t.Context(), message, nil, archive.RenewOptions{TSA: At(2011), Hash: h})); result.Record.Latest().Tree == nil {
			t.Errorf("none with %q", h)
		}
	}
}

func TestCMSCannotHoldXML(t *testing.T) {
	c := open(t, "c", protect(t, SignedData([]byte("text"), 1), 2010, cms.Placement{}))
	if _, err := convert.ConvertContainer(t.Context(), c, convert.ContainerOptions{Replace: true}); !errors.As(err, new(*convert.NoMethodError)) {
		t.Error(err)
	}
}

func TestDataBesideAttachedContentIsReadOnce(t *testing.T) {
	signed := SignedData([]byte("text"), 1)
	message := Must(cms.Parse(embed(signed, CreateWith(ers.ASN1, ers.SHA384, At(2010), string(signed)))))
	readings := 0
	other := ers.Open("other", func() (io.ReadCloser, error) {
		readings++
		return io.NopCloser(strings.NewReader("other")), nil
	})
	if report := Must(verify.Integrity().VerifyCMS(t.Context(), message, other)); report.Verdict != verify.Invalid || readings != 1 {
		t.Errorf("%s after %d readings", report.Verdict, readings)
	}
}
