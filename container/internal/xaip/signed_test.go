package xaip_test

import (
	"strings"
	"testing"
)

func TestSignatureFreezesWhatItRefersTo(t *testing.T) {
	signature := func(uri string) string {
		return `<ds:Signature><ds:SignedInfo><ds:Reference URI="` + uri + `"/></ds:SignedInfo></ds:Signature>`
	}
	type want struct{ frozen, beside bool }
	check := func(p parts, w want) {
		t.Helper()
		p.header, p.data, p.credentials = version("V1", "D"), p.data+binaryObject("D", "text"), p.credentials+proof("text")
		file := strings.NewReplacer("<x:credentialsSection", `<x:credentialsSection xml:id="section"`, "<x:asn1EvidenceRecord", `<x:asn1EvidenceRecord Id="inner"`).Replace(p.String())
		if r := open(file).Contents().Records[0]; (want{r.Frozen != "", r.Beside}) != w {
			t.Errorf("frozen %q, beside %t: %.400s %.400s", r.Frozen, r.Beside, p.data, p.credentials)
		}
	}
	for uri, w := range map[string]want{
		"": {true, false}, "#xpointer(/)": {true, false}, "package.xml": {true, false}, "#section": {true, false},
		"#ER": {true, true}, "#%45R": {true, true}, "#inner": {true, true},
		"#D": {false, true}, "#V1": {false, true}, "other.xml#ER": {false, true},
	} {
		check(parts{credentials: credential("S", "<dss:SignatureObject>"+signature(uri)+"</dss:SignatureObject>")}, w)
	}
	for content, w := range map[string]want{"<invoice>" + signature("") + "</invoice>": {false, true}, signature(""): {true, false}} {
		check(parts{data: `<x:dataObject dataObjectID="X"><x:xmlData>` + content + `</x:xmlData></x:dataObject>`}, w)
	}
}
