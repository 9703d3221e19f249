package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// target is a file that judges records.
type target struct {
	file string
	only []string // functions; all if nil
	// everyBranch is for the link rules, which refuse nothing by themselves.
	everyBranch bool
}

var targets = []target{
	{file: "verify/engine.go"}, {file: "verify/links.go"}, {file: "verify/data.go"}, {file: "verify/trust.go"},
	{file: "verify/revocation.go"}, {file: "verify/policy.go"}, {file: "verify/profile.go"}, {file: "verify/source.go"},
	{file: "verify/cms.go"}, {file: "verify/compare.go", only: []string{"sameLeaves"}},
	{file: "internal/trust/token/token.go"}, {file: "internal/trust/token/check.go"},
	{file: "internal/trust/pki/certificate.go"}, {file: "internal/trust/pki/constraints.go"}, {file: "internal/trust/pki/path.go"},
	{file: "internal/trust/pki/key.go"}, {file: "internal/trust/pki/signature.go"}, {file: "internal/trust/pki/status.go"},
	{file: "internal/trust/pki/crl.go"}, {file: "internal/trust/pki/ocsp.go"},
	{file: "internal/wire/ber/reader.go", only: strings.Fields("Open End Any Next Octets Bits Flag integer Int OID Time Plain Algorithm Attribute")},
	{file: "asn1ers/parse.go"},
	{file: "asn1ers/attributes.go", only: []string{"readAttributes", "readEncryption"}},
	{file: "asn1ers/cms/cms.go", only: []string{"open", "fields", "load", "loadAttributes"}},
	{file: "xmlers/parse.go"}, {file: "xmlers/elements.go"}, {file: "xmlers/attributes.go", only: []string{"readEncryption"}},
	{file: "ers/tree.go", only: []string{"Root", "WithoutParents", "join"}, everyBranch: true},
	{file: "asn1ers/links.go", everyBranch: true}, {file: "xmlers/links.go", only: []string{"ChainLinks", "rearranged"}, everyBranch: true},
}

// mutantVariable holds the number of the check that is switched off.
const mutantVariable = "ERSKIT_MUTANT"

const switchSource = `package %s

import (
	"os"
	"strconv"
)

var mutant, _ = strconv.Atoi(os.Getenv(%q))

func mutantIs(n int) bool { return n == mutant }
`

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

// writeOverlay puts into dir a go build overlay in which every check has a
// switch, so that one build serves all. It returns the overlay's path and the
// checks, the first of which has the number 1.
func writeOverlay(checkout, dir string) (path string, all []check, err error) {
	replaced := map[string]string{}
	replace := func(file string, content []byte) error {
		original := filepath.Join(checkout, file)
		if replaced[original] != "" {
			return nil
		}
		replaced[original] = filepath.Join(dir, fmt.Sprint(len(replaced), ".go"))
		return os.WriteFile(replaced[original], content, 0o600)
	}
	if err := replace("cmd/erskit/watchdog.go", []byte(watchdogSource)); err != nil {
		return "", nil, err
	}
	for _, t := range targets {
		source, err := os.ReadFile(filepath.Join(checkout, t.file))
		if err != nil {
			return "", nil, err
		}
		checks, err := findChecks(t, source)
		if err != nil || len(checks) == 0 {
			return "", nil, fmt.Errorf("no check found in %s (%v)", t.file, err)
		}
		if err := replace(t.file, withSwitches(source, checks, len(all)+1)); err != nil {
			return "", nil, err
		}
		pkg := filepath.Dir(t.file)
		if err := replace(filepath.Join(pkg, "mutant.go"), fmt.Appendf(nil, switchSource, filepath.Base(pkg), mutantVariable)); err != nil {
			return "", nil, err
		}
		all = append(all, checks...)
	}
	overlay, err := json.Marshal(struct{ Replace map[string]string }{replaced})
	if err != nil {
		return "", nil, err
	}
	path = filepath.Join(dir, "overlay.json")
	return path, all, os.WriteFile(path, overlay, 0o600)
}
