package main

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestEachKindOfCheckGetsASwitch(t *testing.T) {
	const source = `package p
func judge() error {
	if late || weak { r.add(bad) }
	if forged { return errors.New("forged") }
	if err != nil { return err }
	if n > limits.Chains { return errors.New("many") }
	return nil
}
func holds() bool { return signed && (fresh || kept) }
`
	const want = `package p
func judge() error {
	if ((late) && !mutantIs(1)) || ((weak) && !mutantIs(2)) { func() { if !mutantIs(3) { r.add(bad) } }() }
	if ((forged) && !mutantIs(4)) { return errors.New("forged") }
	if err != nil { return err }
	if n > limits.Chains { return errors.New("many") }
	return nil
}
func holds() bool { return ((signed) || mutantIs(5)) && (((fresh) || mutantIs(6)) || ((kept) || mutantIs(7))) }
`
	checks := fixture.Must(findChecks(target{file: "p.go"}, []byte(source), 1))
	if diff := cmp.Diff(want, string(withSwitches([]byte(source), checks))); diff != "" {
		t.Error(diff)
	}
}

func TestATraceTellsWhichVectorsReachACheck(t *testing.T) {
	got := readTrace("vector a\nreached 1\nreached 2\nreached 1\nvector b\nvector c\nreached 2\n3 in all: 3 passed\n")
	if diff := cmp.Diff(map[int][]string{1: {"a"}, 2: {"a", "c"}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestSurvivorsAreChecksOfThePresentSource(t *testing.T) {
	dir := t.TempDir()
	_, checks, err := writeOverlay(fixture.Must(filepath.Abs("../../..")), dir)
	if err != nil {
		t.Fatal(err)
	}
	for name, reason := range knownSurvivors() {
		if reason == "" || !slices.ContainsFunc(checks, func(c check) bool { return c.name == name }) {
			t.Errorf("the list of survivors gives no reason for, or the source no longer has: %s", name)
		}
	}
	for _, file := range fixture.Must(filepath.Glob(filepath.Join(dir, "*.go"))) {
		if _, err := parser.ParseFile(token.NewFileSet(), file, fixture.Must(os.ReadFile(file)), 0); err != nil {
			t.Error(err)
		}
	}
}
