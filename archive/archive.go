// Package archive keeps records alive: it creates, renews and verifies them,
// singly or by the directory. A record is verified before it is changed and
// before it is written, and a file is replaced atomically or not at all.
//
// In a directory, FILE.ers or FILE.ers.xml is the record of FILE.
package archive

import (
	"context"
	"iter"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// window is how many results may wait for the caller.
const window = 64

// Verify judges the entries on all cores, and yields in their order. Where the
// error is not nil, the report holds only the record's name.
func Verify(ctx context.Context, v *verify.Verifier, entries iter.Seq[Entry]) iter.Seq2[*verify.Report, error] {
	type result struct {
		report *verify.Report
		err    error
	}
	work := func(e Entry) (r result) {
		r.report, r.err = e.Verify(ctx, v)
		return r
	}
	return func(yield func(*verify.Report, error) bool) {
		for r := range parallel.Map(ctx, entries, window, work, nil) {
			if !yield(r.report, r.err) {
				return
			}
		}
	}
}

// Verify judges a record with its Data and Members, or a container. Where the
// error is not nil, the report holds only the record's name.
func (e Entry) Verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	report, err := e.judge(ctx, v)
	if err != nil {
		report = &verify.Report{}
	}
	report.Record = e.Record
	return report, err
}

func (e Entry) judge(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	if e.File.Kind == KindContainer && e.Err == nil {
		c, err := container.Open(e.Record, container.Options{Data: e.Data})
		if err != nil {
			return nil, err
		}
		defer c.Close() //nolint:errcheck // only read
		return v.VerifyContainer(ctx, c)
	}
	record, err := e.read()
	if err != nil {
		return nil, err
	}
	report, err := v.Verify(ctx, record, e.covered()...)
	if err != nil || !missesData(report) {
		return report, err
	}
	c, err := detached.Pair{Record: record, Path: e.Record, Data: e.Data}.Open()
	if c == nil {
		return report, err
	}
	defer c.Close() //nolint:errcheck // only read
	return v.VerifyContainer(ctx, c)
}

func (e Entry) covered() []*ers.Object { return append(slices.Clip(e.Data), e.Members...) }

// missesData reports that the data may be a XAIP, whose objects and not whose bytes the record covers.
func missesData(report *verify.Report) bool {
	return slices.ContainsFunc(report.Findings, func(f verify.Finding) bool {
		return f.Code == rule.DataMismatch.Code || f.Code == rule.DataNotCanonicalised.Code
	})
}

func (e Entry) read() (*ers.Record, error) {
	if e.Err != nil {
		return nil, e.Err
	}
	return anyers.ReadFile(e.Record)
}
