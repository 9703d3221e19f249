package layout

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Globs are patterns of entries to leave out. One without a slash matches a name
// at any depth, and one with a slash a path from the top, where ** stands for
// any number of directories. A directory's match extends to all below it.
type Globs []glob

type glob struct {
	text     string
	parts    []string
	onlyDirs bool
}

// ParseGlobs reads one pattern from each line.
func ParseGlobs(lines string) (globs Globs, err error) {
	for text := range strings.SplitSeq(lines, "\n") {
		if text == "" {
			continue
		}
		pattern, onlyDirs := strings.CutSuffix(norm.NFC.String(text), "/")
		if !strings.Contains(pattern, "/") {
			pattern = "**/" + pattern
		}
		parts := strings.Split(strings.TrimPrefix(path.Clean(pattern), "/"), "/")
		for _, part := range parts {
			if _, err := path.Match(part, ""); err != nil {
				return nil, fmt.Errorf(`%q is not a pattern: close each [ with ], or write \[ for the character itself`, text)
			}
		}
		globs = append(globs, glob{text, parts, onlyDirs})
	}
	return globs, nil
}

// Match reports whether the file at rel is to be left out.
func (globs Globs) Match(rel string) bool { return globs.match(rel, false) != "" }

// match returns the first pattern that the entry at rel matches, or "".
func (globs Globs) match(rel string, isDir bool) string {
	if len(globs) == 0 {
		return ""
	}
	names := strings.Split(norm.NFC.String(rel), "/")
	for _, g := range globs {
		reached := g.prefixes(names)
		matchesParent := slices.Contains(reached[1:len(names)], true)
		matchesEntry := reached[len(names)] && (isDir || !g.onlyDirs)
		if matchesParent || matchesEntry {
			return g.text
		}
	}
	return ""
}

// prefixes reports for each n whether the pattern matches the first n names.
func (g glob) prefixes(names []string) []bool {
	reached := make([]bool, len(names)+1)
	reached[0] = true
	for _, part := range g.parts {
		if part == "**" {
			for n := range names {
				reached[n+1] = reached[n+1] || reached[n]
			}
			continue
		}
		for n := len(names); n > 0; n-- {
			reached[n] = reached[n-1]
			if reached[n] {
				reached[n], _ = path.Match(part, names[n-1]) // ParseGlobs has checked it
			}
		}
		reached[0] = false
	}
	return reached
}

// litterNames are files that desktops leave wherever they look.
var litterNames = []string{"Thumbs.db", "ehthumbs.db", "desktop.ini", ".DS_Store"}

func isLitter(name string) bool {
	return strings.HasPrefix(name, "._") || slices.ContainsFunc(litterNames, func(litter string) bool { return strings.EqualFold(name, litter) })
}

var storeObjectDir = regexp.MustCompile(`(^|/)objects/[0-9a-f]{2}/[0-9a-f]{32}$`)

// isStoreFile reports whether a file is one that an LTAP store keeps about its objects.
func isStoreFile(dir, name string) bool {
	isObjectFile := name == "object.json" || name == "wrapped-asn1" || name == "wrapped-xml"
	return name == "ltap-store.json" || isObjectFile && storeObjectDir.MatchString(dir)
}
