package verify_test

import (
	"cmp"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/verify"
)

func until(year int) *testtsa.Identity {
	return Root().Issue(testtsa.Template{Name: "Short TSA", From: Year(2000), Until: Year(year)})
}

func sealedBy(t testing.TB, source *ers.Record, tsa ers.Stamper) *ers.Record {
	return Must(Must(ers.Seal(Codecs[ers.ASN1], ers.SHA512, source, nil, Data("data")...)).Stamp(t.Context(), tsa))
}

func carriedIn(t testing.TB, source *ers.Record) *ers.Record {
	return Must(convert.Convert(t.Context(), source, Data("data"), convert.Options{Method: convert.Carried})).Record
}

// renewedAround renews the outer part of a carried ASN.1 record, as a tool that knows nothing of its source would.
func renewedAround(record *ers.Record, tsa ers.Stamper) *ers.Record {
	return holding(Renew(holding(record), tsa), record.Info...)
}

// withImprint returns a SHA-256 record of 2020 whose token has another algorithm.
func withImprint(h ers.Hash) *ers.Record {
	stamp := Create(ers.ASN1, At(2020), "data").Initial()
	stamp.Token = At(2020).Token(string(h), h.Sum(stamp.Tree.Root(ers.SHA256)))
	return Must(Codecs[ers.ASN1].Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: []ers.Stamp{stamp}}}}))
}

func TestRenewByTakesInTheWholeRecord(t *testing.T) {
	short := Create(ers.ASN1, By(until(2015), Year(2010)), "data")
	weak := CreateWith(ers.ASN1, ers.SHA1, At(2010), "data")
	sha1End := time.Date(2012, time.August, 1, 0, 0, 0, 0, time.UTC)
	for name, c := range map[string]struct {
		record  *ers.Record
		by, due time.Time // the same if due is zero
		kind    verify.RenewalKind
		code    string // of the lapse, with an anchor
	}{
		"an earlier imprint of the chain": {record: Renew(withImprint(ers.SHA224), At(2022)), by: Year(2029), kind: verify.HashTreeRenewal},
		"a renewal around a carried record": {
			record: renewedAround(carriedIn(t, History(ers.XML, "data")), By(until(2028), Year(2022))), by: Year(2028), kind: verify.TimeStampRenewal,
		},
		"renewed in time":        {record: Renew(short, At(2015)), by: Year(2150), kind: verify.TimeStampRenewal},
		"sealed in time":         {record: sealedBy(t, short, At(2014)), by: Year(2150), kind: verify.TimeStampRenewal},
		"renewed late":           {Renew(short, At(2016)), Year(2015), Year(2150), verify.TimeStampRenewal, "renewed-late"},
		"late, and then carried": {carriedIn(t, Renew(short, At(2016))), Year(2015), Year(2150), verify.TimeStampRenewal, "renewed-late"},
		"late, and then sealed":  {sealedBy(t, Renew(short, At(2016)), At(2020)), Year(2015), Year(2150), verify.TimeStampRenewal, "renewed-late"},
		"sealed late":            {sealedBy(t, short, At(2016)), Year(2015), Year(2150), verify.TimeStampRenewal, "expired"},
		"rehashed late":          {Rehash(Renew(weak, At(2011)), At(2013), "data"), sha1End, Year(2150), verify.HashTreeRenewal, "hash-weak"},
	} {
		for mode, options := range map[string]verify.Options{"anchor": trusting(Year(2025)), "no anchor": {At: Year(2025)}, "integrity": {IntegrityOnly: true}} {
			report := judge(t, options, c.record)
			if due, _ := report.Due(); !report.RenewBy.Equal(c.by) || report.RenewKind != c.kind || !due.Equal(cmp.Or(c.due, c.by)) {
				t.Errorf("%s, %s: %s renewal by %s, due %s: %v", name, mode, report.RenewKind, report.RenewBy, due, report.Findings)
			}
			code := "lapsed"
			if mode == "anchor" || mode == "no anchor" && c.code == "hash-weak" {
				code = c.code
			}
			if (find(report, code) != nil) != (c.code != "") || mode == "integrity" && report.Verdict != verify.Intact {
				t.Errorf("%s, %s: %s: %v", name, mode, report.Verdict, report.Findings)
			}
		}
	}
}

func TestRenewByIsUnknownWithoutASigner(t *testing.T) {
	anonymous := At(2020)
	anonymous.Certificates = [][]byte{}
	record := CreateWith(ers.ASN1, ers.SHA224, anonymous, "data")
	if report := judge(t, verify.Options{IntegrityOnly: true}, record); !report.RenewBy.IsZero() {
		t.Errorf("renew by %s", report.RenewBy)
	}
}

