package conformance_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/conformance"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func vector(id string) conformance.Vector {
	return fixture.Must(conformance.Select(conformance.Filter{IDs: []string{id}}))[0]
}

func TestAnAdapterOfTheFirstEditionGetsJustItsVectors(t *testing.T) {
	adapter, _ := serving(t, "")
	var judged []conformance.Vector
	for _, r := range run(t, conformance.Options{Adapter: adapter, Resident: true}).Results {
		if r.Kind != conformance.Unsupported {
			judged = append(judged, conformance.Vector{ID: r.ID})
		}
	}
	if got, want := slices.Sorted(slices.Values(only(judged...).IDs)), only(firstEdition()...).IDs; !slices.Equal(got, want) {
		t.Errorf("it got %d vectors, and the first edition has %d", len(got), len(want))
	}
}

func TestFeaturesDecideWhatIsSkipped(t *testing.T) {
	peer.Need(t, "sh")
	const later, part = "encoding.order-with-gaps.xml", "c14n.prefix-list.xml"
	for _, c := range []struct {
		id, declared string
		optIn        []string
		skipped      bool
	}{
		{later, "", nil, true},
		{later, "edition-2", nil, true},
		{later, "+xaip", nil, true},
		{later, "+edition-2", nil, false},
		{later, "+all", nil, false},
		{later, "+all edition-2", nil, true},
		{later, "", []string{"edition-2"}, false},
		{part, "", nil, false},
		{part, "prefix-list", nil, true},
		{"tokens.certificate-kept-in.record.asn1", "validation-data", nil, true},
		{"tokens.certificate-kept-in.time-stamp.xml", "kept-in-record", nil, false},
	} {
		r := run(t, conformance.Options{Filter: only(vector(c.id)), Adapter: "sh -c 'echo " + c.declared + "'", OptIn: c.optIn}).Results[0]
		if (r.Kind == conformance.Unsupported) != c.skipped {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

func TestARefusalCountsOnlyIfItsTwinIsAccepted(t *testing.T) {
	bad := vector("encoding.order-swapped.xml")
	twin := vector(bad.Twin)
	for exit, want := range map[string]string{
		"0":  "2 in all: 2 passed, 0 failed, 0 skipped",
		"77": "2 in all: 1 passed, 0 failed, 1 skipped (unsupported 1)",
		"1":  "2 in all: 0 passed, 1 failed (false-rejection 1), 0 skipped, 1 unproven (refused, but so was the twin)",
		"9":  "2 in all: 0 passed, 1 failed (crash 1), 0 skipped, 1 unproven (refused, but so was the twin)",
	} {
		var streamed conformance.Result
		report := run(t, conformance.Options{
			Filter: only(bad, twin), Adapter: shell(t, "case $2 in */"+twin.Record+") exit "+exit+";; esac; exit 1"),
			Each: func(r conformance.Result) { streamed = r },
		})
		if report.Summary() != want || streamed.ID != bad.ID || !slices.Contains(report.Results, streamed) {
			t.Errorf("a twin that exits %s: %s; the last to come was %+v", exit, report.Summary(), streamed)
		}
		if strings.Contains(want, "unproven") {
			if streamed.Twin != twin.ID || readJUnit(t, report).Skipped != 1 || report.Areas()[0].Passed != 0 {
				t.Errorf("it still looks like a pass: %+v", streamed)
			}
		}
	}
}

// The adapter cannot answer for the last vector until the first result is out.
func TestResultsComeBeforeTheRunEnds(t *testing.T) {
	first, last := vector("c14n.data.escapes.xml"), vector("groups.all-members.asn1")
	seen := filepath.Join(t.TempDir(), "seen")
	report := run(t, conformance.Options{
		Filter:  only(first, last),
		Adapter: shell(t, "case $2 in */"+last.Record+") until [ -e '"+seen+"' ]; do sleep 0.01; done;; esac"),
		Each: func(conformance.Result) {
			if err := os.WriteFile(seen, nil, 0o600); err != nil {
				t.Error(err)
			}
		},
	})
	if !report.OK() {
		t.Error(report.Summary())
	}
}

func TestAFileThatOnlyTheRecordNamesIsThere(t *testing.T) {
	adapter := shell(t, `cat "$(dirname "$2")/external-entity.txt"`)
	if r := run(t, conformance.Options{Filter: only(vector("encoding.external-entity.xml")), Adapter: adapter}).Results[0]; r.Kind != conformance.FalseAcceptance {
		t.Errorf("%+v", r)
	}
}

func jsonLines(results ...conformance.Result) (text string) {
	for _, r := range results {
		text += string(fixture.Must(json.Marshal(r))) + "\n"
	}
	return text
}

func TestSavedResultsAreSetSideBySide(t *testing.T) {
	dir, filter := t.TempDir(), conformance.Filter{IDs: []string{"groups.all-members", "groups.member-changed.first"}}
	own := run(t, conformance.Options{Filter: filter})
	filter.IDs = append(filter.IDs, "trees.other-data.xml")
	lax := run(t, conformance.Options{Filter: filter, Adapter: shell(t, "echo '<script>'")})
	both := conformance.Comparison{
		fixture.Must(conformance.ReadReport(fixture.Write(t, dir, "own.jsonl", jsonLines(own.Results...)))),
		fixture.Must(conformance.ReadReport(fixture.Write(t, dir, "a&b.jsonl", asWindowsSaves(jsonLines(lax.Results...))))),
	}
	if !slices.Equal(both[1].Results, lax.Results) {
		t.Errorf("read back as %+v", both[1].Results)
	}
	if table := written(t, both.WriteTable); !strings.HasPrefix(table, "AREA    own         a&b\ngroups  4 of 4      2 of 4\ntrees   not tested  0 of 1\n") {
		t.Error(table)
	}
	page := written(t, both.WriteHTML)
	for text, count := range map[string]int{"<th>own</th><th>a&amp;b</th>": 3, `"fail">false-acceptance`: 3, `"pass">passed`: 2, "not run": 1, "all-members": 0, "<script": 0} {
		if got := strings.Count(page, text); got != count {
			t.Errorf("the page has %s %d times, and not %d", text, got, count)
		}
	}
}

func TestFilesThatAreNoResultsAreRefused(t *testing.T) {
	const line = `{"id":"a.b.xml","outcome":"pass"}` + "\n"
	for content, want := range map[string]string{
		"\n":                   "holds no results",
		line + line:            `:2: a second result for "a.b.xml"`,
		line + line[:20]:       ":2: this is not a result",
		`{"id":"a.b.xml"}`:     ":1: this is not a result",
		"2 in all: 2 passed\n": ":1: this is not a result",
		`{"outcome":"pass"}`:   ":1: this is not a result",
	} {
		if _, err := conformance.ReadReport(fixture.Write(t, t.TempDir(), "results", content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %s, got %v", content, want, err)
		}
	}
}
