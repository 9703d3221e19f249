package bench

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

// BenchmarkOneRecordWithTrustedLists verifies a real qualified record with the
// lists of 2026, each time in a new process, and then a directory of its copies.
func BenchmarkOneRecordWithTrustedLists(b *testing.B) {
	lists := filepath.Join(peer.Dir(b, "ERSKIT_LISTS"), "2026")
	c := peer.Corpus(b, func(c peer.Case) bool { return c.ID == "asn1/dss-c-b-b-basic" })[0]
	erskit, dir := build(b), b.TempDir()
	for i := range 1000 {
		Write(b, dir, strconv.Itoa(i)+".ers", Must(os.ReadFile(c.Record)))
		Write(b, dir, strconv.Itoa(i), Must(os.ReadFile(c.Data[0])))
	}
	verifying := func(path string) job {
		return command(erskit, "verify", path, "--trust-lists", lists, "--at", "2026-09-01")
	}
	costs := measure(b, 5, verifying(filepath.Join(dir, "0.ers")), verifying(dir))
	if !bytes.Contains(costs[0].output, []byte("is qualified")) {
		b.Fatalf("%s", costs[0].output)
	}
	b.ReportMetric(costs[0].seconds, "s")
	b.ReportMetric(costs[0].mebibytes, "MiB")
	b.ReportMetric(costs[1].seconds/costs[0].seconds, "x-for-1000")
}

// BenchmarkSharedTrust verifies, in memory, a renewed record whose tokens hold a
// path and its CRLs. What trust adds is the difference between the two modes.
func BenchmarkSharedTrust(b *testing.B) {
	ca := Root().Issue(testtsa.Template{Name: "CA", Role: testtsa.CA, From: Year(2000), Until: Year(2100)})
	signer := ca.Issue(testtsa.Template{Name: "TSA", From: Year(2000), Until: Year(2100)})
	in := func(year int) *TSA {
		tsa, list := By(signer, Year(year)), testtsa.List{From: Year(year), Until: Year(2100)}
		tsa.CRLs = [][]byte{ca.CRL(list), Root().CRL(list)}
		return tsa
	}
	record := Rehash(Renew(Create(ers.ASN1, in(2010), "data"), in(2015)), in(2020), "data")
	for name, options := range map[string]verify.Options{"integrity": {IntegrityOnly: true}, "trust": {Anchors: [][]byte{Root().Cert.Raw}}} {
		b.Run(name, func(b *testing.B) {
			v := Must(verify.New(options))
			for b.ReportAllocs(); b.Loop(); {
				if report := Must(v.Verify(b.Context(), record, Data("data")...)); len(report.Findings) > 0 {
					b.Fatal(report.Findings)
				}
			}
		})
	}
}

const mark = "NUMBERED"

// numberedCopies returns an attribute with copies of der, each with a number in place of mark.
func numberedCopies(kind string, der []byte, count int) ers.Attribute {
	var values []byte
	for i := range count {
		values = append(values, bytes.Replace(der, []byte(mark), fmt.Appendf(nil, "%0*d", len(mark), i), 1)...)
	}
	return ers.Attribute{Kind: ers.KindASN1, Type: kind, Value: values}
}

