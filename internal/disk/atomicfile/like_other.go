//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// On Windows a new file or directory inherits its access rights from its parent.

func takeOwner(*os.File, fs.FileInfo) bool { return true }

func imitateDir(*os.File, fs.FileInfo) error { return nil }
