package verify_test

import (
	"bytes"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

// lasting issues a certificate that is valid throughout the tests.
func lasting(ca *testtsa.Identity, t testtsa.Template) *testtsa.Identity {
	if t.From = Year(2000); t.Until.IsZero() {
		t.Until = Year(2100)
	}
	return ca.Issue(t)
}

func certificate(id *testtsa.Identity) ers.Attribute {
	return ers.Attribute{Kind: ers.KindCertificate, Value: id.Cert.Raw}
}

func listOf(ca *testtsa.Identity, year int, revoked ...testtsa.Revoked) ers.Attribute {
	return ers.Attribute{Kind: ers.KindCRL, Value: ca.CRL(testtsa.List{From: Year(year), Until: Year(2100), Revoked: revoked})}
}

func answerOf(responder, about *testtsa.Identity, year int, revoked *testtsa.Revoked) ers.Attribute {
	return ers.Attribute{Kind: ers.KindOCSP, Value: responder.OCSP(testtsa.Answer{About: about, From: Year(year), Until: Year(2100), Revoked: revoked})}
}

func compromise(id *testtsa.Identity) testtsa.Revoked {
	return testtsa.Revoked{Identity: id, At: Year(2021), Reason: pki.KeyCompromise}
}

// holding returns record with the items in a place that no signature covers.
func holding(record *ers.Record, items ...ers.Attribute) *ers.Record {
	return Must(Codecs[record.Syntax].Encode(&ers.Evidence{Info: items, Chains: record.Chains}))
}

func TestNoAddedItemUndoesARevocation(t *testing.T) {
	ofCA := func(issuer *testtsa.Identity, seed string, year int, extensions ...testtsa.Extension) *testtsa.Identity {
		return lasting(issuer, testtsa.Template{Name: "CA", Role: testtsa.CA, Seed: seed, Until: Year(year), Extensions: extensions})
	}
	otherRoot := lasting(nil, testtsa.Template{Name: "Other Root", Role: testtsa.CA})
	ca, newKey, impostor := ofCA(Root(), "", 2100), ofCA(Root(), "new", 2100), ofCA(nil, "impostor", 2100)
	twin, muteTwin := ofCA(Root(), "", 2101), ofCA(Root(), "", 2102, testtsa.KeyUsage(testtsa.UsageCertSign))
	signer, responder := lasting(ca, testtsa.Template{Name: "TSA"}), lasting(ca, testtsa.Template{Name: "Responder", Role: testtsa.Responder})
	record := Create(ers.ASN1, By(signer, Year(2020)), "data")
	early := testtsa.Revoked{Identity: signer, At: Year(2019), Reason: pki.Superseded}
	revocations := [][]ers.Attribute{
		{listOf(ca, 2022, compromise(signer))},
		{listOf(ca, 2022, early)},
		{listOf(Root(), 2022, compromise(ca))},
		{listOf(newKey, 2022, compromise(signer)), certificate(newKey)},
		{answerOf(ca, signer, 2022, new(compromise(signer)))},
		{answerOf(responder, signer, 2022, new(compromise(signer)))},
		{answerOf(responder, signer, 2022, &early)},
		{answerOf(Root(), ca, 2022, new(compromise(ca)))},
	}
	additions := []ers.Attribute{
		certificate(twin), certificate(muteTwin), certificate(newKey), certificate(impostor), certificate(otherRoot),
		certificate(ofCA(otherRoot, "", 2100)), certificate(ofCA(impostor, "", 2100)), certificate(ofCA(newKey, "", 2100)),
		certificate(ofCA(Root(), "new", 2101, testtsa.KeyUsage(testtsa.UsageCertSign))),
		certificate(lasting(ca, testtsa.Template{Name: "Responder", Role: testtsa.Responder, Until: Year(2010)})),
		listOf(ca, 2021), listOf(ca, 2024), listOf(Root(), 2024), listOf(otherRoot, 2024), listOf(newKey, 2024), listOf(impostor, 2024),
		listOf(ca, 2024, compromise(responder)), listOf(Root(), 2024, compromise(newKey)),
		listOf(ca, 2024, testtsa.Revoked{Identity: signer, At: Year(2023), Reason: pki.RemoveFromCRL}),
		listOf(ca, 2024, testtsa.Revoked{Identity: signer, At: Year(2023), Reason: pki.Superseded}),
		answerOf(responder, signer, 2024, nil), answerOf(ca, signer, 2024, nil), answerOf(Root(), twin, 2024, nil),
		answerOf(ca, responder, 2024, new(compromise(responder))), answerOf(impostor, signer, 2024, nil),
	}
	var flood []ers.Attribute
	for i := range 250 {
		role := []testtsa.Role{testtsa.CA, testtsa.Responder}[i%2]
		flood = append(flood, certificate(lasting(impostor, testtsa.Template{Name: "CA", Role: role, Seed: "impostor", Until: Year(2100 + i)})))
	}
	options := verify.Options{Anchors: [][]byte{Root().Cert.Raw, otherRoot.Cert.Raw}, At: Year(2025)}
	v := Must(verify.New(options))
	verdict := func(items []ers.Attribute) *verify.Report {
		return Must(v.Verify(t.Context(), holding(record, items...), Data("data")...))
	}
	if report := verdict(additions[:16]); report.Verdict != verify.Valid {
		t.Fatalf("the record is not good without a revocation: %v", report.Findings)
	}
	for i, revocation := range revocations {
		if report := verdict(revocation); find(report, "revoked") == nil {
			t.Fatalf("revocation %d: %v", i, report.Findings)
		}
		for j, addition := range additions {
			if report := verdict(append([]ers.Attribute{addition}, revocation...)); report.Verdict.Good() {
				t.Errorf("addition %d undoes revocation %d: %v", j, i, report.Findings)
			}
		}
	}
	Property(t, func(p *rapid.T) {
		items := slices.Concat(rapid.SampledFrom(revocations).Draw(p, "revocation"), rapid.SliceOfN(rapid.SampledFrom(additions), 1, 30).Draw(p, "additions"))
		items = rapid.Permutation(items).Draw(p, "order")
		if rapid.IntRange(0, 9).Draw(p, "flood") == 9 {
			items = slices.Concat(flood, items)
		}
		if report := verdict(items); report.Verdict.Good() {
			p.Fatal(report.Findings)
		}
	})
}

// spoilt returns copies of der, each with other bytes in place of the last three of old.
func spoilt(kind ers.Kind, der, old []byte, count int) (items []ers.Attribute) {
	end := bytes.LastIndex(der, old) + len(old)
	for i := range count {
		changed := bytes.Clone(der)
		copy(changed[end-3:], []byte{byte(i >> 16), byte(i >> 8), byte(i)})
		items = append(items, ers.Attribute{Kind: kind, Value: changed})
	}
	return items
}

func TestWorkOnValidationDataIsBounded(t *testing.T) {
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
	signer := lasting(ca, testtsa.Template{Name: "TSA"})
	record := Create(ers.ASN1, By(signer, Year(2020)), "data")
	// A signature of no known algorithm is charged like any, and takes no time.
	list := bytes.ReplaceAll(listOf(ca, 2022).Value, ber.MustOID("1.2.840.10045.4.3.2").DER(), ber.MustOID("1.2.840.10045.4.3.9").DER())
	hidden := listOf(ca, 2022, compromise(signer))
	v := Must(verify.New(trusting(Year(2025))))
	forged := spoilt(ers.KindCRL, list, list, 25_000)
	holder := func(items []ers.Attribute) *ers.Record {
		var attributes []ers.Attribute
		for chunk := range slices.Chunk(items, 1000) {
			var values []byte
			for _, item := range chunk {
				values = append(values, item.Value...)
			}
			attributes = append(attributes, ers.Attribute{Kind: ers.KindASN1, Type: "2.5.4.39", Value: values})
		}
		return holding(record, attributes...)
	}
	report := Must(v.Verify(t.Context(), holder(append(forged, hidden)), Data("data")...))
	if report.Verdict.Good() || find(report, "trust-too-costly") == nil {
		t.Errorf("%s: %v", report.Verdict, report.Findings)
	}
	options := trusting(Year(2025))
	options.Validation = append(forged, hidden)
	if report := judge(t, options, record); find(report, "revoked") == nil || find(report, "trust-too-costly") != nil {
		t.Errorf("what the user gives is charged to the record: %v", report.Findings)
	}
}

func TestSharedWorkGivesEachRecordItsOwnAnswer(t *testing.T) {
	signer := until(2015)
	first := By(signer, Year(2010))
	revoked := []ers.Attribute{listOf(Root(), 2014, testtsa.Revoked{Identity: signer, At: Year(2012), Reason: pki.KeyCompromise})}
	var records []*ers.Record
	for _, h := range []ers.Hash{ers.SHA1, ers.SHA256} {
		for _, year := range []int{2011, 2013, 2016} {
			record := Renew(CreateWith(ers.ASN1, h, first, "data"), At(year))
			records = append(records, record, holding(record, revoked...), Rehash(record, At(2020), "data"))
		}
	}
	shared := Must(verify.New(trusting(Year(2025))))
	var all sync.WaitGroup
	for range 3 {
		for i, record := range records {
			all.Go(func() {
				got, want := Must(shared.Verify(t.Context(), record, Data("data")...)), judge(t, trusting(Year(2025)), record)
				if summary := func(r *verify.Report) string {
					return fmt.Sprint(r.Verdict, r.Findings, r.TimeStamps, r.RenewBy.Format(time.RFC3339))
				}; summary(got) != summary(want) {
					t.Errorf("record %d:\n%s\n%s", i, summary(got), summary(want))
				}
			})
		}
	}
	all.Wait()
}

func TestNothingBesideACRLHidesIt(t *testing.T) {
	list := listOf(Root(), 2022, compromise(Signer())).Value
	values := func(lists ...[]byte) []byte {
		return ber.EncodeSequence(ber.Encode(ber.Context(0), ber.EncodeSequence(lists...)))
	}
	for name, value := range map[string][]byte{
		"more lists than one place may hold": values(bytes.Repeat(listOf(Root(), 2021).Value, limits.RevocationItems+1), list),
		"a value of another type":            append(ber.Encode(ber.Null), values(list)...),
	} {
		tsa := At(2020)
		tsa.UnsignedAttributes = [][]byte{ber.EncodeAttribute(pki.OIDRevocationValues, value)}
		for place, record := range map[string]*ers.Record{
			"token":  Create(ers.ASN1, tsa, "data"),
			"record": holding(Create(ers.ASN1, At(2020), "data"), ers.Attribute{Kind: ers.KindASN1, Type: pki.OIDRevocationValues.String(), Value: value}),
		} {
			report, err := Must(verify.New(trusting(Year(2025)))).Verify(t.Context(), record, Data("data")...)
			if err == nil && find(report, "revoked") == nil {
				t.Errorf("%s, in the %s: %v", name, place, report.Findings)
			}
		}
	}
}

func TestBrokenFramingHidesNoRevocation(t *testing.T) {
	responder := lasting(Root(), testtsa.Template{Name: "Responder", Role: testtsa.Responder})
	list, plain := listOf(Root(), 2022, compromise(Signer())).Value, Create(ers.ASN1, At(2020), "data")
	basic := Must(pki.UnwrapOCSP(answerOf(responder, Signer(), 2022, new(compromise(Signer()))).Value))
	fields := ber.Open(basic)
	signed := slices.Concat(fields.Any().Full, fields.Any().Full, fields.Any().Full)
	tagged := func(tag int, items ...[]byte) []byte {
		return ber.Encode(ber.Context(tag), ber.EncodeSequence(items...))
	}
	values := func(fields ...[]byte) *ers.Record {
		return holding(plain, ers.Attribute{Kind: ers.KindASN1, Type: pki.OIDRevocationValues.String(), Value: ber.EncodeSequence(fields...)})
	}
	inToken := func(list []byte) *ers.Record {
		tsa := At(2020)
		tsa.CRLs = [][]byte{list}
		return Create(ers.ASN1, tsa, "data")
	}
	v := Must(verify.New(trusting(Year(2025))))
	swallowsHeader := []byte{0x30, byte(Must(ber.ParseHeader(list)).Size)}
	for _, junk := range [][]byte{{0, 0}, {0xff}, {0x30, 0x80}, {4, 0x84, 0x7f, 0, 0, 0}, {4, 9}, swallowsHeader} {
		records := map[string]*ers.Record{
			"before a CRL":              values(tagged(0, junk, list)),
			"before the CRLs":           values(junk, tagged(0, list)),
			"before a response":         values(tagged(1, junk, basic)),
			"before a responder":        values(tagged(1, ber.EncodeSequence(signed, tagged(0, junk, responder.Cert.Raw)))),
			"before a response's certs": values(tagged(1, ber.EncodeSequence(signed, junk, tagged(0, responder.Cert.Raw)))),
			"after a CRL, in XML":       holding(Create(ers.XML, At(2020), "data"), ers.Attribute{Kind: ers.KindCRL, Value: slices.Concat(list, junk)}),
		}
		if bytes.Equal(junk, swallowsHeader) { // any other spoils the token
			records["in a token"] = inToken(slices.Concat(junk, list))
		}
		for place, record := range records {
			if report := Must(v.Verify(t.Context(), record, Data("data")...)); find(report, "revoked") == nil {
				t.Errorf("%x %s: %v", junk, place, report.Findings)
			}
		}
	}
	if report := Must(v.Verify(t.Context(), values(tagged(0, []byte{0, 0}, listOf(Root(), 2024).Value)), Data("data")...)); find(report, "revocation-missing") == nil {
		t.Errorf("a list amid damage vouches: %v", report.Findings)
	}
	nested := list
	for range 9 {
		nested = slices.Concat(ber.EncodeSequence(nested), ber.EncodeSequence(pki.OIDBasicOCSP.DER()), ber.Encode(ber.BitString, []byte{0}))
	}
	if report := Must(v.Verify(t.Context(), values(nested), Data("data")...)); find(report, "trust-too-costly") == nil {
		t.Errorf("items within items: %v", report.Findings)
	}
}

func TestTheEarliestOfManyEntriesCounts(t *testing.T) {
	var entries []testtsa.Revoked
	for i := range 3000 {
		entries = append(entries, testtsa.Revoked{Identity: Signer(), At: Year(2022).Add(time.Duration(i) * time.Second), Reason: pki.Superseded})
	}
	entries[1500].At = Year(2019)
	options := trusting(Year(2025))
	options.Validation = []ers.Attribute{listOf(Root(), 2024, entries...)}
	wantMessage(t, judge(t, options, Create(ers.ASN1, At(2020), "data")), "revoked", "revoked on 2019")
}

func TestOnlyAReportOfRevocationCastsDoubtWithoutTheIssuer(t *testing.T) {
	ca := lasting(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
	signer := lasting(ca, testtsa.Template{Name: "TSA"})
	alone := By(signer, Year(2020))
	alone.Certificates = [][]byte{signer.Cert.Raw}
	record := Create(ers.ASN1, alone, "data")
	for want, answer := range map[string]ers.Attribute{
		"valid [anchor-below-root]":                             answerOf(ca, signer, 2024, nil),
		"indeterminate [revocation-unusable anchor-below-root]": answerOf(ca, signer, 2024, new(compromise(signer))),
	} {
		options := verify.Options{At: Year(2025), Anchors: [][]byte{signer.Cert.Raw}, Validation: []ers.Attribute{answer}}
		got := outcome(judge(t, options, record))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
