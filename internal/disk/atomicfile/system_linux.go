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

// freeing bounds the replaced files that are still held open.
var freeing = make(chan struct{}, 16)

// renameOver holds the old file across the rename and lets go of it in the
// background, since freeing its blocks waits for the disk and would block the directory.
func renameOver(from, to string) error {
	old, err := unix.Open(to, unix.O_PATH|unix.O_NOFOLLOW|unix.O_CLOEXEC, 0)
	if err != nil {
		return unix.Rename(from, to)
	}
	// A network file system would keep an open file under a visible name.
	if !onExt4OrXFS(old) {
		return errors.Join(unix.Close(old), unix.Rename(from, to))
	}
	err = unix.Rename(from, to)
	freeing <- struct{}{}
	go func() {
		_ = unix.Close(old) // nothing was written through it
		<-freeing
	}()
	return err
}

func onExt4OrXFS(fd int) bool {
	var system unix.Statfs_t
	if err := unix.Fstatfs(fd, &system); err != nil {
		return false
	}
	return system.Type == unix.EXT4_SUPER_MAGIC || system.Type == unix.XFS_SUPER_MAGIC
}
