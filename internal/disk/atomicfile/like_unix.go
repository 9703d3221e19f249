//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// takeOwner gives f the owner and group of like, as far as this user may, and
// reports whether it has that group.
func takeOwner(f *os.File, like fs.FileInfo) bool {
	owner, ok := like.Sys().(*syscall.Stat_t)
	return !ok || f.Chown(int(owner.Uid), int(owner.Gid)) == nil || f.Chown(-1, int(owner.Gid)) == nil
}

// imitateDir leaves the owner able to fill the directory.
func imitateDir(f *os.File, like fs.FileInfo) error { return imitate(f, like, 0o700) }
