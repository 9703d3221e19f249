package validity_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/verify"
)

// issue returns a certificate for the years. Those of one name have one key.
func issue(ca *testtsa.Identity, name string, role testtsa.Role, from, until int, extensions ...testtsa.Extension) *testtsa.Identity {
	return ca.Issue(testtsa.Template{Name: name, Role: role, From: Year(from), Until: Year(until), Extensions: extensions})
}

func qtst(status string, from time.Time) listtest.Entry {
	return listtest.Entry{Type: "TSA/QTST", Status: status, From: from}
}

// granted returns a service that is granted since 2000, and then has the entries, newest first.
func granted(id *testtsa.Identity, later ...listtest.Entry) listtest.Service {
	s := listtest.Granted("Stamps", id.Cert.Raw)
	s.History = append(later, s.History...)
	return s
}

func listOf(territory string, services ...listtest.Service) listtest.List {
	return listtest.List{Territory: territory, Services: services}
}

// trial is a token of 2020 that is judged in 2025, unless the times are set.
type trial struct {
	signer  *testtsa.Identity
	lists   []listtest.List
	stamped time.Time
	options verify.Options
	renewed time.Time
}

func by(signer *testtsa.Identity, lists ...listtest.List) trial {
	return trial{signer: signer, lists: lists}
}

func (c trial) stampedAt(at time.Time) trial {
	c.stamped = at
	return c
}

func (c trial) strictly() trial {
	c.options.Profile = verify.Strict
	return c
}

func (c trial) with(kind ers.Kind, item []byte) trial {
	c.options.Validation = append(c.options.Validation, ers.Attribute{Kind: kind, Value: item})
	return c
}

func (c trial) report(t *testing.T) *verify.Report {
	dir := t.TempDir()
	operator := listtest.Signer("operator")
	for _, l := range c.lists {
		Write(t, dir, l.Territory+".xml", l.Sign(operator))
	}
	c.options.Lists = Must(verify.LoadTrustedLists([]string{dir}, [][]byte{operator.Cert.Raw}))
	c.options.At = cmp.Or(c.options.At, Year(2025))
	record := Create(ers.ASN1, By(c.signer, cmp.Or(c.stamped, Year(2020))), "data")
	if !c.renewed.IsZero() {
		record = Renew(record, By(Signer(), c.renewed))
	}
	return Must(Must(verify.New(c.options)).Verify(t.Context(), record, Data("data")...))
}

// want compares the verdict, the codes, whether it is qualified, and the year of renewal.
func (c trial) want(t *testing.T, want string) *verify.Report {
	t.Helper()
	report := c.report(t)
	var codes []string
	for _, f := range report.Findings {
		codes = append(codes, f.Code)
	}
	if got := fmt.Sprint(report.Verdict, " ", codes, " ", report.Qualified, " ", report.RenewBy.Year()); got != want {
		t.Errorf("got %s, want %s: %v", got, want, report.Findings)
	}
	return report
}

var authority = issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2030)

