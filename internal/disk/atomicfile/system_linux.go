package atomicfile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func renameNew(from, to string) error {
	err := unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_NOREPLACE)
	if err == nil || errors.Is(err, unix.EEXIST) {
		return err
	}
	return linkNew(from, to)
}

// syncFileSystems flushes each file system that holds one of dirs.
func syncFileSystems(dirs []string) error {
	flushed := map[uint64]bool{}
	for _, dir := range dirs {
		var stat unix.Stat_t
		if err := unix.Stat(dir, &stat); err != nil {
			return err
		}
		device := uint64(stat.Dev) //nolint:unconvert // narrower on some architectures
		if flushed[device] {
			continue
		}
		flushed[device] = true
		f, err := os.Open(dir)
		if err != nil {
			return err
		}
		if err := errors.Join(unix.Syncfs(int(f.Fd())), f.Close()); err != nil {
			return err
		}
	}
	return nil
}

// renameOver spares the look at the target that os.Rename takes first.
func renameOver(from, to string) error { return unix.Rename(from, to) }
