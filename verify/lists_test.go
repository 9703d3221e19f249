package verify_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/verify"
)

func listed(t *testing.T, l listtest.List) *verify.TrustedLists {
	l.Territory = "DE"
	signer := listtest.Signer("DE")
	return Must(verify.LoadTrustedLists([]string{Write(t, t.TempDir(), "DE.xml", l.Sign(signer))}, [][]byte{signer.Cert.Raw}))
}

// service is qualified since 2000, and then has each status from its year on.
func service(id *testtsa.Identity, changes map[int]string) listtest.Service {
	s := listtest.Granted("Stamps", id.Cert.Raw)
	for year := 2000; year < 2100; year++ {
		if status := changes[year]; status != "" {
			s.History = slices.Insert(s.History, 0, listtest.Entry{Type: "TSA/QTST", Status: status, From: Year(year)})
		}
	}
	return s
}

func TestTrustedLists(t *testing.T) {
	first := lasting(Root(), testtsa.Template{Name: "First TSA", Until: Year(2030)})
	single := Create(ers.ASN1, By(first, Year(2018)), "data")
	renewed := Renew(single, At(2022))
	national := listtest.Service{Name: "National", Certificates: [][]byte{first.Cert.Raw}, History: []listtest.Entry{{Type: "TSA", Status: "recognisedatnationallevel", From: Year(2000)}}}
	successor := listtest.Service{Name: "Successor", Certificates: [][]byte{first.Cert.Raw}, History: []listtest.Entry{{Type: "TSA/QTST", Status: "granted", From: Year(2020)}}}
	withdrawn := func(year int) listtest.Service { return service(first, map[int]string{year: "withdrawn"}) }
	type services = []listtest.Service
	for name, c := range map[string]struct {
		record    *ers.Record
		services  services
		options   verify.Options
		next      int // the list's next update
		want      string
		qualified bool
		renewBy   int
	}{
		"granted":                        {single, services{service(first, nil)}, verify.Options{Profile: verify.Strict}, 2190, "valid []", true, 2030},
		"not qualified":                  {single, services{national}, verify.Options{}, 2190, "valid []", false, 2030},
		"a listed CA":                    {single, services{service(Root(), nil)}, verify.Options{}, 2190, "valid [revocation-missing]", true, 2030},
		"not listed":                     {single, nil, verify.Options{}, 2190, "indeterminate [path-untrusted]", false, 2030},
		"granted after the token":        {single, services{successor}, verify.Options{}, 2190, "indeterminate [service-status]", false, 2018},
		"withdrawn before the token":     {single, services{withdrawn(2017)}, verify.Options{}, 2190, "indeterminate [service-status]", false, 2018},
		"withdrawn and never renewed":    {single, services{withdrawn(2023)}, verify.Options{}, 2190, "indeterminate [service-status]", false, 2023},
		"to be withdrawn":                {single, services{withdrawn(2027)}, verify.Options{}, 2190, "valid []", true, 2027},
		"withdrawn before the renewal":   {renewed, services{withdrawn(2021)}, verify.Options{}, 2190, "indeterminate [service-status]", false, 2021},
		"withdrawn after the renewal":    {renewed, services{withdrawn(2023)}, verify.Options{}, 2190, "valid []", true, 2150},
		"withdrawn and granted again":    {single, services{service(first, map[int]string{2019: "withdrawn", 2020: "granted"})}, verify.Options{}, 2190, "valid []", true, 2030},
		"taken over":                     {single, services{withdrawn(2020), successor}, verify.Options{}, 2190, "valid [service-status]", true, 2030},
		"no longer qualified":            {single, services{withdrawn(2020), national}, verify.Options{}, 2190, "valid [service-status]", false, 2030},
		"withdrawn, but under an anchor": {single, services{withdrawn(2021)}, trusting(Year(2025)), 2190, "valid [revocation-missing]", false, 2030},
		"withdrawn, under a listed CA":   {single, services{withdrawn(2021), service(Root(), nil)}, verify.Options{}, 2190, "valid [revocation-missing service-status]", false, 2030},
		"the same, strict":               {single, services{withdrawn(2021), service(Root(), nil)}, verify.Options{Profile: verify.Strict, Validation: []ers.Attribute{listOf(Root(), 2024)}}, 2190, "indeterminate [service-status]", false, 2021},
		"listed later than its CA":       {single, services{successor, service(Root(), nil)}, verify.Options{}, 2190, "valid [revocation-missing]", true, 2030},
		"also under an anchor":           {single, services{service(first, nil)}, trusting(Year(2025)), 2190, "valid []", true, 2030},
		"sealed":                         {sealedBy(t, single, At(2022)), services{service(first, nil)}, verify.Options{}, 2190, "valid [source-sealed]", true, 2150},
		"sealed, and was not qualified":  {sealedBy(t, single, At(2022)), services{national}, verify.Options{}, 2190, "valid [source-sealed]", false, 2150},
		"carried":                        {carriedIn(t, renewed), services{service(first, nil)}, verify.Options{}, 2190, "valid [source-carried]", true, 2150},
		"expired":                        {single, services{service(first, nil)}, verify.Options{At: Year(2035)}, 2190, "valid [listed-certificate-expired]", true, 2030},
		"expired, strict":                {single, services{service(first, nil)}, verify.Options{At: Year(2035), Profile: verify.Strict}, 2190, "indeterminate [expired]", false, 2030},
		"expired, and then renewed":      {Renew(single, At(2032)), services{service(first, nil)}, verify.Options{At: Year(2035)}, 2190, "valid [listed-certificate-expired]", true, 2150},
		"expired before the token": {
			Create(ers.ASN1, By(first, Year(2031)), "data"), services{service(first, nil)}, verify.Options{At: Year(2035)}, 2190, "indeterminate [certificate-not-valid]", false, 2030,
		},
		"stale":         {single, services{service(first, nil)}, verify.Options{}, 2024, "valid [trusted-list-stale]", true, 2030},
		"stale, strict": {single, services{service(first, nil)}, verify.Options{Profile: verify.Strict}, 2024, "indeterminate [trusted-list-stale]", false, 2030},
		"revoked": {
			single, services{service(first, nil)}, verify.Options{Validation: []ers.Attribute{listOf(Root(), 2022, compromise(first))}}, 2190, "invalid [revoked]", false, 1,
		},
	} {
		if c.options.At.IsZero() {
			c.options.At = Year(2025)
		}
		c.options.Lists = listed(t, listtest.List{NextUpdate: Year(c.next), Services: append(c.services, service(Signer(), nil))})
		report := judge(t, c.options, c.record)
		if got := outcome(report); got != c.want || report.Qualified != c.qualified || !report.RenewBy.Equal(Year(c.renewBy)) {
			t.Errorf("%s: %s, qualified = %t, renew by %s", name, got, report.Qualified, report.RenewBy)
		}
		if s := report.TimeStamps[0]; name == "granted" && (*s.Service != verify.Service{List: "DE", Name: "Stamps", Type: "TSA/QTST", Status: "granted"} || s.Anchor != first.Cert.Fingerprint()) {
			t.Errorf("%+v under %s", s.Service, s.Anchor)
		}
	}
}

