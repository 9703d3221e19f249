package xmlreport

import (
	"slices"
	"testing"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

func TestEveryRuleThatBarsAVerdictHasCodesOfItsOwn(t *testing.T) {
	rows := map[string]int{}
	for _, row := range table {
		for _, r := range row.rules {
			rows[r.Code]++
		}
	}
	for _, r := range rule.All {
		if rows[r.Code] > 1 || rows[r.Code] == 0 && r.Effect >= rule.Doubts {
			t.Errorf("%s stands %d times in the table of codes.go", r.Code, rows[r.Code])
		}
	}
}

// A profile may raise any rule, so each is tried with both verdicts, as is one that no table knows.
func TestNoFindingFallsThroughToAGoodCode(t *testing.T) {
	for _, r := range append(slices.Clone(rule.All), rule.Rule{Code: "of-the-future"}) {
		for _, verdict := range []verify.Verdict{verify.Indeterminate, verify.Invalid} {
			for _, place := range []string{"", "1.1", "1.2"} {
				f := verify.Finding{Code: r.Code, Verdict: verdict, Place: place}
				for where, file := range filesWith(f) {
					for e := range entriesOf(file) {
						looksFaultless := e.outcome.minor == "" && e.outcome.major <= insufficientInformation
						if e.outcome.major == success || looksFaultless && r.Code != rule.NoTrustAnchor.Code {
							t.Errorf("%+v %s gives %s %+v", f, where, e.name, e.outcome)
						}
					}
				}
				if allValid(detailsOf(soundRecord(f))) {
					t.Errorf("%+v leaves every check valid", f)
				}
			}
		}
	}
}

func TestAVerdictWithoutAFindingIsNotGood(t *testing.T) {
	file := soundRecord()
	for e := range entriesOf(file) {
		if e.outcome.major != success || !allValid(e.details) {
			t.Fatalf("the sound record gives %+v", e)
		}
	}
	for _, file.Verdict = range []verify.Verdict{verify.Indeterminate, verify.Invalid, ""} {
		for e := range entriesOf(file) {
			if e.outcome.major == success || e.outcome.minor == "" {
				t.Errorf("%q gives %+v", file.Verdict, e.outcome)
			}
		}
	}
}
