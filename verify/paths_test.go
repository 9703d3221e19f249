package verify_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

func TestLaterDataTellsOfAnEarlierTime(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "data")
	hold := listOf(Root(), 2012, testtsa.Revoked{Identity: Signer(), At: Year(2011), Reason: pki.CertificateHold})
	for name, c := range map[string]struct {
		at    int
		items []ers.Attribute
		want  verify.Verdict
	}{
		"a later list":            {2015, []ers.Attribute{listOf(Root(), 2020)}, verify.Valid},
		"a hold not lifted yet":   {2015, []ers.Attribute{hold, listOf(Root(), 2020)}, verify.Indeterminate},
		"a hold lifted meanwhile": {2021, []ers.Attribute{hold, listOf(Root(), 2020)}, verify.Valid},
	} {
		options := trusting(Year(c.at))
		options.Profile, options.Validation = verify.Strict, c.items
		if report := judge(t, options, record); report.Verdict != c.want {
			t.Errorf("%s: %s: %v", name, report.Verdict, report.Findings)
		}
	}
}

func TestAnchorsBelowTheRoot(t *testing.T) {
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
	signer := lasting(ca, testtsa.Template{Name: "TSA"})
	record, good := Create(ers.ASN1, By(signer, Year(2020)), "data"), []ers.Attribute{listOf(ca, 2024), listOf(Root(), 2024)}
	for name, c := range map[string]struct {
		anchors []*testtsa.Identity
		items   []ers.Attribute
		want    string
	}{
		"the signer":              {[]*testtsa.Identity{signer}, good, "valid [anchor-below-root]"},
		"the CA":                  {[]*testtsa.Identity{ca}, good, "valid [anchor-below-root]"},
		"the CA and the root":     {[]*testtsa.Identity{ca, Root()}, good, "valid []"},
		"a revoked signer":        {[]*testtsa.Identity{signer}, []ers.Attribute{listOf(ca, 2024, compromise(signer))}, "invalid [revoked anchor-below-root]"},
		"a revoked CA, with root": {[]*testtsa.Identity{ca, Root()}, []ers.Attribute{good[0], listOf(Root(), 2024, compromise(ca))}, "invalid [revoked]"},
	} {
		options := verify.Options{At: Year(2025), Validation: c.items}
		for _, id := range c.anchors {
			options.Anchors = append(options.Anchors, id.Cert.Raw)
		}
		if got := outcome(judge(t, options, record)); got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

// outcome returns the verdict and the codes of the findings.
func outcome(report *verify.Report) string {
	codes := []string{}
	for _, f := range report.Findings {
		codes = append(codes, f.Code)
	}
	return fmt.Sprint(report.Verdict, " ", codes)
}

func TestInitialPolicySettings(t *testing.T) {
	const gold, silver = "2.999.1", "2.999.2"
	mapping := testtsa.Extension{OID: "2.5.29.33", Value: ber.EncodeSequence(ber.EncodeSequence(ber.MustOID(gold).DER(), ber.MustOID(silver).DER()))}
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA, Extensions: []testtsa.Extension{testtsa.Policies("2.5.29.32.0"), mapping}})
	record := Create(ers.ASN1, By(lasting(ca, testtsa.Template{Name: "TSA", Extensions: []testtsa.Extension{testtsa.Policies(silver)}}), Year(2020)), "data")
	for _, c := range []struct {
		policy verify.PathPolicy
		valid  bool
	}{
		{verify.PathPolicy{Acceptable: []string{"2.999.3"}}, true},
		{verify.PathPolicy{Acceptable: []string{"2.999.3"}, Explicit: true}, false},
		{verify.PathPolicy{Acceptable: []string{gold}, Explicit: true}, true},
		{verify.PathPolicy{Acceptable: []string{gold}, Explicit: true, InhibitMapping: true}, false},
		{verify.PathPolicy{Explicit: true, InhibitAny: true}, false},
	} {
		options := trusting(Year(2025))
		options.PathPolicy = c.policy
		if report := judge(t, options, record); report.Verdict.Good() != c.valid || (find(report, "path-policy") == nil) != c.valid {
			t.Errorf("%+v: %v", c.policy, report.Findings)
		}
	}
	if _, err := verify.New(verify.Options{PathPolicy: verify.PathPolicy{Acceptable: []string{"gold"}}}); err == nil {
		t.Error("a policy that is no OID was taken")
	}
}

