package xmlers_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/xmlers"
)

func TestXMLTokenKeepsItsOwnDeclarations(t *testing.T) {
	const signature = `<ds:Signature xmlns:ds="urn:ds"><ds:Object></ds:Object></ds:Signature>`
	text := strings.Replace(string(Create(ers.XML, At(2005), "data").Bytes()), " Version=", ` xmlns:ds="urn:ds" Version=`, 1)
	text = regexp.MustCompile(`"RFC3161">[^<]*`).ReplaceAllLiteralString(text, `"XMLENTRUST">`+signature)
	read := Must(xmlers.Parse([]byte(text)))
	for _, record := range []*ers.Record{read, Must(xmlers.Codec{}.Encode(&read.Evidence))} {
		want := `<TimeStampToken xmlns="` + xmlers.Namespace + `" xmlns:ds="urn:ds" Type="XMLENTRUST">` + signature + `</TimeStampToken>`
		if got := string(record.Initial().Token); got != want {
			t.Errorf("token = %s", got)
		}
	}
}
