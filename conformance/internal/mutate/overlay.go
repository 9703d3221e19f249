package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// mutantVariable holds the number of the check that is switched off. With 0,
// each switch says on standard error when it is asked, as the runner does of each vector.
const mutantVariable = "ERSKIT_MUTANT"

const switchSource = `package %s

import (
	"os"
	"strconv"
)

var mutant, _ = strconv.Atoi(os.Getenv(%q))

func mutantIs(n int) bool {
	if mutant == 0 {
		println("reached", n)
	}
	return n == mutant
}
`

const (
	runnerFile  = "conformance/self.go"
	runnerEntry = "func (self) verify(ctx context.Context, v Vector) (a answer) {"
)

// watchdogSource ends a parser that, without its check, collects values for ever.
const watchdogSource = `package main

import (
	"runtime"
	"time"
)

func init() {
	go func() {
		var memory runtime.MemStats
		for range time.Tick(50 * time.Millisecond) {
			if runtime.ReadMemStats(&memory); memory.HeapAlloc > 256<<20 {
				panic("memory grows without end")
			}
		}
	}()
}
`

// overlay replaces files of the checkout for one build.
type overlay struct {
	Replace       map[string]string
	checkout, dir string
	checks        []check
}

func (o *overlay) replace(file string, content []byte) error {
	original := filepath.Join(o.checkout, file)
	if o.Replace[original] != "" {
		return nil
	}
	o.Replace[original] = filepath.Join(o.dir, fmt.Sprint(len(o.Replace), ".go"))
	return os.WriteFile(o.Replace[original], content, 0o600)
}

func (o *overlay) announceVectors() error {
	runner, err := os.ReadFile(filepath.Join(o.checkout, runnerFile))
	if err != nil || !bytes.Contains(runner, []byte(runnerEntry)) {
		return fmt.Errorf("%s lacks %q (%v)", runnerFile, runnerEntry, err)
	}
	return o.replace(runnerFile, bytes.Replace(runner, []byte(runnerEntry), []byte(runnerEntry+`println("vector", v.ID)`), 1))
}

func (o *overlay) addSwitches(t target) error {
	files, err := t.files(o.checkout)
	before := len(o.checks)
	for _, one := range files {
		err = errors.Join(err, o.addSwitchesTo(one))
	}
	if err == nil && len(o.checks) == before {
		return fmt.Errorf("no check found in %s", t.file)
	}
	return err
}

func (o *overlay) addSwitchesTo(t target) error {
	source, err := os.ReadFile(filepath.Join(o.checkout, t.file))
	if err != nil {
		return err
	}
	checks, err := findChecks(t, source, len(o.checks)+1)
	if err != nil || len(checks) == 0 {
		return err
	}
	o.checks = append(o.checks, checks...)
	pkg := filepath.Dir(t.file)
	return errors.Join(o.replace(t.file, withSwitches(source, checks)),
		o.replace(filepath.Join(pkg, "mutant.go"), fmt.Appendf(nil, switchSource, filepath.Base(pkg), mutantVariable)))
}

// writeOverlay puts into dir a go build overlay in which every check has a
// switch, so that one build serves all. It returns the overlay's path and the checks.
func writeOverlay(checkout, dir string) (path string, all []check, err error) {
	o := &overlay{Replace: map[string]string{}, checkout: checkout, dir: dir}
	err = errors.Join(o.replace("cmd/erskit/watchdog.go", []byte(watchdogSource)), o.announceVectors())
	for _, t := range targets {
		err = errors.Join(err, o.addSwitches(t))
	}
	if err != nil {
		return "", nil, err
	}
	content, err := json.Marshal(o)
	if err != nil {
		return "", nil, err
	}
	path = filepath.Join(dir, "overlay.json")
	return path, o.checks, os.WriteFile(path, content, 0o600)
}
