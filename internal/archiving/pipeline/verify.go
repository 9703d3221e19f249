package pipeline

import (
	"cmp"
	"context"
	"iter"
	"time"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// window is how many results may wait for the caller.
const window = 128

// Verified converts to erskit.Verified, which explains the fields.
type Verified struct {
	File   layout.File
	Report *verify.Report
	Err    error
	Inputs []string
}

// Verify is the start of the pipeline by itself. It judges the items on all cores,
// and yields them in their order until ctx ends. With detach, the results that wait
// do not keep their records in memory.
func Verify(ctx context.Context, v *verify.Verifier, system files.System, items iter.Seq[layout.Item], detach bool) iter.Seq[Verified] {
	judge := func(item layout.Item) (result Verified) {
		if item.Record != "" || item.Err != nil {
			result = VerifyFile(ctx, v, item.Source(system))
		}
		if hasLapsed(result.Report) {
			if covered, hasCovers := item.WithAllCovers(ctx); hasCovers {
				result = VerifyFile(ctx, v, covered.Source(system))
			}
		}
		if detach {
			result.Report.Detach()
		}
		if why := result.fault(); why != "" {
			if data, isData := layout.Unheeded(item.File, why); isData {
				return Verified{File: data}
			}
		}
		result.File = item.File
		return result
	}
	return parallel.Map(ctx, items, window, judge, nil)
}

// VerifyFile judges one holder, with verify.Integrity() if v is nil.
func VerifyFile(ctx context.Context, v *verify.Verifier, source holder.Source) (result Verified) {
	h, err := source.OpenToVerify(ctx, nil)
	if err == nil {
		defer h.Close()
		result.Inputs = h.Inputs()
		result.Report, err = h.Verify(ctx, cmp.Or(v, verify.Integrity()))
	}
	if err != nil {
		result = Verified{Report: &verify.Report{}, Err: err}
	}
	result.Report.Record = source.Path
	result.Report.Findings = append(result.Report.Findings, source.PassedOver...)
	return result
}

// hasLapsed reports whether a record that covers the holder could improve its verdict.
func hasLapsed(report *verify.Report) bool {
	if report == nil || report.Verdict != verify.Indeterminate || report.RenewBy.IsZero() {
		return false
	}
	return report.RenewBy.Before(time.Now()) || !report.RenewBy.After(report.At)
}

// fault says what stands against the holder, if anything does.
func (v Verified) fault() string {
	switch {
	case v.Err != nil:
		return v.Err.Error()
	case v.Report == nil || v.Report.Verdict.Good():
		return ""
	case v.Report.Obstacle() != nil:
		return v.Report.Obstacle().String()
	}
	return "its data is not at hand"
}
