package verify_test

import (
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

// usableUntil returns the extensions of a key that may sign from 2000 until the year.
func usableUntil(year int, critical bool) []testtsa.Extension {
	return []testtsa.Extension{testtsa.KeyPeriod(critical, Year(2000), Year(year))}
}

func TestKeyPeriodOfASignerUnderAnAnchor(t *testing.T) {
	overlong := usableUntil(2030, true)
	overlong[0].Value = ber.EncodeSequence(Must(ber.Parse(overlong[0].Value)).Body, ber.Encode(ber.Null))
	for name, c := range map[string]struct {
		extensions []testtsa.Extension
		want       string
	}{
		"within it":              {usableUntil(2030, true), "valid []"},
		"after it":               {usableUntil(2019, true), "indeterminate [certificate-not-valid]"},
		"after one not critical": {usableUntil(2019, false), "valid []"},
		"with a third field":     {overlong, "indeterminate [path-critical-extension]"},
	} {
		signer := lasting(Root(), testtsa.Template{Name: "TSA", Extensions: c.extensions})
		options := trusting(Year(2025))
		options.Validation = []ers.Attribute{listOf(Root(), 2024)}
		got := outcome(judge(t, options, Create(ers.ASN1, By(signer, Year(2020)), "data")))
		if got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestRevocationDataSignedAfterTheKeyPeriodVouchesForNothing(t *testing.T) {
	for lastYear, want := range map[int]string{2030: "valid []", 2022: "valid [revocation-missing]"} {
		period := usableUntil(lastYear, true)
		limitedCA := lasting(Root(), testtsa.Template{Name: "Limited CA", Role: testtsa.CA, Extensions: period})
		underLimited := lasting(limitedCA, testtsa.Template{Name: "TSA"})
		ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
		signer := lasting(ca, testtsa.Template{Name: "TSA"})
		otherKey := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA, Seed: "other", Extensions: period})
		responder := lasting(ca, testtsa.Template{Name: "Responder", Role: testtsa.Responder, Extensions: period})
		for name, c := range map[string]struct {
			signer *testtsa.Identity
			status ers.Attribute
		}{
			"the issuer's CRL":       {underLimited, listOf(limitedCA, 2024)},
			"the issuer's response":  {underLimited, answerOf(limitedCA, underLimited, 2024, nil)},
			"a CRL by another key":   {signer, listOf(otherKey, 2024)},
			"a responder's response": {signer, answerOf(responder, signer, 2024, nil)},
		} {
			options := trusting(Year(2025))
			options.Validation = []ers.Attribute{listOf(Root(), 2024), certificate(otherKey), c.status}
			got := outcome(judge(t, options, Create(ers.ASN1, By(c.signer, Year(2020)), "data")))
			if got != want {
				t.Errorf("%s, with a period until %d: %s", name, lastYear, got)
			}
		}
	}
}

func TestARevocationSignedAfterTheKeyPeriodLeavesADoubt(t *testing.T) {
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA, Extensions: usableUntil(2022, true)})
	signer := lasting(ca, testtsa.Template{Name: "TSA"})
	record := Create(ers.ASN1, By(signer, Year(2020)), "data")
	for _, revocation := range []ers.Attribute{listOf(ca, 2024, compromise(signer)), answerOf(ca, signer, 2024, new(compromise(signer)))} {
		options := trusting(Year(2025))
		options.Validation = []ers.Attribute{listOf(Root(), 2024), listOf(ca, 2021), revocation}
		got := outcome(judge(t, options, record))
		if got != "indeterminate [revocation-unusable]" {
			t.Errorf("%s: %s", revocation.Kind, got)
		}
	}
}