func TestChainModelGoesByTheSigner(t *testing.T) {
	ca := Root().Issue(testtsa.Template{Name: "CA", Role: testtsa.CA, From: Year(2000), Until: Year(2016)})
	signer := ca.Issue(testtsa.Template{Name: "TSA", From: Year(2014), Until: Year(2019), Extensions: []testtsa.Extension{testtsa.ChainModel()}})
	record := Create(ers.ASN1, By(signer, Year(2015)), "data")
	for profile, want := range map[verify.Profile]time.Time{verify.Compatible: Year(2019), verify.Strict: Year(2016)} {
		options := trusting(Year(2015))
		options.Profile = profile
		if report := judge(t, options, record); !report.RenewBy.Equal(want) || (find(report, "chain-validity-model") != nil) != (profile == verify.Compatible) {
			t.Errorf("%s: renew by %s: %v", profile, report.RenewBy, report.Findings)
		}
	}
}

// anyAuthority draws one whose certificate, CA, key or standing may end some years after the year.
func anyAuthority(p *rapid.T, year int) *TSA {
	end := func(label string) time.Time { return Year(year + rapid.IntRange(1, 40).Draw(p, label)) }
	ca := Root().Issue(testtsa.Template{Name: "CA", Seed: end("CA key").String(), Role: testtsa.CA, From: Year(2000), Until: end("CA")})
	key := rapid.SampledFrom([]testtsa.KeyType{testtsa.P256, testtsa.P256, testtsa.P256, testtsa.RSA2048}).Draw(p, "key")
	tsa := By(ca.Issue(testtsa.Template{Name: "TSA", Seed: "RSA", Key: key, From: Year(2000), Until: end("TSA")}), Year(year))
	if rapid.Bool().Draw(p, "revoked") {
		reason := rapid.SampledFrom([]pki.Reason{pki.KeyCompromise, pki.CertificateHold, pki.Superseded, pki.PrivilegeWithdrawn}).Draw(p, "reason")
		tsa.CRLs = [][]byte{ca.CRL(testtsa.List{From: Year(year), Until: Year(2100), Revoked: []testtsa.Revoked{{Identity: tsa.Signer, At: end("revocation"), Reason: reason}}})}
	}
	return tsa
}

func TestARecordIsValidUntilItIsDueAndNoLonger(t *testing.T) {
	var tried, valid int
	Property(t, func(p *rapid.T) {
		tried++
		year := 2008
		h := rapid.SampledFrom([]ers.Hash{ers.SHA1, ers.SHA224, ers.SHA256}).Draw(p, "hash")
		record := CreateWith(rapid.SampledFrom([]ers.Syntax{ers.ASN1, ers.XML}).Draw(p, "syntax"), h, anyAuthority(p, year), "data")
		for _, step := range rapid.SliceOfN(rapid.SampledFrom([]string{"renew", "rehash", "seal", "carry"}), 0, 4).Draw(p, "steps") {
			switch year += 2; {
			case step == "renew" && (record.Source() == nil || record.Sealed()):
				record = Renew(record, anyAuthority(p, year))
			case step == "renew" && record.Syntax == ers.ASN1:
				record = renewedAround(record, anyAuthority(p, year))
			case record.Source() != nil:
			case step == "rehash":
				record = Rehash(record, anyAuthority(p, year), "data")
			case step == "seal":
				record = sealedBy(t, record, anyAuthority(p, year))
			case record.Renewed():
				record = carriedIn(t, record)
			}
		}
		report := judge(t, trusting(Year(year)), record)
		if report.Verdict != verify.Valid {
			if report.RenewBy.After(Year(year)) {
				p.Fatalf("%s, yet not due before %s: %v", report.Verdict, report.RenewBy, report.Findings)
			}
			return
		}
		valid++
		if at := report.RenewBy.Add(-time.Second); at.After(Year(year)) {
			if later := judge(t, trusting(at), record); later.Verdict != verify.Valid {
				p.Fatalf("not due before %s, but %v", report.RenewBy, later.Findings)
			}
		}
		if after := judge(t, trusting(report.RenewBy.Add(time.Second)), record); after.Verdict == verify.Valid {
			p.Fatalf("still valid after %s: %s", report.RenewBy, report.RenewReason)
		}
	})
	if valid < tried*3/10 { // rapid tries fewer under -short
		t.Errorf("only %d of %d records were valid", valid, tried)
	}
}

func TestOnlyACoverWithoutAGapTakesOver(t *testing.T) {
	expired := Create(ers.ASN1, By(until(2015), Year(2010)), "data")
	cover := Create(ers.ASN1, By(until(2016), Year(2014)), "data")
	v := Must(verify.New(trusting(Year(2025))))
	for renewed, want := range map[int]verify.Verdict{2015: verify.Valid, 2017: verify.Indeterminate} {
		// Judged for its integrity alone, the cover is good in spite of a gap.
		covering := judge(t, verify.Options{IntegrityOnly: true}, Renew(cover, At(renewed)))
		report := Must(v.Under(covering, true).Verify(t.Context(), expired, Data("data")...))
		if !covering.Verdict.Good() || report.Verdict != want {
			t.Errorf("under a cover that was renewed in %d: %s", renewed, outcome(report))
		}
	}
}
