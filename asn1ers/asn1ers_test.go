package asn1ers_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

func TestEveryFieldIsWrittenInDER(t *testing.T) {
	record := Rich(ers.ASN1)
	if der := Must(ber.ToDER(Must(ber.Parse(record.Bytes())))); !bytes.Equal(der, record.Bytes()) {
		t.Error("the record is not DER")
	}
	if again := Must(asn1ers.Codec{}.Encode(&record.Evidence)); !bytes.Equal(again.Bytes(), record.Bytes()) {
		t.Error(cmp.Diff(record.Evidence, again.Evidence))
	}
	dir := t.TempDir()
	job := []string{Write(t, dir, "record", record.Bytes()), Write(t, dir, "data", "data")}
	listing := string(peer.Run(t, dir, "openssl", "asn1parse", "-inform", "DER", "-in", "record"))
	for _, want := range []string{"id-smime-aa-ets-certValues", "id-smime-aa-ets-revocationValues", ":2.25.329800735698586629295641978511506172918", ":renewal policy", ":key"} {
		if !strings.Contains(listing, want) {
			t.Errorf("openssl does not see %s", want)
		}
	}
	if verdict := peer.BouncyCastleVerdicts(t, [][]string{job})[0]; verdict != "ok" {
		t.Error(verdict)
	}
}

func recordOf(version int64, chains ...[]byte) []byte {
	return ber.EncodeSequence(ber.EncodeInt(version), ber.EncodeSequence(), ber.EncodeSequence(chains...))
}

func TestParseRefuses(t *testing.T) {
	token := At(2010).Token("sha256", make([]byte, 32))
	chain := ber.EncodeSequence(ber.EncodeSequence(token))
	good := recordOf(1, chain)
	Must(asn1ers.Parse(good))
	for want, data := range map[string][]byte{
		"version is 0":      recordOf(0, chain),
		"version is 2":      recordOf(2, chain),
		"it holds no":       recordOf(1),
		"a chain holds no":  recordOf(1, chain, ber.EncodeSequence()),
		"1 bytes follow":    append(slices.Clip(good), 0),
		"cut short":         good[:len(good)-1],
		"unexpected SEQ":    ber.EncodeSequence(ber.EncodeInt(1), ber.EncodeSequence(), ber.EncodeSequence(chain), ber.EncodeSequence(chain)),
		"unexpected NULL":   recordOf(1, ber.EncodeSequence(ber.EncodeSequence(ber.Encode(ber.Context(2)), token, ber.Encode(ber.Null)))),
		"INTEGER where OCT": recordOf(1, ber.EncodeSequence(ber.EncodeSequence(ber.Encode(ber.Context(2), ber.EncodeSequence(ber.EncodeInt(1))), token))),
	} {
		if _, err := asn1ers.Parse(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestLimits(t *testing.T) {
	stamp := func(fields ...[]byte) []byte { return ber.EncodeSequence(append(fields, ber.EncodeSequence())...) }
	tree := func(lists, values int) []byte {
		return stamp(ber.Encode(ber.Context(2), bytes.Repeat(ber.EncodeSequence(bytes.Repeat([]byte{4, 0}, values)), lists)))
	}
	attribute := ber.EncodeAttribute(ber.MustOID("2.999"))
	for limit, build := range map[int]func(n int) []byte{
		limits.Chains:        func(n int) []byte { return recordOf(1, bytes.Repeat(ber.EncodeSequence(stamp()), n)) },
		limits.TimeStamps:    func(n int) []byte { return recordOf(1, ber.EncodeSequence(bytes.Repeat(stamp(), n))) },
		limits.HashesPerList: func(n int) []byte { return recordOf(1, ber.EncodeSequence(tree(1, n))) },
		limits.ListsPerTree:  func(n int) []byte { return recordOf(1, ber.EncodeSequence(tree(n, 1))) },
		limits.HashesPerRecord: func(n int) []byte {
			return recordOf(1, ber.EncodeSequence(bytes.Repeat(tree(1, 999), n/1000-1), tree(1, 999+n%1000)))
		},
		limits.Attributes: func(n int) []byte {
			return recordOf(1, ber.EncodeSequence(stamp(ber.Encode(ber.Context(1), bytes.Repeat(attribute, n)))))
		},
	} {
		if _, err := asn1ers.Parse(build(limit)); err != nil {
			t.Errorf("at the limit of %d: %v", limit, err)
		}
		if _, err := asn1ers.Parse(build(limit + 1)); !errors.As(err, new(*limits.Error)) {
			t.Errorf("past the limit of %d: %v", limit, err)
		}
	}
}

func TestBERRecordIsRenewedWithItsBytesKept(t *testing.T) {
	record := Must(asn1ers.Parse(Indefinite(History(ers.ASN1, "data").Bytes(), 4)))
	renewed := Rehash(record, At(2025), "data")
	report := Must(verify.Integrity().Verify(t.Context(), renewed, Data("data")...))
	firstChain := ber.NewReader(Must(ber.Parse(record.Bytes())).Body)
	firstChain.Any()
	firstChain.Any()
	if report.Verdict != verify.Intact || !bytes.Contains(renewed.Bytes(), firstChain.Any().Body) {
		t.Error(report.Findings)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(Rich(ers.ASN1).Bytes())
	f.Add(Indefinite(History(ers.ASN1, "data").Bytes(), 4))
	f.Add(Draft01("data", true))
	f.Add(Must(convert.Convert(f.Context(), History(ers.XML, "data"), nil, convert.Options{})).Record.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if record, err := asn1ers.Parse(data); err == nil {
			Exercise(t, record)
		}
	})
}
