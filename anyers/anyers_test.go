package anyers_test

import (
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func utf16(text string, order unicode.Endianness) string {
	return Must(unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text))
}

func armoured(label string, data []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: data}))
}

func wrapped(inner, content string) string {
	return `<x:evidenceRecord xmlns:x="http://www.bsi.bund.de/tr-esor/xaip" AOID="1"><x:` + inner + content + `</x:` + inner + `></x:evidenceRecord>`
}

func forms() map[string]string {
	der, xml := History(ers.ASN1, "data").Bytes(), string(History(ers.XML, "data").Bytes())
	oneLine, block := base64.StdEncoding.EncodeToString(der), armoured("EVIDENCE RECORD", der)
	_, element, _ := strings.Cut(xml, "?>")
	fields := regexp.MustCompile(`(?s)<ArchiveTimeStampSequence>.*</ArchiveTimeStampSequence>`).FindString(xml)
	return map[string]string{
		"base64":               oneLine,
		"base64 in lines":      regexp.MustCompile(`.{76}`).ReplaceAllString(oneLine, "$0\r\n"),
		"base64 with a BOM":    "\ufeff" + oneLine + "\n",
		"base64 in UTF-16":     utf16(oneLine, unicode.LittleEndian),
		"PEM":                  block,
		"PEM in a message":     "Here it is:\r\n" + strings.ReplaceAll(block, "\n", "\r\n") + "Regards",
		"BER outside":          string(Indefinite(der, 1)),
		"BER down to a stamp":  string(Indefinite(der, 4)),
		"XML with a BOM":       "\ufeff" + xml,
		"XML with CRLF":        strings.ReplaceAll(xml, "\n", "\r\n"),
		"XML in UTF-16LE":      utf16(strings.Replace(xml, "UTF-8", "UTF-16", 1), unicode.LittleEndian),
		"XML in UTF-16BE":      utf16(xml, unicode.BigEndian),
		"XML in ISO-8859-1":    strings.Replace(xml, `UTF-8"?>`, "ISO-8859-1\"?><!-- Pr\xfcfung -->", 1),
		"XML in base64":        base64.StdEncoding.EncodeToString([]byte(xml)),
		"XML in PEM":           armoured("XMLERS", []byte(xml)),
		"wrapped ASN.1":        wrapped("asn1EvidenceRecord", ">\n  "+oneLine+"\n"),
		"wrapped XML":          wrapped("xmlEvidenceRecord", ">"+element),
		"wrapped XML fields":   wrapped("xmlEvidenceRecord", ` Version="1.0" xmlns="urn:ietf:params:xml:ns:ers">`+fields),
		"wrapped, own default": wrapped("xmlEvidenceRecord", ` Version="1.0">`+strings.Replace(fields, ">", ` xmlns="urn:ietf:params:xml:ns:ers">`, 1)),
		"wrapped, inheriting":  wrapped("xmlEvidenceRecord", ` xmlns="urn:ietf:params:xml:ns:ers"><EvidenceRecord Version="1.0">`+fields+`</EvidenceRecord>`),
	}
}

func TestRecordsAsPeopleReceiveThem(t *testing.T) {
	for name, file := range forms() {
		record, err := anyers.Parse([]byte(file))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		report := Must(verify.Integrity().Verify(t.Context(), record, Data("data")...))
		if report.Verdict != verify.Intact || !report.ExistedAt.Equal(Year(2010)) || len(report.TimeStamps) != 3 || len(report.Findings) > 0 {
			t.Errorf("%s: %s: %v", name, report.Verdict, report.Findings)
		}
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	stamp := At(2020).Token("sha256", make([]byte, 32))
	for want, file := range map[string]string{
		"response (.tsr)":   string(token.Granted(stamp)),
		"time-stamp token":  string(stamp),
		"X.509 certificate": armoured("CERTIFICATE", Root().Cert.Raw),
		"certificate":       armoured("CERTIFICATE", Root().Cert.Raw) + armoured("CERTIFICATE", Signer().Cert.Raw),
		"CMS":               string(SignedData([]byte("x"), 1)),
		"PDF":               "%PDF-1.7\n",
		"ZIP":               "PK\x03\x04",
		"root <invoice>":    "<invoice/>",
		"DOCTYPE":           "<!DOCTYPE html><html></html>",
		"empty":             "",
		"text":              "Dear Sir,",
	} {
		if _, err := anyers.Parse([]byte(file)); !errors.As(err, new(*anyers.NotRecordError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	block := armoured("ERS", Create(ers.ASN1, At(2010), "data").Bytes())
	if _, err := anyers.Parse([]byte(block + block)); err == nil || !strings.Contains(err.Error(), "2 PEM blocks") {
		t.Errorf("two records in one file: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, file := range forms() {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if record, err := anyers.Parse(data); err == nil && string(Must(anyers.Parse(record.Bytes())).Bytes()) != string(record.Bytes()) {
			t.Fatal("the record's own bytes read differently")
		}
	})
}

func ExampleReadFile() {
	record, err := anyers.ReadFile("../testdata/contract.txt.ers")
	if err != nil {
		panic(err)
	}
	fmt.Println(record.Syntax, record.Initial().Hash, record.Initial().Time().Year())
	// Output: asn1 sha256 2020
}