func TestAServiceIsItsNameAndKey(t *testing.T) {
	list := listOf("AT", granted(authority))
	again := issue(Root(), "Listed TSA", testtsa.TSA, 2018, 2040)
	report := by(again, list).want(t, "valid [] true 2040")
	if report.TimeStamps[0].Anchor != authority.Cert.Fingerprint() {
		t.Error("the anchor is not the listed certificate")
	}
	by(again, listOf("AT", granted(authority, qtst("withdrawn", Year(2019))))).want(t, "indeterminate [service-status] false 2020")
	by(Root().Issue(testtsa.Template{Name: "Other name", Seed: "Listed TSA", From: Year(2000), Until: Year(2030)}), list).want(t, "indeterminate [path-untrusted] false 2030")
	by(Root().Issue(testtsa.Template{Name: "Listed TSA", Seed: "other key", From: Year(2000), Until: Year(2030)}), list).want(t, "indeterminate [path-untrusted] false 2030")

	// Only the issuer of the listed certificate can give the key a longer life.
	homeMade := issue(nil, "Listed TSA", testtsa.TSA, 2000, 2040)
	expired := listOf("AT", granted(issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2019)))
	by(homeMade, list).want(t, "valid [] true 2030")
	by(homeMade, listOf("AT", granted(issue(Root(), "Listed TSA", testtsa.TSA, 2022, 2030)))).want(t, "valid [] true 2030")
	report = by(homeMade, expired).want(t, "indeterminate [certificate-not-valid] false 2019")
	if !strings.Contains(fmt.Sprint(report.Findings), "issued both") {
		t.Error(report.Findings)
	}
	by(again, expired).want(t, "valid [] true 2040")
	impostor := testtsa.Root(testtsa.Template{Name: Root().Cert.Subject.Short(), Seed: "impostor", From: Year(2000), Until: Year(2100)})
	by(issue(impostor, "Listed TSA", testtsa.TSA, 2000, 2040), expired).with(ers.KindCertificate, Root().Cert.Raw).want(t, "indeterminate [certificate-not-valid] false 2019")
	alias := testtsa.Root(testtsa.Template{Name: "Alias", Seed: "impostor", From: Year(2000), Until: Year(2100)})
	underAlias := listOf("AT", granted(issue(alias, "Listed TSA", testtsa.TSA, 2000, 2019)))
	by(issue(impostor, "Listed TSA", testtsa.TSA, 2000, 2040), underAlias).with(ers.KindCertificate, alias.Cert.Raw).want(t, "indeterminate [certificate-not-valid] false 2019")
	by(homeMade, listOf("AT", granted(issue(Root(), "Listed TSA", testtsa.TSA, 2026, 2030)))).want(t, "valid [] true 2030")
	by(issue(nil, "Listed TSA", testtsa.TSA, 2000, 2022), listOf("AT", granted(issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2023)))).want(t, "valid [listed-certificate-expired] true 2022")
	// A later certificate does not revive the one that the token names.
	by(issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2019), expired).with(ers.KindCertificate, again.Cert.Raw).want(t, "indeterminate [certificate-not-valid] false 2019")

	elsewhere := issue(alias, "Listed TSA", testtsa.TSA, 2000, 2030)
	for revoked, issuer := range map[*testtsa.Identity]*testtsa.Identity{authority: Root(), elsewhere: alias} {
		crl := issuer.CRL(testtsa.List{From: Year(2022), Until: Year(2100), Revoked: []testtsa.Revoked{{Identity: revoked, At: Year(2019), Reason: pki.KeyCompromise}}})
		by(elsewhere, list).with(ers.KindCRL, crl).with(ers.KindCertificate, issuer.Cert.Raw).want(t, "invalid [revoked] false 1")
	}

	for _, revoked := range []*testtsa.Identity{authority, again} {
		crl := Root().CRL(testtsa.List{From: Year(2022), Until: Year(2100), Revoked: []testtsa.Revoked{{Identity: revoked, At: Year(2019), Reason: pki.KeyCompromise}}})
		by(again, list).with(ers.KindCRL, crl).want(t, "invalid [revoked] false 1")
		by(homeMade, list).with(ers.KindCRL, crl).with(ers.KindCertificate, Root().Cert.Raw).with(ers.KindCertificate, again.Cert.Raw).want(t, "invalid [revoked] false 1")
	}
}

func TestAListedCAIsItsNameAndKey(t *testing.T) {
	list := listOf("AT", granted(issue(Root(), "CA", testtsa.CA, 2000, 2019)))
	under := func(issuer *testtsa.Identity) trial {
		return by(issue(issue(issuer, "CA", testtsa.CA, 2000, 2040), "TSA", testtsa.TSA, 2000, 2030), list)
	}
	under(Root()).want(t, "valid [revocation-missing] true 2030")
	under(nil).want(t, "indeterminate [certificate-not-valid revocation-missing] false 2019")
}

