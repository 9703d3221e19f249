package conformance

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

var (
	everyVector = flag.Bool("all", false, "run every vector through the Bouncy Castle adapter, and not a sample")
	update      = flag.Bool("update", false, "rewrite the figures in docs/contributing/conformance-bouncycastle.md")
)

const (
	bouncyCastlePage  = "../docs/contributing/conformance-bouncycastle.md"
	bouncyCastleKnown = "adapters/bouncycastle/expected-failures.txt"
	figuresStart      = "<!-- figures start -->\n"
	figuresEnd        = "<!-- figures end -->\n"
)

func TestBouncyCastle(t *testing.T) {
	t.Setenv("BC_CLASSPATH", peer.BouncyCastle(t))
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	if _, err := os.Stat("/usr/share/java/bcpkix-1.72.jar"); err != nil {
		t.Skip("the published results are those of Bouncy Castle 1.72")
	}
	options := Options{Adapter: "sh adapters/bouncycastle/adapter.sh", ExpectedFailures: bouncyCastleKnown, Timeout: 5 * time.Minute}
	verifier := inOneJVM(t, options)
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

// recorded is an implementation whose answers were obtained beforehand.
type recorded struct {
	self
	answers map[string]answer
}

func (r recorded) verify(_ context.Context, v Vector) answer { return r.answers[v.ID] }

// inOneJVM is Run for all vectors, without the cost of starting a JVM for each.
func inOneJVM(t *testing.T, o Options) *Report {
	t.Helper()
	vectors, known, err := o.plan()
	if err != nil {
		t.Fatal(err)
	}
	a := fixture.Must(newAdapter(t.Context(), o.Adapter, vectors, o.Timeout))
	defer a.close()
	var jobs [][]string
	for _, v := range vectors {
		job := []string{moment(v.At), strconv.FormatBool(v.Group), v.Record}
		jobs = append(jobs, append(job, v.Data...))
	}
	compiled := fixture.Must(filepath.Glob(filepath.Join(os.Getenv("XDG_CACHE_HOME"), "erskit", "*", "adapter.jar")))
	classes, dir := strings.Join(append(compiled, os.Getenv("BC_CLASSPATH")), ":"), t.TempDir()
	peer.Run(t, "", "javac", "-J-XX:TieredStopAtLevel=1", "-cp", classes, "-d", dir, "testdata/OneJVM.java")
	// Without the second option, a frequent exception loses its message.
	out := peer.Run(t, a.dir, "java", "-XX:TieredStopAtLevel=1", "-XX:-OmitStackTraceInFastThrow", "-cp", classes+":"+dir, "OneJVM", peer.JobList(t, jobs))
	subject := recorded{answers: map[string]answer{}}
	for i, line := range slices.Collect(strings.Lines(string(out))) {
		actual, detail, _ := strings.Cut(strings.TrimSpace(line), " ")
		subject.answers[vectors[i].ID] = answer{actual: actual, detail: detail}
	}
	if len(subject.answers) != len(vectors) {
		t.Fatalf("%d answers for %d vectors", len(subject.answers), len(vectors))
	}
	report := new(Report)
	for _, v := range vectors {
		done := runner{subject: subject, lacks: a.lacks, timeout: o.Timeout}.try(t.Context(), v)
		report.Results = append(report.Results, known.mark(done.result))
	}
	report.sort()
	return report
}

// checkSample runs a few results of each kind again, through adapter.sh and the
// protocol. With -all it runs every one.
func checkSample(t *testing.T, o Options, all *Report) {
	t.Helper()
	const perKind = 2
	var sample []Result
	for _, h := range headings {
		results := all.ofKind(h.kind)
		for i, r := range results {
			if *everyVector || i%(len(results)/perKind+1) == 0 {
				sample, o.IDs = append(sample, r), append(o.IDs, r.ID)
			}
		}
	}
	again := fixture.Must(Run(t.Context(), o))
	if diff := cmp.Diff(sample, again.Results, cmpopts.IgnoreFields(Result{}, "Detail")); diff != "" {
		t.Errorf("adapter.sh answers otherwise than one JVM did:\n%s", diff)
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
		{"Bad or missing records", BadRecord}, {"Passed", ""},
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
