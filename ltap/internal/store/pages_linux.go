package store

import (
	"go.etcd.io/bbolt"
	"golang.org/x/sys/unix"
)

// shedPages hands the index's pages back to the system's cache. bbolt maps the
// file, so that the process would otherwise grow with the store. The mapping is
// shared and only read: a page that is needed again comes back unchanged.
func shedPages(tx *bbolt.Tx) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, tx.DB().Info().Data, uintptr(tx.Size()), unix.MADV_DONTNEED) // it is only advice
}
