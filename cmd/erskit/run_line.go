package main

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/wire/secret"
)

// commandLine spells out the command for a report, without the flags named.
func commandLine(ctx *cli.Context, without ...string) string {
	words := []string{ctx.App.Name, ctx.Command.Name}
	for _, arg := range ctx.Args().Slice() {
		words = append(words, shellWord(arg))
	}
	return strings.Join(append(words, flagWords(ctx, without)...), " ")
}

// incidentalFlags may differ between the shards of one job, since they change no result.
var incidentalFlags = []string{
	"shard", "all-files", "html", "csv", "csv-form", "xml-report", "force", "due", "metrics", "jobs", "tls-cert", "tls-key", "tls-ca",
	"tsa-attempts", "tsa-timeout", "tsa-proxy", "tsa-cert", "tsa-key", "tsa-ca",
}

// incidentalWords matches one of the incidentalFlags in a commandLine, with its value if it has one.
var incidentalWords = regexp.MustCompile(` --(` + strings.Join(incidentalFlags, "|") + `)( '[^']*'| [^-\s]\S*| -)?( |$)`)

func withoutIncidentalFlags(line string) string {
	for incidentalWords.MatchString(line) { // two matches may share a space
		line = incidentalWords.ReplaceAllString(line, "$3")
	}
	return line
}

// jobOf returns a short text that is equal for runs of one command, on the same trees and with the same options.
func jobOf(ctx *cli.Context) string {
	words := []string{ctx.Command.Name}
	for _, tree := range ctx.Args().Slice() {
		absolute, _ := filepath.Abs(tree) // if that fails, so does the run
		words = append(words, atomicfile.Resolved(absolute))
	}
	words = append(words, flagWords(ctx, incidentalFlags)...)
	sum := sha256.Sum256([]byte(strings.Join(words, "\x00")))
	return hex.EncodeToString(sum[:8])
}

func flagWords(ctx *cli.Context, without []string) (words []string) {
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
				words = append(words, "--"+name, shellWord(withoutSecrets(value)))
			}
		default:
			words = append(words, "--"+name, shellWord(withoutSecrets(fmt.Sprint(ctx.Value(name)))))
		}
	}
	return words
}

// withoutSecrets keeps the credentials in a URL out of a report that is handed on.
func withoutSecrets(value string) string {
	user, _, hasUser := strings.Cut(value, "@")
	hasPassword := hasUser && strings.Contains(user, ":") && !strings.Contains(user, `\`) // a proxy may have no scheme
	if hasPassword || strings.Contains(value, "://") {
		return secret.URL(value)
	}
	return value
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_@%+=:,./-]+$`)

func shellWord(word string) string {
	if needsNoQuotes.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
