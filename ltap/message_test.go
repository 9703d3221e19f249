package ltap_test

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/ltap"
)

// fullRequest uses every field and every choice of the module.
func fullRequest() *ltap.Request {
	moment := time.Date(2031, 5, 17, 12, 0, 0, 0, time.UTC)
	metadata := ltap.MetaData{
		ltap.Attribute(ltap.AttributeDatatype, "text/plain"),
		{Type: ltap.OID("2.999.1"), Values: []ltap.Value{ltap.OID("2.999.2"), ltap.URI("urn:a"), ltap.Opaque{1, 2}}},
		{Type: ltap.URI("urn:b"), Values: []ltap.Value{ltap.Integer{Int: big.NewInt(-129)}, ltap.Attribute("inner", "ü")}},
	}
	names := []ltap.GeneralName{ltap.URIName("urn:someone")}
	return &ltap.Request{
		Information: ltap.Information{
			Experimental: true, Policy: "2.999.3", PolicyQualifiers: []byte{0x30, 0}, Service: ltap.ServiceListIDs,
			RequestorID: names, ServiceID: names, ReturnID: names, Serial: big.NewInt(128), Nonce: []byte{7},
			RequestTime: moment, StartTime: moment.Add(time.Millisecond), NextTime: moment.Add(time.Hour), BindingInfo: metadata,
		},
		Data: []ltap.Element{
			{Content: ltap.Opaque("data"), MetaData: metadata, Imprint: &ltap.Digest{Algorithm: "2.999.4", Value: []byte{9}}},
			{Content: ltap.Text("text")}, {Content: metadata}, {Content: ltap.Artifact("A-1")}, {Content: ltap.Reference("r_1")},
			{Imprint: &ltap.Digest{Algorithm: "2.999.4", Value: []byte{9}}},
		},
		TransactionID: "t1",
	}
}

func fullResponses() []*ltap.Response {
	request := fullRequest()
	request.Information.Service, request.Information.ExtendedService = 0, "2.999.5"
	notice := ltap.Notice{Status: ltap.More, ErrorInformation: "why", LastValid: request.Information.RequestTime, TransactionID: "t1"}
	return []*ltap.Response{{Information: &request.Information, Notice: notice, Data: request.Data}, {Notice: notice}}
}

type message interface{ Marshal() ([]byte, error) }

func marshal(t testing.TB, m message) []byte {
	t.Helper()
	der, err := m.Marshal()
	if err != nil {
		t.Fatal(err)
	}
	return der
}

// berRequest archives "abc" with indefinite lengths, strings in segments and
// the version that DER leaves out.
const berRequest = "\x30\x80\x06\x08\x2b\x06\x01\x05\x05\x0b\x01\x04\xa0\x80\x30\x80" +
	"\x30\x80\x0a\x01\x01\x30\x04\x06\x02\x2a\x03\x0a\x01\x00\x30\x03\x82\x01c\x30\x03\x82\x01s\x00\x00" +
	"\x30\x80\x30\x80\x24\x80\x04\x01a\x04\x02bc\x00\x00\x00\x00\x00\x00" +
	"\x36\x06\x04\x01t\x16\x011" +
	"\x00\x00\x00\x00\x00\x00"

var byValue = cmp.Comparer(func(a, b *big.Int) bool { return a.Cmp(b) == 0 })

func TestEveryFieldComesBack(t *testing.T) {
	der := marshal(t, fullRequest())
	if !bytes.Equal(der, Must(ber.ToDER(Must(ber.Parse(der))))) {
		t.Error("the request is not DER")
	}
	for _, encoding := range [][]byte{der, Indefinite(der, 20)} {
		if diff := cmp.Diff(fullRequest(), Must(ltap.ParseRequest(encoding)), byValue); diff != "" {
			t.Error(diff)
		}
	}
	for _, response := range fullResponses() {
		if diff := cmp.Diff(response, Must(ltap.ParseResponse(marshal(t, response))), byValue); diff != "" {
			t.Error(diff)
		}
	}
}

