//go:build unix

package plainfile

import (
	"io/fs"
	"os"
	"syscall"
)

// Open is os.OpenFile without the five system calls that offer the file to the
// network poller. In an archive of small files those cost as much as the reading.
func Open(path string, flag int, permissions fs.FileMode) (*os.File, error) {
	fd, err := open(path, flag, permissions)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), path), nil
}

func open(path string, flag int, permissions fs.FileMode) (int, error) {
	for {
		fd, err := syscall.Open(path, flag|syscall.O_CLOEXEC, uint32(permissions.Perm()))
		if err == nil {
			return fd, nil
		}
		if err != syscall.EINTR {
			return -1, &fs.PathError{Op: "open", Path: path, Err: err}
		}
	}
}
