package conformance_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/conformance"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// serving returns a resident adapter that runs the script for each request, and
// then accepts. It notes each start, and each end of its input, in the file.
func serving(t *testing.T, script string) (adapter, log string) {
	t.Helper()
	peer.Need(t, "sh")
	dir := t.TempDir()
	log = filepath.Join(dir, "log")
	return "sh '" + fixture.Write(t, dir, "adapter.sh", `[ "$1" = serve ] || { echo xml; exit 0; }
		echo start >>'`+log+`'
		while read -r line; do
			id=${line#*:\"}; id=${id%%\"*}; exit=0 note=
			`+script+`
			echo "{\"id\":\"$id\",\"exit\":$exit,\"note\":\"$note\"}"
		done
		echo end >>'`+log+"'") + "'", log
}

var treesArea = conformance.Filter{IDs: []string{"trees"}}

func TestAResidentAdapterStartsOnceForEachWorker(t *testing.T) {
	adapter, log := serving(t, "")
	report := run(t, conformance.Options{Filter: treesArea, Adapter: adapter, Resident: true})
	if once := run(t, conformance.Options{Filter: treesArea, Adapter: "true"}); !slices.Equal(report.Results, once.Results) {
		t.Errorf("resident: %s\nstarted for each: %s", report.Summary(), once.Summary())
	}
	events := string(fixture.Must(os.ReadFile(log)))
	if starts := strings.Count(events, "start"); starts > runtime.GOMAXPROCS(0) || strings.Count(events, "end") != starts {
		t.Errorf("the processes did: %s", events)
	}
}

func TestAResidentAdapterGetsTheWholeRequest(t *testing.T) {
	v := firstVector(t, func(v conformance.Vector) bool { return v.Group && len(v.Data) > 1 })
	saved := filepath.Join(t.TempDir(), "request")
	adapter, _ := serving(t, `printf %s "$line" >'`+saved+`'`)
	run(t, conformance.Options{Filter: only(v), Adapter: adapter, Resident: true})
	var got struct {
		ID, Verb string
		Args     []string
		Env      map[string]string
	}
	if err := json.Unmarshal(fixture.Must(os.ReadFile(saved)), &got); err != nil {
		t.Fatal(err)
	}
	dir := strings.TrimSuffix(got.Args[0], v.Record)
	env := map[string]string{"ERS_SYNTAX": v.Syntax, "ERS_TRUST": dir + v.Trust, "ERS_AT": v.At.Format(time.RFC3339), "ERS_GROUP": "1",
		"ERS_PROFILE": v.Profile, "ERS_POLICY": "", "ERS_HASH": "", "ERS_TSA": ""}
	if got.ID != v.ID || got.Verb != "verify" || !filepath.IsAbs(dir) || len(got.Args) != 1+len(v.Data) || !maps.Equal(got.Env, env) {
		t.Errorf("%+v", got)
	}
}

// Each mishap befalls one good vector, and must leave all the others alone.
func TestAResidentAdapterIsRestartedAfterAMishap(t *testing.T) {
	good := slices.DeleteFunc(firstEdition(), func(v conformance.Vector) bool { return !mustAccept(v) })[:3*runtime.GOMAXPROCS(0)]
	for script, want := range map[string]string{
		"exit=1 note=no":                       "false-rejection: no",
		"exit=77":                              "unsupported: ",
		"exit=70 note=oops":                    "crash: exit status 70: oops",
		"echo oops >&2; exit 1":                "crash: it ended without an answer (exit status 1): oops",
		"exit 0":                               "crash: it ended without an answer (exit status 0)",
		"echo INFO starting":                   `crash: its answer "INFO starting" is no JSON object`,
		`echo "{\"id\":\"$id\"}"`:              "crash: its answer",
		"id=another":                           `crash: it answered for "another"`,
		"head -c 2000000 /dev/zero; sleep 600": "crash: its answer does not end",
		"sleep 600":                            "timeout: no answer within",
	} {
		adapter, _ := serving(t, "if [ $id = "+good[0].ID+" ]; then "+script+"; fi")
		o := conformance.Options{Filter: only(good...), Adapter: adapter, Resident: true}
		if script == "sleep 600" {
			o.Timeout = 2 * time.Second
		}
		results := run(t, o).Results
		if r := results[0]; r.ID != good[0].ID || !strings.HasPrefix(string(r.Kind)+": "+r.Detail, want) {
			t.Errorf("%s: want %q, got %+v", script, want, r)
		}
		if len(results) != len(good) || results[1].Kind != "" {
			t.Errorf("%s: another vector suffered: %+v", script, results[1])
		}
	}
}

func TestAResidentAdapterNamesWhatItLacksInEitherWay(t *testing.T) {
	v := firstVector(t, func(v conformance.Vector) bool { return v.Syntax == "xml" })
	for _, script := range []string{"note=xml", "exit=77"} { // the second leaves it to a plain call
		adapter, _ := serving(t, "[ $id = unsupported ] && "+script)
		if r := run(t, conformance.Options{Filter: only(v), Adapter: adapter, Resident: true}).Results[0]; r.Kind != conformance.Unsupported {
			t.Errorf("%s: %+v", script, r)
		}
	}
}

func TestASlowStartIsNotTakenFromAVectorsTime(t *testing.T) {
	t.Parallel()
	good := slices.DeleteFunc(firstEdition(), func(v conformance.Vector) bool { return !mustAccept(v) })[:1]
	// The first process crashes at once, so that the vector meets a new one.
	adapter, _ := serving(t, "sleep 2; [ $id = unsupported ] && exit=70")
	o := conformance.Options{Filter: only(good...), Adapter: adapter, Resident: true, Timeout: time.Second}
	if report := run(t, o); report.Results[0].Kind != "" {
		t.Error(report.Summary())
	}
}
