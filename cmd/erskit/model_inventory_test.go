package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/rule"
)

// keeper is what the model knows of a world whose trees have inventories.
type keeper struct {
	// random is its own, so that a seed draws the same commands with and without one.
	random *rand.Rand
	// mayLag is set once a command may have written what it could not note.
	mayLag bool
	// earlier has what each file held before a command last changed it.
	earlier map[string]string
}

func (w *world) keepInventory(seed uint64) {
	w.keeper = &keeper{random: rand.New(rand.NewPCG(seed, 6283)), earlier: map[string]string{}}
	noted(w.t, filepath.Join(w.dir, "S"))
}

// files returns all but the inventories, which prove nothing.
func (w *world) files() map[string]string {
	files := Snapshot(w.t, w.dir)
	maps.DeleteFunc(files, func(name, _ string) bool { return strings.Contains(name, inventory.Default) })
	return files
}

func (w *world) notedTrees() []string {
	return slices.DeleteFunc([]string{"S", "D"}, func(tree string) bool {
		_, err := os.Stat(filepath.Join(w.dir, tree, inventory.Default))
		return err != nil
	})
}

// treeSurvey is what verify says of a tree.
type treeSurvey struct {
	// alarms and moves are the inventory's findings, one a line.
	alarms, moves string
	// proving are the live files on which a good verdict rests.
	proving []string
}

func (w *world) surveyOf(tree string) (a treeSurvey) {
	summary := Must(erskit.Verify(w.t.Context(), erskit.Input{Path: filepath.Join(w.dir, tree)}, erskit.Options{}, func(v erskit.Verified) {
		if v.Report == nil {
			return
		}
		for _, f := range v.Report.Findings {
			switch {
			case f.Code == rule.InventoryMoved.Code:
				a.moves += f.Message + "\n"
			case strings.HasPrefix(f.Code, "inventory-") && f.Verdict != "" && !v.Report.Verdict.Good():
				a.alarms += f.Message + "\n"
			}
		}
		if v.Err != nil || !v.Report.Verdict.Good() || strings.Contains(v.Report.Record, layout.Own) {
			return
		}
		for _, input := range v.Inputs {
			if !strings.Contains(input, layout.Own) {
				a.proving = append(a.proving, filepath.ToSlash(Must(filepath.Rel(w.dir, input))))
			}
		}
	}))
	for _, move := range summary.Inventory.Moved.Examples { // one to a superseded copy has no finding
		a.moves += move + "\n"
	}
	return a
}

// falseAlarm returns what verify holds against the trees that our own commands have changed, or "".
func (w *world) falseAlarm(before, after map[string]string) string {
	if w.keeper == nil {
		return ""
	}
	changed := map[string]bool{}
	for name, content := range after {
		old, existed := before[name]
		changed[treeOf(name)] = changed[treeOf(name)] || old != content
		if existed && old != content {
			w.keeper.earlier[name] = old
		}
	}
	for _, tree := range w.notedTrees() {
		if !changed[tree] {
			continue
		}
		if alarms := w.surveyOf(tree).alarms; alarms != "" {
			return alarms
		}
	}
	return ""
}

func (w *world) mayLag() {
	if w.keeper != nil {
		w.keeper.mayLag = true
	}
}

// meddled deletes, changes or rolls back a file from outside, which verify must name. It then puts it back.
func (w *world) meddled() string {
	k := w.keeper
	trees := w.notedTrees()
	if k.mayLag {
		for _, tree := range trees {
			noted(w.t, filepath.Join(w.dir, tree))
		}
		k.mayLag = false
	}
	tree := trees[k.random.IntN(len(trees))]
	files := w.files()
	victims := w.surveyOf(tree).proving
	for name, content := range map[string]string{"S/doc.pdf.p7s": "signature", "S/sub/annex": "annex"} {
		if tree == "S" && files[name] == content && !slices.Contains(victims, name) {
			victims = append(victims, name)
		}
	}
	slices.Sort(victims)
	withPast := slices.DeleteFunc(slices.Clone(victims), func(name string) bool { return k.earlier[name] == "" || k.earlier[name] == files[name] })
	deed := []string{"deleted", "changed", "rolled back"}[k.random.IntN(2+min(len(withPast), 1))]
	if deed == "rolled back" {
		victims = withPast
	}
	if len(victims) == 0 {
		return ""
	}
	victim := victims[k.random.IntN(len(victims))]
	path := filepath.Join(w.dir, victim)
	switch deed {
	case "deleted":
		Must(w.t, os.Remove(path))
	case "changed":
		Write(w.t, w.dir, victim, "?"+files[victim][1:])
	default:
		Write(w.t, w.dir, victim, k.earlier[victim])
	}
	found := w.surveyOf(tree)
	Write(w.t, w.dir, victim, files[victim])
	w.succeeded[deed] = true
	said := found.alarms + found.moves // it has moved if an equal file lies elsewhere
	if !strings.Contains(said, path+" ") && !strings.Contains(said, path+",") {
		return fmt.Sprintf("%s was %s, and verify says only:\n%s", victim, deed, said)
	}
	return ""
}

// acceptLoss forgets a file of which verify has raised an alarm.
func (w *world) acceptLoss(name string) {
	tree, rel, _ := strings.Cut(name, "/")
	if slices.Contains(w.notedTrees(), tree) && w.surveyOf(tree).alarms != "" {
		Must(erskit.TakeInventory(w.t.Context(), erskit.Input{Path: filepath.Join(w.dir, tree)}, erskit.Options{Forget: []string{rel}}, nil))
	}
}
