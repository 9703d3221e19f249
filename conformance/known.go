package conformance

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// knownFailure is a line of an expected-failures file.
type knownFailure struct {
	pattern, cause string
	exception      bool // to the lines below it
}

type knownFailures []knownFailure

// readKnown refuses a line that matches none of all, since it can only be stale or mistyped.
func readKnown(path string, all []Vector) (known knownFailures, err error) {
	if path == "" {
		return nil, nil
	}
	lines, err := readLines(path)
	if err != nil {
		return nil, fmt.Errorf("the expected failures: %w", err)
	}
	for i, line := range lines {
		words := strings.Fields(line)
		if len(words) == 0 || strings.HasPrefix(words[0], "#") {
			continue
		}
		pattern, exception := strings.CutPrefix(words[0], "!")
		if !matchesAny(pattern, all) {
			return nil, fmt.Errorf("%s:%d: no id matches %.80q; start each line with an id or a pattern, and then give the cause", path, i+1, pattern)
		}
		known = append(known, knownFailure{pattern, cmp.Or(visible(strings.Join(words[1:], " ")), "no cause given"), exception})
	}
	return known, nil
}

// mark gives r the cause on the first line that matches it.
func (known knownFailures) mark(r Result) Result {
	i := slices.IndexFunc(known, func(k knownFailure) bool { return matches(k.pattern, r.ID) })
	if i < 0 || known[i].exception || r.Outcome == Skip || r.Ambiguous {
		return r
	}
	r.Known = known[i].cause
	if r.Outcome == Pass && r.Kind != Unproven {
		r.Kind = UnexpectedPass
	}
	return r
}
