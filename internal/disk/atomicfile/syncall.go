package atomicfile

import (
	"slices"
)

// SyncAll makes durable the content of files that were written in place, and
// the entries of dirs, which must include the directories of those files.
func SyncAll(files, dirs []string) error {
	dirs = slices.Compact(slices.Sorted(slices.Values(dirs)))
	if len(files)+len(dirs) >= manyFiles && syncFileSystems(dirs) == nil {
		return nil
	}
	for _, file := range files {
		if err := syncFile(file); err != nil {
			return &WriteError{Path: file, Err: err}
		}
	}
	for _, dir := range dirs {
		if err := SyncDir(dir); err != nil {
			return err
		}
	}
	return nil
}
