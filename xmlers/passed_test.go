package xmlers_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/extended"
	"github.com/erskit/erskit/xmlers"
)

const prefixList = `<InclusiveNamespaces xmlns="http://www.w3.org/2001/10/xml-exc-c14n#" PrefixList="a"/>`

func withParameters(text, parameters string) string {
	return strings.ReplaceAll(text, `c14n#"/>`, `c14n#">`+parameters+"</CanonicalizationMethod>")
}

func TestWhatIsPassedOverIsNamed(t *testing.T) {
	good := string(Create(ers.XML, At(2010), "data").Bytes())
	with := func(old, changed string) string { return strings.Replace(good, old, changed, 1) }
	for text, want := range map[string]string{
		good:                             "",
		withParameters(good, prefixList): "",
		with("<HashTree>", `<!--note--><HashTree xmlns:p="urn:p">`):                 "",
		with(" Version", ` xmlns:xsi="urn:xsi" xsi:schemaLocation="a b" Version`):   "",
		with("<EvidenceRecord", "<?xml-stylesheet href='a'?><EvidenceRecord"):       "the processing instruction <?xml-stylesheet?>",
		with("<HashTree>", "<?skip?><HashTree>"):                                    "the processing instruction <?skip?>",
		with("<Sequence ", `<Sequence xmlns:p="urn:p" p:Order="2" `):                "the attribute p:Order of <Sequence>",
		with("<DigestMethod ", `<DigestMethod Length="8" `):                         "the attribute Length of <DigestMethod>",
		with("<TimeStampToken ", `<TimeStampToken Encoding="hex" `):                 "the attribute Encoding of <TimeStampToken>",
		with("<DigestValue>", "<DigestValue> <!-- -->"):                             "a comment or processing instruction within the value of <DigestValue>",
		with(`sha256"/>`, `sha256"><Salt xmlns="urn:p"/></DigestMethod>`):           "the parameter <Salt> of <DigestMethod>",
		withParameters(good, `<InclusiveNamespaces xmlns="urn:p" PrefixList="a"/>`): "the parameter <InclusiveNamespaces> of <CanonicalizationMethod>",
	} {
		got := Must(xmlers.Parse([]byte(text))).Coding.(extended.XMLCoding).PassedOver()
		if want == "" && got != nil || want != "" && !slices.Equal(got, []string{want}) {
			t.Errorf("passed over %q, want %q", got, want)
		}
	}
}

func TestTwoPrefixListsAreRefused(t *testing.T) {
	text := withParameters(string(Create(ers.XML, At(2010), "data").Bytes()), prefixList+prefixList)
	if _, err := xmlers.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), "<InclusiveNamespaces> is repeated") {
		t.Errorf("err = %v", err)
	}
}
