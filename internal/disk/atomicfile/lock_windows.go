package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/windows"
)

// LockDir waits until no other caller, in any process, holds dir. The lock
// ends with unlock or with the process, and leaves no file behind.
func LockDir(dir string) (unlock func(), err error) {
	name, err := windows.UTF16PtrFromString(filepath.Join(dir, tempPrefix+"lock"))
	for denied := 0; err == nil; time.Sleep(10 * time.Millisecond) {
		var handle windows.Handle
		handle, err = windows.CreateFile(name, windows.GENERIC_WRITE, 0, nil, windows.OPEN_ALWAYS, windows.FILE_FLAG_DELETE_ON_CLOSE, 0)
		switch {
		case err == nil:
			return func() { _ = windows.CloseHandle(handle) }, nil
		case errors.Is(err, windows.ERROR_SHARING_VIOLATION):
			err = nil
		case errors.Is(err, windows.ERROR_ACCESS_DENIED) && denied < 100: // also said while a deletion is pending
			denied++
			err = nil
		}
	}
	return nil, &WriteError{Path: dir, Err: err}
}

// TryLock takes f for this process until it is closed, and reports whether
// another holds it already.
func TryLock(f *os.File) (busy bool) {
	// The byte is far past the end, since Windows locks also keep readers out.
	region := &windows.Overlapped{OffsetHigh: 1 << 30}
	err := windows.LockFileEx(windows.Handle(f.Fd()), windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, region)
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
