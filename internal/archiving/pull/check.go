package pull

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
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

// check judges the package and each record beside it, as a walk will find them. If
// all are intact, it sets the Outcome.
func (t *transfer) check(ctx context.Context, system files.System) error {
	records := t.recordsBeside(system)
	sources := []holder.Source{{Files: system, Path: t.path}}
	for _, record := range records {
		sources = append(sources, holder.Source{Files: system, Path: record, Data: []*ers.Object{ers.FileIn(system, t.path)}})
	}
	whole := &verify.Report{Record: t.path, Verdict: verify.Intact, Findings: []verify.Finding{}}
	var own labels
	for _, source := range sources {
		report, seen, err := judge(ctx, source)
		switch {
		case errors.Is(err, container.ErrNoRecord):
			continue
		case err != nil:
			return err
		case whole.Embedded == nil:
			own = seen
		}
		own.unproved = slices.DeleteFunc(own.unproved, func(version string) bool { return !slices.Contains(seen.unproved, version) })
		join(whole, report)
	}
	if whole.Embedded == nil {
		return ErrNoRecord
	}
	if own.aoid != "" && own.aoid != t.ID {
		whole.Findings = append(whole.Findings, remark.New(rule.AnswerOtherPackage, "",
			fmt.Sprintf("%.100q was asked for, and the package that came calls itself %.100q; check that it is the right one", t.ID, own.aoid)))
	}
	for _, version := range own.unproved {
		whole.Findings = append(whole.Findings, remark.New(rule.VersionUnproved, "", fmt.Sprintf("no record is for version %.100s", version)))
	}
	t.Outcome = pipeline.Done(t.ID, t.path, method.Fetched, whole)
	t.Records = records
	return nil
}

// recordsBeside finds the records by their numbers, and so lists no directory.
func (t *transfer) recordsBeside(system files.System) (paths []string) {
	for number := 1; ; number++ {
		before := len(paths)
		for _, isXML := range []bool{false, true} {
			if path := layout.RecordOfPackage(t.path, number, isXML); system.IsRegular(path) {
				paths = append(paths, path)
			}
		}
		if len(paths) == before {
			return paths
		}
	}
}

// labels are a package's own ID, and those of its versions that have no record.
type labels struct {
	aoid     string
	unproved []string
}

// judge returns the report on a holder, unless that is not intact.
func judge(ctx context.Context, source holder.Source) (report *verify.Report, seen labels, err error) {
	h, err := source.OpenToVerify(ctx, nil)
	if err != nil {
		return nil, seen, err
	}
	defer h.Close()
	if report, err = h.Check(ctx, verify.Integrity()); err != nil {
		return nil, seen, err
	}
	for _, proof := range h.Proofs() {
		if len(proof.Missing) > 0 {
			return nil, seen, fmt.Errorf("%w: %s", ErrLacking, firstOf(proof.Missing))
		}
	}
	if !report.Verdict.Good() {
		return nil, seen, &verify.RefusedError{Report: report}
	}
	if xaip := h.Package(); xaip != nil {
		seen = labels{xaip.AOID(), xaip.Unproved()}
	}
	return report, seen, nil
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
		isOutdated := f.Code == rule.XAIPEmbeddedNotJudged.Code // check judges the embedded records too
		if !isOutdated && !slices.Contains(whole.Findings, f) {
			whole.Findings = append(whole.Findings, f)
		}
	}
}

// firstOf names one of the files, and counts the others.
func firstOf(names []string) string {
	if len(names) == 1 {
		return fmt.Sprintf("%.200q", names[0])
	}
	return fmt.Sprintf("%.200q and %d more", names[0], len(names)-1)
}
