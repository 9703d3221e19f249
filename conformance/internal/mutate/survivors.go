package main

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed survivors
var survivorFiles embed.FS

// knownSurvivors returns, by name, why no vector misses a check. In the files a
// reason follows "# " and holds for the names below it.
func knownSurvivors() map[string]string {
	reasons := map[string]string{}
	names, _ := fs.Glob(survivorFiles, "survivors/*") // the pattern is constant
	for _, name := range names {
		content, _ := survivorFiles.ReadFile(name) // it is embedded
		reason := ""
		for line := range strings.Lines(string(content)) {
			line = strings.TrimSpace(line)
			if text, isReason := strings.CutPrefix(line, "# "); isReason {
				reason = text
			} else if line != "" {
				reasons[line] = reason
			}
		}
	}
	return reasons
}
