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
	"github.com/erskit/erskit/internal/table/limits"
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
	if c := e.openPackage(e.Record); c != nil {
		defer c.Close() //nolint:errcheck // only read
		return v.VerifyContainer(ctx, c)
	}
	return report, nil
}

func (e Entry) covered() []*ers.Object { return append(slices.Clip(e.Data), e.Members...) }

func missesData(report *verify.Report) bool {
	return slices.ContainsFunc(report.Findings, func(f verify.Finding) bool {
		return f.Code == rule.DataMismatch.Code || f.Code == rule.DataNotCanonicalised.Code
	})
}

// openPackage returns the entry's data as a XAIP, whose objects and not whose
// bytes the record at path covers. It returns nil if the data is no XAIP.
func (e Entry) openPackage(path string) *container.File {
	if len(e.Data) == 0 {
		return nil
	}
	record, err := limits.ReadFile(path, limits.RecordBytes)
	if err != nil {
		return nil
	}
	c, _ := container.Open(e.Data[0].Name, container.Options{Record: record, Data: e.Data[1:]}) // then the verdict on its bytes stands
	return c
}

func (e Entry) read() (*ers.Record, error) {
	if e.Err != nil {
		return nil, e.Err
	}
	return anyers.ReadFile(e.Record)
}
