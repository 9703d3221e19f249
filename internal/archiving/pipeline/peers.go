package pipeline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/verify"
)

// ErrProfile reports a sound result that the profile tr-esor does not let be written.
var ErrProfile = errors.New("the profile tr-esor forbids the result")

// consultPeers warns once of each form in the result that another verifier refuses.
// Under the profile tr-esor, what BSI's verifier refuses is an error.
func (w *work) consultPeers(made *holder.Holder, report *verify.Report) ([]verify.Finding, error) {
	var warnings []verify.Finding
	forms := made.RefusedForms(report)
	for _, refusal := range peers.All {
		isOfIt := func(f verify.Finding) bool { return f.Code == refusal.Rule.Code }
		isTold := slices.ContainsFunc(report.Findings, isOfIt) || slices.ContainsFunc(w.plan.Findings, isOfIt)
		isFound := slices.Contains(forms, refusal)
		switch {
		case report.Profile == verify.TRESOR && refusal.Peer == peers.BSI && (isTold || isFound):
			return nil, fmt.Errorf("%w: %s", ErrProfile, refusal)
		case w.plan.Method == method.TimeStampRenewal: // it brings no new form
		case isFound && !isTold:
			warnings = append(warnings, remark.New(refusal.Rule, "", refusal.String()))
		}
	}
	return warnings, nil
}
