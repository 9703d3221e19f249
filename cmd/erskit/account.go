package main

import (
	"fmt"
	"strings"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// namedPerKind is how many files of a kind are named without --all-files.
const namedPerKind = 5

// account counts the entries of a tree, and keeps the names of the first few
// that nothing protects.
type account struct {
	layout.Account
	unprotected, notFollowed []string
	// unjudged is the first few of the superseded proofs that could not be judged.
	unjudged      []string
	unjudgedCount int
}

func withReason(f archive.File) string {
	if f.Reason == "" {
		return f.Path
	}
	return f.Path + " (" + f.Reason + ")"
}

func (a *account) add(f archive.File) {
	a.Add(f.Kind)
	if layout.IsUnjudged(f) {
		a.unjudgedCount++
	}
	switch {
	case layout.IsUnjudged(f) && len(a.unjudged) < namedPerKind:
		a.unjudged = append(a.unjudged, withReason(f))
	case f.Kind == archive.KindUnprotected && len(a.unprotected) < namedPerKind:
		a.unprotected = append(a.unprotected, withReason(f))
	case f.Kind == archive.KindNotFollowed && len(a.notFollowed) < namedPerKind:
		a.notFollowed = append(a.notFollowed, withReason(f))
	}
}

// warn names what was passed over.
func (a *account) warn(note func(string)) {
	list := func(what string, names []string, total int) {
		for _, name := range names {
			note("warning: " + what + ": " + name)
		}
		if total > len(names) {
			note(fmt.Sprintf("warning: %s: %d more; --all-files lists each", what, total-len(names)))
		}
	}
	list("no record", a.unprotected, a.Unprotected)
	list("not followed", a.notFollowed, a.NotFollowed)
	list("not judged", a.unjudged, a.unjudgedCount)
}

// countLine returns a line such as "3 containers: 2 valid, 1 invalid".
func countLine[K ~string](noun string, counts map[K]int, order ...K) string {
	var parts []string
	total := 0
	for _, key := range order {
		total += counts[key]
		if counts[key] > 0 {
			parts = append(parts, fmt.Sprint(counts[key], " ", key))
		}
	}
	return strings.TrimSuffix(plural(total, noun)+": "+strings.Join(parts, ", "), ": ")
}

// String returns a line such as "5 files: 2 records, 2 data, 1 excluded".
func (a *account) String() string {
	var parts []string
	for _, part := range []string{
		plural(a.Records, "record"), fmt.Sprint(a.Data, " data"), plural(a.Containers, "container"),
		fmt.Sprint(a.Unprotected, " unprotected"), fmt.Sprint(a.Excluded, " excluded"), fmt.Sprint(a.NotFollowed, " not followed"),
	} {
		if !strings.HasPrefix(part, "0 ") {
			parts = append(parts, part)
		}
	}
	return strings.TrimSuffix(plural(a.Total(), "file")+": "+strings.Join(parts, ", "), ": ")
}
