package validity_test

import (
	"slices"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/trust/validity"
)

func TestEveryCertificateThatFitsAnXMLTokenIsItsSigners(t *testing.T) {
	old := Root().Issue(testtsa.Template{Name: "TSA", From: Year(2000), Until: Year(2100)})
	renewed := Root().Issue(testtsa.Template{Name: "TSA", From: Year(2018), Until: Year(2101)})
	list := Root().CRL(testtsa.List{From: Year(2022), Until: Year(2100), Revoked: []testtsa.Revoked{{Identity: old, At: Year(2019), Reason: pki.Superseded}}})
	judge := validity.NewJudge(validity.Rules{Anchors: []*pki.Certificate{Root().Cert}, Algorithms: policy.BuiltIn})
	inquiry := judge.Open(t.Context(), pki.Material{Certificates: [][]byte{old.Cert.Raw}, CRLs: [][]byte{list}}, new(validity.Budget))
	span := validity.Span{From: Year(2020), Until: Year(2025)}
	for kind, want := range map[string]bool{token.RFC3161: false, token.Entrust: true} {
		a := inquiry.Assess(validity.Stamp{Token: &token.Token{Type: kind}, Signer: renewed.Cert, Hash: "sha256", Own: span, Chain: span, Now: span.Until, Clock: span.Until})
		if got := slices.ContainsFunc(a.Notes, func(n validity.Note) bool { return n.Rule == rule.Revoked }); got != want {
			t.Errorf("%s: %v", kind, a.Notes)
		}
	}
}
