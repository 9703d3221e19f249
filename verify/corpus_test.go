package verify_test

import (
	"encoding/pem"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers/cms"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func verifyCaseWith(t *testing.T, v *verify.Verifier, c peer.Case) (*verify.Report, error) {
	if c.Syntax == "cms" {
		container := Must(cms.Open(c.Record))
		defer container.Close() //nolint:errcheck // only read
		return v.VerifyCMS(t.Context(), container, CaseData(c)...)
	}
	record, err := anyers.ReadFile(c.Record)
	if err != nil {
		return nil, err
	}
	return v.Verify(t.Context(), record, CaseData(c)...)
}

func TestCorpus(t *testing.T) {
	for _, c := range peer.Corpus(t, func(peer.Case) bool { return true }) {
		t.Run(c.ID, func(t *testing.T) {
			report, err := verifyCaseWith(t, verify.Integrity(), c)
			if (err != nil) != (c.Expect == "unreadable") {
				t.Fatalf("want %s, got the error %v", c.Expect, err)
			}
			if err != nil {
				return
			}
			if string(report.Verdict) != c.Expect || len(report.Embedded) != c.Embedded {
				t.Fatalf("%s with %d embedded: %v", report.Verdict, len(report.Embedded), report.Findings)
			}
			if c.Expect == "intact" && (!report.ExistedAt.Equal(c.ExistedAt) || !slices.Equal(report.Dialects, c.Dialects)) {
				t.Errorf("existedAt = %s, dialects = %v", report.ExistedAt, report.Dialects)
			}
			for _, fault := range c.Faults {
				place, kind, _ := strings.Cut(fault, " ")
				if !slices.ContainsFunc(report.Findings, func(f verify.Finding) bool {
					return f.Place == place && f.Severity == verify.Error && strings.Contains(f.Code, kind)
				}) {
					t.Errorf("no finding for %s among %v", fault, report.Findings)
				}
			}
		})
	}
}

// opensslAccepts reports whether openssl finds a path from the token to roots at the time.
func opensslAccepts(t *testing.T, raw []byte, roots [][]byte, at time.Time) bool {
	var bundle []byte
	for _, der := range roots {
		bundle = append(bundle, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})...)
	}
	dir := t.TempDir()
	return exec.Command("openssl", "cms", "-verify", "-inform", "DER", "-in", Write(t, dir, "token", raw), "-CAfile", Write(t, dir, "roots", bundle),
		"-no-CApath", "-no-CAstore", "-purpose", "any", "-attime", strconv.FormatInt(at.Unix(), 10)).Run() == nil
}

func TestCorpusTrust(t *testing.T) {
	peer.Need(t, "openssl")
	accepted, valid, beyondOpenSSL := 0, 0, 0
	for _, c := range peer.Corpus(t, peer.IntactDetached) {
		record := Must(anyers.ReadFile(c.Record))
		at := record.Latest().Time().Add(time.Second)
		var roots, tokens [][]byte
		for _, chain := range record.Chains {
			for _, stamp := range chain.Stamps {
				tokens = append(tokens, stamp.Token)
				for _, certificate := range Must(token.Parse(stamp.Token)).ParsedCertificates() {
					if certificate.SelfIssued() {
						roots = append(roots, certificate.Raw)
					}
				}
			}
		}
		judge := func(anchors [][]byte, at time.Time) *verify.Report {
			return Must(Must(verify.New(verify.Options{Anchors: anchors, At: at})).Verify(t.Context(), record, CaseData(c)...))
		}
		for name, report := range map[string]*verify.Report{
			"no anchor": judge(nil, at), "an unrelated anchor": judge([][]byte{Root().Cert.Raw}, at), "2090": judge(roots, Year(2090)),
		} {
			if report.Verdict != verify.Indeterminate {
				t.Errorf("%s with %s: %s", c.ID, name, report.Verdict)
			}
		}
		report := judge(roots, at)
		if slices.ContainsFunc(tokens, func(raw []byte) bool { return !opensslAccepts(t, raw, roots, Must(token.Parse(raw)).Time) }) {
			if report.Verdict == verify.Valid {
				beyondOpenSSL++
			}
			continue
		}
		if accepted++; report.Verdict == verify.Valid {
			valid++
		}
		for _, f := range report.Findings {
			if f.Verdict != "" && !strings.HasSuffix(f.Code, "-weak") {
				t.Errorf("%s: %v", c.ID, f)
			}
		}
	}
	if t.Logf("openssl accepts the chains of %d records; %d are valid, the rest weak; %d more are valid", accepted, valid, beyondOpenSSL); valid == 0 {
		t.Error("no record was valid")
	}
}
