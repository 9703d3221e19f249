package verify_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

func TestRenewBy(t *testing.T) {
	signer := func(key testtsa.KeyType, until int, signing testtsa.Signing) *TSA {
		tsa := By(Root().Issue(testtsa.Template{Name: "TSA", Key: key, From: Year(2000), Until: Year(until)}), Year(2010))
		tsa.Signing = signing
		return tsa
	}
	for _, c := range []struct {
		hash         ers.Hash
		tsa          *TSA
		date, reason string
		kind         verify.RenewalKind
	}{
		{ers.SHA256, signer(testtsa.P256, 2040, testtsa.Signing{}), "2040-01-01", `"TSA" expires`, verify.TimeStampRenewal},
		{ers.SHA256, signer(testtsa.P256, 2300, testtsa.Signing{}), "2200-01-01", `"Example Root" expires`, verify.TimeStampRenewal},
		{ers.SHA1, signer(testtsa.P256, 2040, testtsa.Signing{}), "2012-08-01", "sha1 in the hash tree", verify.HashTreeRenewal},
		{ers.RIPEMD160, signer(testtsa.P256, 2040, testtsa.Signing{}), "2014-08-01", "ripemd160", verify.HashTreeRenewal},
		{ers.SHA224, signer(testtsa.RSA2048, 2040, testtsa.Signing{}), "2029-01-01", "sha224", verify.HashTreeRenewal},
		{ers.SHA256, signer(testtsa.P256, 2040, testtsa.Signing{Hash: "sha1"}), "2012-08-01", "sha1 in the token", verify.TimeStampRenewal},
		{ers.SHA256, signer(testtsa.RSA1024, 2040, testtsa.Signing{}), "2019-10-01", "1024-bit", verify.TimeStampRenewal},
		{ers.SHA256, signer(testtsa.RSA2048, 2040, testtsa.Signing{PSS: true}), "2029-01-01", "rsa-pss", verify.TimeStampRenewal},
		{ers.SHA256, signer(testtsa.RSA3072, 2040, testtsa.Signing{}), "2029-01-01", "rsa-pkcs1", verify.TimeStampRenewal},
		{ers.SHA256, signer(testtsa.RSA3072, 2040, testtsa.Signing{PSS: true}), "2040-01-01", "expires", verify.TimeStampRenewal},
	} {
		record := CreateWith(ers.XML, c.hash, c.tsa, "data")
		for _, options := range []verify.Options{{IntegrityOnly: true}, trusting(Year(2011))} {
			r := judge(t, options, record)
			if r.RenewBy.Format(time.DateOnly) != c.date || r.RenewKind != c.kind || !strings.Contains(r.RenewReason, c.reason) {
				t.Errorf("want %s %s, got %s, %s, %s", c.date, c.reason, r.RenewBy, r.RenewKind, r.RenewReason)
			}
		}
		by := Must(time.Parse(time.DateOnly, c.date))
		if before, after := judge(t, trusting(by.Add(-time.Second)), record), judge(t, trusting(by.Add(time.Second)), record); before.Verdict != verify.Valid || after.Verdict != verify.Indeterminate {
			t.Errorf("around %s: %s, then %s", c.date, before.Verdict, after.Verdict)
		}
	}
}

func examplePolicy() string { return string(Must(os.ReadFile("../testdata/policy.xml"))) }

func TestPolicyFile(t *testing.T) {
	const sha256OID = "<ObjectIdentifier>2.16.840.1.101.3.4.2.1</ObjectIdentifier>"
	for _, c := range []struct {
		old, new string
		year     int
		want     verify.Verdict
	}{
		{"", "", 2059, verify.Valid},
		{"", "", 2061, verify.Indeterminate},
		{"2070-01-01", "2030-01-01+00:00", 2031, verify.Indeterminate},
		{"<Min>250</Min>", "<Min>300</Min>", 2030, verify.Indeterminate},
		{"<Min>250</Min>", "<Max>255</Max>", 2030, verify.Indeterminate},
		{"keysize", "rounds", 2030, verify.Indeterminate},
		{"<Start>2000", "<Start>2015", 2030, verify.Indeterminate},
		{"<End>2070-01-01</End>", "<End>2020-01-01</End></Validity></Evaluation><Evaluation><Validity><Start>2020-01-01</Start>", 2030, verify.Valid},
		{"<End>2070-01-01</End>", "<End>2020-01-01</End></Validity></Evaluation><Evaluation><Validity><Start>2021-01-01</Start>", 2030, verify.Indeterminate},
		{"1.2.840.10045.2.1", "1.2.840.10045.4.3.2", 2030, verify.Valid},
		{"1.2.840.10045.2.1", "1.2.840.10045.4.3.3", 2030, verify.Indeterminate},
		{sha256OID, "<ObjectIdentifier>2.16.840.1.101.3.4.2</ObjectIdentifier>", 2030, verify.Indeterminate},
		{sha256OID, "<ObjectIdentifier>2.16.840.1.101.3.4.2</ObjectIdentifier><URI>" + ers.SHA256.URI() + "</URI>", 2030, verify.Valid},
	} {
		options := trusting(Year(c.year))
		options.Policy = Must(verify.ParsePolicy([]byte(strings.Replace(examplePolicy(), c.old, c.new, 1))))
		if report := judge(t, options, Create(ers.ASN1, At(2010), "data")); report.Verdict != c.want {
			t.Errorf("%s in %d: %s: %v", c.new, c.year, report.Verdict, report.Findings)
		}
	}
	for old, broken := range map[string]string{"2070-01-01": "01.01.2070", "250": "many", "ns:dssc": "ns:other", "<Validity/>": "", "<End>2060-01-01</End>": "<end>2060-01-01</end>"} {
		if _, err := verify.ParsePolicy([]byte(strings.Replace(examplePolicy(), old, broken, 1))); err == nil {
			t.Errorf("%q for %q was accepted", broken, old)
		}
	}
}

func FuzzParsePolicy(f *testing.F) {
	f.Add([]byte(examplePolicy()))
	record := History(ers.ASN1, "data")
	f.Fuzz(func(t *testing.T, text []byte) {
		policy, err := verify.ParsePolicy(text)
		if err != nil {
			return
		}
		options := trusting(Year(2030))
		options.Policy = policy
		if r := judge(t, options, record); r.Verdict == verify.Invalid || r.Verdict == verify.Valid && !r.RenewBy.After(Year(2029)) {
			t.Fatalf("%s, to be renewed by %s", r.Verdict, r.RenewBy)
		}
	})
}
