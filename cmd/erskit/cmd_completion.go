package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// The scripts ask erskit itself for commands and flags, and leave file names to
// the shell. GROUPS stands for the commands that have subcommands.
const (
	bashCompletion = `_erskit() {
  local word=${COMP_WORDS[COMP_CWORD]} groups='^(GROUPS)$' path=() part
  for part in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ ${#path[@]} -eq 0 || ${path[*]} =~ $groups ]] && path+=("$part")
  done
  if [[ $word == -* ]]; then
    path+=(-)
  elif [[ ${#path[@]} -ne 0 && ! ${path[*]} =~ $groups ]]; then
    return
  fi
  COMPREPLY=($(compgen -W "$(SHELL=bash erskit "${path[@]}" --generate-bash-completion 2>/dev/null)" -- "$word"))
}
complete -o default -F _erskit erskit
`
	zshPrelude = "autoload -U +X bashcompinit && bashcompinit\n"
)

func bashScript(commands []*cli.Command) string {
	return strings.Replace(bashCompletion, "GROUPS", strings.Join(commandGroups("", commands), "|"), 1)
}

// commandGroups returns the full names of the commands that have subcommands.
func commandGroups(parent string, commands []*cli.Command) (groups []string) {
	for _, command := range commands {
		name := parent + command.Name
		if len(command.Subcommands) > 0 {
			groups = append(append(groups, name), commandGroups(name+" ", command.Subcommands)...)
		}
	}
	return groups
}

func completionCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "completion",
		Usage:       "print a completion script for a shell",
		ArgsUsage:   "bash|zsh|fish",
		Description: examples("Load its output from your shell's start-up file.", "erskit completion bash > erskit.bash"),
		Action:      c.completion,
	}
}

func (c *console) completion(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	var script string
	switch args[0] {
	case "bash":
		script = bashScript(ctx.App.Commands)
	case "zsh":
		script = zshPrelude + bashScript(ctx.App.Commands)
	case "fish":
		if script, err = ctx.App.ToFishCompletion(); err != nil {
			return err
		}
	default:
		return usageError(ctx, fmt.Sprintf("unknown shell %q: use bash, zsh or fish", args[0]))
	}
	_, err = c.out.WriteString(script)
	return err
}
