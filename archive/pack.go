package archive

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Packed is the Method of a record that went into a new container with its data.
const Packed convert.Method = "packed"

// Pack writes a new ASiC-E container of record and its data, which go by their
// base names. It makes that in a temporary file, and writes nothing to w unless
// v, or else verify.Integrity(), accepts it. A record that does not cover the
// data gives a *verify.RefusedError.
func Pack(ctx context.Context, w io.Writer, record *ers.Record, data []*ers.Object, v *verify.Verifier) (*convert.Result, error) {
	if v == nil {
		v = verify.Integrity()
	}
	if record.Draft {
		return nil, fmt.Errorf("no other verifier reads it, and %w", ers.ErrDraft)
	}
	if len(data) == 0 {
		return nil, fmt.Errorf("to pack a record, %w", ers.ErrNoData)
	}
	var packErr error
	held, err := atomicfile.Stage(filepath.Join(os.TempDir(), "pack"), atomicfile.Private, func(w io.Writer) error {
		packErr = container.Pack(w, record, data...)
		return packErr
	})
	if err != nil {
		return nil, cmp.Or(packErr, err)
	}
	defer held.Discard()
	packed, err := container.Open(held.TempPath(), container.Options{})
	if err != nil {
		return nil, err
	}
	defer packed.Close() //nolint:errcheck // only read
	report, err := v.CheckContainer(ctx, packed)
	if err != nil {
		return nil, err
	}
	if record.Carried() {
		report.Findings = append(report.Findings, renewal.Remark(rule.HistoryHidden, record.Syntax,
			"other verifiers will see only the initial time-stamp of this carried record; pack the source that it carries instead"))
	}
	if len(report.Dialects) > 0 {
		report.Findings = append(report.Findings, renewal.Remark(rule.Dialect.Raised(rule.Warns), record.Syntax,
			"the recipient's verifier may not read the dialect "+strings.Join(report.Dialects, ", ")))
	}
	_, err = packed.WriteTo(w)
	return &convert.Result{Record: record, Method: Packed, Report: report}, err
}
