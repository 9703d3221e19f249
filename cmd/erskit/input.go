package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// input is a record or a container: exactly one is set.
type input struct {
	record    *ers.Record
	container *cms.Container
}

func (in input) close() {
	if in.container != nil {
		_ = in.container.Close() // it was only read
	}
}

// readInput reads args[0] as a record, or else as a container.
func readInput(args ...string) (in input, err error) {
	path := args[0]
	if path == stdio { // a container is read more than once
		held, err := atomicfile.Stage(filepath.Join(os.TempDir(), "stdin"), atomicfile.Private, func(w io.Writer) error {
			_, err := io.Copy(w, os.Stdin)
			return err
		})
		if err != nil {
			return in, err
		}
		defer held.Discard()
		if in, err = readInput(append([]string{held.TempPath()}, args[1:]...)...); err != nil {
			err = relabelled{err, held.TempPath(), "standard input"}
		}
		return in, err
	}
	if in.record, err = readRecord(args...); err == nil {
		return in, nil
	}
	if kind, ok := errors.AsType[*anyers.NotRecordError](err); ok && kind.CMS {
		in.container, err = cms.Open(path)
		if err == nil && len(in.container.Records()) == 0 {
			if hint := swapped(args, kind); hint != nil {
				in.close()
				return input{}, hint
			}
		}
	}
	return in, err
}

func openContainer(path string) (*cms.Container, error) {
	in, err := readInput(path)
	if kind, ok := errors.AsType[*anyers.NotRecordError](err); ok {
		if kind.TimeStamp && path != stdio { // a token is a signature too
			return cms.Open(path)
		}
		err = errors.New(path + ": not a CMS container: it looks like " + kind.LooksLike)
	}
	if in.record != nil {
		err = errors.New(path + ": not a CMS container: it is an evidence record; name the container first")
	}
	return in.container, err
}
