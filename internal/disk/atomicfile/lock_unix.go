//go:build unix

package atomicfile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// LockDir waits until no other caller, in any process, holds dir. The lock
// ends with unlock or with the process, and leaves no file behind.
func LockDir(dir string) (unlock func(), err error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = f.Close() } // it was only read
	for err = unix.EINTR; errors.Is(err, unix.EINTR); {
		err = unix.Flock(int(f.Fd()), unix.LOCK_EX)
	}
	if err != nil {
		unlock()
		return nil, &WriteError{Path: dir, Err: err}
	}
	return unlock, nil
}

// TryLock takes f for this process until it is closed, and reports whether
// another holds it already.
func TryLock(f *os.File) (busy bool) {
	return errors.Is(unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}
