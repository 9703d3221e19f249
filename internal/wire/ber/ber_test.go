package ber_test

import (
	"bytes"
	"encoding/asn1"
	"encoding/hex"
	"errors"
	"strings"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

func unhex(text string) []byte { return Must(hex.DecodeString(strings.ReplaceAll(text, " ", ""))) }

func TestToDER(t *testing.T) {
	for input, want := range map[string]string{
		"30 80 02 01 05 00 00":                   "30 03 02 01 05",
		"04 83 00 00 01 41":                      "04 01 41",
		"24 80 04 01 41 24 03 04 01 42 00 00":    "04 02 41 42",
		"31 06 02 01 09 01 01 07":                "31 06 01 01 07 02 01 09",
		"a0 80 30 80 00 00 1f 81 00 01 00 00 00": "a0 07 30 00 1f 81 00 01 00",
	} {
		if got := Must(ber.ToDER(Must(ber.Parse(unhex(input))))); !bytes.Equal(got, unhex(want)) {
			t.Errorf("%s gives %x", input, got)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, input := range []string{"", "30", "30 81", "30 02 00", "30 80", "30 80 00", "04 80 00 00", "00 00", "30 80 00 01 00", "30 00 00", "30 89 00 00 00 00 00 00 00 00 00", "30 88 ff ff ff ff ff ff ff ff", "1f 81"} {
		if _, err := ber.Parse(unhex(input)); err == nil {
			t.Errorf("%q was accepted", input)
		}
	}
	deep := strings.Repeat("3080", limits.Nesting+1) + strings.Repeat("0000", limits.Nesting+1)
	if _, err := ber.Parse(unhex(deep)); !errors.As(err, new(*limits.Error)) {
		t.Errorf("deep nesting: %v", err)
	}
}

func TestTimes(t *testing.T) {
	for _, c := range []struct {
		tag        ber.Tag
		text, want string
	}{
		{ber.UTCTime, "491231235959Z", "2049-12-31T23:59:59Z"},
		{ber.UTCTime, "500101000000Z", "1950-01-01T00:00:00Z"},
		{ber.GeneralizedTime, "20240229120000.25Z", "2024-02-29T12:00:00.25Z"},
		{ber.GeneralizedTime, "20240229120000+0130", "2024-02-29T10:30:00Z"},
		{ber.GeneralizedTime, "20240229120000", ""},
		{ber.GeneralizedTime, "20230229120000Z", ""},
		{ber.GeneralizedTime, "20161231235960.5Z", "2016-12-31T23:59:59.999999999Z"},
		{ber.UTCTime, "150701085960+0900", "2015-06-30T23:59:59.999999999Z"},
		{ber.GeneralizedTime, "20161231120060Z", ""},
		{ber.GeneralizedTime, "20161231235961Z", ""},
	} {
		r := ber.NewReader(ber.Encode(c.tag, []byte(c.text)))
		if got := r.Time().Format(time.RFC3339Nano); (r.Err() != nil) != (c.want == "") || c.want != "" && got != c.want {
			t.Errorf("%s gives %s, %v", c.text, got, r.Err())
		}
	}
}

// FuzzParse holds the reader to encoding/asn1 wherever that accepts the input.
func FuzzParse(f *testing.F) {
	f.Add(Signer().Cert.Raw)
	f.Add(Indefinite(Signer().Cert.Raw, 4))
	f.Add(unhex("24 80 04 01 41 24 03 04 01 42 00 00"))
	f.Add(unhex("7f 30 80 00 00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		e, rest, err := ber.Split(data)
		var want asn1.RawValue
		if _, theirErr := asn1.Unmarshal(data, &want); theirErr == nil && data[0] != 0 && (err != nil || !bytes.Equal(e.Body, want.Bytes)) {
			t.Fatalf("encoding/asn1 reads %x, we read %x, %v", want.Bytes, e.Body, err)
		}
		if err != nil {
			return
		}
		if len(e.Full)+len(rest) != len(data) {
			t.Fatal("bytes were lost")
		}
		r := ber.NewReader(data)
		if oid := r.OID(); r.Err() == nil && oid.String() == "" {
			t.Fatalf("%x has no dotted form", string(oid))
		}
		ber.NewReader(data).Time()
		ber.NewReader(data).Int(ber.Integer)
		der, err := ber.ToDER(e)
		if err == nil && !bytes.Equal(Must(ber.ToDER(Must(ber.Parse(der)))), der) {
			t.Fatal("DER is not a fixed point")
		}
		// A value with a wide tag stays as it is, even if its length is indefinite.
		unchanged, mayBeIndefinite := err == nil && bytes.Equal(der, e.Full), bytes.Contains(der, []byte{0, 0})
		if isDER := ber.IsDER(e.Full); isDER && !unchanged || !isDER && unchanged && !mayBeIndefinite {
			t.Fatal("IsDER and ToDER disagree")
		}
	})
}
