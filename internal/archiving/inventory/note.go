package inventory

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/verify"
)

// Written is a holder that erskit has verified, and has perhaps just written.
type Written struct {
	// File has its Path, and the Records that pair with it.
	File   layout.File
	Report *verify.Report
	// IsNew adds it if the inventory does not list it. A renewal does not, since such a
	// holder may be one that has moved.
	IsNew bool
	// IsUnwritten tells that erskit only judged it, and so answers for no change to it.
	IsUnwritten bool
	// Data are the files that it protects. If there are none, they are looked for as for a file that is named.
	Data []*ers.Object
}

// Notary keeps an inventory current for a writer. A nil Notary does nothing.
type Notary struct {
	inv     *Inventory
	judge   Judge
	waiting []waiting
	err     error
}

// waiting is what is kept of a Written until its entry is looked up.
type waiting struct {
	entry
	isNew       bool
	isUnwritten bool
	old         *entry
}

// Notary returns one for the results of the judge. It is for one goroutine.
func (inv *Inventory) Notary(j Judge) *Notary {
	if inv == nil {
		return nil
	}
	return &Notary{inv: inv, judge: j}
}

// Note takes in a holder. One that lies outside the tree is passed over.
func (n *Notary) Note(ctx context.Context, w Written) {
	if n == nil || n.err != nil || w.Report == nil {
		return
	}
	tree := n.inv.tree
	rel := relative(tree.Files, tree.Root, w.File.Path)
	if rel == "" {
		return
	}
	next := waiting{entry: entry{key: key{path: rel}}, isNew: w.IsNew && !layout.IsSuperseded(rel), isUnwritten: w.IsUnwritten}
	next.noteReport(w.Report, n.judge.termsFor(w.File))
	if w.IsNew && w.Data == nil {
		w.Data = protectedBy(ctx, tree.Files, w.File.Path)
	}
	for _, object := range w.Data {
		if m, err := n.inv.memberOf(ctx, object); err == nil && m.path != "" {
			m.isNamed = m.path == layout.RecordStem(rel)
			next.members = append(next.members, m)
		}
	}
	n.waiting = append(n.waiting, next)
	if len(n.waiting) == entriesPerPart {
		n.err = n.enter(ctx)
	}
}

func (e *entry) noteReport(report *verify.Report, terms string) {
	if report.ExistedAt != nil {
		e.proves = *report.ExistedAt
	}
	e.noteDue(report, terms)
}

// memberOf returns one with no path for an object that is no file among the data.
func (inv *Inventory) memberOf(ctx context.Context, object *ers.Object) (m member, err error) {
	if object.Path() == "" {
		return m, nil
	}
	info, err := inv.system.Stat(object.Path())
	if err != nil {
		return m, err
	}
	m.state = stateOf(info)
	m.path = relative(inv.system, inv.tree.DataPath("."), object.Path())
	m.digest, err = digestOf(ctx, object)
	return m, err
}

// relative returns the path of a file from root, or "" if it lies outside. A link keeps its own name.
func relative(system files.System, root, file string) string {
	top, _ := system.Abs(root) // the file then seems to lie outside
	full, _ := system.Abs(file)
	if rel, err := filepath.Rel(top, full); err == nil && filepath.IsLocal(rel) {
		return filepath.ToSlash(rel)
	}
	rel, _ := system.Within(root, file)
	return rel
}

// Close writes all that was noted, even if ctx has ended.
func (n *Notary) Close(ctx context.Context) error {
	if n == nil {
		return nil
	}
	if err := cmp.Or(n.err, n.enter(context.WithoutCancel(ctx)), n.inv.save()); err != nil {
		return fmt.Errorf("the inventory was not brought up to date: %w", err)
	}
	return nil
}

func (n *Notary) enter(ctx context.Context) error {
	all := n.waiting
	n.waiting = nil
	if len(all) == 0 {
		return nil
	}
	if err := n.inv.flush(); err != nil {
		return err
	}
	slices.SortStableFunc(all, func(a, b waiting) int { return a.compare(b.key) })
	c := n.inv.cursor()
	for i := range all {
		all[i].old = c.find(all[i].key)
	}
	c.stop()
	if c.err != nil {
		return c.err
	}
	enter := func(w waiting) struct{} {
		n.inv.enter(ctx, w)
		return struct{}{}
	}
	for range parallel.Map(ctx, slices.Values(all), batchSize, enter, nil) { //nolint:revive // the work is in enter
	}
	return cmp.Or(n.inv.flush(), ctx.Err())
}

// enter never weakens an entry. One that the new holder does not continue gives way
// only if the old holder was kept.
func (inv *Inventory) enter(ctx context.Context, w waiting) {
	old := w.old
	if !old.isHolder() && !w.isNew {
		return
	}
	now, err := read(ctx, inv.system, inv.pathOf(w.key))
	if err != nil { // it was changed again, which the next check tells
		return
	}
	if w.isUnwritten && now.hasChanged(old) {
		return
	}
	next := old.successor(w.key, now.kind)
	switch {
	case !old.isHolder():
		next.members = w.members
	case now.continues(old):
		next = *old
	default:
		x := inv.examine(ctx, old, false)
		if x == nil || x.own.movedTo == nil {
			return
		}
		inv.putMoved(x)
		next.revision++
		next.members = w.members
	}
	next.state = now.state
	next.stamps = now.stamps
	next.proves = w.proves
	next.due = w.due
	next.terms = w.terms
	inv.put(next)
}

// protectedBy returns the files beside a holder that it is shown to protect.
func protectedBy(ctx context.Context, system files.System, path string) (data []*ers.Object) {
	h, err := holder.Source{Files: system, Path: path, Beside: layout.Beside{}, FindContent: true}.Open()
	if err != nil {
		return nil
	}
	defer h.Close()
	whole, err := h.WithGroup(ctx)
	if err != nil {
		return nil
	}
	if _, err := whole.Check(ctx, verify.Integrity()); err != nil {
		return nil
	}
	for _, input := range slices.Compact(whole.Inputs()[1:]) {
		data = append(data, ers.FileIn(system, input))
	}
	return data
}
