package conformance

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

var (
	everyVector = flag.Bool("all", false, "run every vector again in a JVM of its own, and not a sample")
	update      = flag.Bool("update", false, "rewrite the figures in docs/contributing/conformance-bouncycastle.md")
)

const (
	bouncyCastlePage  = "../docs/contributing/conformance-bouncycastle.md"
	bouncyCastleKnown = "adapters/bouncycastle/expected-failures.txt"
	figuresStart      = "<!-- figures start -->\n"
	figuresEnd        = "<!-- figures end -->\n"
)

func TestBouncyCastle(t *testing.T) {
	peer.Thorough(t)
	t.Setenv("BC_CLASSPATH", peer.BouncyCastle(t))
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	if _, err := os.Stat("/usr/share/java/bcpkix-1.72.jar"); err != nil {
		t.Skip("the published results are those of Bouncy Castle 1.72")
	}
	options := Options{Adapter: "sh adapters/bouncycastle/adapter.sh", ExpectedFailures: bouncyCastleKnown, Timeout: 5 * time.Minute, Resident: true}
	verifier := fixture.Must(Run(t.Context(), options))
	checkSample(t, options, verifier)
	options.Producer = true
	producer := fixture.Must(Run(t.Context(), options))

	results := slices.Concat(verifier.Results, producer.Results)
	for _, r := range results {
		if r.surprising() {
			t.Errorf("%s: %s; trace it, and bring %s up to date\n%s\n%s", r.ID, r.Kind, bouncyCastleKnown, r.Why, r.Detail)
		}
	}
	if t.Failed() {
		return
	}
	checkFigures(t, fmt.Sprintf("%s\n%s", outcomeTable(verifier, producer), causeTable(results)))
	page := string(fixture.Must(os.ReadFile(bouncyCastlePage)))
	for _, cause := range causes(results) {
		if !strings.Contains(page, "\n### "+cause+"\n") {
			t.Errorf("%s has no section on the cause %q", bouncyCastlePage, cause)
		}
	}
	for _, r := range verifier.ofKind(Ambiguous) {
		if !strings.Contains(page, "`"+r.ID+"`") {
			t.Errorf("%s does not say why the ambiguous %s is %s: %s", bouncyCastlePage, r.ID, r.Actual, r.Detail)
		}
	}
}

// checkSample runs a result of each kind again, with a JVM for each.
// With -all it runs every one.
func checkSample(t *testing.T, o Options, all *Report) {
	t.Helper()
	o.Resident = false
	var sample []Result
	for _, h := range headings {
		for i, r := range all.ofKind(h.kind) {
			if *everyVector || i == 0 && h.kind != Unproven /* which takes the twin to tell */ {
				sample, o.IDs = append(sample, r), append(o.IDs, r.ID)
			}
		}
	}
	again := fixture.Must(Run(t.Context(), o))
	if diff := cmp.Diff(sample, again.Results, cmpopts.IgnoreFields(Result{}, "Detail")); diff != "" {
		t.Errorf("a JVM for each vector answers otherwise than a resident one:\n%s", diff)
	}
}

func checkFigures(t *testing.T, measured string) {
	t.Helper()
	before, rest, _ := strings.Cut(string(fixture.Must(os.ReadFile(bouncyCastlePage))), figuresStart)
	published, after, found := strings.Cut(rest, figuresEnd)
	switch {
	case !found:
		t.Fatalf("%s has lost the marks around its figures", bouncyCastlePage)
	case *update:
		if err := os.WriteFile(bouncyCastlePage, []byte(before+figuresStart+measured+figuresEnd+after), 0o600); err != nil {
			t.Fatal(err)
		}
	case published != measured:
		t.Errorf("the published figures are stale; run: go test ./conformance -run BouncyCastle -update\n%s", cmp.Diff(published, measured))
	}
}

func outcomeTable(verifier, producer *Report) string {
	var table strings.Builder
	table.WriteString("| | Vectors | Producer tasks |\n|---|--:|--:|\n")
	for _, row := range []struct {
		title string
		kind  Kind
	}{
		{"False acceptances", FalseAcceptance}, {"Crashes", Crash}, {"False rejections", FalseRejection},
		{"Bad or missing records", BadRecord}, {"Refused, but so was the twin", Unproven}, {"Passed", ""},
		{"Ambiguous, and read otherwise than by erskit", Ambiguous}, {"Unsupported", Unsupported},
	} {
		fmt.Fprintf(&table, "| %s | %d | %d |\n", row.title, len(verifier.ofKind(row.kind)), len(producer.ofKind(row.kind)))
	}
	fmt.Fprintf(&table, "| All | %d | %d |\n", len(verifier.Results), len(producer.Results))
	return table.String()
}

// causes keeps the order of the results, and so has false acceptances first.
func causes(results []Result) (causes []string) {
	for _, r := range results {
		if r.Known != "" && !slices.Contains(causes, r.Known) {
			causes = append(causes, r.Known)
		}
	}
	return causes
}

func causeTable(results []Result) string {
	var table strings.Builder
	table.WriteString("| Cause | Effect | Count | Of which MUST | Example |\n|---|---|--:|--:|---|\n")
	for _, cause := range causes(results) {
		var ids, kinds []string
		musts := 0
		for _, r := range results {
			if r.Known != cause {
				continue
			}
			if ids, kinds = append(ids, r.ID), append(kinds, string(r.Kind)); r.Requirement == "MUST" {
				musts++
			}
		}
		fmt.Fprintf(&table, "| %s | %s | %d | %d | `%s` |\n", cause, strings.Join(slices.Compact(kinds), ", "), len(ids), musts, ids[0])
	}
	return table.String()
}
