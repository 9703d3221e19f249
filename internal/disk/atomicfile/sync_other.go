//go:build !windows

package atomicfile

import "os"

// syncFile asks for no write access, since a file may be read-only.
func syncFile(path string) error { return syncPath(path, os.O_RDONLY) }
