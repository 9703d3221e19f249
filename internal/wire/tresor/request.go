package tresor

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/soap"
)

// API is a version of S.4.
type API string

// The versions.
const (
	API12 API = "1.2"
	API13 API = "1.3"
)

// Operation is one of S.4. Only those that read are known here.
type Operation string

// The operations (annex E §3.3 and §3.4).
const (
	Retrieval Operation = "ArchiveRetrieval"
	Evidence  Operation = "ArchiveEvidence"
)

// Action returns the SOAPAction header, with the quotes that SOAP 1.1 §6.1.1 wants.
func (o Operation) Action() string { return `"http://www.bsi.bund.de/tr-esor/` + string(o) + `"` }

// Response returns the Name of the answer to the operation.
func (o Operation) Response() string { return string(o) + "Response" }

// Option is an optional input, which a product need not support.
type Option struct{ element, value string }

// The options.
var (
	// IncludeRecords asks for a package with its records in it.
	IncludeRecords = Option{"IncludeERS", "urn:ietf:rfc:4998"}
	// XMLRecords asks for records of RFC 6283, in place of ASN.1.
	XMLRecords = Option{"ERSFormat", "urn:ietf:rfc:6283"}
)

// ContentType is that of a request.
const ContentType = "text/xml; charset=utf-8"

// Request asks for all versions of a package. Without the word "all", only the last would come.
func (api API) Request(operation Operation, aoid string, option Option) []byte {
	inputs := ""
	if option != (Option{}) {
		inputs = fmt.Sprintf(`<dss:OptionalInputs xmlns:dss="%s"><tr:%s>%s</tr:%[2]s></dss:OptionalInputs>`, dssNamespace, option.element, option.value)
	}
	text := strings.ReplaceAll(string(c14n.AppendValue(nil, aoid)), ">", "&gt;")
	request := fmt.Sprintf(`<tr:%sRequest xmlns:tr="%s">%s<tr:AOID>%s</tr:AOID><tr:VersionID>all</tr:VersionID></tr:%[1]sRequest>`,
		operation, s4Namespaces+string(api), inputs, text)
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+`<soap:Envelope xmlns:soap="%s"><soap:Body>%s</soap:Body></soap:Envelope>`+"\n",
		soap.Namespace11, request)
}

// CheckAOID refuses text that no request could carry as it is.
func CheckAOID(aoid string) error {
	isForeign := func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError || r == 0xfffe || r == 0xffff }
	if strings.ContainsFunc(aoid, isForeign) {
		return errors.New("it holds a control character")
	}
	return nil
}
