package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/archive"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// run returns the first fault, or "".
func (w *world) run(steps int) string {
	hazards := []func() string{w.calmly, w.calmly, w.calmly, w.withUnreadable, w.withUnreadable, w.killed, w.twoAtOnce, w.rot}
	if w.mutants == "" { // their clock cannot be set
		hazards = append(hazards, w.yearsPass)
	}
	for step := range steps {
		if fault := hazards[w.random.IntN(len(hazards))](); fault != "" {
			return fault
		}
		if w.keeper == nil || step%3 != 2 {
			continue
		}
		if fault := w.meddled(); fault != "" {
			return fault
		}
	}
	return ""
}

// keepsAll returns what is no longer provable once the commands have run, or "".
func (w *world) keepsAll(how string, commands func() []*launched) string {
	files := w.files()
	before := w.oracle.provable(files)
	ran := commands()
	filesAfter := w.files()
	if maps.Equal(files, filesAfter) {
		return ""
	}
	w.changes++
	if len(ran) == 1 {
		w.succeeded[strings.Fields(ran[0].line)[0]] = true
	}
	after := w.oracle.provable(filesAfter)
	var lines, printed string
	for _, l := range ran {
		lines += "erskit " + l.line + ", "
		printed += l.stdout.String() + l.stderr.String()
	}
	for c := range before {
		if after[c] {
			continue
		}
		return fmt.Sprintf("%s%s, lost the proof of %.30q from %s in %s (trusted: %t):\n%s", lines, how, c.content, c.date, c.tree, c.trusted, printed)
	}
	if alarms := w.falseAlarm(files, filesAfter); alarms != "" {
		return fmt.Sprintf("%s%s, raised a false alarm:\n%s%s", lines, how, alarms, printed)
	}
	if len(ran) > 1 { // the other may have changed what was imported
		return ""
	}
	return checkImported(ran[0], filesAfter, after)
}

// checkImported demands that the store proves each file that got a reference, from a date of its source.
func checkImported(l *launched, files map[string]string, claims map[treeClaim]bool) string {
	for _, result := range l.results() {
		if result.Reference == "" {
			continue
		}
		isKept := func(c treeClaim) bool {
			return c.tree == "store" && c.content == files[result.Path] && claims[treeClaim{treeOf(result.Path), c.claim}]
		}
		if !slices.ContainsFunc(slices.Collect(maps.Keys(claims)), isKept) {
			return fmt.Sprintf("erskit %s: the store does not prove %s", l.line, result.Path)
		}
	}
	return ""
}

func (w *world) calmly() string {
	return w.keepsAll("alone", func() []*launched {
		l := w.launch(w.command())
		l.wait()
		return []*launched{l}
	})
}

func (w *world) killed() string {
	w.mayLag()
	return w.keepsAll("killed", func() []*launched {
		l := w.launch(w.command())
		timer := time.AfterFunc(time.Duration(10+w.random.IntN(60))*time.Millisecond, func() { _ = l.process.Kill() }) // it may have ended
		defer timer.Stop()
		l.wait()
		return []*launched{l}
	})
}

func (w *world) twoAtOnce() string {
	w.mayLag()
	return w.keepsAll("at once", func() []*launched {
		first := w.command()
		second := w.pick(first, w.command())
		both := []*launched{w.launch(first), w.launch(second)}
		both[0].wait()
		both[1].wait()
		return both
	})
}

func (w *world) withUnreadable() string {
	w.mayLag()
	file := w.file(w.pick(".", `p7s$|annex$`, `\.ers`))
	unnoticed := ""
	loss := w.keepsAll("unable to read "+file, func() []*launched {
		line := w.command()
		Must(w.t, os.Chmod(filepath.Join(w.dir, file), 0))
		l := w.launch(line)
		l.wait()
		w.makeReadable()
		// A migration that is run again reads only what has changed, and so does a run with an inventory.
		maySpareIt := strings.HasPrefix(line, "migrate") || slices.Contains(w.notedTrees(), treeOf(file))
		walksIt := slices.Contains(strings.Fields(line), treeOf(file)) && !maySpareIt
		if walksIt && l.code == exitOK {
			unnoticed = fmt.Sprintf("erskit %s succeeded, though it could not read %s", line, file)
		}
		return []*launched{l}
	})
	return cmp.Or(loss, unnoticed)
}

// makeReadable also mends the files that have taken over the mode of an unreadable one.
func (w *world) makeReadable() {
	Must(w.t, filepath.WalkDir(w.dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return os.Chmod(path, 0o644)
	}))
}

// rot changes data. What rested on it alone is lost through no command.
func (w *world) rot() string {
	name := w.file(`/(plain|twin|renewed)$`)
	Write(w.t, w.dir, name, fmt.Sprint("rotten ", w.random.Int()))
	w.acceptLoss(name)
	return w.calmly()
}

// yearsPass runs the timer of a well-kept archive, and moves the clock. What the timer
// has renewed, or has found not due, must outlast that.
func (w *world) yearsPass() string {
	var timer *launched
	loss := w.keepsAll("as the timer", func() []*launched {
		timer = w.launch("renew S --due 3y --containers --json --tsa " + w.good)
		timer.wait()
		return []*launched{timer}
	})
	files := w.files()
	earlier := w.oracle
	w.ahead.Add(int64(modelYear) + w.random.Int64N(int64(modelYear-30*modelDay)))
	w.oracle = newOracle(w.t, w.now())
	covered := map[string]bool{}
	for c := range earlier.provable(files) {
		covered[c.content] = covered[c.content] || c.tree == "S" && c.trusted
	}
	for _, result := range timer.results() {
		restsOnAnother := result.Method == string(archive.Frozen) || covered[files[result.Record]]
		if restsOnAnother {
			continue
		}
		later := w.oracle.provedBy(result.Record, files)
		for _, c := range earlier.provedBy(result.Record, files) {
			if !slices.Contains(later, c) {
				return fmt.Sprintf("%s was %s, but its proof of %.30q ends before %s", result.Record, result.Method, c.content, w.now().Add(modelYear).Format(time.DateOnly))
			}
		}
	}
	return loss
}
