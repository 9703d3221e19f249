package validity_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/trust/validity"
	"github.com/erskit/erskit/internal/wire/ber"
)

type pkitsCase struct {
	Name                                string
	CertPath, CRLPath, InitialPolicySet []string
	ShouldValidate                      bool
	InitialPolicyMappingInhibit         bool
	InitialExplicitPolicy               bool
	InitialAnyPolicyInhibit             bool
}

func (c pkitsCase) settings() pki.PolicySettings {
	s := pki.PolicySettings{Explicit: c.InitialExplicitPolicy, InhibitMapping: c.InitialPolicyMappingInhibit, InhibitAny: c.InitialAnyPolicyInhibit}
	dotted := strings.NewReplacer("anyPolicy", "2.5.29.32.0", "NIST-test-policy-", "2.16.840.1.101.3.2.1.48.")
	for _, name := range c.InitialPolicySet {
		s.Acceptable = append(s.Acceptable, ber.MustOID(dotted.Replace(name)))
	}
	return s
}

// TestPKITS judges each end entity as the strict profile does a token's signer,
// but for the purpose and key usage of a time-stamping authority, which none has.
func TestPKITS(t *testing.T) {
	dir := peer.Dir(t, "ERSKIT_PKITS")
	read := func(folder string, names []string) (all [][]byte) {
		for _, name := range names {
			all = append(all, Must(os.ReadFile(filepath.Join(dir, folder, name))))
		}
		return all
	}
	var cases []pkitsCase
	if err := json.Unmarshal(read("", []string{"vectors.json"})[0], &cases); err != nil || len(cases) == 0 {
		t.Fatal(len(cases), err)
	}
	at := time.Date(2011, 4, 15, 0, 0, 0, 0, time.UTC)
	span := validity.Span{From: at, Until: at}
	// No end entity has signed a token. This one stands in, with an algorithm that is sound at any key size.
	sample := &token.Token{Type: token.RFC3161, ImprintHash: "sha256", Algorithm: pki.SignatureAlgorithm{Scheme: pki.Ed25519}}
	for _, c := range cases {
		path := read("certs", c.CertPath)
		judge := validity.NewJudge(validity.Rules{Anchors: []*pki.Certificate{Must(pki.ParseCertificate(path[0]))}, Algorithms: policy.BuiltIn, Policies: c.settings(), Strict: true})
		inquiry := judge.Open(t.Context(), pki.Material{Certificates: path[1:], CRLs: read("crls", c.CRLPath)}, new(validity.Budget))
		a := inquiry.Assess(validity.Stamp{Token: sample, Signer: Must(pki.ParseCertificate(path[len(path)-1])), Hash: "sha256", Own: span, Chain: span, Now: at, Clock: at})
		found := slices.DeleteFunc(slices.Clone(a.Notes), func(n validity.Note) bool {
			return n.Rule.Effect < rule.Doubts || n.Rule == rule.SignerPurpose || n.Rule == rule.SignerKeyUsage
		})
		if valid := len(found) == 0; valid != c.ShouldValidate || valid && a.Path == nil {
			t.Errorf("%s: valid = %t: %v", c.Name, valid, found)
		}
	}
	t.Logf("%d cases", len(cases))
}