func TestARevocationByAnAbsentIssuerIsADoubt(t *testing.T) {
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
	signer := lasting(ca, testtsa.Template{Name: "TSA"})
	alone := *signer
	alone.Issuer = nil
	record, lists := Create(ers.ASN1, By(&alone, Year(2020)), "data"), listed(t, listtest.List{NextUpdate: Year(2190), Services: []listtest.Service{service(signer, nil)}})
	for name, c := range map[string]struct {
		item ers.Attribute
		want string
	}{
		"a CRL":          {listOf(ca, 2022, compromise(signer)), "indeterminate [revocation-unusable]"},
		"an answer":      {answerOf(ca, signer, 2022, new(compromise(signer))), "indeterminate [revocation-unusable]"},
		"a good answer":  {answerOf(ca, signer, 2022, nil), "valid []"},
		"a harmless one": {listOf(ca, 2022, testtsa.Revoked{Identity: signer, At: Year(2021), Reason: pki.Superseded}), "valid []"},
		"another's list": {listOf(Root(), 2022, compromise(signer)), "valid []"},
	} {
		if got := outcome(judge(t, verify.Options{At: Year(2025), Lists: lists, Validation: []ers.Attribute{c.item}}, record)); got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestAListThatFailsIsNamed(t *testing.T) {
	list := listtest.List{Territory: "DE", Services: []listtest.Service{service(Signer(), nil)}}.Sign(listtest.Signer("stranger"))
	lists := Must(verify.LoadTrustedLists([]string{Write(t, t.TempDir(), "DE.xml", list)}, nil))
	report := judge(t, verify.Options{Lists: lists}, Create(ers.ASN1, At(2020), "data"))
	if outcome(report) != "indeterminate [trusted-list-failed no-trust-anchor]" || report.Findings[0].Severity != verify.Warning || !strings.Contains(report.Findings[0].Message, "DE.xml") {
		t.Error(report.Findings)
	}
}

func TestRealQualifiedRecords(t *testing.T) {
	dir := peer.Dir(t, "ERSKIT_LISTS")
	var entries []struct {
		ID    string
		Lists []string
	}
	if err := json.Unmarshal(Must(os.ReadFile(filepath.Join(dir, "qualified.json"))), &entries); err != nil || len(entries) == 0 {
		t.Fatal(len(entries), err)
	}
	territories := map[string][]string{}
	for _, e := range entries {
		territories[e.ID] = e.Lists
	}
	cases := peer.Corpus(t, func(c peer.Case) bool { return territories[c.ID] != nil })
	if len(cases) != len(entries) {
		t.Fatalf("%d of %d records are in the corpus", len(cases), len(entries))
	}
	verifier := func(paths ...string) *verify.Verifier {
		return Must(verify.New(verify.Options{Lists: Must(verify.LoadTrustedLists(paths, nil)), At: time.Date(2026, 9, 1, 0, 0, 0, 0, time.UTC)}))
	}
	whole := verifier(filepath.Join(dir, "2026"))
	for _, c := range cases {
		if report := Must(verifyCaseWith(t, whole, c)); report.Verdict != verify.Valid || !report.Qualified {
			t.Errorf("%s: %s, qualified = %t: %v", c.ID, report.Verdict, report.Qualified, report.Findings)
		}
	}
	files := Must(filepath.Glob(filepath.Join(dir, "2026", "*.xml")))
	tried := 0
	for i, file := range files {
		territory := strings.TrimPrefix(strings.TrimSuffix(filepath.Base(file), ".xml"), "TSL_")
		needing := slices.DeleteFunc(slices.Clone(cases), func(c peer.Case) bool { return !slices.Contains(territories[c.ID], territory) })
		if len(needing) == 0 {
			continue
		}
		others := slices.Delete(slices.Clone(files), i, i+1)
		changed := Write(t, t.TempDir(), "changed.xml", bytes.Replace(Must(os.ReadFile(file)), []byte("T00:"), []byte("T01:"), 1))
		for damage, v := range map[string]*verify.Verifier{"absent": verifier(others...), "changed": verifier(append(others, changed)...)} {
			for _, c := range needing {
				tried++
				if report := Must(verifyCaseWith(t, v, c)); report.Verdict != verify.Indeterminate || report.Qualified {
					t.Errorf("%s with %s %s: %s, qualified = %t", c.ID, territory, damage, report.Verdict, report.Qualified)
				}
			}
		}
	}
	if t.Logf("%d records", len(cases)); tried < 2*len(cases) {
		t.Errorf("only %d tries without a list", tried)
	}
}
