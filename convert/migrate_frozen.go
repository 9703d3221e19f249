package convert

import (
	"context"

	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/rule"
)

// keepFrozen copies a container that is some record's data, and says why it is not converted.
func (x *containerTransfer) keepFrozen(ctx context.Context, why string) (err error) {
	path := x.source.PathOf(x.entry)
	if x.sum, err = fileSum(path); err != nil {
		return err
	}
	file, err := x.open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	report, err := x.Verifier.CheckContainer(ctx, file)
	if err != nil {
		return err
	}
	report.Findings = append(report.Findings, renewal.Remark(rule.LeftFrozen, "", "it is frozen, and was copied as it is, since "+why))
	x.outcome = NewOutcome("", "", &Result{Method: Kept, Report: report}, nil)
	if err := x.copyAll(ctx, x.transfer, x.data); err != nil {
		return err
	}
	if err := x.copyUnchecked(ctx, x.transfer); err != nil {
		return err
	}
	earlier := x.journal.lookup(x.entry.Path)
	x.outcome.Unchanged = len(x.files) == 0 && earlier != nil && earlier.OutputSHA256 == x.sum
	if !x.outcome.Unchanged {
		x.succeed(x.sum, latestIn(file))
	}
	return nil
}
