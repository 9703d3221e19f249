// Package archive keeps records alive: it creates, renews and verifies them,
// singly or by the directory. A record is verified before it is changed and
// before it is written, and a file is replaced atomically or not at all.
//
// In a directory, FILE.ers or FILE.ers.xml is the record of FILE.
package archive

import (
	"context"
	"iter"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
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
		var record *ers.Record
		if record, r.err = e.read(); r.err == nil {
			r.report, r.err = v.Verify(ctx, record, e.Data...)
		}
		if r.err != nil {
			r.report = &verify.Report{}
		}
		r.report.Record = e.Record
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

func (e Entry) read() (*ers.Record, error) {
	if e.Err != nil {
		return nil, e.Err
	}
	return anyers.ReadFile(e.Record)
}
