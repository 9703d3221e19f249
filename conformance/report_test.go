package conformance_test

import (
	"bytes"
	"encoding/xml"
	"html"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/conformance"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

type junit struct {
	Tests    int      `xml:"tests,attr"`
	Failures int      `xml:"failures,attr"`
	Errors   int      `xml:"errors,attr"`
	Skipped  int      `xml:"skipped,attr"`
	Failure  []string `xml:"testcase>failure"`
	Error    []string `xml:"testcase>error"`
	Skip     []string `xml:"testcase>skipped"`
}

func readJUnit(t *testing.T, report *conformance.Report) (suite junit) {
	t.Helper()
	if err := xml.Unmarshal([]byte(written(t, report.WriteJUnit)), &suite); err != nil {
		t.Fatal(err)
	}
	return suite
}

func TestFalseAcceptancesComeFirstInEveryReport(t *testing.T) {
	seen := map[string]bool{} // the adapter tells vectors apart by their records
	all := slices.DeleteFunc(firstEdition(), func(v conformance.Vector) bool {
		shared := seen[v.Record]
		seen[v.Record] = true
		return shared
	})
	good := slices.DeleteFunc(slices.Clone(all), func(v conformance.Vector) bool { return !mustAccept(v) })
	bad := slices.DeleteFunc(all, func(v conformance.Vector) bool { return !mustReject(v) })
	acceptedBad, crashing, rejectedGood, listed := bad[len(bad)-1], bad[0], good[0], good[1]
	adapter := shell(t, `case $2 in */`+acceptedBad.Record+`) exit 0;; */`+crashing.Record+`) exit 2;; esac; exit 1`)
	report := run(t, conformance.Options{
		Filter: only(acceptedBad, crashing, rejectedGood, listed), Adapter: adapter,
		ExpectedFailures: fixture.Write(t, t.TempDir(), "known", listed.ID+" on our list"),
	})
	if want := "4 in all: 0 passed, 4 failed (false-acceptance 1, crash 1, false-rejection 2), 0 skipped; expected failures: 1"; report.Summary() != want {
		t.Fatal(report.Summary())
	}
	for _, text := range []string{written(t, report.WriteTable), written(t, report.WriteJUnit), written(t, report.WriteHTML)} {
		places := []int{0}
		for _, mark := range []string{acceptedBad.ID, crashing.ID, rejectedGood.ID, "on our list"} {
			places = append(places, strings.Index(text, mark))
		}
		if !slices.IsSorted(places) {
			t.Errorf("out of order, at %v:\n%s", places, text)
		}
	}
	suite := readJUnit(t, report)
	got := []int{suite.Tests, suite.Failures, len(suite.Failure), suite.Errors, len(suite.Error), suite.Skipped, len(suite.Skip)}
	if diff := cmp.Diff([]int{4, 2, 2, 1, 1, 1, 1}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnAdaptersTextStaysText(t *testing.T) {
	adapter := shell(t, `printf '<script>x()</script>]]>&amp;\033[2J\000\r\302\233\342\200\256\357\277\277\377\tend\nnext'; exit 1`)
	const shown = `<script>x()</script>]]>&amp;\u001b[2J\u0000\u000d\u009b\u202e\uffff` + "\uFFFD end"
	report := run(t, conformance.Options{Filter: only(firstVector(t, mustAccept)), Adapter: adapter + " \"<b>\x1b\""})
	table, page := written(t, report.WriteTable), written(t, report.WriteHTML)
	if !strings.Contains(table, shown+" next\n") {
		t.Errorf("the table:\n%s", table)
	}
	if got := readJUnit(t, report).Failure[0]; !strings.HasSuffix(got, shown+"\nnext") {
		t.Errorf("JUnit: %q", got)
	}
	if strings.Contains(page, "<script") || strings.Contains(page, "<b>") || !strings.Contains(html.UnescapeString(page), shown) {
		t.Errorf("the page:\n%s", page)
	}
	for _, text := range []string{table, page, written(t, report.WriteJUnit)} {
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\x1b\r\u009b\u202e") {
			t.Errorf("a control character is left in %q", text)
		}
	}
}
