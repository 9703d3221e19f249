package archive_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

func validateXML(t *testing.T, files []string) {
	t.Run("xmllint", func(t *testing.T) {
		peer.Run(t, "", "xmllint", append([]string{"--noout", "--nonet", "--schema", peer.Schema(t)}, files...)...)
	})
}

func TestCorpusIsSealedAndRenewed(t *testing.T) {
	dir, authority := t.TempDir(), &tsa.Client{URL: peer.NewOpenSSLTSA(t).URL}
	var xmlFiles []string
	cases := peer.Corpus(t, func(c peer.Case) bool { return peer.IntactDetached(c) && len(c.Data) > 0 })
	for i, c := range cases {
		source := Must(anyers.ReadFile(c.Record))
		sealed := Must(convert.Convert(t.Context(), source, CaseData(c), convert.Options{Method: convert.Sealed, TSA: authority})).Record
		// The seal is renewed, and so is the other producer's record as it stands.
		for j, record := range []*ers.Record{sealed, source} {
			for _, h := range []ers.Hash{"", ers.SHA512} {
				record = Must(archive.Renew(t.Context(), record, CaseData(c), archive.RenewOptions{TSA: authority, Hash: h})).Record
			}
			report := Must(verify.Integrity().Verify(t.Context(), Must(anyers.Parse(record.Bytes())), CaseData(c)...))
			if report.Verdict != verify.Intact || !report.ExistedAt.Equal(c.ExistedAt) || len(record.Chains) < 2 {
				t.Errorf("%s: %s at %s: %v", c.ID, report.Verdict, report.ExistedAt, report.Findings)
			}
			if j == 0 && (record.Syntax == source.Syntax || !bytes.Equal(record.Source(), source.Bytes())) {
				t.Errorf("%s: the seal does not hold its source", c.ID)
			}
			if record.Syntax == ers.XML {
				xmlFiles = append(xmlFiles, Write(t, dir, fmt.Sprint(i, j), record.Bytes()))
				if j == 1 && !isSubsequence(source.Bytes(), record.Bytes()) {
					t.Errorf("%s: renewal did more than insert", c.ID)
				}
			}
		}
	}
	t.Logf("%d records", len(cases))
	validateXML(t, xmlFiles)
}

func isSubsequence(old, renewed []byte) bool {
	for _, b := range renewed {
		if len(old) > 0 && old[0] == b {
			old = old[1:]
		}
	}
	return len(old) == 0
}

func TestPeersAcceptEveryStageOfOurRecords(t *testing.T) {
	openssl := peer.NewOpenSSLTSA(t)
	anchors := Must(verify.ReadCertificates(Must(os.ReadFile(openssl.Root))))
	verifier := Must(verify.New(verify.Options{Anchors: anchors}))
	// A CRL goes into the tokens, as validation data does before a renewal.
	crl := ers.Attribute{Kind: ers.KindCRL, Value: Root().CRL(testtsa.List{From: Year(2020), Until: Year(2100)})}
	withCRL := Must(verify.New(verify.Options{Anchors: anchors, Validation: []ers.Attribute{crl}}))
	authority, stages := &tsa.Client{URL: openssl.URL}, t.TempDir()
	var jobs [][]string
	var xmlFiles []string
	for _, count := range []int{1, 5} {
		dir := t.TempDir()
		for i := range count {
			Write(t, dir, fmt.Sprint("file", i), fmt.Sprint("content ", i))
		}
		keep := func(o convert.Outcome) {
			if o.Err != nil {
				t.Fatal(o.Err)
			}
			record := Must(anyers.ReadFile(o.Output))
			path := Write(t, stages, fmt.Sprint(len(jobs)+len(xmlFiles)), record.Bytes())
			if data, _ := layout.Stem(o.Output); record.Syntax == ers.ASN1 {
				jobs = append(jobs, []string{path, data})
			} else {
				xmlFiles = append(xmlFiles, path)
			}
		}
		both := []ers.Syntax{ers.ASN1, ers.XML}
		err := archive.CreateFiles(t.Context(), archive.DataFiles(dir), archive.CreateOptions{TSA: authority, Syntaxes: both, Verifier: verifier}, keep)
		for _, options := range []archive.RenewOptions{{}, {Verifier: withCRL}, {}, {Hash: ers.SHA512}, {}} {
			options.TSA, options.Verifier = authority, cmp.Or(options.Verifier, verifier)
			err = errors.Join(err, archive.RenewFiles(t.Context(), entriesOf(dir), options, keep))
		}
		if err != nil || len(jobs) < 6*count {
			t.Fatal(len(jobs), err)
		}
	}
	validateXML(t, xmlFiles)
	control := []string{jobs[0][0], openssl.Root}
	for i, verdict := range peer.BouncyCastleVerdicts(t, append(jobs, control)) {
		if (verdict == "ok") != (i < len(jobs)) {
			t.Errorf("record %d: %s", i, verdict)
		}
	}
}

// Bouncy Castle hashes the DER of a token, and others its stored bytes.
func TestRenewalsOfABERToken(t *testing.T) {
	stamp := Create(ers.ASN1, At(2010), "data").Initial()
	stamp.Token = Indefinite(stamp.Token, 3)
	record, dir := Must(Codecs[ers.ASN1].Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: []ers.Stamp{stamp}}}})), t.TempDir()
	data := Write(t, dir, "data", "data")
	var jobs [][]string
	for i, options := range []archive.RenewOptions{{TSA: At(2015)}, {TSA: At(2015), Hash: ers.SHA512}} {
		renewed := Must(archive.Renew(t.Context(), record, Data("data"), options))
		jobs = append(jobs, []string{Write(t, dir, fmt.Sprint(i), renewed.Record.Bytes()), data})
		leaves, h := renewed.Record.Latest().Leaves(), renewed.Record.Latest().Hash
		if len(leaves) != 2 || len(renewed.Report.Findings) > 0 {
			t.Fatal(len(leaves), renewed.Report.Findings)
		}
		for _, leaf := range leaves { // as a producer that lists only one would have it
			evidence := renewed.Record.Evidence
			evidence.Chains = slices.Clone(evidence.Chains)
			last := &evidence.Chains[len(evidence.Chains)-1]
			last.Stamps = append(slices.Clone(last.Stamps[:len(last.Stamps)-1]), ers.Stamp{Hash: h, Token: At(2015).Token(string(h), leaf), TokenType: ers.RFC3161})
			if _, err := verify.Integrity().Check(t.Context(), Must(Codecs[ers.ASN1].Encode(&evidence)), Data("data")...); err != nil {
				t.Error(err)
			}
		}
	}
	if verdicts := peer.BouncyCastleVerdicts(t, jobs); !slices.Equal(verdicts, []string{"ok", "ok"}) {
		t.Error(verdicts)
	}
}
