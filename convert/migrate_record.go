package convert

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/verify"
)

// recordTransfer is the migration of a detached record.
type recordTransfer struct {
	*migration
	*transfer
	// data is what the record is verified with. It remembers its digests, so that
	// a seal does not read it again.
	data []*ers.Object
	// inPackage holds the objects that the record covers in place of data, if that
	// is a XAIP, and closePackage ends their use.
	inPackage    []*ers.Object
	closePackage func()
	wrapper      *detached.Wrapper
	// ours tells that the output is there, and that an earlier run wrote it.
	ours bool
}

var errSourceChanged = errors.New("the record or its data changed during the run; run the migration again")

func (r *migration) startRecord(ctx context.Context, t *transfer) task {
	t.output = r.outputOf(t.entry.Path)
	x := &recordTransfer{migration: r, transfer: t}
	x.data = x.objects(t.entry.Data)
	if !t.entry.Partial {
		x.data = append(x.data, x.objects(t.entry.Members)...)
	}
	defer x.close()
	p, err := x.plan(ctx)
	switch {
	case err != nil || p == nil:
		return t.ended(err)
	case p.seal == nil:
		return t.ended(x.write(ctx, p))
	}
	// The source is read again for its seal: keeping it would make memory grow with the archive.
	draft := p.seal.Draft
	seal := p.seal
	findings := p.findings
	seal.Draft = nil
	if x.inPackage != nil {
		seal = nil // the package is closed meanwhile, so the whole plan is made again
	}
	return task{Drafts: []*ers.Draft{draft}, Finish: func(stamped *ers.Batch) task { return t.ended(x.finishSeal(ctx, seal, findings, stamped)) }}
}

// openPackage is for a record that was refused with its data: see detached.Pair.Objects.
func (x *recordTransfer) openPackage(ctx context.Context, record *ers.Record, refusal error) (err error) {
	pair := detached.Pair{Record: record, Path: x.source.PathOf(x.entry), Data: x.data}
	x.inPackage, x.closePackage, err = pair.Objects(ctx, x.Verifier, refusal)
	return err
}

func (x *recordTransfer) close() {
	if x.closePackage != nil {
		x.closePackage()
	}
	x.inPackage = nil
	x.closePackage = nil
}

func (x *recordTransfer) readSource() (content []byte, err error) {
	if content, err = limits.ReadFile(x.source.PathOf(x.entry), limits.RecordBytes); err == nil {
		x.sum = checksum(content)
		x.wrapper = detached.WrapperOf(content)
	}
	return content, err
}

// plan returns nil if an earlier run's output stands.
func (x *recordTransfer) plan(ctx context.Context) (*plan, error) {
	if err := x.checkRivals(); err != nil {
		return nil, err
	}
	content, err := x.readSource()
	if err != nil {
		return nil, err
	}
	present, err := x.tree.read(x.output)
	if err != nil {
		return nil, err
	}
	if earlier := x.journal.lookup(x.entry.Path); earlier != nil && present != nil {
		output, _ := anyers.Parse(present) // a damaged one neither stands nor was renewed
		// A later time-stamp in the output is evidence which the source lacks.
		renewedSince := output != nil && output.Latest().Time().After(earlier.LatestAt)
		if output != nil && x.stands(earlier, x.transfer, len(x.data) > 0, renewedSince, checksum(present)) {
			return nil, x.confirm(ctx, earlier, output)
		}
		x.ours = !renewedSince
	}
	source, err := anyers.Parse(content)
	if err != nil {
		return nil, err
	}
	p, err := prepare(ctx, source, x.data, x.Options)
	if err != nil {
		if err = x.openPackage(ctx, source, err); err == nil {
			p, err = prepare(ctx, source, x.inPackage, x.Options)
		}
	}
	switch {
	case err != nil:
		return nil, err
	case present == nil || x.ours || x.Force:
	case p.seal != nil || !x.isFileOf(p.record, present):
		return nil, x.tree.taken(x.output)
	default: // it is there already, though no journal says so
		x.ours = true
	}
	if p.seal != nil {
		p.findings = append(p.findings, renewal.MembersFound(x.To, x.data[len(x.entry.Data):])...)
	}
	return p, nil
}

