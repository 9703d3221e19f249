package guard

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// proof is what a file holds of evidence.
type proof struct {
	records []history
	// due is when the first of the records that nothing else covers must be renewed.
	due     time.Time
	invalid bool
	// otherEvidence says why the file is worth keeping beyond its records.
	otherEvidence string
}

// readProof reads the file at path, which goes by the name. record and due are
// what the writer knows of it, if anything. With due, it has verified the file.
func readProof(ctx context.Context, path, name string, record *ers.Record, due time.Time) (p proof, err error) {
	p.due = due
	verified := !due.IsZero()
	if record != nil {
		return p, p.add(ctx, record, !verified)
	}
	record, err = anyers.ReadFile(path)
	if err == nil {
		if info, err := os.Stat(path); err != nil || info.Size() != int64(len(record.Bytes())) {
			p.otherEvidence = "it holds more than the bare record"
		}
		return p, p.add(ctx, record, !verified)
	}
	if errors.As(err, new(*fs.PathError)) {
		return p, err
	}
	kind, isOther := errors.AsType[*anyers.NotRecordError](err)
	if _, namedAsRecord := layout.Stem(name); namedAsRecord {
		p.otherEvidence = "it may be a damaged record"
	} else if isOther && kind.TimeStamp {
		p.otherEvidence = "it is a time-stamp"
	} else if !isOther && !limits.WasExceeded(err) {
		p.otherEvidence = "it may be a damaged record"
	}
	return p, p.addContainer(ctx, path, name, verified)
}

func (p *proof) addContainer(ctx context.Context, path, name string, verified bool) error {
	file, err := container.Open(path, container.Options{Name: name})
	if err != nil {
		if format, _ := container.Sniff(path); format != "" {
			p.otherEvidence = "it may be a damaged container"
		}
		return nil
	}
	defer file.Close() //nolint:errcheck // only read
	p.otherEvidence = ""
	for _, place := range file.Contents().Records {
		if place.Record == nil {
			p.otherEvidence = "it holds a record that cannot be read"
		} else if err := p.add(ctx, place.Record, !verified && len(place.RenewedBy) == 0); err != nil {
			return err
		}
	}
	return nil
}

func (p *proof) add(ctx context.Context, record *ers.Record, judge bool) error {
	p.records = append(p.records, historyOf(record))
	if !judge {
		return nil
	}
	report, err := verify.Integrity().Verify(ctx, record)
	if err != nil {
		p.invalid = true // past a limit, so that nothing shows it to be good
		return ctx.Err()
	}
	p.invalid = p.invalid || report.Verdict == verify.Invalid
	if due, _ := report.Due(); !due.IsZero() && (p.due.IsZero() || due.Before(p.due)) {
		p.due = due
	}
	return nil
}
