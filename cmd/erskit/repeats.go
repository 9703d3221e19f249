package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/erskit/erskit/internal/archiving/audit"
)

const (
	// fewRepeats is how many failures of one cause are still printed one by one.
	fewRepeats = 10
	// mostCauses bounds the memory; a failure of any further cause is printed at once.
	mostCauses = 200
)

// failures prints the first of each cause at once, and the others at the end:
// each if they are few, and otherwise their number.
type failures struct {
	// noun is what fails, if that is not a file.
	noun    string
	causes  []*cause
	byCause map[string]*cause
}

type cause struct {
	first string
	count int
	held  []func()
	say   func(string) // where its lines go
}

func (f *failures) add(key, first string, say func(string), print func()) {
	c := f.byCause[key]
	switch {
	case c == nil:
		print()
		if len(f.causes) < mostCauses {
			if f.byCause == nil {
				f.byCause = map[string]*cause{}
			}
			f.byCause[key] = &cause{first: first, count: 1, say: say}
			f.causes = append(f.causes, f.byCause[key])
		}
	case c.count < fewRepeats:
		c.count++
		c.held = append(c.held, print)
	default:
		c.count++
		c.held = nil
	}
}

func (f *failures) finish() {
	for _, c := range f.causes {
		for _, print := range c.held {
			print()
		}
		if c.count > fewRepeats {
			c.say(fmt.Sprintf("%s in all fail as %s does; --json lists each", plural(c.count, cmp.Or(f.noun, "file")), c.first))
		}
	}
}

// warnings counts the records that have each code.
type warnings map[string]repeated

type repeated struct {
	first   string
	records int
}

func (w warnings) add(row *audit.Row) {
	for _, f := range row.Warnings() {
		seen := w[f.Code]
		seen.records++
		if seen.first == "" {
			seen.first = row.Path + ": " + f.String()
		}
		w[f.Code] = seen
	}
}

func (w warnings) finish(note func(string)) {
	for _, code := range slices.Sorted(maps.Keys(w)) {
		note(fmt.Sprintf("warning for %s, such as %s", plural(w[code].records, "record"), w[code].first))
	}
}
