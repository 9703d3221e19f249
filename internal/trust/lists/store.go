package lists

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
)

// The directory holds the lists as they were published, and nothing else. Their
// names are only for people: each reading judges them by their content.
const ofListsName = "list-of-lists.xml"

func pivotName(l *List) string { return fmt.Sprintf("pivot-%d.xml", l.Sequence) }

var territoryPattern = regexp.MustCompile(`^[A-Z][A-Z0-9]{1,15}$`)

// nationalName takes nothing from a list that could be a path, or a device on Windows.
func nationalName(territory string) (string, error) {
	if !territoryPattern.MatchString(territory) {
		return "", fmt.Errorf("%.40q is not the code of a territory", territory)
	}
	return "list-" + territory + ".xml", nil
}

// store writes an authentic list, unless the file has that content already.
func store(dir, name string, l *List, content []byte) (Result, error) {
	path := filepath.Join(dir, name)
	mode := atomicfile.Replace
	result := Updated
	switch info, err := os.Lstat(path); {
	case errors.Is(err, fs.ErrNotExist):
		mode = atomicfile.New
		result = New
	case err != nil:
		return Failed, err
	case !info.Mode().IsRegular(): // a link could lead outside the directory
		return Failed, fmt.Errorf("%s is not a regular file; remove it", path)
	default:
		if held, err := limits.ReadFile(path, limits.ListBytes); err == nil && bytes.Equal(held, content) {
			result = Unchanged
		}
	}
	if result != Unchanged {
		if err := atomicfile.Write(path, content, mode); err != nil {
			return Failed, err
		}
	}
	l.File = path
	return result, nil
}
