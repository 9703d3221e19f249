// Package listtest makes signed trusted lists for tests. The same input gives
// the same bytes.
package listtest

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"html"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/testtsa"
)

// List describes a trusted list.
type List struct {
	Territory string
	OfLists   bool
	Version   int       // 6 if zero
	Sequence  int       // 1 if zero
	Issued    time.Time // and signed; the start of 2020 if zero
	// NextUpdate is the start of 2190 if zero. A Closed list has none.
	NextUpdate  time.Time
	Closed      bool
	Information []string // SchemeInformationURI: notices and pivots, newest first
	Pointers    []Pointer
	Services    []Service
	Others      []Service // of a second provider
}

// Pointer names another list and its signers.
type Pointer struct {
	Territory, Location string
	MIME                string // that of XML lists if empty
	Signers             []*testtsa.Identity
}

// Service is a trust service.
type Service struct {
	Name         string
	Certificates [][]byte
	History      []Entry // the current entry first
}

// Entry is a status, such as "granted", of a type, such as "TSA/QTST".
type Entry struct {
	Type, Status string
	From         time.Time
	Extensions   string // as XML
}

func year(y int) time.Time { return time.Date(y, 1, 1, 0, 0, 0, 0, time.UTC) }

// Signer returns a signer of lists, with a P-256 key that belongs to the name.
func Signer(name string) *testtsa.Identity {
	return testtsa.Root(testtsa.Template{Name: "List Signer " + name, From: year(2000), Until: year(2200)})
}

// Granted returns a qualified time-stamping service that is granted since 2000.
func Granted(name string, certificates ...[]byte) Service {
	return Service{name, certificates, []Entry{{Type: "TSA/QTST", Status: "granted", From: year(2000)}}}
}

// Sign returns the list as signer signs it, who must have an ECDSA key.
func (l List) Sign(signer *testtsa.Identity) []byte {
	return []byte(xmlsign.Sign(l.Template(signer), signer, nil))
}

// Template returns the list with a signature for xmlsign.Sign to complete, so
// that a test can change it first.
func (l List) Template(signer *testtsa.Identity) string {
	issued := cmp.Or(l.Issued, year(2020))
	kind := "EUgeneric"
	next := ""
	if l.OfLists {
		kind = "EUlistofthelists"
	}
	if !l.Closed {
		next = tag("dateTime", utc.Format(cmp.Or(l.NextUpdate, year(2190))))
	}
	scheme := tag("SchemeInformation",
		tag("TSLVersionIdentifier", fmt.Sprint(cmp.Or(l.Version, 6))), tag("TSLSequenceNumber", fmt.Sprint(cmp.Or(l.Sequence, 1))),
		tag("TSLType", types+kind), tag("SchemeOperatorName", name("Example Operator "+l.Territory)),
		tag("SchemeInformationURI", each(l.Information, func(uri string) string { return tag("URI", html.EscapeString(uri)) })),
		tag("SchemeTerritory", html.EscapeString(l.Territory)), tag("PointersToOtherTSL", each(l.Pointers, l.pointer)),
		tag("ListIssueDateTime", utc.Format(issued)), tag("NextUpdate", next))
	providers := provider("Example Provider", l.Services)
	if l.Others != nil {
		providers += provider("Other Provider", l.Others)
	}
	return `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#" Id="list">` + "\n" +
		scheme + tag("TrustServiceProviderList", providers) + signature(signer, issued) + "</TrustServiceStatusList>\n"
}

func provider(title string, services []Service) string {
	return tag("TrustServiceProvider", tag("TSPInformation", tag("TSPName", name(title))), tag("TSPServices", each(services, Service.element)))
}

const types = "http://uri.etsi.org/TrstSvc/TrustedList/TSLType/"

func (l List) pointer(p Pointer) string {
	kind := "EUgeneric"
	if p.Territory == l.Territory || p.Territory == "EU" {
		kind = "EUlistofthelists"
	}
	return tag("OtherTSLPointer",
		tag("ServiceDigitalIdentities", each(p.Signers, func(id *testtsa.Identity) string { return identity(id.Cert.Raw) })),
		tag("TSLLocation", html.EscapeString(p.Location)),
		tag("AdditionalInformation", tag("OtherInformation", tag("TSLType", types+kind)),
			tag("OtherInformation", tag("SchemeTerritory", html.EscapeString(p.Territory))),
			tag("OtherInformation", `<MimeType xmlns="http://uri.etsi.org/02231/v2/additionaltypes#">`+cmp.Or(p.MIME, "application/vnd.etsi.tsl+xml")+`</MimeType>`)))
}

func (s Service) element() string {
	fields := func(e Entry, certificates ...[]byte) string {
		return tag("ServiceTypeIdentifier", "http://uri.etsi.org/TrstSvc/Svctype/"+e.Type) + tag("ServiceName", name(s.Name)) + identity(certificates...) +
			tag("ServiceStatus", "http://uri.etsi.org/TrstSvc/TrustedList/Svcstatus/"+e.Status) + tag("StatusStartingTime", utc.Format(e.From)) +
			tag("ServiceInformationExtensions", e.Extensions)
	}
	return tag("TSPService", tag("ServiceInformation", fields(s.History[0], s.Certificates...)),
		tag("ServiceHistory", each(s.History[1:], func(e Entry) string { return tag("ServiceHistoryInstance", fields(e)) })))
}

func signature(signer *testtsa.Identity, at time.Time) string {
	digest := sha256.Sum256(signer.Cert.Raw)
	exclusive := xmlsign.Transform(xmlsign.Exclusive)
	return xmlsign.Template(signer, xmlsign.ECDSASHA256,
		xmlsign.Reference("", xmlsign.Transform(xmlsign.Enveloped), exclusive)+xmlsign.Reference("#properties", exclusive),
		`<ds:Object><QualifyingProperties xmlns="http://uri.etsi.org/01903/v1.3.2#"><SignedProperties Id="properties">`+
			tag("SignedSignatureProperties", tag("SigningTime", utc.Format(at)), tag("SigningCertificateV2", tag("Cert", tag("CertDigest",
				`<ds:DigestMethod Algorithm="`+xmlsign.SHA256+`"/>`, tag("ds:DigestValue", base64.StdEncoding.EncodeToString(digest[:]))))))+
			`</SignedProperties></QualifyingProperties></ds:Object>`)
}

func identity(certificates ...[]byte) string {
	return tag("ServiceDigitalIdentity", each(certificates, func(der []byte) string {
		return tag("DigitalId", tag("X509Certificate", base64.StdEncoding.EncodeToString(der)))
	}))
}

func tag(name string, content ...string) string {
	return "<" + name + ">" + strings.Join(content, "") + "</" + name + ">\n"
}

func name(text string) string { return `<Name xml:lang="en">` + html.EscapeString(text) + `</Name>` }

func each[T any](items []T, element func(T) string) string {
	var all strings.Builder
	for _, item := range items {
		all.WriteString(element(item))
	}
	return all.String()
}
