// Mutate switches off each check of the verifier in turn, and runs the vectors
// against what is left. It fails if all of them still pass for a check that
// the folder survivors does not explain, or if one fails for a check that it does.
//
// Run it in the root of the checkout, which it does not change. An argument is
// a regular expression that chooses checks by name.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/work/parallel"
)

// build returns an erskit in dir whose checks have switches.
func build(checkout, dir string) (program, []check, error) {
	overlay, checks, err := writeOverlay(checkout, dir)
	if err != nil {
		return "", nil, err
	}
	path := filepath.Join(dir, "erskit.exe")
	command := exec.Command("go", "build", "-overlay", overlay, "-o", path, "./cmd/erskit")
	command.Dir = checkout
	if out, err := command.CombinedOutput(); err != nil {
		return "", nil, fmt.Errorf("building with switches: %w\n%s", err, out)
	}
	return program(path), checks, nil
}

func run(pattern string) error {
	chosen, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	checkout, err := os.Getwd()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "erskit-mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // the system clears what is left
	p, checks, err := build(checkout, dir)
	if err != nil {
		return err
	}
	return tryAll(p, slices.DeleteFunc(checks, func(c check) bool { return !chosen.MatchString(c.name) }))
}

func tryAll(p program, checks []check) error {
	reaching, err := p.trace()
	if err != nil {
		return err
	}
	var counts [len(effectNames)]int
	known := knownSurvivors()
	done := 0
	try := func(c check) outcome { return p.try(c.number, reaching[c.number]) }
	for o := range parallel.Map(context.Background(), slices.Values(checks), len(checks), try, nil) {
		c := checks[done]
		done++
		counts[o.effect]++
		fmt.Printf("%s\t%s\t%d vectors reach it\t%s\n", effectNames[o.effect], c.name, len(reaching[c.number]), o.detail+known[c.name])
		if _, listed := known[c.name]; listed != (o.effect == survives) {
			err = errors.Join(err, fmt.Errorf("the list of survivors is wrong about: %s", c.name))
		}
	}
	for e, count := range slices.Backward(counts[:]) {
		fmt.Printf("%4d %s\n", count, effectNames[e])
	}
	return err
}

func main() {
	if err := run(strings.Join(os.Args[1:], "|")); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
