package conformance_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/erskit/erskit/conformance"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func allVectors() []conformance.Vector { return fixture.Must(conformance.Select(conformance.Filter{})) }

// firstEdition returns the vectors that an adapter gets without asking.
func firstEdition() []conformance.Vector {
	released := strings.Fields(string(fixture.Must(os.ReadFile("internal/generator/released.txt"))))
	return slices.DeleteFunc(allVectors(), func(v conformance.Vector) bool {
		_, found := slices.BinarySearch(released, v.ID)
		return !found
	})
}

func firstVector(t *testing.T, keep func(conformance.Vector) bool) conformance.Vector {
	t.Helper()
	all := firstEdition()
	i := slices.IndexFunc(all, keep)
	if i < 0 {
		t.Fatal("the suite has no such vector")
	}
	return all[i]
}

func mustAccept(v conformance.Vector) bool { return v.Expected == "valid" && !v.Ambiguous }
func mustReject(v conformance.Vector) bool { return v.Expected != "valid" && !v.Ambiguous }
func ambiguous(v conformance.Vector) bool  { return v.Ambiguous }

func only(vectors ...conformance.Vector) (f conformance.Filter) {
	for _, v := range vectors {
		f.IDs = append(f.IDs, v.ID)
	}
	return f
}

// shell returns an adapter that runs the script for every verb but unsupported.
func shell(t *testing.T, script string) string {
	t.Helper()
	peer.Need(t, "sh")
	return "sh '" + fixture.Write(t, t.TempDir(), "my adapter.sh", "[ \"$1\" = unsupported ] && exit 77\n"+script) + "'"
}

