package peers_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func with(profile verify.Profile, items ...ers.Attribute) *verify.Verifier {
	return Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, Profile: profile, Validation: items}))
}

func goodStatus() ers.Attribute {
	answer := testtsa.Answer{About: Signer(), From: Year(2020), Until: Year(2100)}
	return ers.Attribute{Kind: ers.KindOCSP, Value: Root().OCSP(answer)}
}

// bareAuthority puts its own certificate into a token, and nothing else.
func bareAuthority() *TSA {
	tsa := Now()
	tsa.Certificates = [][]byte{Signer().Cert.Raw}
	return tsa
}

func TestANewTokenGetsTheValidationData(t *testing.T) {
	crl := ers.Attribute{Kind: ers.KindCRL, Value: Root().CRL(testtsa.List{From: Year(2020), Until: Year(2100)})}
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		old := Create(syntax, At(2021), "a").Bytes()
		o := erskit.Options{TSA: Now(), Verifier: with("", crl)}
		rehash := o
		rehash.Hash = ers.SHA512
		seal := o
		seal.Method = convert.Sealed
		for _, outcome := range []convert.Outcome{try(t, renewing, old, "a", o), try(t, renewing, old, "a", rehash), try(t, converting, old, "a", seal)} {
			latest := Must(anyers.Parse(output(outcome))).Latest()
			held := history.TokenValidation(latest)
			for _, a := range latest.Attributes {
				held = append(held, a.Value)
			}
			if !slices.ContainsFunc(held, func(value []byte) bool { return bytes.Equal(value, crl.Value) }) {
				t.Errorf("%s: the new time-stamp lacks the CRL", outcome.Method)
			}
		}
	})
}

func TestTheProfileWritesWhatTheAnnexDemands(t *testing.T) {
	status := goodStatus()
	o := erskit.Options{TSA: bareAuthority(), Verifier: with(verify.TRESOR, status)}
	file := output(try(t, creating, []byte("a"), "", o))
	file = output(try(t, renewing, file, "a", o))
	o.Hash = ers.SHA512
	file = output(try(t, renewing, file, "a", o))
	for _, chain := range Must(anyers.Parse(file)).Chains {
		for _, stamp := range chain.Stamps {
			held := Must(token.Parse(stamp.Token)).Material
			hasBasicForm := bytes.Contains(stamp.Token, append(pki.OIDBasicOCSP.DER(), history.BareValue(status)...))
			if len(held.Certificates) != 2 || len(held.OCSP) != 1 || !hasBasicForm {
				t.Errorf("%d certificates and %d responses; basic: %t", len(held.Certificates), len(held.OCSP), hasBasicForm)
			}
		}
	}
	if report := judged(t, file, "a", with(verify.TRESOR)); report.Verdict != verify.Valid || count(report.Findings, peers.OCSPForm.Rule.Code) > 0 {
		t.Errorf("%s: %v", report.Verdict, report.Findings)
	}
}

func TestTheProfileNamesAndRefusesWhatBSIDoes(t *testing.T) {
	status := goodStatus()
	tsa := Now()
	tsa.Certificates = [][]byte{Signer().Cert.Raw, Root().Cert.Raw}
	usual := erskit.Options{TSA: tsa, Verifier: with("", status)}
	otherForm := output(try(t, creating, []byte("a"), "", usual))
	if count(judged(t, otherForm, "a", with(verify.TRESOR)).Findings, peers.OCSPForm.Rule.Code) != 1 {
		t.Error("the form of RFC 5940 is not named")
	}

	tsa.CRLs = [][]byte{Root().CRL(testtsa.List{From: Year(2020), Until: Year(2100)})}
	xaip := XAIP(tsa, "one")
	seal := erskit.Options{TSA: tsa, Method: convert.Sealed, To: ers.ASN1, Replace: true}
	sealed := output(try(t, converting, xaip, "", seal))
	for profile, want := range map[verify.Profile]int{verify.TRESOR: 1, verify.Compatible: 0} {
		if got := count(judged(t, sealed, "", with(profile)).Findings, peers.ForeignHash.Rule.Code); got != want {
			t.Errorf("%s: the foreign hash is named %d times", profile, got)
		}
	}

	seal.Verifier = with(verify.TRESOR)
	o := erskit.Options{TSA: tsa, Verifier: with(verify.TRESOR)}
	sha3 := o
	sha3.Hash = ers.SHA3_256
	for name, outcome := range map[string]convert.Outcome{
		"XML in a XAIP": try(t, converting, xaip, "", o), "a seal in a XAIP": try(t, converting, xaip, "", seal),
		"a seal": try(t, converting, Create(ers.XML, tsa, "a").Bytes(), "a", seal), "SHA-3": try(t, creating, []byte("a"), "", sha3),
		"the other form": try(t, renewing, otherForm, "a", o),
	} {
		if !errors.Is(outcome.Err, pipeline.ErrProfile) {
			t.Errorf("%s: %v", name, outcome.Err)
		}
	}
	output(try(t, renewing, xaip, "", o))
}
