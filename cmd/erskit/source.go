package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
)

// source is what the first argument holds: exactly one of record and container is set.
type source struct {
	record  *ers.Record
	wrapper *detached.Wrapper
	// token, if record stands for a bare time-stamp, is the error for commands that need a real record.
	token     error
	container *container.File
}

func (s source) close() {
	if s.container != nil {
		_ = s.container.Close() // it was only read
	}
}

// readSource reads args[0]. A container gets the other arguments as its outside files.
func readSource(ctx *cli.Context, args []string) (s source, err error) {
	err = rereadable(args[0], func(path string) error {
		s, err = readSourceAt(ctx, path, args)
		return err
	})
	return s, err
}

// rereadable calls use with the path, or for standard input with that of a copy,
// since a container is read more than once.
func rereadable(path string, use func(path string) error) error {
	if path != stdio {
		return use(path)
	}
	held, err := atomicfile.Stage(filepath.Join(os.TempDir(), "stdin"), atomicfile.Private, func(w io.Writer) error {
		_, err := io.Copy(w, os.Stdin)
		return err
	})
	if err != nil {
		return err
	}
	defer held.Discard()
	if err := use(held.TempPath()); err != nil {
		return relabelled{err, held.TempPath(), "standard input"}
	}
	return nil
}

func readSourceAt(ctx *cli.Context, path string, args []string) (source, error) {
	record, recordErr := anyers.ReadFile(path)
	kind, isOther := errors.AsType[*anyers.NotRecordError](recordErr)
	if !isOther && !limits.WasExceeded(recordErr) {
		return source{record: record, wrapper: detached.WrapperAt(path)}, recordErr
	}
	file, err := openFile(ctx, path, args)
	if err == nil && len(file.Contents().Records) > 0 {
		return source{container: file}, nil
	}
	if err == nil {
		err = named(path, file.Contents().Err())
		_ = file.Close() // it was only read
	}
	switch {
	case !isOther && errors.Is(err, container.ErrNotContainer):
		return source{}, recordErr
	case isOther && kind.TimeStamp && swapped(args, kind) == nil:
		record, err := readBareStamp(path)
		return source{record: record, token: recordErr}, named(path, err)
	case errors.Is(err, container.ErrNotContainer):
		return source{}, cmp.Or(swapped(args, kind), recordErr)
	case isOther && errors.Is(err, container.ErrNoRecord):
		return source{}, cmp.Or(swapped(args, kind), err)
	}
	return source{}, err
}

// openFile opens the container at path, which goes by the name args[0].
func openFile(ctx *cli.Context, path string, args []string) (*container.File, error) {
	data, err := dataObjects(ctx, args[1:])
	if err != nil {
		return nil, err
	}
	root := ctx.String("data-root")
	return container.Open(path, container.Options{Name: args[0], Data: data, Dir: root, FindContent: root != ""})
}

func readBareStamp(path string) (*ers.Record, error) {
	content, err := limits.ReadFile(path, limits.RecordBytes)
	if err != nil {
		return nil, err
	}
	blocks, err := armor.Blocks(content)
	if err == nil && len(blocks) != 1 {
		err = errors.New("it holds several PEM blocks, where a time-stamp is one")
	}
	if err != nil {
		return nil, err
	}
	return asn1ers.FromToken(blocks[0])
}

// pair returns the record at path with its data, which may start with its XAIP.
func pair(ctx *cli.Context, path string, record *ers.Record, data []*ers.Object) detached.Pair {
	if path == stdio {
		path = ""
	}
	return detached.Pair{Record: record, Path: path, Data: data, Dir: ctx.String("data-root")}
}

// outsideFiles returns the arguments, and the files that c found for itself. No output may replace one.
func outsideFiles(c container.Container, args []string) []string {
	inputs := append([]string(nil), args...)
	for _, place := range c.Contents().Records {
		inputs = append(inputs, place.Files...)
	}
	return inputs
}