func TestTheLongestLastingCertificateOfACACounts(t *testing.T) {
	ca := func(seed string, from, until int) *testtsa.Identity {
		return Root().Issue(testtsa.Template{Name: "CA", Seed: seed, Role: testtsa.CA, From: Year(from), Until: Year(until)})
	}
	tsa := By(lasting(ca("", 2000, 2040), testtsa.Template{Name: "TSA"}), Year(2020))
	tsa.Certificates = [][]byte{tsa.Signer.Cert.Raw}
	items := []ers.Attribute{certificate(ca("", 2000, 2040)), certificate(ca("", 2000, 2050)), certificate(ca("", 2030, 2060)), certificate(ca("other", 2000, 2070))}
	for range 2 {
		slices.Reverse(items)
		for _, options := range []verify.Options{trusting(Year(2025)), {IntegrityOnly: true}} {
			if report := judge(t, options, holding(Create(ers.ASN1, tsa, "data"), items...)); !report.RenewBy.Equal(Year(2050)) {
				t.Errorf("%s: renew by %s", report.Verdict, report.RenewBy)
			}
		}
	}
}

func TestAnotherRootOfTheSameNameDoesNotSpeakForACertificate(t *testing.T) {
	namesake := lasting(nil, testtsa.Template{Name: "Example Root", Seed: "another key", Role: testtsa.CA})
	for want, list := range map[string]ers.Attribute{
		"valid [revocation-missing]":          listOf(namesake, 2024),
		"indeterminate [revocation-unusable]": listOf(namesake, 2024, compromise(Signer())),
	} {
		options := verify.Options{Anchors: [][]byte{Root().Cert.Raw, namesake.Cert.Raw}, At: Year(2025), Validation: []ers.Attribute{list}}
		if got := outcome(judge(t, options, Create(ers.ASN1, At(2020), "data"))); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestGivenCopiesOfAPathAreOnePath(t *testing.T) {
	signer, options := Root(), trusting(Year(2025))
	for i := range 8 {
		signer = lasting(signer, testtsa.Template{Name: fmt.Sprint("CA ", i), Role: testtsa.CA})
		options.Validation = append(options.Validation, certificate(signer))
	}
	record := Create(ers.ASN1, By(lasting(signer, testtsa.Template{Name: "TSA"}), Year(2020)), "data")
	if report := judge(t, options, record); report.Verdict != verify.Valid {
		t.Error(report.Findings)
	}
}

func TestALaterRevocationVouchesOnlyAsOtherDataWould(t *testing.T) {
	record := Create(ers.ASN1, At(2020), "data")
	superseded := testtsa.Revoked{Identity: Signer(), At: Year(2021), Reason: pki.Superseded}
	onlySuperseded := testtsa.Extension{OID: "2.5.29.28", Critical: true, Value: ber.EncodeSequence(ber.Encode(ber.Primitive(3), []byte{3, 8}))}
	list := func(extensions ...testtsa.Extension) ers.Attribute {
		return ers.Attribute{Kind: ers.KindCRL, Value: Root().CRL(testtsa.List{From: Year(2022), Until: Year(2023), Revoked: []testtsa.Revoked{superseded}, Extensions: extensions})}
	}
	for name, c := range map[string]struct {
		item ers.Attribute
		want string
	}{
		"for all reasons": {list(), "valid [revoked-later]"},
		"for one reason":  {list(onlySuperseded), "indeterminate [revocation-missing revoked-later]"},
		"from the future": {answerOf(Root(), Signer(), 2099, &superseded), "indeterminate [revocation-missing revoked-later]"},
	} {
		options := trusting(Year(2025))
		options.Profile, options.Validation = verify.Strict, []ers.Attribute{c.item}
		if got := outcome(judge(t, options, record)); got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}
}