func run(t *testing.T, o conformance.Options) *conformance.Report {
	t.Helper()
	report, err := conformance.Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestErskitPassesEveryVector(t *testing.T) {
	report := run(t, conformance.Options{})
	for _, r := range report.Results {
		if r.Outcome != conformance.Pass || r.Actual != r.Expected {
			t.Errorf("%s: expected %s, got %s: %s", r.ID, r.Expected, r.Actual, r.Detail)
		}
	}
	if len(report.Results) != len(allVectors()) || !report.OK() {
		t.Error(report.Summary())
	}
}

func TestConstantAdaptersFailEveryVectorOfTheOtherAnswer(t *testing.T) {
	peer.Need(t, "true", "false")
	for adapter, failure := range map[string]conformance.Kind{"true": conformance.FalseAcceptance, "false": conformance.FalseRejection} {
		report := run(t, conformance.Options{Adapter: adapter, OptIn: []string{"all"}})
		for _, r := range report.Results {
			outcome, kind := conformance.Fail, failure
			if (r.Expected == "valid") == (adapter == "true") {
				outcome, kind = conformance.Pass, ""
				if adapter == "false" { // for any of the three refusals
					kind = conformance.Unproven
				}
			} else if r.Ambiguous {
				outcome, kind = conformance.Skip, conformance.Ambiguous
			}
			if r.Outcome != outcome || r.Kind != kind {
				t.Errorf("%s on %s: want %s %s, got %s %s", adapter, r.ID, outcome, kind, r.Outcome, r.Kind)
			}
		}
		if len(report.Results) != len(allVectors()) || report.OK() {
			t.Errorf("%s: %s", adapter, report.Summary())
		}
	}
}

func TestAmbiguousVectorsCountAgainstNoOne(t *testing.T) {
	v := firstVector(t, ambiguous)
	listed := fixture.Write(t, t.TempDir(), "known", v.ID)
	for _, script := range []string{"exit 0", "exit 1", "exit 9"} {
		for _, known := range []string{"", listed} {
			if report := run(t, conformance.Options{Filter: only(v), Adapter: shell(t, script), ExpectedFailures: known}); !report.OK() {
				t.Errorf("%s: %s", script, report.Summary())
			}
		}
	}
}

func TestOnlyExitOneIsARefusal(t *testing.T) {
	v := firstVector(t, mustReject)
	for script, want := range map[string]string{
		"echo no; exit 1":          "rejected pass  no",
		"echo not mine; exit 77":   "skipped skip unsupported not mine",
		"echo oops >&2; exit 2":    "crashed fail crash exit status 2: oops",
		"kill -KILL $$":            "crashed fail crash signal: killed",
		`echo "$2" >&2; exit 0`:    "accepted fail false-acceptance " + filepath.FromSlash(v.Record),
		"yes | head -c 999999 >&2": "accepted fail false-acceptance " + strings.Repeat("y\n", 1999) + "y",
	} {
		report := run(t, conformance.Options{Filter: only(v), Adapter: shell(t, script)})
		r := report.Results[0]
		if got := strings.Join([]string{r.Actual, string(r.Outcome), string(r.Kind), r.Detail}, " "); got != want {
			t.Errorf("%s: want %q, got %q", script, want, got)
		}
		if report.OK() != (r.Outcome == conformance.Pass) {
			t.Errorf("%s: OK is %t for %s", script, report.OK(), report.Summary())
		}
	}
}

func TestATimeoutIsNoRefusal(t *testing.T) {
	for _, o := range []conformance.Options{
		{Filter: only(firstVector(t, mustReject))},
		{Filter: conformance.Filter{IDs: []string{"produce.create.single.xml"}}, Producer: true},
	} {
		o.Adapter, o.Timeout = shell(t, "sleep 600; exit 1"), 50*time.Millisecond
		if r := run(t, o).Results[0]; r.Kind != conformance.Timeout || r.Outcome != conformance.Fail {
			t.Errorf("%+v", r)
		}
	}
}

func TestTheAdapterGetsTheFilesAndSettings(t *testing.T) {
	t.Setenv("ERS_PROFILE", "inherited")
	v := firstVector(t, func(v conformance.Vector) bool { return v.Group && v.Profile == "" && len(v.Data) > 1 })
	r := run(t, conformance.Options{Filter: only(v), Adapter: shell(t, `cd /; echo "$@" "$ERS_SYNTAX" "$ERS_TRUST" "$ERS_AT" "$ERS_GROUP" "[$ERS_PROFILE]"
		shift; cat "$@" "$ERS_TRUST" >/dev/null`)}).Results[0]
	want := strings.Join(slices.Concat([]string{"verify", v.Record}, v.Data, []string{v.Syntax, v.Trust, v.At.Format(time.RFC3339), "1", "[]"}), " ")
	if r.Actual != "accepted" || r.Detail != want {
		t.Errorf("want %s, got %+v", want, r)
	}
}

func TestUnsupportedFeaturesAreSkipped(t *testing.T) {
	peer.Need(t, "sh")
	declaring := `sh -c 'echo xml a-later-feature' adapter`
	for _, o := range []conformance.Options{{Skip: []string{"xml"}}, {Adapter: declaring}} {
		o.Filter = only(
			firstVector(t, func(v conformance.Vector) bool { return mustAccept(v) && v.Syntax == "asn1" }),
			firstVector(t, func(v conformance.Vector) bool { return mustReject(v) && v.Syntax == "xml" }))
		if report := run(t, o); report.Summary() != "2 in all: 1 passed, 0 failed, 1 skipped (unsupported 1)" || !report.OK() {
			t.Error(report.Summary())
		}
	}
}

// asWindowsSaves is what > writes in Windows PowerShell.
func asWindowsSaves(text string) string {
	return fixture.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n")))
}

func TestExpectedFailures(t *testing.T) {
	good, bad := firstVector(t, mustAccept), firstVector(t, mustReject)
	for _, c := range []struct {
		file string
		ok   bool
		want []string
	}{
		{"# none\n", false, []string{"false-acceptance ", " "}},
		{"\uFEFF" + bad.ID + "  not  checked\r\n", true, []string{"false-acceptance not checked", " "}},
		{asWindowsSaves("# known\n" + bad.ID + " nicht geprüft\n"), true, []string{"false-acceptance nicht geprüft", " "}},
		{"# known\r" + bad.ID + " old line ends\r", true, []string{"false-acceptance old line ends", " "}},
		{"!" + good.ID + "\n* all else", true, []string{"false-acceptance all else", " "}},
		{bad.ID + "\n* all else", false, []string{"false-acceptance no cause given", "unexpected-pass all else"}},
	} {
		report := run(t, conformance.Options{Filter: only(good, bad), Adapter: shell(t, "exit 0"), ExpectedFailures: fixture.Write(t, t.TempDir(), "known", c.file)})
		var got []string
		for _, r := range report.Results {
			got = append(got, string(r.Kind)+" "+r.Known)
		}
		if diff := cmp.Diff(c.want, got); diff != "" || report.OK() != c.ok {
			t.Errorf("%q: OK is %t\n%s", c.file, report.OK(), diff)
		}
	}
}

func TestFilters(t *testing.T) {
	v := firstVector(t, func(v conformance.Vector) bool { return len(v.Features) > 0 && v.Syntax == "xml" })
	area, _, _ := strings.Cut(v.ID, ".")
	for _, c := range []struct {
		filter conformance.Filter
		keep   func(conformance.Vector) bool
	}{
		{only(v), func(w conformance.Vector) bool { return w.ID == v.ID }},
		{conformance.Filter{IDs: []string{area}}, func(w conformance.Vector) bool { return strings.HasPrefix(w.ID, area+".") }},
		{conformance.Filter{IDs: []string{"*.xml"}}, func(w conformance.Vector) bool { return strings.Contains(w.ID+".", ".xml.") }},
		{conformance.Filter{Features: []string{"xml", v.Features[0]}}, func(w conformance.Vector) bool {
			return (w.Syntax == "xml" || slices.Contains(w.Features, "xml")) && slices.Contains(w.Features, v.Features[0])
		}},
	} {
		want := slices.DeleteFunc(allVectors(), func(w conformance.Vector) bool { return !c.keep(w) })
		if diff := cmp.Diff(only(want...), only(fixture.Must(conformance.Select(c.filter))...)); diff != "" {
			t.Errorf("%+v:\n%s", c.filter, diff)
		}
	}
}

func TestWrongOptionsAreRefused(t *testing.T) {
	dir := t.TempDir()
	noInterpreter := fixture.Write(t, dir, "adapter", "exit 0\n")
	if err := os.Chmod(noInterpreter, 0o700); err != nil {
		t.Fatal(err)
	}
	for want, o := range map[string]conformance.Options{
		`no id matches "nothing"`:             {Filter: conformance.Filter{IDs: []string{"nothing"}}},
		`no id matches "["`:                   {Filter: conformance.Filter{IDs: []string{"["}}},
		`unknown feature "xlm"; use`:          {Filter: conformance.Filter{Features: []string{"xlm"}}},
		`unknown feature "csm"; use`:          {Skip: []string{"csm"}},
		"ask for fewer":                       {Filter: conformance.Filter{Features: []string{"asn1", "xml"}}, Producer: true},
		`known:2: no id matches "gone"`:       {ExpectedFailures: fixture.Write(t, dir, "known", "\ngone long ago")},
		"the expected failures: open":         {ExpectedFailures: filepath.Join(dir, "absent")},
		`unknown feature "xiap"; use`:         {OptIn: []string{"xiap"}},
		"only an adapter can be resident":     {Resident: true},
		`"true" is not resident`:              {Adapter: "true", Resident: true},
		`"./gone" cannot be run`:              {Adapter: "./gone", Resident: true},
		"is UTF-16 without a byte order mark": {ExpectedFailures: fixture.Write(t, dir, "wide", "#\x00\n\x00")},
		"a quote is not closed":               {Adapter: "sh 'adapter"},
		"it is empty":                         {Adapter: " "},
		`"./absent" cannot be run`:            {Adapter: "./absent"},
		`adapter" cannot be run`:              {Adapter: noInterpreter},
	} {
		if _, err := conformance.Run(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

func TestAnInterruptedRunLeavesNothing(t *testing.T) {
	adapter, scratch := shell(t, "exit 1"), t.TempDir()
	t.Setenv("TMPDIR", scratch)
	for _, producer := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		report, err := conformance.Run(ctx, conformance.Options{Adapter: adapter, Producer: producer, Progress: func(int, int) { cancel() }})
		cancel()
		if left := fixture.Must(fs.ReadDir(os.DirFS(scratch), ".")); report != nil || !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("got %v, and left %v", err, left)
		}
	}
}
