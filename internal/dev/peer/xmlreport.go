package peer

import (
	"encoding/xml"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// XMLReport is what tests read of an OASIS verification report, ours or BSI's.
type XMLReport struct {
	Time    string     `xml:"VerificationTimeInfo>VerificationTime"`
	Entries []XMLEntry `xml:"IndividualReport"`
}

// XMLEntry is an IndividualReport.
type XMLEntry struct {
	Object struct {
		Name string `xml:"FieldName,attr"`
	} `xml:"SignedObjectIdentifier"`
	Result XMLResult  `xml:"urn:oasis:names:tc:dss:1.0:core:schema Result"`
	Record *XMLRecord `xml:"Details>EvidenceRecordReport"`
}

// XMLRecord is an EvidenceRecordReport.
type XMLRecord struct {
	Format     XMLResult `xml:"FormatOK"`
	Version    string
	Algorithms []string `xml:"DigestAlgorithm>Algorithm"`
	Chains     []struct {
		Stamps []XMLStamp `xml:"ArchiveTimeStamp"`
	} `xml:"ArchiveTimeStampSequence>ArchiveTimeStampChain"`
}

// XMLStamp is an ArchiveTimeStamp.
type XMLStamp struct {
	Format    XMLResult `xml:"FormatOK"`
	Hash      XMLResult `xml:"DigestAlgorithm>Suitability"`
	Token     XMLResult `xml:"TimeStamp>FormatOK"`
	Signature XMLResult `xml:"TimeStamp>SignatureOK>SigMathOK"`
	Path      XMLResult `xml:"TimeStamp>CertificatePathValidity>PathValiditySummary"`
	Issuer    string    `xml:"TimeStamp>CertificatePathValidity>CertificateIdentifier>X509IssuerName"`
	Serial    string    `xml:"TimeStamp>CertificatePathValidity>CertificateIdentifier>X509SerialNumber"`
}

// XMLResult is the result for a record, or of one check.
type XMLResult struct {
	Major   string `xml:"ResultMajor"`
	Minor   string `xml:"ResultMinor"`
	Message string `xml:"ResultMessage"`
}

// String returns the ends of the codes, such as "RequesterError invalidFormat".
func (r XMLResult) String() string {
	end := func(uri string) string { return uri[strings.LastIndexAny(uri, ":/#")+1:] }
	return strings.TrimSpace(end(r.Major) + " " + end(r.Minor))
}

// Stamps returns the time-stamps of all chains.
func (r *XMLRecord) Stamps() (stamps []XMLStamp) {
	for _, chain := range r.Chains {
		stamps = append(stamps, chain.Stamps...)
	}
	return stamps
}

// ReadXMLReport reads the first VerificationReport of a document, which must be well formed up to its end.
func ReadXMLReport(t testing.TB, document string) (report XMLReport) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(document))
	for {
		token, err := decoder.Token()
		if err != nil {
			t.Fatalf("no report: %v in\n%s", err, document)
		}
		start, isStart := token.(xml.StartElement)
		if !isStart || start.Name.Local != "VerificationReport" {
			continue
		}
		if err := decoder.DecodeElement(&report, &start); err != nil {
			t.Fatalf("%v in\n%s", err, document)
		}
		return report
	}
}

// ValidateXMLReports has one run of xmllint check the files by the schemas of TR-ESOR 1.3.
func ValidateXMLReports(t testing.TB, paths ...string) {
	t.Helper()
	schema := filepath.Join(TRESOR(t), "tr-esor-1.3", "all.xsd")
	Need(t, "xmllint")
	said, err := exec.Command("xmllint", append([]string{"--nonet", "--noout", "--schema", schema}, paths...)...).CombinedOutput()
	passed := 0
	for line := range strings.Lines(string(said)) {
		if strings.HasSuffix(strings.TrimSpace(line), " validates") {
			passed++
		} else {
			t.Log(line)
		}
	}
	if err != nil || passed != len(paths) || passed == 0 {
		t.Errorf("%d of %d reports validate: %v", passed, len(paths), err)
	}
}
