package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/dev/peer"
)

func TestCompletionFollowsTheCommandTree(t *testing.T) {
	peer.Thorough(t)
	needUnix(t)
	eachCommand("erskit", newApp(newConsole(nil)).Commands, func(name string, _ *cli.Command) {
		words := strings.Fields(name)
		script := `eval "$(erskit completion bash)"; COMP_WORDS=(` + name[:len(name)-1] + `); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _erskit; echo "${COMPREPLY[*]}"`
		if offered := strings.Fields(string(peer.Run(t, "", "bash", "-c", script))); !slices.Contains(offered, words[len(words)-1]) {
			t.Errorf("for %s it offers %v", name, offered)
		}
	})
	nested := []*cli.Command{{Name: "plain"}, {Name: "outer", Subcommands: []*cli.Command{{Name: "inner", Subcommands: []*cli.Command{{Name: "leaf"}}}}}}
	if script := bashScript(nested); !strings.Contains(script, "'^(outer|outer inner)$'") {
		t.Error(script)
	}
}
