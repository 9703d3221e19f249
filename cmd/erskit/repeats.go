package main

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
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
	causes  []*cause
	byCause map[string]*cause
}

type cause struct {
	first string
	count int
	held  []func()
}

func (f *failures) add(key, first string, print func()) {
	c := f.byCause[key]
	switch {
	case c == nil:
		if print(); len(f.causes) < mostCauses {
			if f.byCause == nil {
				f.byCause = map[string]*cause{}
			}
			f.byCause[key] = &cause{first: first, count: 1}
			f.causes = append(f.causes, f.byCause[key])
		}
	case c.count < fewRepeats:
		c.count, c.held = c.count+1, append(c.held, print)
	default:
		c.count, c.held = c.count+1, nil
	}
}

func (f *failures) finish(say func(string)) {
	for _, c := range f.causes {
		for _, print := range c.held {
			print()
		}
		if c.count > fewRepeats {
			say(fmt.Sprintf("the same for %d files in all as for %s; --json lists each", c.count, c.first))
		}
	}
}

// particulars are what differs between messages of one cause: paths, digests, numbers.
var particulars = regexp.MustCompile(`[^\s:]*[/\\][^:;]*|[0-9a-f]{16,}|[0-9]+`)

// causeOf returns a text that is equal for errors that differ only in their file.
func causeOf(path string, err error) string {
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok && refused.Report.Obstacle() != nil {
		return refused.Report.Obstacle().Code
	}
	return causeIn(path, err.Error())
}

func causeIn(path, message string) string {
	stem := layout.RecordStem(path)
	own := regexp.QuoteMeta(stem) + "|" + regexp.QuoteMeta(filepath.Base(stem))
	if names, err := regexp.Compile(`(^|[\s/\\])(` + own + `)(\.[^\s:;,]*)?($|[\s:;,])`); err == nil {
		message = names.ReplaceAllString(message, "$1$4")
	} else { // the name is not UTF-8
		message = strings.ReplaceAll(message, filepath.Base(stem), "")
	}
	return particulars.ReplaceAllString(message, "")
}

// warnings counts the records that have each code.
type warnings map[string]repeated

type repeated struct {
	first   string
	records int
}

// noteworthy reports whether a user who asked for no details should still hear of f.
func noteworthy(f verify.Finding) bool {
	return f.Severity != verify.Info || f.Code == rule.DataHashedPlain.Code
}

func (w warnings) add(record string, findings []verify.Finding) {
	for i, f := range findings {
		if !noteworthy(f) || slices.ContainsFunc(findings[:i], func(other verify.Finding) bool { return other.Code == f.Code }) {
			continue
		}
		seen := w[f.Code]
		if seen.records++; seen.first == "" {
			seen.first = record + ": " + f.String()
		}
		w[f.Code] = seen
	}
}

func (w warnings) finish(note func(string)) {
	for _, code := range slices.Sorted(maps.Keys(w)) {
		note(fmt.Sprintf("warning for %s, such as %s", plural(w[code].records, "record"), w[code].first))
	}
}
