package main

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// commandLine spells out the command for a report, without the flags named.
func commandLine(ctx *cli.Context, without ...string) string {
	words := []string{ctx.App.Name, ctx.Command.Name}
	for _, arg := range ctx.Args().Slice() {
		words = append(words, shellWord(arg))
	}
	for _, flag := range ctx.Command.Flags {
		name := flag.Names()[0]
		if !ctx.IsSet(name) || slices.Contains(without, name) {
			continue
		}
		switch flag.(type) {
		case *cli.BoolFlag:
			if ctx.Bool(name) {
				words = append(words, "--"+name)
			}
		case *cli.StringSliceFlag:
			for _, value := range ctx.StringSlice(name) {
				words = append(words, "--"+name, shellWord(value))
			}
		default:
			words = append(words, "--"+name, shellWord(withoutSecrets(fmt.Sprint(ctx.Value(name)))))
		}
	}
	return strings.Join(words, " ")
}

// withoutSecrets keeps the credentials in a URL out of a report that is handed on.
func withoutSecrets(value string) string {
	u, err := url.Parse(value)
	if err != nil || u.Host == "" {
		if at := strings.LastIndex(value, "@"); at >= 0 && strings.Contains(value[:at], ":") { // a proxy may have no scheme
			return value[at+1:]
		}
		return value
	}
	u.User = nil
	u.RawQuery = ""
	return u.String()
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_@%+=:,./-]+$`)

func shellWord(word string) string {
	if needsNoQuotes.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
