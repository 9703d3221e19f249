//go:build !linux && !windows

package atomicfile

import (
	"errors"
	"os"
)

func renameNew(from, to string) error { return linkNew(from, to) }

func renameOver(from, to string) error { return os.Rename(from, to) }

func syncFileSystems([]string) error { return errors.ErrUnsupported }
