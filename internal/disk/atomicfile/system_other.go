//go:build !linux

package atomicfile

import "errors"

func renameNew(from, to string) error { return linkNew(from, to) }

func syncFileSystems([]string) error { return errors.ErrUnsupported }
