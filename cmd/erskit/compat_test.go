package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/dev/compat"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// eachCommand visits the commands at all levels, with their full names.
func eachCommand(parent string, commands []*cli.Command, visit func(string, *cli.Command)) {
	for _, command := range commands {
		visit(parent+" "+command.Name, command)
		eachCommand(parent+" "+command.Name, command.Subcommands, visit)
	}
}

func TestPromisedCommandLine(t *testing.T) {
	var lines []string
	eachCommand("erskit", newApp(newConsole(nil)).Commands, func(name string, command *cli.Command) {
		lines = append(lines, name)
		for _, flag := range command.Flags {
			for _, alias := range flag.Names() {
				line := name + " --" + alias
				if takesValue(command, alias) {
					line += " VALUE"
				}
				lines = append(lines, line)
			}
		}
	})
	for meaning, code := range map[string]exitCode{"ok": exitOK, "invalid": exitInvalid, "usage": exitUsage, "indeterminate": exitIndeterminate, "failed": exitFailed} {
		lines = append(lines, fmt.Sprintf("exit %d %s", int(code), meaning))
	}
	// The keys of the library's types are recorded with its API.
	key := regexp.MustCompile("`json:\"(\\w+)")
	for _, file := range fixture.Must(filepath.Glob("*.go")) {
		for _, match := range key.FindAllSubmatch(fixture.Must(os.ReadFile(file)), -1) {
			if !strings.HasSuffix(file, "_test.go") {
				lines = append(lines, "json "+string(match[1]))
			}
		}
	}
	compat.Check(t, "../../internal/dev/compat/testdata/commands.txt", lines)
}

// TestHelpHasWorkingExamples demands an example that uses the command's own flags.
func TestHelpHasWorkingExamples(t *testing.T) {
	eachCommand("erskit", newApp(newConsole(nil)).Commands, func(name string, command *cli.Command) {
		_, example, _ := strings.Cut(exits(t, 0, append(strings.Fields(name)[1:], "--help")...), "Example:")
		example, _, _ = strings.Cut(example, "\n\n")
		if !strings.Contains(example, name) {
			t.Errorf("%s has no example", name)
		}
		// A line that prepares the example may run another command.
		own := slices.DeleteFunc(strings.Split(example, "\n"), func(line string) bool {
			return strings.Contains(line, "erskit ") && !strings.Contains(line, name)
		})
		for _, word := range strings.Fields(strings.Join(own, " ")) {
			isFlag := func(f cli.Flag) bool { return slices.Contains(f.Names(), strings.TrimLeft(word, "-")) }
			if word[0] == '-' && len(command.Subcommands) == 0 && !slices.ContainsFunc(command.Flags, isFlag) {
				t.Errorf("the example of %s uses %s", name, word)
			}
		}
	})
}

func TestBashCompletion(t *testing.T) {
	needUnix(t)
	for typed, want := range map[string]string{"ver": "verify", "cms ex": "extract", "verify x.ers --inte": "--integrity-only", "cms protect --par": "--parallel", "verify x": ""} {
		script := `eval "$(erskit completion bash)"; COMP_WORDS=(erskit ` + typed + `); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _erskit; echo -n "${COMPREPLY[*]}"`
		if got := string(peer.Run(t, "", "bash", "-c", script)); got != want {
			t.Errorf("%q completes to %q", typed, got)
		}
	}
}
