// Package conversion plans the three methods by which a record gets the other
// syntax. Package convert explains them.
package conversion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Options are the user's choices. They convert to convert.Options, which explains the fields.
type Options struct {
	To               ers.Syntax
	Method           method.Method
	TSA              ers.Stamper
	Hash             ers.Hash
	Canonicalization ers.Canonicalization
	EmbedValidation  bool
	Verifier         *verify.Verifier
}

// Check returns what is wrong with the options, whatever the record.
func (o Options) Check() error {
	if !slices.Contains([]method.Method{"", method.Auto, method.Direct, method.Carried, method.Sealed}, o.Method) {
		return fmt.Errorf("unknown method %q: use auto, direct, carried or sealed", string(o.Method))
	}
	_, err := anyers.Codec(cmp.Or(o.To, ers.XML))
	return err
}

// MaySeal reports whether a conversion can start a new chain. A walk must then
// find every member of each group.
func (o Options) MaySeal() bool { return o.TSA != nil }

// Pipeline returns one that judges and seals as the options say.
func (o Options) Pipeline() *pipeline.Pipeline {
	return &pipeline.Pipeline{Verifier: o.Verifier, TSA: o.TSA}
}

// Planner converts the records of a holder.
type Planner struct {
	Options
	// Replace puts each new record in place of its source, even where both would fit.
	Replace bool
	// AsItAllows replaces a record where there is no room beside it, and keeps a
	// container as it is where nothing else can be done.
	AsItAllows bool
}

// Expect implements pipeline.Planner.
func (p Planner) Expect(h *holder.Holder) {
	for i, proof := range h.Proofs() {
		if proof.Record != nil { // verification refuses an empty place
			p.conversionOf(h, i).expect(holder.ObjectsOf(proof))
		}
	}
}

// Encloses implements pipeline.Planner, for a record that will be carried.
func (p Planner) Encloses(h *holder.Holder) bool {
	if h.HoldsObjects() {
		return false
	}
	c := p.conversionOf(h, 0)
	return c.willCarry() && c.source.Syntax != c.To && c.source.Source() == nil
}

// NeedsGroup implements pipeline.Planner. A method that writes no new chain needs
// the members too, since the other syntax may hash one of them differently.
func (p Planner) NeedsGroup(h *holder.Holder, _ *verify.Report) bool {
	return p.MaySeal() || len(h.Proofs()[0].Objects) > 0
}

// Plan implements pipeline.Planner.
func (p Planner) Plan(ctx context.Context, h *holder.Holder, before *verify.Report) (*pipeline.Plan, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	plan := &pipeline.Plan{Method: method.Direct}
	kept := ""
	for i, proof := range h.Proofs() {
		c := p.conversionOf(h, i)
		c.edit.Beside = proof.Beside && !p.Replace
		c.dialects = holder.ReportOn(before, i).Dialects
		if h.Embeds && c.isThere() {
			continue
		}
		if why := c.obstacle(); why != "" {
			kept = fmt.Sprintf("%s stays as it is, since %s", proof.Name, why)
			plan.Note(rule.RecordKept, proof.Record.Syntax, kept)
			continue
		}
		if h.Embeds && !c.edit.Beside && !p.Replace && !p.AsItAllows {
			return nil, pipeline.About(proof, noMethod(h.Contents().Kind+" has no room for a second record beside this one", ErrReplaceNeeded))
		}
		if err := c.addTo(ctx, plan); err != nil {
			return nil, pipeline.About(proof, err)
		}
	}
	switch {
	case !plan.IsEmpty():
	case p.AsItAllows:
		plan.Method = method.Kept
	case kept != "":
		return nil, noMethod(kept, errExtractInstead)
	}
	return plan, nil
}

// TakesFixed implements pipeline.Planner.
func (p Planner) TakesFixed() bool { return false }

// Explain implements pipeline.Planner.
func (p Planner) Explain(err error) error {
	if unsound, ok := errors.AsType[*pipeline.UnsoundError](err); ok {
		return noMethod(fmt.Sprintf("the %s result would not verify: %v", unsound.Method, unsound.Refusal.Report.Obstacle()), errOtherAttempt)
	}
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok && refused.Report.Obstacle().Code == rule.TokenUnsupported.Code {
		return noMethod("a time-stamp is not an RFC 3161 token, and cannot be verified", ErrProtectAsIs)
	}
	if errors.Is(err, container.ErrNoRoom) && !p.Replace {
		return noMethod(err.Error(), ErrReplaceNeeded)
	}
	return err
}

// isThere reports whether the container holds the wanted record already: this one,
// or one beside it that an earlier conversion has left.
func (c *conversion) isThere() bool {
	if c.source.Syntax == c.To && !c.source.Draft && c.Method != method.Sealed {
		return true
	}
	return c.edit.Beside && slices.ContainsFunc(c.holder.Proofs(), c.isDoneBy)
}

// isDoneBy reports whether other is for the same objects, and has a history that
// begins with the same time-stamp and is no shorter.
func (c *conversion) isDoneBy(other holder.Proof) bool {
	lacksSeal := c.Method == method.Sealed && !other.Record.Sealed()
	if other.Record.Syntax != c.To || other.Record.Draft || lacksSeal {
		return false
	}
	sameName := func(a, b container.Object) bool { return a.Data.Name == b.Data.Name }
	sameStart := history.Of(other.Record).Origin().Time().Equal(history.Of(c.source).Origin().Time())
	endsSooner := history.Original(other.Record).Latest().Time().Before(history.Original(c.source).Latest().Time())
	return sameStart && !endsSooner && slices.EqualFunc(c.proof.Objects, other.Objects, sameName)
}

// obstacle says why the new record has no place, if it has none.
func (c *conversion) obstacle() string {
	switch {
	case !slices.Contains(c.proof.Syntaxes, c.To):
		return fmt.Sprintf("its place in %s cannot hold a record of the syntax %s", c.holder.Contents().Kind, c.To)
	case !c.edit.Beside:
		return c.proof.Frozen
	}
	return ""
}