func (x *recordTransfer) isFileOf(record *ers.Record, file []byte) bool {
	content, err := x.wrapper.Around(record)
	return err == nil && bytes.Equal(content, file)
}

// checkRivals refuses all but one of the records that have the same output. The
// one that has the output's name already wins, and otherwise the first by name.
func (x *recordTransfer) checkRivals() error {
	own := x.entry.Path
	for _, rival := range x.entry.Rivals {
		if own != x.output && x.outputOf(rival) == x.output && (rival == x.output || rival < own) {
			return &atomicfile.WriteError{Path: x.output, Err: fmt.Errorf("it is the output of %s too; migrate one of the two to another directory", rival)}
		}
	}
	return nil
}

// confirm judges an output that stands, since this run's trust options need not
// be those of the run that wrote it. The data is read only if it must be copied.
func (x *recordTransfer) confirm(ctx context.Context, earlier *journalEntry, output *ers.Record) error {
	var data []*ers.Object
	if x.CopyData && slices.ContainsFunc(x.data, func(object *ers.Object) bool { done, _ := x.hasCopy(object.Name, object); return !done }) {
		data = x.data
	}
	report, err := x.Verifier.Check(ctx, output, data...)
	if err != nil && data != nil {
		if err = x.openPackage(ctx, Original(output), err); err == nil {
			report, err = x.Verifier.Check(ctx, output, x.inPackage...)
		}
	}
	if err != nil {
		return err
	}
	x.standAs(earlier, report)
	return x.copyData(ctx)
}

func (x *recordTransfer) finishSeal(ctx context.Context, seal *renewal.Renewal, findings []verify.Finding, stamped *ers.Batch) error {
	if stamped == nil {
		x.outcome = Outcome{Method: Sealed, Findings: append([]verify.Finding{}, findings...)}
		return nil
	}
	defer x.close()
	p, err := x.planAgain(ctx, seal, findings)
	if err == nil {
		p.record, err = stamped.Finish(p.seal.Draft)
	}
	if errors.Is(err, ers.ErrNotInBatch) {
		return errSourceChanged
	}
	if err != nil {
		return err
	}
	return x.write(ctx, p)
}

// planAgain does not verify the source again by itself, as it is within the result.
func (x *recordTransfer) planAgain(ctx context.Context, seal *renewal.Renewal, findings []verify.Finding) (*plan, error) {
	if seal == nil {
		p, err := x.plan(ctx)
		if err == nil && (p == nil || p.seal == nil) {
			err = errSourceChanged
		}
		return p, err
	}
	content, err := x.readSource()
	if err != nil {
		return nil, err
	}
	source, err := anyers.Parse(content)
	if err != nil {
		return nil, errSourceChanged
	}
	again := *seal // the waiting one must not hold on to the source
	again.Draft, err = seal.Redraft(source, x.data)
	return &plan{Options: x.Options, source: source, data: x.data, method: Sealed, seal: &again, findings: findings}, err
}

func (x *recordTransfer) write(ctx context.Context, p *plan) error {
	result, err := p.finish(ctx)
	if err != nil {
		return err
	}
	output := detached.Output{Path: x.output, Record: result.Record, Wrapper: x.wrapper, InPackage: x.inPackage != nil}
	content, findings, err := detached.Pair{Data: x.data}.File(ctx, x.Verifier, output)
	if err != nil {
		return err
	}
	result.Report.Findings = append(result.Report.Findings, findings...)
	x.outcome = NewOutcome("", "", result, nil)
	like, err := os.Stat(x.source.PathOf(x.entry))
	if err == nil {
		err = x.copyData(ctx)
	}
	if err == nil {
		err = x.stage(ctx, x.transfer, x.output, guard.Write{Content: atomicfile.Content(content), Like: like, Ours: x.ours})
	}
	x.succeed(checksum(content), result.Record.Latest().Time())
	return err
}

// copyData is called once the data has been verified, or has its copy.
func (x *recordTransfer) copyData(ctx context.Context) error {
	if x.entry.Partial {
		return x.copyAll(ctx, x.transfer, x.objects(x.entry.Members))
	}
	if x.inPackage != nil && x.entry.DataIsContainer { // the package is migrated for the records within it
		return x.copyAll(ctx, x.transfer, x.data[1:])
	}
	return x.copyAll(ctx, x.transfer, x.data)
}