// BenchmarkCostlyValidationData verifies records within the limits whose
// certificates and revocation data are made to cause work.
func BenchmarkCostlyValidationData(b *testing.B) {
	const certificates, crls, responses = "2.5.4.37", "2.5.4.39", "1.3.6.1.5.5.7.16.2"
	marked := []testtsa.Extension{{OID: "2.999.1", Value: []byte(mark)}}
	issue := func(ca *testtsa.Identity, t testtsa.Template) *testtsa.Identity {
		t.From, t.Until, t.Extensions = Year(2000), Year(2100), append(marked, t.Extensions...)
		return ca.Issue(t)
	}
	ca := issue(Root(), testtsa.Template{Name: "CA", Role: testtsa.CA})
	signer := issue(ca, testtsa.Template{Name: "TSA"})
	slow := issue(nil, testtsa.Template{Name: "CA", Role: testtsa.CA, Seed: "slow", Key: testtsa.P521})
	list := testtsa.List{From: Year(2020), Until: Year(2100), Extensions: marked}
	long := list
	for i := range 1_500_000 {
		long.Revoked = append(long.Revoked, testtsa.Revoked{Identity: &testtsa.Identity{Cert: &pki.Certificate{Serial: []byte(strconv.Itoa(i))}}, At: Year(2020)})
	}
	names := testtsa.Extension{OID: "2.5.29.17", Value: ber.EncodeSequence(bytes.Repeat([]byte{0x82, 0}, 500_000))}
	// The parts take the place of a whole common name, of the same length.
	parts := bytes.Repeat(ber.Encode(ber.Set, ber.EncodeSequence(ber.MustOID("2.5.4.3").DER(), ber.Encode(ber.UTF8String, []byte("A b")))), limits.NameParts)
	wordy := issue(nil, testtsa.Template{Name: strings.Repeat("x", len(parts)-17), Role: testtsa.CA})
	filler := ber.Open(wordy.Cert.Subject.Raw).Any().Full
	if len(filler) != len(parts) {
		b.Fatal(len(filler), len(parts))
	}
	answer := issue(ca, testtsa.Template{Name: "Responder", Role: testtsa.Responder}).OCSP(testtsa.Answer{About: signer, From: Year(2020), Until: Year(2100)})
	erskit, dir := build(b), b.TempDir()
	root, data := Write(b, dir, "root", Root().Cert.Raw), Write(b, dir, "data", "data")
	for name, c := range map[string]struct {
		stamps int
		items  []ers.Attribute
	}{
		"namesakes":      {1, []ers.Attribute{numberedCopies(certificates, slow.Cert.Raw, 100_000)}},
		"twins":          {5000, []ers.Attribute{numberedCopies(certificates, ca.Cert.Raw, 40_000)}},
		"forged-lists":   {1, []ers.Attribute{numberedCopies(crls, ca.CRL(list), 200_000)}},
		"long-list":      {1, []ers.Attribute{{Kind: ers.KindCRL, Value: ca.CRL(long)}}},
		"many-names":     {1, []ers.Attribute{numberedCopies(certificates, issue(slow, testtsa.Template{Name: "CA", Extensions: []testtsa.Extension{names}}).Cert.Raw, 60)}},
		"long-names":     {1, []ers.Attribute{numberedCopies(certificates, bytes.ReplaceAll(wordy.Cert.Raw, filler, parts), 30_000)}},
		"replayed-OCSP":  {5000, []ers.Attribute{numberedCopies(responses, answer, 4000)}},
		"many-responses": {1, []ers.Attribute{numberedCopies(responses, answer, 80_000)}},
	} {
		b.Run(name, func(b *testing.B) {
			record := Create(ers.ASN1, By(signer, Year(2020)), "data")
			chain := record.Chains[0]
			for i := 1; i < c.stamps; i++ {
				token := By(signer, Year(2020).Add(time.Duration(i)*time.Hour)).Token("sha256", ers.SHA256.Sum(chain.Stamps[i-1].Token))
				chain.Stamps = append(chain.Stamps, ers.Stamp{Hash: ers.SHA256, Token: token, TokenType: ers.RFC3161})
			}
			path := Write(b, b.TempDir(), "record", Must(Codecs[ers.ASN1].Encode(&ers.Evidence{Info: c.items, Chains: []ers.Chain{chain}})).Bytes())
			// Any verdict will do, and so will a refusal.
			cost := measure(b, 1, command("sh", "-c", `"$@"; [ $? -le 3 ] && times`, "sh", erskit, "verify", path, data, "--trust", root))[0]
			times := strings.Fields(string(cost.output)) // the last two are the child's
			user, system := Must(time.ParseDuration(times[len(times)-2])), Must(time.ParseDuration(times[len(times)-1]))
			b.ReportMetric((user + system).Seconds(), "CPU-s")
			b.ReportMetric(cost.mebibytes, "MiB")
			b.Logf("%.13s, too costly: %t", cost.output, bytes.Contains(cost.output, []byte("trust-too-costly")))
		})
	}
}
