package generator_test

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/conformance/internal/generator"
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/rule"
)

// sourceBelow returns the product's code in the directories.
func sourceBelow(t *testing.T, dirs ...string) string {
	var all strings.Builder
	files := os.DirFS(checkout)
	for _, dir := range dirs {
		err := fs.WalkDir(files, dir, func(name string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
				all.Write(fixture.Must(fs.ReadFile(files, name)))
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return all.String()
}

func TestEachFindingThatARecordCanCauseHasAVector(t *testing.T) {
	// These need a flag, a second file with evidence, a limit or a particular decoder, or are about a SOAP envelope.
	exempt := strings.Fields(`digest-missing revocation-fetch-failed xaip-embedded-not-judged trust-too-costly data-decoded-otherwise taken-over
		trusted-list-failed trusted-list-stale service-status listed-certificate-expired answer-not-ok`)
	verifier := sourceBelow(t, "verify", "container", "internal/trust")
	definitions := regexp.MustCompile(`(\w+) += define\("([a-z0-9-]+)"`).FindAllStringSubmatch(sourceBelow(t, "internal/table/rule"), -1)
	if len(definitions) != len(rule.All) {
		t.Errorf("%d of %d findings were found in the source", len(definitions), len(rule.All))
	}
	for _, definition := range definitions {
		name, code := definition[1], definition[2]
		caused := regexp.MustCompile(`rule\.`+name+`\b`).MatchString(verifier) && !slices.Contains(exempt, code)
		shown := slices.ContainsFunc(vectors(), func(v manifest.Vector) bool { return reports(v, rule.Rule{Code: code}) })
		if shown != caused {
			t.Errorf("%s: a record can cause it: %t; a vector shows it: %t", code, caused, shown)
		}
	}
}

func TestThePageOfFeaturesIsCurrent(t *testing.T) {
	if page := fixture.Must(fs.ReadFile(os.DirFS(checkout), "conformance/adapters/FEATURES.md")); string(page) != string(generator.FeaturePage()) {
		t.Error("the page is stale; run: go run ./conformance/internal/regenerate .")
	}
}
