package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/dev/transcript"
)

var goBlock = regexp.MustCompile("(?s)```go\n(.*?)```\n")

// prelude lets a page name the checkout's packages from its scratch directory.
// Tests are only planned, as they include this one; a slow block runs them.
const prelude = `
go() {
  case "$1 $*" in
    "run run ./"*) (cd "$CHECKOUT" && command go build -o "$GOBIN/program" "$2") &&
      if [[ $2 == ./cmd/* ]]; then "$GOBIN/program" "${@:3}"; else (cd "$CHECKOUT" && "$GOBIN/program" "${@:3}"); fi ;;
    "test "*) shift; (cd "$CHECKOUT" && if [ "$slow" ]; then command go test "$@"; else command go test -n "$@" >/dev/null 2>&1; fi) ;;
    *" ./"*) (cd "$CHECKOUT" && command go "$@") ;;
    *) command go "$@" ;;
  esac
}
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT
`

func manual() []string {
	return slices.Concat(fixture.Must(filepath.Glob("../../docs/*.md")), fixture.Must(filepath.Glob("../../docs/*/*.md")), []string{"../../README.md", "../../CONTRIBUTING.md"})
}

// TestManual runs the sh blocks of each page as one script, and looks for each
// line of a text block in the output of the commands before it; "…" stands for
// any text. Blocks marked slow run only with ERSKIT_SLOW set.
func TestManual(t *testing.T) {
	needUnix(t)
	for _, page := range manual() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text := string(fixture.Must(os.ReadFile(page)))
			commands := transcript.Of(text, os.Getenv("ERSKIT_SLOW") != "")
			script := prelude + commands.Script
			needPeersOf(t, script)
			commands.Check(t, runPage(t, script, goBlock.FindStringSubmatch(text)))
		})
	}
}

func needPeersOf(t *testing.T, script string) {
	for _, program := range []string{"bash", "openssl", "curl", "xmllint", "python3"} {
		if program == "bash" || strings.Contains(script, program+" ") {
			peer.Need(t, program)
		}
	}
	if strings.Contains(strings.ToLower(script), "bouncycastle") {
		peer.BouncyCastle(t)
	}
}

// runPage runs script beside the examples, and the page's Go program if it has one.
func runPage(t *testing.T, script string, program []string) string {
	dir, checkout := t.TempDir(), fixture.Must(filepath.Abs("../.."))
	for _, examples := range []string{"testdata", "examples", "conformance/adapters"} {
		if isDirectory(filepath.Join(checkout, examples)) {
			fixture.Must(dir, os.CopyFS(filepath.Join(dir, examples), os.DirFS(filepath.Join(checkout, examples))))
		}
	}
	if program != nil {
		fixture.Write(t, dir, "main.go", program[1])
	}
	process := exec.Command("bash", "-e", "-o", "pipefail", "-c", script)
	// The go command keeps its places, and takes modules only from its cache.
	places := strings.Split(string(peer.Run(t, "", "go", "env", "GOCACHE", "GOMODCACHE", "GOENV")), "\n")
	process.Dir, process.WaitDelay = dir, time.Second
	process.Env = append(os.Environ(), "CHECKOUT="+checkout, "HOME="+t.TempDir(), "XDG_CONFIG_HOME="+t.TempDir(), "GOBIN="+t.TempDir(),
		"GOCACHE="+places[0], "GOMODCACHE="+places[1], "GOENV="+places[2], "GOPROXY=off", "GOSUMDB=off", "GOTELEMETRY=off", "ERSKIT_SLOW=")
	out, err := process.CombinedOutput()
	if err != nil {
		t.Fatalf("%v after:\n%s", err, out[max(0, len(out)-3000):])
	}
	return string(out)
}

// headings returns the anchors of a page.
func headings(page string) (anchors []string) {
	for _, match := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(string(fixture.Must(os.ReadFile(page))), -1) {
		anchors = append(anchors, strings.ReplaceAll(regexp.MustCompile(`[^\pL\d -]`).ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestManualLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, page := range manual() {
		for _, match := range link.FindAllStringSubmatch(string(fixture.Must(os.ReadFile(page))), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(match[1], filepath.Base(page)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" && !slices.Contains(headings(target), match[2]) {
				t.Errorf("%s: %s has no heading %s", page, target, match[2])
			}
		}
		name, index := filepath.ToSlash(page)[len("../../"):], "README.md"
		if strings.HasPrefix(name, "docs/contributing/") {
			index = "CONTRIBUTING.md"
		}
		if name != index && !strings.Contains(string(fixture.Must(os.ReadFile("../../"+index))), "("+name+")") {
			t.Errorf("%s does not list %s", index, name)
		}
	}
}
