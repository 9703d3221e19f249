package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// A model of an archive in use: random writing commands under random hazards, after
// each of which all that was provable must still be. In two worlds of three the trees have
// inventories, which must name all that is done from outside and nothing else.

var (
	modelFirst = flag.Uint64("model.first", 0, "the first seed of the model")
	modelSeeds = flag.Uint64("model.seeds", 3, "how many sequences of commands the model runs")
)

const modelSteps = 40

func TestNoCommandWeakensAProof(t *testing.T) {
	peer.Thorough(t)
	t.Parallel()
	succeeded := map[string]bool{}
	for i := range *modelSeeds {
		seed := *modelFirst + i
		w := newWorld(t, seed)
		w.succeeded = succeeded
		if seed%3 != 0 {
			w.keepInventory(seed)
		}
		if fault := w.run(modelSteps); fault != "" || w.changes < modelSteps/5 {
			t.Errorf("seed %d, after %d changes: %s", seed, w.changes, fault)
		}
		t.Logf("seed %d: %d changes", seed, w.changes)
	}
	for _, deed := range []string{"deleted", "changed", "rolled back"} {
		if *modelSeeds >= 3 && !succeeded[deed] {
			t.Errorf("no file was %s from outside", deed)
		}
	}
	// A kill falls at no fixed moment, so chance may have left a command without effect.
	w := newWorld(t, *modelFirst)
	w.succeeded = succeeded
	for _, verb := range []string{"create", "renew", "convert", "pack", "extract", "cms", "ltap"} {
		for tries := 0; !succeeded[verb] && tries < modelSteps; tries++ {
			if fault := w.keepsAll("calmly", func() []*launched { return []*launched{w.finished(verb)} }); fault != "" {
				t.Error(fault)
			}
		}
		if !succeeded[verb] {
			t.Errorf("%s never changed a file", verb)
		}
	}
}

// mutant is a function of internal/archiving that returns at once.
type mutant struct{ name, file, function, result string }

var mutants = []mutant{
	{"no guard", "guard/guard.go", "protect", "nil"},
	{"members dropped", "layout/members.go", "groupOf", "group{}"},
}

const mutantVariable = "ERSKIT_MODEL_MUTANT"

// buildMutants returns a command that is the mutant which its environment names.
func buildMutants(t *testing.T) string {
	scratch := t.TempDir()
	replace := map[string]string{}
	for _, m := range mutants {
		path := Must(filepath.Abs("../../internal/archiving/" + m.file))
		source := string(Must(os.ReadFile(path)))
		opening := regexp.MustCompile(`(?m)^func \(.*\) ` + m.function + `\(.*\{$`)
		if !opening.MatchString(source) {
			t.Fatalf("%s has no method %s", m.file, m.function)
		}
		replace[path] = Write(t, scratch, m.file, opening.ReplaceAllString(source, "$0\nif isMutant { return "+m.result+" }"))
		name := filepath.Dir(m.file)
		switcher := fmt.Sprintf("package %s\nimport \"os\"\nvar isMutant = os.Getenv(%q) == %q\n", name, mutantVariable, m.name)
		replace[filepath.Join(filepath.Dir(path), "mutant.go")] = Write(t, scratch, name+"/mutant.go", switcher)
	}
	overlay := Must(json.Marshal(struct{ Replace map[string]string }{replace}))
	program := filepath.Join(scratch, "mutants.exe")
	peer.Run(t, "", "go", "build", "-ldflags=-w", "-overlay", Write(t, scratch, "overlay.json", overlay), "-o", program, ".")
	return program
}

func TestTheModelFindsEachMutant(t *testing.T) {
	peer.Thorough(t)
	t.Parallel()
	program := buildMutants(t)
	lost := map[string]*regexp.Regexp{
		"no guard":        regexp.MustCompile(`lost the proof`),
		"members dropped": regexp.MustCompile(`--hash sha512.* lost the proof of "(signature|annex)"`),
	}
	for _, m := range mutants {
		t.Run(m.name, func(t *testing.T) {
			const seeds = 6
			for seed := range uint64(seeds) {
				w := newWorld(t, seed)
				w.mutants = program
				w.mutant = m.name
				if fault := w.run(modelSteps); lost[m.name].MatchString(fault) {
					t.Logf("seed %d: %s", seed, fault)
					return
				}
			}
			t.Errorf("none of %d seeds shows the loss", seeds)
		})
	}
}
