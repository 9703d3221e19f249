package atomicfile

import (
	"cmp"
	"errors"
	"os"
)

// NewSpoolIn is NewSpool in dir, for content that the directory for temporary
// files may have no room for. An empty dir stands for that directory.
func NewSpoolIn(dir string) (*Spool, error) {
	f, err := os.CreateTemp(dir, tempPrefix)
	if err != nil {
		return nil, &WriteError{Path: "a temporary file in " + cmp.Or(dir, os.TempDir()), Err: errors.Unwrap(err)}
	}
	_ = os.Remove(f.Name()) // at once where the system allows it, so that a kill leaves nothing
	return &Spool{f}, nil
}
