package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// imitate gives f the owner and permissions of like, plus the permissions in always.
func imitate(f *os.File, like fs.FileInfo, always fs.FileMode) error {
	permissions := like.Mode().Perm() | always
	if !takeOwner(f, like) { // another group gets no more than everyone
		permissions &^= 0o070 &^ (permissions << 3 & 0o070)
	}
	err := f.Chmod(permissions)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EPERM) { // the file system has no modes
		return nil
	}
	return err
}

// MakeDir makes a directory that is no more open to others than like, which may
// be nil. One that another process has just made is left as it is.
func MakeDir(path string, like fs.FileInfo) error {
	permissions := fs.FileMode(0o777)
	if like != nil {
		permissions = 0o700
	}
	err := os.Mkdir(path, permissions)
	if err == nil && like != nil {
		var f *os.File
		if f, err = os.Open(path); err == nil {
			err = errors.Join(imitateDir(f, like), f.Close())
		}
	}
	if info, statErr := os.Lstat(path); statErr == nil && !info.IsDir() {
		err = errors.New("it is a link or a file, where a directory should be")
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return &WriteError{Path: path, Err: err}
	}
	return nil
}
