package xmlreport

import (
	"encoding/xml"
	"fmt"
	"math/big"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// The elements of the report. Their prefixes are declared in head.
type (
	individualReport struct {
		XMLName xml.Name `xml:"IndividualReport"`
		Object  struct {
			Name string `xml:"FieldName,attr"`
		} `xml:"SignedObjectIdentifier"`
		Major   string   `xml:"dss:Result>dss:ResultMajor"`
		Minor   minor    `xml:"dss:Result>dss:ResultMinor,omitempty"`
		Message *message `xml:"dss:Result>dss:ResultMessage"`
		Details *recordDetails
	}
	recordDetails struct {
		Record recordReport `xml:"tr:EvidenceRecordReport"`
	}
	recordReport struct {
		ReportVersion string      `xml:",attr"`
		Format        result      `xml:"tr:FormatOK"`
		Version       string      `xml:"tr:Version,omitempty"`
		Algorithms    []algorithm `xml:"tr:DigestAlgorithm"`
		Chains        []chain     `xml:"tr:ArchiveTimeStampSequence>tr:ArchiveTimeStampChain"`
	}
	chain struct {
		Stamps []archiveTimeStamp `xml:"tr:ArchiveTimeStamp"`
	}
	archiveTimeStamp struct {
		Format    result     `xml:"FormatOK"`
		Algorithm *algorithm `xml:"DigestAlgorithm"`
		Token     result     `xml:"TimeStamp>FormatOK"`
		Signature result     `xml:"TimeStamp>SignatureOK>SigMathOK"`
		Path      result     `xml:"TimeStamp>CertificatePathValidity>PathValiditySummary"`
		Issuer    string     `xml:"TimeStamp>CertificatePathValidity>CertificateIdentifier>ds:X509IssuerName"`
		Serial    string     `xml:"TimeStamp>CertificatePathValidity>CertificateIdentifier>ds:X509SerialNumber"`
	}
	algorithm struct {
		Algorithm   string
		Suitability result
	}
	result struct {
		Major   string   `xml:"ResultMajor"`
		Minor   minor    `xml:"ResultMinor,omitempty"`
		Message *message `xml:"ResultMessage"`
		Model   string   `xml:"tr:CertificatePathValidationStrategy,omitempty"`
	}
	message struct {
		Language string `xml:"xml:lang,attr"`
		// Markup is escaped already, so that its lines stay lines in the file.
		Markup string `xml:",innerxml"`
	}
)

// versions names the syntaxes. A bare time-stamp is shown as a record of one, but not called RFC 4998.
var versions = map[string]string{
	string(ers.ASN1): "urn:ietf:rfc:4998",
	string(ers.XML):  "urn:ietf:rfc:6283",
	token.Syntax:     "urn:ietf:rfc:3161",
}

func (r *Report) individualReport(e entry) individualReport {
	report := individualReport{Major: e.outcome.major.uri(), Minor: e.outcome.minor, Message: r.message(e.outcome.lines)}
	report.Object.Name = r.visible(e.name)
	if e.details != nil {
		report.Details = &recordDetails{r.recordReport(e.details)}
	}
	return report
}

func (r *Report) recordReport(d *details) recordReport {
	report := recordReport{ReportVersion: "1.3.0", Format: r.result(d.format), Version: versions[d.syntax]}
	hashes, suitability := d.hashes()
	for _, hash := range hashes {
		report.Algorithms = append(report.Algorithms, algorithm{identifierOf(hash), r.result(suitability[hash])})
	}
	for _, stamps := range d.chains {
		var c chain
		for _, s := range stamps {
			c.Stamps = append(c.Stamps, r.archiveTimeStamp(s))
		}
		report.Chains = append(report.Chains, c)
	}
	return report
}

// serialDigits is the longest xs:integer that libxml2 2.9 validates. XML Schema
// demands only 18 of a processor, and a serial number may have 49.
const serialDigits = 24

func (r *Report) archiveTimeStamp(s stamp) archiveTimeStamp {
	// The schema demands an identifier. This is the one that BSI's verifier gives for none.
	element := archiveTimeStamp{Issuer: "unknown", Serial: "0"}
	if signer, err := pki.ParseCertificate(s.Signer()); err == nil {
		issuer := signer.Issuer.String()
		serial := decimal(signer.Serial)
		s.path.lines = append(slices.Clip(s.path.lines), fmt.Sprintf("the signer is %s, with the serial number %s from %s", s.Authority, serial, issuer))
		if len(serial) <= serialDigits {
			element.Issuer = r.visible(issuer)
			element.Serial = serial
		}
	}
	if !s.Time.IsZero() {
		s.token.lines = append(slices.Clip(s.token.lines), "the token states the time "+utc.Format(s.Time))
	}
	if s.Hash != "" {
		element.Algorithm = &algorithm{identifierOf(s.Hash), r.result(s.hash)}
	}
	element.Format = r.result(s.coverage)
	element.Token = r.result(s.token)
	element.Signature = r.result(s.signature)
	element.Path = r.result(s.path)
	if s.path.status == valid {
		element.Path.Model = s.model
	}
	return element
}

// decimal returns the value of an INTEGER's contents, which old certificates have negative.
func decimal(contents []byte) string {
	value := new(big.Int).SetBytes(contents)
	if len(contents) > 0 && contents[0] >= 0x80 {
		value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(8*len(contents))))
	}
	return value.String()
}

// plainIdentifier matches the OIDs and URIs that are surely an xs:anyURI.
var plainIdentifier = regexp.MustCompile(`^([0-9.]+|urn:[\w:.-]+|https?://[\w.-]+(/[\w./-]*)?(#[\w.-]*)?)$`)

// identifierOf returns the OID of a hash, or what the record calls an unknown one.
func identifierOf(hash ers.Hash) string {
	name := string(hash)
	if known := hashalg.ByName(name); known != nil {
		return known.OID.String()
	}
	if plainIdentifier.MatchString(name) {
		return name
	}
	return url.QueryEscape(name)
}

func (r *Report) result(c check) result {
	return result{Major: c.status.uri(), Minor: c.minor, Message: r.message(c.lines)}
}

func (r *Report) message(lines []string) *message {
	if len(lines) == 0 {
		return nil
	}
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = r.text(line)
	}
	return &message{"en", strings.Join(texts, "\n")}
}
