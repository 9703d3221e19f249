package holder

import (
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/evidence/claims"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Claims returns what h proves, for a comparison in which it has the name. report
// is its verification.
func (h *Holder) Claims(name string, report *verify.Report) claims.File {
	file := h.ClaimsUntil(name, time.Time{})
	for i := range file.Proofs {
		file.Proofs[i].Until, _ = ReportOn(report, i).Due()
	}
	file.TakenOver = slices.ContainsFunc(report.Findings, func(f verify.Finding) bool { return f.Code == rule.TakenOver.Code })
	file.Invalid = report.Verdict == verify.Invalid
	if obstacle := report.Obstacle(); obstacle != nil {
		file.Obstacle = fmt.Sprintf("%s: %s", report.Verdict, obstacle)
	}
	return file
}

// ClaimsUntil is Claims for a holder that is known to verify, and to be due at that time.
func (h *Holder) ClaimsUntil(name string, due time.Time) claims.File {
	file := claims.File{Name: name}
	for _, proof := range h.Proofs() {
		file.Proofs = append(file.Proofs, claims.Proof{Record: proof, Until: due})
	}
	if h.Embeds {
		file.Frame = h.Contents().Frame
	}
	return file
}

// ExpectOwnDigests names the digests that verifying h will need, so that a reading
// of its objects for another holder serves h too.
func (h *Holder) ExpectOwnDigests() {
	for _, proof := range h.Proofs() {
		if proof.Record == nil {
			continue
		}
		for _, record := range history.Of(proof.Record) {
			for _, chain := range record.Chains {
				for _, object := range proof.Objects {
					object.Data.Expect(chain.Form())
				}
			}
		}
	}
}
