package inventory

import (
	"cmp"
	"context"
	"slices"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// Taking is a run that brings the inventory up to date.
type Taking struct {
	Judge Judge
	// Only, if set, tells the holders that may be added.
	Only func(path string) bool
	// Each gets every entry of the tree, with a Report if it was verified.
	Each func(pipeline.Verified)
}

// taken is what the work on one entry of the tree has brought.
type taken struct {
	pipeline.Verified
	// other is set for a file that holds no evidence, and is not named after a record.
	other *entry
	// holder is set if it was noted.
	holder *entry
	isNew  bool
}

// Take verifies the holders that are new or were renewed, and notes them. It notes
// moves too. What is lost or changed stays as it was noted, and is in the Survey.
func (inv *Inventory) Take(ctx context.Context, t Taking) (*Survey, error) {
	inv.isShared = inv.isShared || t.Only != nil
	survey, err := inv.Check(ctx, Checking{Deep: t.Only == nil, Writes: true, notesMoves: true})
	if err != nil {
		return nil, err
	}
	memory := inv.Memory()
	defer memory.Close()
	tree := memory.Guide(inv.judging())
	tree.Renewing = true
	tree.SniffsData = true
	met := func(yield func(stranger) bool) {
		for e := range tree.Entries(ctx) {
			if !yield(stranger{e, memory.folder[keyOf(e)]}) {
				return
			}
		}
	}
	elsewhere := inv.tree.Contents(true)
	work := func(e stranger) taken { return inv.takeOne(ctx, t, survey, elsewhere, e) }
	others := others{files: map[key]*entry{}, listedBy: map[string][]string{}}
	for result := range parallel.Map(ctx, met, batchSize, work, nil) {
		others.add(result)
		if result.isNew {
			survey.Came.add(result.File.Path)
		}
		if result.other != nil && result.File.Kind == layout.Unprotected {
			others.unprotected = append(others.unprotected, result.File)
		} else {
			t.Each(result.Verified)
		}
	}
	for _, file := range others.unprotected {
		rel, _ := layout.PlaceOf(file)
		var records []string
		for _, record := range others.listedBy[rel] {
			records = append(records, inv.tree.RecordPath(record))
		}
		t.Each(pipeline.Verified{File: asMember(file, records)})
	}
	err = cmp.Or(memory.Err(), ctx.Err())
	if err == nil && t.Only == nil {
		err = inv.putOthers(others)
	}
	memory.Close()
	return survey, cmp.Or(err, inv.save())
}

func (inv *Inventory) takeOne(ctx context.Context, t Taking, survey *Survey, elsewhere *layout.Contents, e stranger) (result taken) {
	item := inv.judging().ItemOf(e.Entry)
	result.File = item.File
	switch {
	case e.Err != nil:
		result.Verified = pipeline.VerifyFile(ctx, t.Judge.Verifier, item.Source(inv.system))
		result.File = item.File
	case !e.HoldsEvidence():
		result.other = inv.otherOf(e)
	case t.Only != nil && !t.Only(item.Record):
	case survey.unsettled[keyOf(e.Entry)] == changed:
	case !e.noted.isHolder() || survey.unsettled[keyOf(e.Entry)] == grown || hasNewData(e):
		result.Report, result.holder, result.Err = inv.verifyAndNote(ctx, t.Judge, elsewhere, e, item)
		if result.Err != nil {
			result.Report = &verify.Report{}
		}
		result.Report.Record = item.Record
		result.Report.Detach()
		result.isNew = result.holder != nil && !e.noted.isHolder()
	}
	return result
}

// hasNewData reports whether the walk pairs a holder with a file that is not noted so.
func hasNewData(e stranger) bool {
	isNamed := map[string]bool{}
	for _, m := range e.noted.members {
		isNamed[m.path] = m.isNamed
	}
	isNew := func(rel string) bool {
		_, isNoted := isNamed[rel]
		return !isNoted
	}
	isNewlyNamed := slices.ContainsFunc(e.Data, func(rel string) bool { return !isNamed[rel] })
	hasNewMember := !e.Partial && slices.ContainsFunc(e.Members, isNew)
	return isNewlyNamed || hasNewMember
}

// verifyAndNote notes any holder that is not invalid, since one that has lapsed can be lost too.
func (inv *Inventory) verifyAndNote(ctx context.Context, j Judge, elsewhere *layout.Contents, e stranger, item layout.Item) (*verify.Report, *entry, error) {
	objects := slices.Concat(item.Data, item.Members)
	for _, object := range objects {
		object.Expect(Form)
	}
	h, err := item.Source(inv.system).OpenToVerify(ctx, nil)
	if err != nil {
		return nil, nil, err
	}
	defer h.Close()
	report, err := h.Verify(ctx, j.Verifier)
	if err != nil || report.Verdict == verify.Invalid {
		return report, nil, err
	}
	now, err := evidenceOf(ctx, h)
	if err != nil {
		return nil, nil, err
	}
	if now.hasChanged(e.noted) { // it has changed since the check
		return report, nil, nil
	}
	if !h.HoldsObjects() {
		objects = append(objects, elsewhere.MembersOf(ctx, h.Proofs()[0])...)
	}

	next := e.noted.successor(keyOf(e.Entry), now.kind)
	next.state = now.state
	next.stamps = now.stamps
	next.records = unnamedRecords(e.Entry)
	next.noteReport(report, j.termsFor(item.File))
	for i, object := range objects {
		m, err := inv.memberOf(ctx, object)
		if err != nil {
			return nil, nil, err
		}
		m.isNamed = i < len(item.Data)
		if i == 0 && h.CoversWithin() && e.DataIsContainer { // it is renewed too, and has an entry of its own
			m.digest = ""
		}
		if m.path != "" {
			next.members = append(next.members, m)
		}
	}
	next.keepFrom(e.noted)
	inv.put(next)
	return report, &next, nil
}

// keepFrom adds what the earlier entry knew, and this run has not found out again.
func (e *entry) keepFrom(earlier *entry) {
	if !earlier.isHolder() {
		return
	}
	if e.proves.IsZero() {
		e.proves = earlier.proves
	}
	isFound := map[string]bool{}
	for _, m := range e.members {
		isFound[m.path] = true
	}
	for _, m := range earlier.members {
		if !isFound[m.path] {
			m.isNamed = false
			e.members = append(e.members, m)
		}
	}
}

// unnamedRecords returns the records that pair with e although they are not named after it.
func unnamedRecords(e layout.Entry) []string {
	return slices.DeleteFunc(slices.Clone(e.Records), func(record string) bool { return layout.RecordStem(record) == e.Path })
}

// judging returns the tree as one that judges time-stamps.
func (inv *Inventory) judging() layout.Tree {
	tree := inv.tree
	tree.Stamps = layout.JudgeStamps
	return tree
}
