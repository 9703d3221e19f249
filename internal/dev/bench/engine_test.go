package bench

import (
	"fmt"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

// batchesWithBothRenewals returns ASN.1 records of the texts, renewed in each
// way, under tokens of about 6 KB that batches of the size share.
func batchesWithBothRenewals(b *testing.B, texts []string, size int) (stored [][]byte, anchor []byte) {
	template := func(name string, role testtsa.Role) testtsa.Template {
		return testtsa.Template{Name: name, Role: role, Key: testtsa.RSA3072, Seed: "one key", From: Year(2000), Until: Year(2100)}
	}
	root := testtsa.Root(template("Root", testtsa.CA))
	ca := root.Issue(template("CA", testtsa.CA))
	signer := ca.Issue(template("TSA", testtsa.TSA))
	list := testtsa.List{From: Year(2000), Until: Year(2100)}
	crls, answers := [][]byte{root.CRL(list), ca.CRL(list)}, [][]byte{ca.OCSP(testtsa.Answer{About: signer, From: Year(2019)})}
	records := make([]*ers.Record, len(texts))
	for step, draft := range []func(int) (*ers.Draft, error){
		func(i int) (*ers.Draft, error) { return ers.Create(Codecs[ers.ASN1], ers.SHA256, Data(texts[i])...) },
		func(i int) (*ers.Draft, error) { return ers.RenewTimeStamp(records[i]) },
		func(i int) (*ers.Draft, error) { return ers.RenewHashTree(records[i], ers.SHA512, Data(texts[i])...) },
	} {
		tsa := By(signer, Year(2020+step))
		tsa.CRLs, tsa.OCSP = crls, answers
		for start := 0; start < len(texts); start += size {
			var batch ers.Batch
			drafts := make([]*ers.Draft, size)
			for i := range drafts {
				drafts[i] = Must(draft(start + i))
				batch.Add(drafts[i])
			}
			Must(tsa, batch.Stamp(b.Context(), tsa))
			for i, d := range drafts {
				records[start+i] = Must(batch.Finish(d))
			}
		}
	}
	for _, r := range records {
		stored = append(stored, r.Bytes())
	}
	return stored, root.Cert.Raw
}

// BenchmarkEngine reads and judges one renewed record in memory, with trust.
func BenchmarkEngine(b *testing.B) {
	for name, c := range map[string]struct{ records, batch int }{"shared-tokens": {4096, 4096}, "distinct-tokens": {400, 1}} {
		var texts []string
		for i := range c.records {
			texts = append(texts, fmt.Sprint("document ", i))
		}
		b.Run(name, func(b *testing.B) {
			stored, anchor := batchesWithBothRenewals(b, texts, c.batch)
			v := Must(verify.New(verify.Options{Anchors: [][]byte{anchor}, At: Year(2026)}))
			b.ReportAllocs()
			for i := 0; b.Loop(); i = (i + 1) % len(texts) {
				if report := Must(v.Verify(b.Context(), Must(anyers.Parse(stored[i])), Data(texts[i])...)); report.Verdict != verify.Valid {
					b.Fatal(report.Findings)
				}
			}
			b.ReportMetric(float64(len(stored[0])), "record-bytes")
		})
	}
}