func TestPrivateKeyUsagePeriod(t *testing.T) {
	for _, critical := range []bool{true, false} {
		limited := issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2030, testtsa.KeyPeriod(critical, Year(2019), Year(2021)))
		list := listOf("IS", granted(limited))
		for _, signer := range []*testtsa.Identity{limited, authority} {
			by(signer, list).want(t, "valid [] true 2030")
			by(signer, list).stampedAt(Year(2021)).want(t, "valid [] true 2030")
			by(signer, list).stampedAt(Year(2021).Add(time.Second)).want(t, "indeterminate [certificate-not-valid] false 2021")
			by(signer, list).stampedAt(Year(2018)).want(t, "indeterminate [certificate-not-valid] false 2018")
		}
	}
	ca := issue(Root(), "CA", testtsa.CA, 2000, 2040, testtsa.KeyPeriod(true, Year(2000), Year(2010)))
	by(issue(ca, "TSA", testtsa.TSA, 2005, 2030), listOf("IS", granted(ca))).want(t, "valid [revocation-missing] true 2030")
	by(issue(ca, "TSA", testtsa.TSA, 2015, 2030), listOf("IS", granted(ca))).want(t, "indeterminate [certificate-not-valid revocation-missing] false 2020")
	malformed := issue(Root(), "TSA", testtsa.TSA, 2000, 2030, testtsa.Extension{OID: "2.5.29.16", Critical: true, Value: []byte{0x30, 3, 0x80, 1, 'x'}})
	by(malformed, listOf("IS", granted(malformed))).want(t, "indeterminate [path-critical-extension] false 2030")
}

func TestAListedResponderReportsARevocation(t *testing.T) {
	ca := issue(Root(), "CA", testtsa.CA, 2000, 2040)
	signer := issue(ca, "TSA", testtsa.TSA, 2000, 2030)
	responder := issue(Root(), "Responder", testtsa.Responder, 2000, 2040)
	service := func(status string) listtest.Service {
		return listtest.Service{Name: "Status", Certificates: [][]byte{responder.Cert.Raw}, History: []listtest.Entry{{Type: "Certstatus/OCSP/QC", Status: status, From: Year(2017)}}}
	}
	answer := testtsa.Answer{About: signer, From: Year(2024), Until: Year(2100)}
	good := responder.OCSP(answer)
	answer.Revoked = &testtsa.Revoked{At: Year(2019), Reason: pki.KeyCompromise}
	revoked := responder.OCSP(answer)
	own := listOf("DE", granted(ca), service("granted"))
	by(signer, own).with(ers.KindOCSP, revoked).want(t, "invalid [revoked] false 1")
	by(signer, listOf("DE", granted(signer), service("granted"))).with(ers.KindOCSP, revoked).want(t, "invalid [revoked] false 1")
	by(signer, listOf("DE", granted(ca), service("withdrawn"))).with(ers.KindOCSP, revoked).want(t, "indeterminate [revocation-unusable] false 2030")

	const unmoved = "valid [revocation-missing] true 2030"
	foreign := listOf("DE", granted(ca))
	foreign.Others = []listtest.Service{granted(authority), service("granted")}
	by(signer, foreign).with(ers.KindOCSP, revoked).want(t, unmoved)
	by(signer, own).with(ers.KindOCSP, issue(Root(), "Unlisted", testtsa.Responder, 2000, 2040).OCSP(answer)).want(t, unmoved)
	by(signer, own).with(ers.KindOCSP, good).want(t, unmoved)

	root := issue(nil, "Own root", testtsa.TSA, 2000, 2030)
	answer.About = &testtsa.Identity{Cert: root.Cert, Issuer: root}
	by(root, listOf("DE", granted(root), service("granted"))).with(ers.KindOCSP, responder.OCSP(answer)).want(t, "invalid [revoked] false 1")
}

func TestQualifiedOnlyUnderEIDAS(t *testing.T) {
	start := time.Date(2016, 6, 30, 22, 0, 0, 0, time.UTC)
	service := granted(authority, qtst("granted", start), qtst("undersupervision", Year(2012)))
	by(authority, listOf("HU", service)).stampedAt(start).want(t, "valid [] true 2030")
	earlier := by(authority, listOf("HU", service)).stampedAt(start.Add(-time.Second)).want(t, "valid [] false 2030")
	foreign := by(authority, listOf("RS", service)).want(t, "valid [] false 2030")
	if earlier.TimeStamps[0].Service.Status != "undersupervision" || foreign.TimeStamps[0].Service.Status != "granted" {
		t.Error(earlier.TimeStamps[0].Service, foreign.TimeStamps[0].Service)
	}
}

