package atomicfile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// renameNew makes no hard link, since removing the first name would take the read-only mark from both.
func renameNew(from, to string) error {
	oldName, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	newName, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	return patiently(func() error { return windows.MoveFileEx(oldName, newName, 0) })
}

func renameOver(from, to string) error {
	restore := makeWritable(to)
	err := patiently(func() error { return os.Rename(from, to) })
	if err != nil {
		restore()
	}
	return err
}

// patience is how long a file may be held by another run, a virus scanner or an indexer.
const patience = 2 * time.Second

// patiently repeats a move, which Windows refuses while anyone has either file open.
func patiently(move func() error) error {
	deadline := time.Now().Add(patience)
	for {
		err := move()
		mayBeOpen := errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
		if !mayBeOpen || time.Now().After(deadline) {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// syncFile needs write access, as FlushFileBuffers does.
func syncFile(path string) error {
	restore := makeWritable(path)
	defer restore()
	return syncPath(path, os.O_WRONLY)
}

// makeWritable lifts a read-only mark, with which a file can be neither flushed nor replaced.
func makeWritable(path string) (restore func()) {
	info, err := os.Lstat(path)
	isMarked := err == nil && info.Mode().IsRegular() && info.Mode()&0o200 == 0
	if !isMarked || os.Chmod(path, 0o600) != nil { // then the caller's own step reports it
		return func() {}
	}
	return func() { _ = os.Chmod(path, info.Mode()) } // the content is safe either way
}

func syncFileSystems([]string) error { return errors.ErrUnsupported }
