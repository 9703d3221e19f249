package convert

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/advice"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// ContainerOptions configures the conversion of a container. With an empty To,
// each record goes to its other syntax.
type ContainerOptions struct {
	Options
	// Replace puts each new record in place of its source, and not beside it.
	Replace bool

	orReplace bool // replace only where there is no room beside
}

// ContainerResult is an edited container, all of whose records have been
// verified. Record is the last that was written. The container reads from the
// file of its source, which must stay open until it is written.
type ContainerResult struct {
	Result
	Container container.Container
}

// ErrReplaceNeeded is the remedy where a format has no room for a second record.
var ErrReplaceNeeded = errors.New("let the new record replace the old one")

var errExtractInstead = errors.New("keep the container as it is, or extract the record and convert that")

// ConvertContainer converts the records in c. A frozen record is never replaced,
// and the report says so. A container that does not verify gives a *verify.RefusedError.
func ConvertContainer(ctx context.Context, c container.Container, options ContainerOptions) (*ContainerResult, error) {
	p, err := planContainer(ctx, c, options)
	if err != nil {
		return nil, err
	}
	if len(p.edits) == 0 && p.kept != "" {
		return nil, noMethod(p.kept, errExtractInstead)
	}
	stamped, err := batch.Stamp(ctx, options.TSA, p.drafts()...)
	if err != nil {
		return nil, err
	}
	return p.finish(ctx, stamped)
}

// containerPlan is the conversion of a container that lacks at most the time-stamps of seals.
type containerPlan struct {
	ContainerOptions
	source container.Container
	before *verify.Report
	// Without edits the container stays as it is. kept then says why, unless its
	// records have the wanted syntax already.
	edits    []container.Edit
	plans    []*plan // one for each edit
	kept     string
	findings []verify.Finding
}

func planContainer(ctx context.Context, c container.Container, options ContainerOptions) (*containerPlan, error) {
	if options.Verifier == nil {
		options.Verifier = verify.Integrity()
	}
	p := &containerPlan{ContainerOptions: options, source: c}
	places := c.Contents().Records
	for _, place := range places {
		if _, err := p.newPlan(place, renewal.Standard(place)); err != nil { // so that one reading serves all
			return nil, err
		}
	}
	var err error
	if p.before, err = options.Verifier.CheckContainer(ctx, c); err != nil {
		return nil, err
	}
	p.findings = renewal.IfLapsed(p.before)
	for i, place := range places {
		if err := p.consider(ctx, i, place); err != nil {
			return nil, fmt.Errorf("%s: %w", place.Name, err)
		}
	}
	return p, nil
}

func (p *containerPlan) newPlan(place container.Record, data []*ers.Object) (*plan, error) {
	if place.Record == nil { // verification refuses it
		return nil, nil
	}
	options := p.Options
	options.Canonicalization = renewal.MethodIn(place, options.Canonicalization)
	return newPlan(place.Record, data, options)
}

func (p *containerPlan) consider(ctx context.Context, index int, place container.Record) error {
	data, err := renewal.DataIn(place)
	if err != nil {
		return err
	}
	own, err := p.newPlan(place, data)
	if err != nil {
		return err
	}
	beside := place.Beside && !p.Replace
	switch kind := p.source.Contents().Kind; {
	case place.Record.Syntax == own.To && !place.Record.Draft && own.Method != Sealed, beside && p.hasTwin(place, own):
		return nil
	case !slices.Contains(place.Syntaxes, own.To):
		p.keep(place, fmt.Sprintf("its place in %s cannot hold a record of the syntax %s", kind, own.To))
		return nil
	case !beside && place.Frozen != "":
		p.keep(place, place.Frozen)
		return nil
	case !beside && !p.Replace && !p.orReplace:
		return noMethod(kind+" has no room for a second record beside this one", ErrReplaceNeeded)
	}
	own.dialects = p.before.Embedded[index].Dialects
	err = own.choose(ctx)
	if unsound, ok := errors.AsType[*NoMethodError](err); ok && errors.As(err, new(advice.CanonicalData)) {
		return noMethod(unsound.Cause, advice.ErrSeal) // data in a container cannot be swapped for its canonical form
	} else if err != nil {
		return err
	}
	if own.seal != nil {
		own.seal.Draft.KeepTree()
	}
	p.edits = append(p.edits, container.Edit{Index: index, Beside: beside})
	p.plans = append(p.plans, own)
	return nil
}

func (p *containerPlan) keep(place container.Record, why string) {
	p.kept = fmt.Sprintf("%s stays as it is, since %s", place.Name, why)
	p.findings = append(p.findings, renewal.Remark(rule.RecordKept, place.Record.Syntax, p.kept))
}

// hasTwin reports whether an earlier conversion has left the wanted record already:
// one of the same objects, whose history begins with the same time-stamp and is no shorter.
func (p *containerPlan) hasTwin(place container.Record, own *plan) bool {
	return slices.ContainsFunc(p.source.Contents().Records, func(other container.Record) bool {
		if other.Record.Syntax != own.To || other.Record.Draft || own.Method == Sealed && !other.Record.Sealed() {
			return false
		}
		return slices.EqualFunc(place.Objects, other.Objects, func(a, b container.Object) bool { return a.Data.Name == b.Data.Name }) &&
			oldest(other.Record).Initial().Time().Equal(oldest(place.Record).Initial().Time()) &&
			!Original(other.Record).Latest().Time().Before(Original(place.Record).Latest().Time())
	})
}

// oldest returns the record with which a verified record's history begins.
func oldest(record *ers.Record) *ers.Record {
	if source, err := anyers.Source(record); err == nil {
		return oldest(source)
	}
	return record
}

func (p *containerPlan) drafts() (drafts []*ers.Draft) {
	for _, own := range p.plans {
		if own.seal != nil {
			drafts = append(drafts, own.seal.Draft)
		}
	}
	return drafts
}

// finish splices the records in, and verifies the result. stamped may be nil if there are no drafts.
func (p *containerPlan) finish(ctx context.Context, stamped *ers.Batch) (_ *ContainerResult, err error) {
	places := p.source.Contents().Records
	result := &ContainerResult{Result{Record: places[len(places)-1].Record, Method: Direct, Report: p.before}, p.source}
	findings := slices.Clone(p.findings)
	for i, own := range p.plans {
		if own.seal != nil {
			if own.record, err = stamped.Finish(own.seal.Draft); err != nil {
				return nil, err
			}
		}
		p.edits[i].Record = own.record
		findings = append(findings, own.findings...)
		result.Record = own.record
		if i == 0 || own.method != Direct {
			result.Method = own.method
		}
	}
	if len(p.edits) > 0 {
		if result.Container, err = p.source.Splice(p.edits...); err == nil {
			result.Report, err = p.Verifier.CheckContainer(ctx, result.Container)
		}
	}
	switch refused, isRefused := errors.AsType[*verify.RefusedError](err); {
	case isRefused:
		return nil, noMethod(fmt.Sprintf("the %s result would not verify: %v", result.Method, refused.Report.Obstacle()), advice.ErrOtherAttempt)
	case errors.Is(err, container.ErrNoRoom) && !p.Replace:
		return nil, noMethod(err.Error(), ErrReplaceNeeded)
	case err != nil:
		return nil, err
	}
	result.Report.Findings = slices.Insert(result.Report.Findings, 0, findings...)
	return result, nil
}
