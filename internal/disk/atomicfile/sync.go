package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// manyFiles is where one flush of the file system beats one for each file.
const manyFiles = 32

func directories(files []*Staged) (dirs []string) {
	seen := map[string]bool{}
	for _, s := range files {
		if dir := filepath.Dir(s.Path); !seen[dir] {
			seen[dir] = true
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

// Sync makes the content of staged files durable.
func Sync(files ...*Staged) error {
	if len(files) >= manyFiles && syncFileSystems(directories(files)) == nil {
		return nil
	}
	for _, s := range files {
		if err := syncFile(s.temp); err != nil {
			return s.describe(err)
		}
	}
	return nil
}

// SyncNames makes durable that the files were published.
func SyncNames(files ...*Staged) error { return SyncAll(nil, directories(files)) }

// SyncDir makes the entries of a directory durable, where the system can.
func SyncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	if err := syncPath(dir, os.O_RDONLY); err != nil && !errors.Is(err, syscall.EINVAL) {
		return &WriteError{Path: dir, Err: err}
	}
	return nil
}

func syncPath(path string, flag int) error {
	f, err := os.OpenFile(path, flag, 0)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}
