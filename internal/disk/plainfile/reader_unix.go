//go:build unix

package plainfile

import (
	"io"
	"io/fs"
	"os"
	"syscall"
)

// Reader is a file that one goroutine reads once, and must close.
type Reader struct {
	fd   int
	path string
}

// Read opens a file with none of the bookkeeping of an os.File.
func Read(path string) (*Reader, error) {
	fd, err := open(path, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	return &Reader{fd, path}, nil
}

func (r *Reader) Read(p []byte) (int, error) {
	for {
		switch n, err := syscall.Read(r.fd, p); {
		case err == syscall.EINTR:
		case err != nil:
			return 0, &fs.PathError{Op: "read", Path: r.path, Err: err}
		case n == 0 && len(p) > 0:
			return 0, io.EOF
		default:
			return n, nil
		}
	}
}

// Close may be called again: the number could be another file's by then.
func (r *Reader) Close() error {
	fd := r.fd
	r.fd = -1
	return syscall.Close(fd)
}
