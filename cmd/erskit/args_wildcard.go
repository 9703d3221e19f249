package main

import (
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/disk/wildcard"
)

// expanded returns the files that an argument names. Only on Windows has no shell done that already.
func expanded(arg string) []string {
	if runtime.GOOS != "windows" || arg == stdio {
		return []string{arg}
	}
	paths := wildcard.Expand(arg)
	if i := slices.Index(paths, stdio); i >= 0 {
		paths[i] = `.\` + stdio // a file of that name
	}
	return paths
}

// flagWithValue repeats a flag that takes several files for each one that its value names.
// Any other value stays as it is, such as the pattern of --exclude.
func flagWithValue(command *cli.Command, flag, value string) (args []string) {
	takesFiles := slices.ContainsFunc(command.Flags, func(known cli.Flag) bool {
		list, ok := known.(*cli.StringSliceFlag)
		return ok && list.TakesFile && slices.Contains(list.Names(), strings.TrimLeft(flag, "-"))
	})
	if !takesFiles {
		return []string{flag, value}
	}
	for _, path := range expanded(value) {
		args = append(args, flag, path)
	}
	return args
}