func TestNoEntryHidesAWithdrawal(t *testing.T) {
	slovak := listOf("SK", granted(authority))
	withdrawn := func(year int) listtest.Service { return granted(authority, qtst("withdrawn", Year(year))) }
	report := by(authority, listOf("CZ", withdrawn(2019)), slovak).want(t, "valid [service-status] false 2030")
	if s := report.TimeStamps[0].Service; s.List != "CZ" || s.Status != "withdrawn" {
		t.Error(s)
	}
	by(authority, listOf("CZ", withdrawn(2019)), slovak).strictly().want(t, "indeterminate [service-status] false 2019")
	by(authority, listOf("CZ", withdrawn(2023)), slovak).want(t, "valid [service-status] false 2030")
	by(authority, listOf("CZ", withdrawn(2023)), slovak).strictly().want(t, "indeterminate [service-status] false 2023")
	by(authority, listOf("CZ", withdrawn(2019), granted(authority))).want(t, "valid [service-status] false 2030")
	by(authority, listOf("RS", withdrawn(2019)), slovak).want(t, "valid [service-status] true 2030")
	by(authority, listOf("CZ", granted(authority, qtst("recognisedatnationallevel", Year(2019)))), slovak).want(t, "valid [service-status] false 2030")
	renamed := Root().Issue(testtsa.Template{Name: "Other name", Seed: "Listed TSA", From: Year(2000), Until: Year(2030)})
	by(authority, listOf("CZ", granted(renamed, qtst("withdrawn", Year(2019)))), slovak).want(t, "valid [service-status] false 2030")
}

func TestAWithdrawalThatWasUndone(t *testing.T) {
	gap := time.Date(2016, 7, 1, 10, 0, 0, 0, time.UTC)
	history := []listtest.Entry{qtst("withdrawn", Year(2023)), qtst("granted", gap.Add(time.Minute)), qtst("withdrawn", gap)}
	c := by(authority, listOf("EE", granted(authority, history...), granted(Signer()))).stampedAt(Year(2014))
	for at, want := range map[time.Time]struct{ outcome, advice string }{
		Year(2015): {"valid [] false 2023", ""},
		gap:        {"indeterminate [service-status] false 2023", "good again from 2016-07-01T10:01:00Z"},
		Year(2020): {"valid [] false 2023", ""},
		Year(2025): {"indeterminate [service-status] false 2023", "verify as of a time before 2023-01-01"},
	} {
		c.options.At = at
		if report := c.want(t, want.outcome); !strings.Contains(fmt.Sprint(report.Findings), want.advice) {
			t.Error(report.Findings)
		}
	}
	c.options.At = Year(2020)
	c.renewed = gap
	c.want(t, "indeterminate [service-status] false 2016")
}

func TestACertificateThatNobodyConfirmsGainsNothing(t *testing.T) {
	homeMade := issue(nil, "Listed TSA", testtsa.TSA, 2018, 2040)
	again := issue(Root(), "Listed TSA", testtsa.TSA, 2018, 2040)
	crl := Root().CRL(testtsa.List{From: Year(2022), Until: Year(2100), Revoked: []testtsa.Revoked{{Identity: authority, At: Year(2019), Reason: pki.Superseded}}})
	superseded := func(signer *testtsa.Identity) trial {
		return by(signer, listOf("AT", granted(authority))).with(ers.KindCRL, crl).with(ers.KindCertificate, Root().Cert.Raw)
	}
	superseded(again).want(t, "valid [] true 2040")
	superseded(homeMade).want(t, "indeterminate [revoked-reason-unclear] false 2019")

	forEncryption := testtsa.KeyUsage(testtsa.UsageEncipher)
	for _, listed := range []*testtsa.Identity{
		issue(Root(), "Listed TSA", testtsa.Responder, 2000, 2030),
		issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2030, forEncryption),
	} {
		by(again, listOf("AT", granted(listed))).want(t, "valid [] true 2040")
		by(homeMade, listOf("AT", granted(listed))).want(t, "indeterminate [path-untrusted] false 2040")
	}

	unknown := testtsa.Extension{OID: "1.2.3.4", Critical: true, Value: []byte{5, 0}}
	restricted := issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2030, unknown)
	by(homeMade, listOf("AT", granted(restricted))).want(t, "indeterminate [path-critical-extension] false 2040")
	by(restricted, listOf("AT", granted(authority))).want(t, "indeterminate [path-critical-extension] false 2030")

	brief := listOf("AT", granted(issue(Root(), "Listed TSA", testtsa.TSA, 2000, 2022)))
	by(homeMade, brief).want(t, "valid [listed-certificate-expired] true 2022")
	by(homeMade, brief).strictly().want(t, "indeterminate [expired] false 2022")
}