func TestStringsMayComeInSegments(t *testing.T) {
	request := Must(ltap.ParseRequest([]byte(berRequest)))
	if diff := cmp.Diff([]ltap.Element{{Content: ltap.Opaque("abc")}}, request.Data); diff != "" || request.TransactionID != "t1" || request.Information.Experimental {
		t.Errorf("%+v", request)
	}
}

func TestMalformedMessagesAreRefused(t *testing.T) {
	der := marshal(t, fullRequest())
	inputs := [][]byte{append(slices.Clone(der), 0), marshal(t, fullResponses()[0])}
	for cut := range der {
		inputs = append(inputs, der[:cut])
	}
	for _, input := range inputs {
		if _, err := ltap.ParseRequest(input); err == nil {
			t.Errorf("%x was accepted", input)
		}
	}
}

// withData returns a request whose data holds the encoded elements, which
// Marshal might refuse to write.
func withData(elements ...[]byte) []byte {
	names := ber.EncodeSequence(ltap.URIName("urn:a"))
	information := ber.EncodeSequence(ber.EncodeSequence(ber.MustOID("2.999").DER()), ber.Encode(ber.Enumerated, []byte{0}), names, names)
	request := ber.EncodeSequence(information, ber.EncodeSequence(elements...))
	return ber.EncodeSequence(ber.MustOID("1.3.6.1.5.5.11.1.4").DER(), ber.Encode(ber.Context(0), request))
}

// structured returns an element of structured data: one item with the values.
func structured(values ...[]byte) []byte {
	return ber.EncodeSequence(ber.EncodeSequence(item(values...)))
}

func item(values ...[]byte) []byte {
	return ber.EncodeSequence(ber.Encode(ber.UTF8String, []byte("k")), ber.EncodeSequence(values...))
}

func TestLimitsOfAMessage(t *testing.T) {
	empty := ber.Encode(ber.OctetString)
	for name, c := range map[string]struct {
		limit int
		build func(n int) []byte
	}{
		"nesting": {limits.LTAPNesting, func(n int) []byte {
			value := empty
			for range n - 1 {
				value = item(value)
			}
			return withData(structured(value))
		}},
		"values":   {limits.LTAPValues, func(n int) []byte { return withData(structured(bytes.Repeat(empty, n-1))) }},
		"elements": {limits.LTAPElements, func(n int) []byte { return withData(bytes.Repeat(ber.EncodeSequence(empty), n)) }},
		"reference": {limits.LTAPTextBytes, func(n int) []byte {
			return withData(ber.EncodeSequence(ber.Encode(ber.IA5String, bytes.Repeat([]byte("r"), n))))
		}},
	} {
		if _, err := ltap.ParseRequest(c.build(c.limit)); err != nil {
			t.Errorf("%s at the limit: %v", name, err)
		}
		if _, err := ltap.ParseRequest(c.build(c.limit + 1)); !errors.As(err, new(*limits.Error)) {
			t.Errorf("%s past the limit: %v", name, err)
		}
	}
}

func TestMarshalRefusesWhatHasNoEncoding(t *testing.T) {
	for name, spoil := range map[string]func(*ltap.Request){
		"no policy":   func(r *ltap.Request) { r.Information.Policy = "" },
		"name":        func(r *ltap.Request) { r.Information.ServiceID = []ltap.GeneralName{{0x86, 9}} },
		"year":        func(r *ltap.Request) { r.Information.StartTime = Year(10_000) },
		"identifier":  func(r *ltap.Request) { r.TransactionID = "ü" },
		"artifact":    func(r *ltap.Request) { r.Data[0].Content = ltap.Artifact("a_b") },
		"text":        func(r *ltap.Request) { r.Data[0].Content = ltap.Text("\xff") },
		"nil key":     func(r *ltap.Request) { r.Data[0].MetaData = ltap.MetaData{{}} },
		"nil integer": func(r *ltap.Request) { r.Data[0].MetaData[0].Values[0] = ltap.Integer{} },
		"cycle":       func(r *ltap.Request) { r.Data[0].MetaData[0].Values[0] = r.Data[0].MetaData[0] },
	} {
		request := fullRequest()
		spoil(request)
		if _, err := request.Marshal(); err == nil {
			t.Errorf("%s was written", name)
		}
	}
}
