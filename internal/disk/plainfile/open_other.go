//go:build !unix

package plainfile

import (
	"io/fs"
	"os"
)

// Open is os.OpenFile.
func Open(path string, flag int, permissions fs.FileMode) (*os.File, error) {
	return os.OpenFile(path, flag, permissions)
}

// Reader is a file that one goroutine reads once, and must close.
type Reader struct{ *os.File }

// Read is os.Open.
func Read(path string) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return &Reader{f}, nil
}