func TestAReissuedCAKeepsItsLimits(t *testing.T) {
	under := func(ca, listed *testtsa.Identity) trial {
		return by(issue(ca, "TSA", testtsa.TSA, 2015, 2030), listOf("IS", granted(listed)))
	}
	limited := issue(Root(), "CA", testtsa.CA, 2000, 2040, testtsa.KeyPeriod(true, Year(2000), Year(2010)))
	under(issue(Root(), "CA", testtsa.CA, 2000, 2041), limited).want(t, "indeterminate [certificate-not-valid revocation-missing] false 2020")

	expired := issue(Root(), "CA", testtsa.CA, 2000, 2019)
	restricted := issue(Root(), "CA", testtsa.CA, 2000, 2040, testtsa.Extension{OID: "1.2.3.4", Critical: true, Value: []byte{5, 0}})
	under(restricted, expired).want(t, "indeterminate [certificate-not-valid revocation-missing] false 2019")
	renamed := Root().Issue(testtsa.Template{Name: "Other name", Seed: "CA", Role: testtsa.CA, From: Year(2000), Until: Year(2040)})
	under(expired, expired).with(ers.KindCertificate, renamed.Cert.Raw).want(t, "indeterminate [certificate-not-valid revocation-missing] false 2019")
}

func TestTheWithdrawalOfACAAboveIsNamed(t *testing.T) {
	ca := issue(Root(), "CA", testtsa.CA, 2000, 2040)
	signer := issue(ca, "TSA", testtsa.TSA, 2000, 2030)
	slovak := listOf("SK", granted(signer))
	by(signer, slovak, listOf("CZ", granted(ca))).want(t, "valid [] true 2030")
	for _, year := range []int{2019, 2023} {
		report := by(signer, slovak, listOf("CZ", granted(ca, qtst("withdrawn", Year(year))))).want(t, "valid [service-status] true 2030")
		if !strings.Contains(fmt.Sprint(report.Findings), "withdrawn since") {
			t.Error(report.Findings)
		}
	}
}

func TestAListedResponderDoesNotVouch(t *testing.T) {
	ca := issue(Root(), "CA", testtsa.CA, 2000, 2040)
	signer := issue(ca, "TSA", testtsa.TSA, 2000, 2030)
	responder := issue(Root(), "Responder", testtsa.Responder, 2000, 2040)
	status := listtest.Service{Name: "Status", Certificates: [][]byte{responder.Cert.Raw}, History: []listtest.Entry{{Type: "Certstatus/OCSP/QC", Status: "granted", From: Year(2017)}}}
	answer := testtsa.Answer{About: signer, From: Year(2024), Until: Year(2100)}
	listed := by(signer, listOf("DE", granted(ca), status))
	const unmoved = "valid [revocation-missing] true 2030"
	report := listed.with(ers.KindOCSP, responder.OCSP(answer)).want(t, unmoved)
	if !strings.Contains(fmt.Sprint(report.Findings), "the OCSP response of 2024-01-01") {
		t.Errorf("the unused response is not named: %v", report.Findings)
	}
	answer.Unknown = true
	listed.with(ers.KindOCSP, responder.OCSP(answer)).want(t, unmoved)
}

func TestTheServiceInGoodStandingIsReported(t *testing.T) {
	ca := issue(Root(), "CA", testtsa.CA, 2000, 2040)
	signer := issue(ca, "TSA", testtsa.TSA, 2000, 2030)
	// Outside the EU neither service is qualified.
	report := by(signer, listOf("RS", granted(signer)), listOf("ME", granted(ca, qtst("withdrawn", Year(2019))))).report(t)
	service := report.TimeStamps[0].Service
	if service.List != "RS" || service.Status != "granted" {
		t.Errorf("%+v", service)
	}
}
