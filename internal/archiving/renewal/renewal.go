// Package renewal decides how a verified record gets its next time-stamp, and
// drafts that: a renewal of either kind, or a seal.
package renewal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Options are the user's choices.
type Options struct {
	// Verifier supplies the validation data.
	Verifier *verify.Verifier
	// Form, if it has a Hash, asks for a hash-tree renewal.
	Form ers.Form
	// DueBy, if set, spares a record that holds beyond it.
	DueBy    time.Time
	KeepTree bool
}

// Kind is what is done to a record. The values are those of the results' Method.
type Kind string

// The kinds.
const (
	NotDue    Kind = "not-due"
	TimeStamp Kind = "time-stamp-renewal"
	HashTree  Kind = "hash-tree-renewal"
	Sealed    Kind = "sealed"
)

// Renewal is a renewal that lacks its time-stamp.
type Renewal struct {
	Kind Kind
	// Draft is nil if nothing is due. Nothing else here refers to the record, so
	// a large job may drop the draft, and call Redraft later.
	Draft    *ers.Draft
	Findings []verify.Finding
	// Doubt says why the result may not prove all that the record did, if it may not.
	Doubt string

	form       ers.Form
	syntax     ers.Syntax
	validation []ers.Attribute
	keepTree   bool
}

// strongHash is that of new chains where the user has chosen none.
const strongHash = ers.SHA512

func (o Options) form() ers.Form {
	o.Form.Hash = cmp.Or(o.Form.Hash, strongHash)
	return o.Form
}

// Expect lets the reading of data that verifies record serve its renewal too.
func (o Options) Expect(record *ers.Record, data []*ers.Object) {
	if o.Form.Hash != "" || record.Carried() {
		o.form().Expect(record.Syntax, data...)
	}
}

// AllMembers reports whether the renewal starts a new chain, which protects only
// the data that it is given.
func (o Options) AllMembers(record *ers.Record, report *verify.Report) bool {
	kind := o.kind(record, report)
	return kind == HashTree || kind == Sealed
}

func (o Options) kind(record *ers.Record, report *verify.Report) Kind {
	due, kind := report.Due()
	switch {
	case !o.DueBy.IsZero() && due.After(o.DueBy):
		return NotDue
	case record.Carried(): // a renewal would not cover its history
		return Sealed
	case o.Form.Hash != "" || !o.DueBy.IsZero() && kind == verify.HashTreeRenewal:
		return HashTree
	}
	return TimeStamp
}

// Plan drafts the renewal of record, on which report is the verification.
func Plan(ctx context.Context, record *ers.Record, data []*ers.Object, report *verify.Report, o Options) (*Renewal, error) {
	kind := o.kind(record, report)
	switch {
	case kind == NotDue:
		return &Renewal{Kind: kind}, nil
	case kind == Sealed && o.form().Hash.WeakerThan(Original(record).Latest().Hash):
		return nil, ers.ErrWeaker
	}
	r, err := o.plan(ctx, kind, record, record.Syntax, data)
	switch {
	case errors.Is(err, ers.ErrNoData) && kind == Sealed:
		return nil, fmt.Errorf("a carried record is renewed by sealing it, for which %w", err)
	case errors.Is(err, ers.ErrNoData):
		return nil, fmt.Errorf("for a hash-tree renewal %w", err)
	case err != nil:
		return nil, err
	}
	if kind != TimeStamp && slices.Contains(report.Dialects, dialect.BatchInOneRecord) {
		r.Doubt = "it holds a whole batch, and the new time-stamp protects only the data that was given"
		r.note(rule.BatchNarrowed, r.Doubt)
	}
	r.Findings = append(r.Findings, IfLapsed(report)...)
	return r, nil
}

// Seal drafts a record in the syntax that covers data and the Original of source.
func Seal(ctx context.Context, source *ers.Record, syntax ers.Syntax, data []*ers.Object, o Options) (*Renewal, error) {
	r, err := o.plan(ctx, Sealed, source, syntax, data)
	if old := Original(source).Latest().Hash; err == nil && r.form.Hash.WeakerThan(old) {
		r.note(rule.HashWeakened, fmt.Sprintf("the seal uses %s, which is weaker than the source's %s", r.form.Hash, old))
	}
	return r, err
}

func (o Options) plan(ctx context.Context, kind Kind, record *ers.Record, syntax ers.Syntax, data []*ers.Object) (_ *Renewal, err error) {
	r := &Renewal{Kind: kind, form: o.form(), syntax: syntax, keepTree: o.KeepTree}
	record = Original(record)
	if r.validation, err = cmp.Or(o.Verifier, verify.Integrity()).ValidationData(ctx, record); err != nil {
		return nil, err
	}
	if r.Draft, err = r.Redraft(record, data); err != nil || kind == TimeStamp {
		return r, err
	}
	if left := membersLeft(record, data); left > 0 {
		r.note(rule.MembersLeft, fmt.Sprintf("the record lists %d more hashes than its data explains; if they are members of its group that lie elsewhere, the new time-stamp does not protect them", left))
	}
	if r.form.Hash != record.Latest().Hash && slices.ContainsFunc(data, (*ers.Object).DigestsOnly) {
		r.Doubt = "the new digest of its data could not be checked"
		r.note(rule.DigestUnchecked, fmt.Sprintf("nothing shows that the %s digest is of the same data as the older ones", r.form.Hash))
	}
	return r, nil
}

// Redraft makes the draft again, from the same record and data.
func (r *Renewal) Redraft(record *ers.Record, data []*ers.Object) (*ers.Draft, error) {
	draft, err := r.draft(record, data)
	if err == nil && r.keepTree {
		draft.KeepTree()
	}
	return draft, err
}

func (r *Renewal) draft(record *ers.Record, data []*ers.Object) (*ers.Draft, error) {
	if r.Kind == Sealed {
		codec, err := anyers.Codec(r.syntax)
		if err != nil {
			return nil, err
		}
		return r.form.Seal(codec, Original(record), r.validation, data...)
	}
	if items := append(StrayValidation(record), r.validation...); len(items) > 0 && !record.Draft {
		var err error
		if record, err = record.WithValidation(items); err != nil {
			return nil, err
		}
	}
	if r.Kind == HashTree {
		return r.form.RenewHashTree(record, data...)
	}
	return ers.RenewTimeStamp(record)
}

func (r *Renewal) note(broken rule.Rule, message string) {
	r.Findings = append(r.Findings, Remark(broken, r.syntax, message))
}
