package xmlreport

import (
	"context"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

var validReport = sync.OnceValue(func() *verify.Report {
	v := Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: Year(2021)}))
	return Must(v.Verify(context.Background(), History(ers.ASN1, "text"), Data("text")...))
})

// soundRecord returns the report on a valid record with three time-stamps, and then the findings added.
func soundRecord(findings ...verify.Finding) *verify.Report {
	report := *validReport()
	report.Findings = findings
	for _, f := range findings {
		report.Verdict = f.Verdict
	}
	return &report
}

// filesWith returns reports that have the finding in each position that one can have.
func filesWith(f verify.Finding) map[string]*verify.Report {
	adopted := f
	adopted.Within = "inner"
	around := func(own verify.Finding, records ...*verify.Report) *verify.Report {
		return &verify.Report{Verdict: f.Verdict, Findings: []verify.Finding{own}, Embedded: records}
	}
	badSeal := soundRecord(f)
	badSeal.Source = soundRecord()
	badSource := soundRecord(adopted)
	badSource.Source = soundRecord(f)
	return map[string]*verify.Report{
		"on a record":       soundRecord(f),
		"on a seal":         badSeal,
		"on a source":       badSource,
		"on a container":    around(f, soundRecord(), soundRecord()),
		"on another record": around(adopted, soundRecord(), soundRecord(f)),
		"on a lost file":    around(f),
	}
}

func allValid(d *details) bool {
	checks := []check{d.format}
	for _, s := range slices.Concat(d.chains...) {
		checks = append(checks, s.coverage, s.hash, s.token, s.signature, s.path)
	}
	return !slices.ContainsFunc(checks, func(c check) bool { return c.status != valid })
}
