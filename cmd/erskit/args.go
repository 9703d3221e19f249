package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst moves the flags of the innermost command before its arguments,
// since urfave/cli stops looking for flags at the first argument. It also expands wildcards.
func flagsFirst(app *cli.App, args []string) []string {
	if args[len(args)-1] == "--generate-bash-completion" {
		return args
	}
	command := &cli.Command{Subcommands: app.Commands}
	rest := args[1:]
	for len(command.Subcommands) > 0 {
		if len(rest) == 0 || command.Command(rest[0]) == nil {
			return args
		}
		command = command.Command(rest[0])
		rest = rest[1:]
	}
	ordered := slices.Clone(args[:len(args)-len(rest)])
	var positional []string
	for len(rest) > 0 {
		arg := rest[0]
		rest = rest[1:]
		switch {
		case arg == "--":
			positional = append(positional, rest...)
			rest = nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			positional = append(positional, arg)
		case arg == "-h" || arg == "--help":
			return append(ordered, arg)
		case !takesValue(command, strings.TrimLeft(arg, "-")):
			ordered = append(ordered, arg)
		case len(rest) == 0:
			return append(ordered, arg) // so that the missing value is reported
		default:
			ordered = append(ordered, flagWithValue(command, arg, rest[0])...)
			rest = rest[1:]
		}
	}
	ordered = append(ordered, "--")
	for _, arg := range positional {
		ordered = append(ordered, expanded(arg)...)
	}
	return ordered
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		documented, ok := flag.(cli.DocGenerationFlag)
		return ok && documented.TakesValue() && slices.Contains(flag.Names(), name)
	})
}

// unlimited is the most arguments of a command that takes any number.
const unlimited = -1

// arguments returns the command's arguments, of which it needs least to most.
func arguments(ctx *cli.Context, least, most int) ([]string, error) {
	args := ctx.Args().Slice()
	switch {
	case len(args) < least:
		return nil, usageError(ctx, "this command needs "+ctx.Command.ArgsUsage)
	case most != unlimited && len(args) > most:
		return nil, usageError(ctx, fmt.Sprintf("%q is one argument too many", args[most]))
	}
	if first := slices.Index(args, stdio); first >= 0 && slices.Contains(args[first+1:], stdio) {
		return nil, usageError(ctx, "standard input can be read only once")
	}
	return args, nil
}

// refuseFlags fails if one of the flags is set, which has no meaning in the situation.
func refuseFlags(ctx *cli.Context, situation string, names ...string) error {
	for _, name := range names {
		if ctx.IsSet(name) {
			return usageError(ctx, fmt.Sprintf("--%s does not go with %s", name, situation))
		}
	}
	return nil
}

// needFlag returns the value of a flag that must be given.
func needFlag(ctx *cli.Context, name string) (string, error) {
	if ctx.String(name) == "" {
		return "", usageError(ctx, "--"+name+" is needed")
	}
	return ctx.String(name), nil
}

// examples formats the Description of a command.
func examples(text string, lines ...string) string {
	return text + "\n\nExample:\n  " + strings.Join(lines, "\n  ")
}
