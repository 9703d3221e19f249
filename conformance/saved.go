package conformance

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
)

// readLines reads a text file as any system saves it.
func readLines(path string) ([]string, error) {
	content, err := limits.ReadFile(path, limits.ValidationBytes)
	if err != nil {
		return nil, err
	}
	text := string(armor.Text(content))
	if strings.ContainsRune(text, 0) {
		return nil, fmt.Errorf("%s is not text, or is UTF-16 without a byte order mark; save it as UTF-8", path)
	}
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n"), nil
}

// ReadReport reads the results of an earlier run, each a line of JSON. The
// Subject is the file's name without its extension.
func ReadReport(path string) (*Report, error) {
	lines, err := readLines(path)
	if err != nil {
		return nil, err
	}
	report := &Report{Subject: oneLine(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))}
	seen := map[string]bool{}
	for i, line := range lines {
		if strings.TrimSpace(line) == "" {
			continue
		}
		var r Result
		err := json.Unmarshal([]byte(line), &r)
		switch {
		case err != nil || r.ID == "" || !slices.ContainsFunc(headings, func(h heading) bool { return h.kind == r.Kind && h.outcome == r.Outcome }):
			return nil, fmt.Errorf("%s:%d: this is not a result; give the JSON lines of a conformance run, and nothing else", path, i+1)
		case seen[r.ID]:
			return nil, fmt.Errorf("%s:%d: a second result for %.80q; keep each run in a file of its own", path, i+1, r.ID)
		}
		seen[r.ID] = true
		for _, text := range []*string{&r.ID, &r.Expected, &r.Actual, &r.Known, &r.Requirement, &r.Clause, &r.Why, &r.Twin} {
			*text = oneLine(*text)
		}
		r.Detail = visible(r.Detail)
		report.Results = append(report.Results, r)
	}
	if report.Results == nil {
		return nil, fmt.Errorf("%s holds no results; give the JSON lines of a conformance run", path)
	}
	report.sort()
	return report, nil
}

func oneLine(text string) string { return visible(strings.Join(strings.Fields(text), " ")) }
