package verify_test

import (
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/verify"
)

func TestOtherCertificatesForAKey(t *testing.T) {
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
	signer, stranger := lasting(ca, testtsa.Template{Name: "TSA"}), lasting(nil, testtsa.Template{Name: "Stranger", Role: testtsa.CA})
	twin := func(issuer *testtsa.Identity, name string, role testtsa.Role, from int) *testtsa.Identity {
		return issuer.Issue(testtsa.Template{Name: name, Role: role, From: Year(from), Until: Year(2101)})
	}
	var authority testtsa.Role
	older, newer, ofSigner := twin(Root(), "CA", testtsa.CA, 1999), twin(Root(), "CA", testtsa.CA, 2001), twin(ca, "TSA", authority, 1999)
	record := Create(ers.ASN1, By(signer, Year(2020)), "data")
	for name, c := range map[string]struct {
		anchor, issuer, twin *testtsa.Identity
		year                 int
		reason               pki.Reason
		want                 string
	}{
		"the signer's, compromised":  {Root(), ca, ofSigner, 2021, pki.KeyCompromise, "invalid [revoked]"},
		"the signer's, superseded":   {Root(), ca, ofSigner, 2019, pki.Superseded, "valid []"},
		"an anchor's, compromised":   {signer, ca, ofSigner, 2021, pki.KeyCompromise, "invalid [revoked anchor-below-root]"},
		"from a stranger":            {Root(), stranger, twin(stranger, "TSA", authority, 1999), 2019, pki.KeyCompromise, "valid []"},
		"the CA's, ceased before":    {Root(), Root(), older, 2019, pki.CessationOfOperation, "indeterminate [revoked-reason-unclear]"},
		"the CA's, ceased afterward": {Root(), Root(), older, 2021, pki.CessationOfOperation, "valid []"},
		"the CA's older, superseded": {Root(), Root(), older, 2019, pki.Superseded, "valid []"},
		"the CA's newer, superseded": {Root(), Root(), newer, 2019, pki.Superseded, "indeterminate [revoked-reason-unclear]"},
	} {
		items := []ers.Attribute{
			listOf(Root(), 2024), listOf(ca, 2024), certificate(c.twin), certificate(c.issuer),
			listOf(c.issuer, 2024, testtsa.Revoked{Identity: c.twin, At: Year(c.year), Reason: c.reason}),
		}
		if got := outcome(judge(t, verify.Options{At: Year(2025), Anchors: [][]byte{c.anchor.Cert.Raw}, Validation: items}, record)); got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}
}
