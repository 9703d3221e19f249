package pull

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Why a package is not stored, although nothing is wrong with it.
var (
	ErrNoRecord = errors.New("the package has no evidence record")
	ErrLacking  = errors.New("the package refers to data that is not at hand")
)

// check judges the package and each of its records as a walk will find them. If
// all are intact, it sets the Outcome.
func (t *transfer) check(ctx context.Context, system files.System, records []string) error {
	sources := []holder.Source{{Files: system, Path: t.path}}
	for _, record := range records {
		sources = append(sources, holder.Source{Files: system, Path: record, Data: []*ers.Object{ers.FileIn(system, t.path)}})
	}
	whole := &verify.Report{Record: t.path, Verdict: verify.Intact, Findings: []verify.Finding{}}
	var unproved []string
	for _, source := range sources {
		report, lacking, err := judge(ctx, source)
		switch {
		case errors.Is(err, container.ErrNoRecord):
			continue
		case err != nil:
			return err
		case whole.Embedded == nil:
			unproved = lacking
		}
		unproved = slices.DeleteFunc(unproved, func(version string) bool { return !slices.Contains(lacking, version) })
		join(whole, report)
	}
	if whole.Embedded == nil {
		return ErrNoRecord
	}
	for _, version := range unproved {
		whole.Findings = append(whole.Findings, remark.New(rule.VersionUnproved, "", fmt.Sprintf("no record is for version %.100s", version)))
	}
	t.Outcome = pipeline.Done(t.ID, t.path, method.Fetched, whole)
	t.Records = records
	return nil
}

// judge returns the report on an intact holder, and the versions that it has no record for.
func judge(ctx context.Context, source holder.Source) (report *verify.Report, unproved []string, err error) {
	h, err := source.OpenToVerify(ctx, nil)
	if err != nil {
		return nil, nil, err
	}
	defer h.Close()
	if report, err = h.Check(ctx, verify.Integrity()); err != nil {
		return nil, nil, err
	}
	for _, proof := range h.Proofs() {
		if len(proof.Missing) > 0 {
			return nil, nil, fmt.Errorf("%w: %.200q", ErrLacking, proof.Missing[0])
		}
	}
	if !report.Verdict.Good() {
		return nil, nil, &verify.RefusedError{Report: report}
	}
	return report, h.Unproved(), nil
}

// join adds the report on one intact file to that on the package with all its records.
func join(whole, report *verify.Report) {
	whole.Embedded = append(whole.Embedded, report)
	if whole.ExistedAt == nil || report.ExistedAt.Before(*whole.ExistedAt) {
		whole.ExistedAt = report.ExistedAt
	}
	due, kind := report.Due()
	if whole.RenewBy.IsZero() || !due.IsZero() && due.Before(whole.RenewBy) {
		whole.RenewBy = due
		whole.RenewKind = kind
	}
	for _, f := range report.Findings {
		if f.Code != rule.XAIPEmbeddedNotJudged.Code && !slices.Contains(whole.Findings, f) { // those were judged too
			whole.Findings = append(whole.Findings, f)
		}
	}
}
