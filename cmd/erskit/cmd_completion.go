package main

import (
	"fmt"

	"github.com/urfave/cli/v2"
)

// The scripts ask erskit itself for commands and flags, and leave file names to the shell.
const (
	bashCompletion = `_erskit() {
  local word=${COMP_WORDS[COMP_CWORD]} path=() part
  for part in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ ${#path[@]} -eq 0 || ${path[*]} =~ ^(cms|conformance|ltap|tsa)$ ]] && path+=("$part")
  done
  if [[ $word == -* ]]; then
    path+=(-)
  elif [[ ${#path[@]} -ne 0 && ! ${path[*]} =~ ^(cms|conformance|ltap|tsa)$ ]]; then
    return
  fi
  COMPREPLY=($(compgen -W "$(SHELL=bash erskit "${path[@]}" --generate-bash-completion 2>/dev/null)" -- "$word"))
}
complete -o default -F _erskit erskit
`
	zshCompletion = "autoload -U +X bashcompinit && bashcompinit\n" + bashCompletion
)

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
		script = bashCompletion
	case "zsh":
		script = zshCompletion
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
