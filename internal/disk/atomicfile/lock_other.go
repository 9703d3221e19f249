//go:build !unix && !windows

package atomicfile

import (
	"errors"
	"os"
)

// LockDir fails: without locks, two runs could lose each other's work.
func LockDir(dir string) (unlock func(), err error) {
	return nil, &WriteError{Path: dir, Err: errors.ErrUnsupported}
}

// TryLock reports every file as taken, for the same reason.
func TryLock(*os.File) (busy bool) { return true }
