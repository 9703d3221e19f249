package lists

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
)

// ErrNoList reports a directory without a trusted list.
var ErrNoList = errors.New("the directory holds no trusted list")

// Load is Read for files, and for the files directly in directories. It fails
// only if a path gives nothing that is meant as a list.
func Load(system files.System, paths []string, signers [][]byte) (*Set, error) {
	s := &Set{}
	for _, path := range paths {
		info, err := system.Stat(path)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			l := loadFile(system, path)
			if errors.Is(l.Problem, ErrNotList) || errors.Is(l.Problem, fs.ErrPermission) {
				return nil, fmt.Errorf("%s: %w", path, l.Problem)
			}
			s.Lists = append(s.Lists, l)
			continue
		}
		found, skipped, err := loadDirectory(system, path)
		if err == nil && len(found) == 0 {
			err = fmt.Errorf("%s: %w", path, ErrNoList)
		}
		if err != nil {
			return nil, err
		}
		s.Lists = append(s.Lists, found...)
		s.Skipped = append(s.Skipped, skipped...)
	}
	authenticate(s.Lists, signers)
	return s, nil
}

func loadFile(system files.System, path string) *List {
	content, err := limits.ReadFrom(system, path, limits.ListBytes)
	if err != nil {
		if cause := errors.Unwrap(err); cause != nil {
			err = cause // without the name
		}
		return &List{File: path, Standing: Unreadable, Problem: err}
	}
	return parse(File{path, content})
}

// loadDirectory takes a file as a list if its content or its name says so,
// since a list that is damaged at its start must still be named.
func loadDirectory(system files.System, dir string) (found []*List, skipped []string, err error) {
	entries, err := system.ReadDir(dir)
	if err != nil {
		return nil, nil, err
	}
	if len(entries) > limits.ListFiles {
		return nil, nil, fmt.Errorf("%s: %w", dir, limits.Exceeded("files in a directory of trusted lists", limits.ListFiles))
	}
	var paths []string
	sizes := map[string]int64{}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if info, err := system.Stat(path); err == nil && info.Mode().IsRegular() && !atomicfile.IsTemp(entry.Name()) {
			paths = append(paths, path)
			sizes[path] = info.Size()
		} else {
			skipped = append(skipped, path)
		}
	}
	// The largest go first, so that the cores finish together.
	slices.SortStableFunc(paths, func(a, b string) int { return int(sizes[b]>>10 - sizes[a]>>10) })
	for _, l := range inParallel(paths, func(path string) *List { return loadFile(system, path) }) {
		if errors.Is(l.Problem, ErrNotList) && !strings.EqualFold(filepath.Ext(l.File), ".xml") {
			skipped = append(skipped, l.File)
		} else {
			found = append(found, l)
		}
	}
	slices.SortFunc(found, func(a, b *List) int { return strings.Compare(a.File, b.File) })
	slices.Sort(skipped)
	return found, skipped, nil
}
