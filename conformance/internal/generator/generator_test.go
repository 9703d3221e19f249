package generator_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/erskit/erskit/conformance/internal/generator"
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/rule"
)

const (
	checkout = "../../.."
	dir      = "../../vectors"
)

func read(name string) []byte { return fixture.Must(os.ReadFile(filepath.Join(dir, name))) }

var suite = sync.OnceValue(func() (m manifest.Manifest) {
	if err := json.Unmarshal(read(manifest.File), &m); err != nil {
		panic(err)
	}
	return m
})

func vectors() []manifest.Vector { return suite().Vectors }

// named reports whether the id is one of the names, or starts with its parts.
func named(id string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return id == name || strings.HasPrefix(id, name+".") })
}

func reports(v manifest.Vector, rules ...rule.Rule) bool {
	return slices.ContainsFunc(rules, func(r rule.Rule) bool { return v.Finding == r.Code || slices.Contains(v.OtherFindings, r.Code) })
}

// The committed files come from another process on another day, so this also
// shows that no key or signature depends on chance or the clock.
func TestCommittedFilesAreTheGeneratorsOutput(t *testing.T) {
	t.Parallel()
	const remedy = "run go run ./conformance/internal/regenerate ."
	files := generator.Files()
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if content, generated := files[name]; !generated || !bytes.Equal(content, read(name)) {
			t.Errorf("%s is not what the generator makes: %s", name, remedy)
		}
		delete(files, name)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for name := range files {
		t.Errorf("%s is missing: %s", name, remedy)
	}
}

func TestEachRefusalHasAValidTwin(t *testing.T) {
	byID, optIn := map[string]manifest.Vector{}, map[string]bool{}
	for _, f := range suite().Features {
		optIn[f.Name] = f.OptIn
	}
	for _, v := range vectors() {
		byID[v.ID] = v
	}
	if len(byID) != len(vectors()) {
		t.Errorf("%d vectors have only %d ids", len(vectors()), len(byID))
	}
	for _, v := range vectors() {
		twin := byID[v.Twin]
		switch {
		case v.Expected == manifest.Valid:
			if v.ExistedAt.IsZero() || v.ExistedAt.After(v.At) {
				t.Errorf("%s proves no time before that of verification", v.ID)
			}
		case twin.Expected != manifest.Valid || twin.Syntax != v.Syntax:
			t.Errorf("%s: its twin %q is no valid vector of its syntax", v.ID, v.Twin)
		case slices.ContainsFunc(twin.Features, func(f string) bool { return optIn[f] }) && !slices.ContainsFunc(v.Features, func(f string) bool { return optIn[f] }):
			t.Errorf("%s: an adapter of the first edition would not get its twin %s", v.ID, v.Twin)
		case (v.Finding == "") != (v.Expected == manifest.Unreadable):
			t.Errorf("%s is %s with the finding %q", v.ID, v.Expected, v.Finding)
		}
	}
}

func TestTrustHasOneVerdictInBothSyntaxes(t *testing.T) {
	inASN1, compared := map[string]manifest.Vector{}, 0
	for _, v := range vectors() { // sorted, so ASN.1 comes first
		scenario := strings.TrimSuffix(v.ID, "."+v.Syntax)
		if v.Syntax == manifest.ASN1 {
			inASN1[scenario] = v
		} else if other, ok := inASN1[scenario]; ok && named(v.ID, "trust", "revocation", "history", "policy") {
			if compared++; other.Expected != v.Expected || other.Finding != v.Finding || !other.ExistedAt.Equal(v.ExistedAt) {
				t.Errorf("%s differs from %s", v.ID, other.ID)
			}
		}
	}
	if compared == 0 {
		t.Error("no scenario is in both syntaxes")
	}
}

func TestGeneratorAndProductShareNoLinkCode(t *testing.T) {
	imports := func(pkg string) []string {
		return strings.Fields(strings.ReplaceAll(string(peer.Run(t, checkout, "go", "list", "-deps", pkg)), "github.com/erskit/erskit/", "./"))
	}
	const self = "./conformance/internal/generator"
	own := imports(self)
	for _, pkg := range []string{"./ers", "./asn1ers", "./xmlers", "./container", "./verify"} {
		if slices.Contains(own, pkg) {
			t.Errorf("the generator depends on %s", pkg)
		}
	}
	// The test authority brings these along, with the package of tokens.
	if direct := string(peer.Run(t, checkout, "go", "list", "-f", "{{.Imports}}", self)); strings.Contains(direct, "/c14n") || strings.Contains(direct, "/xml") {
		t.Errorf("the generator takes XML from the product: %s", direct)
	}
	if !slices.Contains(own, self) || slices.Contains(imports("./cmd/erskit"), self) {
		t.Error("the generator is part of the command")
	}
}

func TestTheManualCountsEachArea(t *testing.T) {
	type tally struct{ accept, refuse, ambiguous int }
	areas := map[string]tally{}
	for _, v := range vectors() {
		area, _, _ := strings.Cut(v.ID, ".")
		for _, row := range []string{"`" + area + "`", "All"} {
			n := areas[row]
			switch {
			case v.Ambiguous:
				n.ambiguous++
			case v.Expected == manifest.Valid:
				n.accept++
			default:
				n.refuse++
			}
			areas[row] = n
		}
	}
	for name, n := range areas {
		if row := fmt.Sprintf("| %s | %d | %d | %d |", name, n.accept, n.refuse, n.ambiguous); !strings.Contains(page("conformance-vectors.md"), row) {
			t.Errorf("docs/contributing/conformance-vectors.md lacks: %s", row)
		}
	}
}
