// Package wildcard finds the files that a pattern names, for Windows, whose
// shells leave that to each program.
package wildcard

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/erskit/erskit/internal/disk/files"
)

// Expand returns the paths that match, in order. The wildcards are * and ?, which
// no name on Windows may hold, and letter case is ignored. As in a Unix shell, a dot
// that starts a name must be spelled out.
//
// If nothing matches, or a directory cannot be listed, it returns the pattern
// itself. Opening that fails, so no file is left out in silence.
func Expand(pattern string) []string {
	volume := filepath.VolumeName(pattern) // it may be \\?\C:
	if !hasWildcard(pattern[len(volume):]) {
		return []string{pattern}
	}
	paths, err := below(volume, filepath.FromSlash(pattern[len(volume):]))
	if err != nil || len(paths) == 0 {
		return []string{pattern}
	}
	return paths
}

const separator = string(filepath.Separator)

func hasWildcard(text string) bool { return strings.ContainsAny(text, "*?") }

// below returns the paths that start with dir and go on as pattern does.
func below(dir, pattern string) (paths []string, err error) {
	if !hasWildcard(pattern) {
		_, err := os.Lstat(dir + pattern)
		if os.IsNotExist(err) {
			return nil, nil
		}
		return []string{dir + pattern}, err
	}
	first, rest, goesOn := strings.Cut(pattern, separator)
	if !hasWildcard(first) {
		return below(dir+first+separator, rest)
	}
	entries, err := os.ReadDir(cmp.Or(dir, "."))
	if os.IsNotExist(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	matches := matcher(first)
	for _, entry := range entries {
		path := dir + entry.Name()
		switch {
		case !matches(entry.Name()):
		case !goesOn:
			paths = append(paths, path)
		case files.Disk.IsDir(path):
			deeper, err := below(path+separator, rest)
			if err != nil {
				return nil, err
			}
			paths = append(paths, deeper...)
		}
	}
	return paths, nil
}

// matcher returns the test for one name of a path.
func matcher(pattern string) func(name string) bool {
	if pattern == "*.*" { // on Windows this means every name, with a dot or without
		pattern = "*"
	}
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?"))
	expression := regexp.MustCompile(`(?is)^` + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(quoted) + `$`)
	return func(name string) bool {
		isHidden := strings.HasPrefix(name, ".") && !strings.HasPrefix(pattern, ".")
		return !isHidden && expression.MatchString(name)
	}
}
